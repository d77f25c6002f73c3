// The repetition is deliberate: see types.ts.
import type { BinaryLoop, Loops } from "./types.js";

export const minimum: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = Math.min(x[i], y[i]);
  },
  float32: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = Math.min(x[i], y[i]);
  },
};

export const maximum: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = Math.max(x[i], y[i]);
  },
  float32: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = Math.max(x[i], y[i]);
  },
};

export const twiceProduct: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = 2 * x[i] * y[i];
  },
  float32: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = 2 * x[i] * y[i];
  },
};

export const gate: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = y[i] > 0 ? x[i] : 0;
  },
  float32: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = y[i] > 0 ? x[i] : 0;
  },
};

export const tanhSlope: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = x[i] * (1 - y[i] * y[i]);
  },
};

export const sigmoidSlope: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = x[i] * y[i] * (1 - y[i]);
  },
};

export const pow: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = x[i] ** y[i];
  },
};

export const atan2: Loops<BinaryLoop> = {
  float64: (n, z, x, y) => {
    for (let i = 0; i < n; i++) z[i] = Math.atan2(x[i], y[i]);
  },
};
