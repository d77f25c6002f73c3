// The repetition is deliberate: see types.ts.
import type { Loops, UnaryLoop } from "./types.js";

export const negate: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = -x[i];
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = -x[i];
  },
};

export const abs: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.abs(x[i]);
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.abs(x[i]);
  },
};

export const square: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = x[i] * x[i];
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = x[i] * x[i];
  },
};

export const sqrt: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.sqrt(x[i]);
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.sqrt(x[i]);
  },
};

export const relu: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.max(x[i], 0);
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.max(x[i], 0);
  },
};

export const sign: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.sign(x[i]);
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.sign(x[i]);
  },
};

export const floor: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.floor(x[i]);
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.floor(x[i]);
  },
};

export const ceil: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.ceil(x[i]);
  },
  float32: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.ceil(x[i]);
  },
};

export const round: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.round(x[i]);
  },
};

export const exp: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.exp(x[i]);
  },
};

export const expm1: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.expm1(x[i]);
  },
};

export const log: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.log(x[i]);
  },
};

export const log1p: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.log1p(x[i]);
  },
};

export const sin: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.sin(x[i]);
  },
};

export const cos: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.cos(x[i]);
  },
};

export const tan: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.tan(x[i]);
  },
};

export const asin: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.asin(x[i]);
  },
};

export const acos: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.acos(x[i]);
  },
};

export const atan: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.atan(x[i]);
  },
};

export const sinh: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.sinh(x[i]);
  },
};

export const cosh: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.cosh(x[i]);
  },
};

export const tanh: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.tanh(x[i]);
  },
};

export const sigmoid: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = 1 / (1 + Math.exp(-x[i]));
  },
};

export const softplus: Loops<UnaryLoop> = {
  float64: (n, z, x) => {
    for (let i = 0; i < n; i++) z[i] = Math.max(x[i], 0) + Math.log1p(Math.exp(-Math.abs(x[i])));
  },
};
