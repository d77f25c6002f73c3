// The repetition is deliberate: see types.ts.
import type { Loops, TestLoop } from "./types.js";

export const equal: Loops<TestLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] === y[i]);
      z[i + 1] = +(x[i + 1] === y[i + 1]);
      z[i + 2] = +(x[i + 2] === y[i + 2]);
      z[i + 3] = +(x[i + 3] === y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] === y[i]);
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] === y[i]);
      z[i + 1] = +(x[i + 1] === y[i + 1]);
      z[i + 2] = +(x[i + 2] === y[i + 2]);
      z[i + 3] = +(x[i + 3] === y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] === y[i]);
  },
};

export const unequal: Loops<TestLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] !== y[i]);
      z[i + 1] = +(x[i + 1] !== y[i + 1]);
      z[i + 2] = +(x[i + 2] !== y[i + 2]);
      z[i + 3] = +(x[i + 3] !== y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] !== y[i]);
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] !== y[i]);
      z[i + 1] = +(x[i + 1] !== y[i + 1]);
      z[i + 2] = +(x[i + 2] !== y[i + 2]);
      z[i + 3] = +(x[i + 3] !== y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] !== y[i]);
  },
};

export const less: Loops<TestLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] < y[i]);
      z[i + 1] = +(x[i + 1] < y[i + 1]);
      z[i + 2] = +(x[i + 2] < y[i + 2]);
      z[i + 3] = +(x[i + 3] < y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] < y[i]);
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] < y[i]);
      z[i + 1] = +(x[i + 1] < y[i + 1]);
      z[i + 2] = +(x[i + 2] < y[i + 2]);
      z[i + 3] = +(x[i + 3] < y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] < y[i]);
  },
};

export const lessOrEqual: Loops<TestLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] <= y[i]);
      z[i + 1] = +(x[i + 1] <= y[i + 1]);
      z[i + 2] = +(x[i + 2] <= y[i + 2]);
      z[i + 3] = +(x[i + 3] <= y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] <= y[i]);
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = +(x[i] <= y[i]);
      z[i + 1] = +(x[i + 1] <= y[i + 1]);
      z[i + 2] = +(x[i + 2] <= y[i + 2]);
      z[i + 3] = +(x[i + 3] <= y[i + 3]);
    }
    for (; i < n; i++) z[i] = +(x[i] <= y[i]);
  },
};
