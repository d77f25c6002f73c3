// The repetition is deliberate: see types.ts.
import type { BinaryLoop, Loops, NumberLoop } from "./types.js";

export const add: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] + y[i];
      z[i + 1] = x[i + 1] + y[i + 1];
      z[i + 2] = x[i + 2] + y[i + 2];
      z[i + 3] = x[i + 3] + y[i + 3];
    }
    for (; i < n; i++) z[i] = x[i] + y[i];
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] + y[i];
      z[i + 1] = x[i + 1] + y[i + 1];
      z[i + 2] = x[i + 2] + y[i + 2];
      z[i + 3] = x[i + 3] + y[i + 3];
    }
    for (; i < n; i++) z[i] = x[i] + y[i];
  },
};

export const sub: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] - y[i];
      z[i + 1] = x[i + 1] - y[i + 1];
      z[i + 2] = x[i + 2] - y[i + 2];
      z[i + 3] = x[i + 3] - y[i + 3];
    }
    for (; i < n; i++) z[i] = x[i] - y[i];
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] - y[i];
      z[i + 1] = x[i + 1] - y[i + 1];
      z[i + 2] = x[i + 2] - y[i + 2];
      z[i + 3] = x[i + 3] - y[i + 3];
    }
    for (; i < n; i++) z[i] = x[i] - y[i];
  },
};

export const mul: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] * y[i];
      z[i + 1] = x[i + 1] * y[i + 1];
      z[i + 2] = x[i + 2] * y[i + 2];
      z[i + 3] = x[i + 3] * y[i + 3];
    }
    for (; i < n; i++) z[i] = x[i] * y[i];
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] * y[i];
      z[i + 1] = x[i + 1] * y[i + 1];
      z[i + 2] = x[i + 2] * y[i + 2];
      z[i + 3] = x[i + 3] * y[i + 3];
    }
    for (; i < n; i++) z[i] = x[i] * y[i];
  },
};

export const div: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = x[i] / y[i];
  },
  float32: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = x[i] / y[i];
  },
};

export const addNumber: Loops<NumberLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] + y;
      z[i + 1] = x[i + 1] + y;
      z[i + 2] = x[i + 2] + y;
      z[i + 3] = x[i + 3] + y;
    }
    for (; i < n; i++) z[i] = x[i] + y;
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] + y;
      z[i + 1] = x[i + 1] + y;
      z[i + 2] = x[i + 2] + y;
      z[i + 3] = x[i + 3] + y;
    }
    for (; i < n; i++) z[i] = x[i] + y;
  },
};

export const subNumber: Loops<NumberLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] - y;
      z[i + 1] = x[i + 1] - y;
      z[i + 2] = x[i + 2] - y;
      z[i + 3] = x[i + 3] - y;
    }
    for (; i < n; i++) z[i] = x[i] - y;
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] - y;
      z[i + 1] = x[i + 1] - y;
      z[i + 2] = x[i + 2] - y;
      z[i + 3] = x[i + 3] - y;
    }
    for (; i < n; i++) z[i] = x[i] - y;
  },
};

export const mulNumber: Loops<NumberLoop> = {
  float64: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] * y;
      z[i + 1] = x[i + 1] * y;
      z[i + 2] = x[i + 2] * y;
      z[i + 3] = x[i + 3] * y;
    }
    for (; i < n; i++) z[i] = x[i] * y;
  },
  float32: (n, z, x, y) => {
    let i = 0;
    for (; i < n - 3; i += 4) {
      z[i] = x[i] * y;
      z[i + 1] = x[i + 1] * y;
      z[i + 2] = x[i + 2] * y;
      z[i + 3] = x[i + 3] * y;
    }
    for (; i < n; i++) z[i] = x[i] * y;
  },
};

export const divNumber: Loops<NumberLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = x[i] / y;
  },
  float32: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = x[i] / y;
  },
};
