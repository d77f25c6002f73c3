// The circular functions and their inverses, each with its derivatives.
import { DIV, SUB } from "./arithmetic.js";
import { over, times } from "./chain.js";
import { binary, type ElementOperation, unary } from "./elementwise.js";
import { type AnyOperand, type AnyTensor, apply, type Operation, READS_INPUT, READS_OUTPUT } from "./operation.js";

export const SIN: Operation = /* @__PURE__ */ unary({
  name: "Tensor.sin",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.sin(x[i]);
  },
  simd: (kernels) => kernels.sin,
  slope: (x) => Math.cos(x),
  reads: READS_INPUT,
  chain: (g, x) => times(g, x.cos()),
});

export const COS: Operation = /* @__PURE__ */ unary({
  name: "Tensor.cos",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.cos(x[i]);
  },
  simd: (kernels) => kernels.cos,
  slope: (x) => -Math.sin(x),
  reads: READS_INPUT,
  chain: (g, x) => times(g, x.sin().negate()),
});

export const TAN: Operation = /* @__PURE__ */ unary({
  name: "Tensor.tan",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.tan(x[i]);
  },
  slope: (_, y) => 1 + y * y,
  reads: READS_OUTPUT,
  chain: (g, _, y) => times(g, y.square().add(1)),
});

/** √(1 − x²), factored so that it stays accurate near ±1. */
function cosineOfArcsine(x: AnyTensor): AnyTensor {
  return apply(SUB, 1, x).mul(x.add(1)).sqrt();
}

export const ASIN: Operation = /* @__PURE__ */ unary({
  name: "Tensor.asin",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.asin(x[i]);
  },
  slope: (x) => 1 / Math.sqrt((1 - x) * (1 + x)),
  reads: READS_INPUT,
  chain: (g, x) => over(g, cosineOfArcsine(x)),
});

export const ACOS: Operation = /* @__PURE__ */ unary({
  name: "Tensor.acos",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.acos(x[i]);
  },
  slope: (x) => -1 / Math.sqrt((1 - x) * (1 + x)),
  reads: READS_INPUT,
  chain: (g, x) => over(g, cosineOfArcsine(x).negate()),
});

export const ATAN: Operation = /* @__PURE__ */ unary({
  name: "Tensor.atan",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.atan(x[i]);
  },
  slope: (x) => 1 / (1 + x * x),
  reads: READS_INPUT,
  chain: (g, x) => over(g, x.square().add(1)),
});

/** top / (a² + b²), scaled so that the squares neither overflow nor vanish. */
function overSquaredRadius(top: AnyOperand, a: AnyOperand, b: AnyOperand): AnyTensor {
  const scale = (a as AnyTensor).abs().maximum(typeof b === "number" ? Math.abs(b) : b.abs());
  const scaled = (value: AnyOperand): AnyTensor => apply(DIV, value, scale);
  return scaled(top)
    .div(scaled(a).square().add(scaled(b).square()))
    .div(scale);
}

export const ATAN2: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.atan2",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = Math.atan2(a[i], b[i]);
  },
  byFirst: {
    slope: (a, b) => b / Math.hypot(a, b) / Math.hypot(a, b),
    reads: [0, 1],
    chain: (g, a, b) => times(g, overSquaredRadius(b, a, b)),
  },
  bySecond: {
    slope: (a, b) => -a / Math.hypot(a, b) / Math.hypot(a, b),
    reads: [0, 1],
    chain: (g, a, b) => times(g, overSquaredRadius(a, a, b).negate()),
  },
});
