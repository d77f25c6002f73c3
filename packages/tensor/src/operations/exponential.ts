// Exponentials, logarithms and what is built on them, each with its derivative.
import { over, times, timesOrZero } from "./chain.js";
import { binary, type ElementOperation, unary } from "./elementwise.js";
import { type AnyTensor, apply, type Operation, READS_INPUT, READS_OUTPUT } from "./operation.js";

/** Neither form overflows, and the second keeps the digits of a tiny result. */
function logistic(x: number): number {
  const decay = Math.exp(-Math.abs(x));
  return (x > 0 ? 1 : decay) / (1 + decay);
}

export const EXP: Operation = /* @__PURE__ */ unary({
  name: "Tensor.exp",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.exp(x[i]);
  },
  simd: (kernels) => kernels.exp,
  slope: (_, y) => y,
  reads: READS_OUTPUT,
  chain: (g, _, y) => times(g, y),
});

export const EXPM1: Operation = /* @__PURE__ */ unary({
  name: "Tensor.expm1",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.expm1(x[i]);
  },
  slope: (x) => Math.exp(x),
  reads: READS_INPUT,
  chain: (g, x) => times(g, x.exp()),
});

export const LOG: Operation = /* @__PURE__ */ unary({
  name: "Tensor.log",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.log(x[i]);
  },
  simd: (kernels) => kernels.log,
  slope: (x) => 1 / x,
  reads: READS_INPUT,
  chain: (g, x) => over(g, x),
});

export const LOG1P: Operation = /* @__PURE__ */ unary({
  name: "Tensor.log1p",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.log1p(x[i]);
  },
  slope: (x) => 1 / (1 + x),
  reads: READS_INPUT,
  chain: (g, x) => over(g, x.add(1)),
});

export const SINH: Operation = /* @__PURE__ */ unary({
  name: "Tensor.sinh",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.sinh(x[i]);
  },
  slope: (x) => Math.cosh(x),
  reads: READS_INPUT,
  chain: (g, x) => times(g, x.cosh()),
});

export const COSH: Operation = /* @__PURE__ */ unary({
  name: "Tensor.cosh",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.cosh(x[i]);
  },
  slope: (x) => Math.sinh(x),
  reads: READS_INPUT,
  chain: (g, x) => times(g, x.sinh()),
});

/** a (1 − b²), in one pass. */
const TANH_CHAIN: ElementOperation = /* @__PURE__ */ binary({
  name: "the derivative of tanh",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = timesOrZero(a[i], 1 - b[i] * b[i]);
  },
  simd: (kernels) => kernels.tanhChain,
  byFirst: { slope: (_, b) => 1 - b * b, reads: [1], chain: (g, _, b) => apply(TANH_CHAIN, g, b) },
  bySecond: {
    slope: (a, b) => timesOrZero(a, -2 * b),
    reads: [0, 1],
    chain: (g, a, b) => times(times(g, a), b).mul(-2),
  },
});

export const TANH: Operation = /* @__PURE__ */ unary({
  name: "Tensor.tanh",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.tanh(x[i]);
  },
  simd: (kernels) => kernels.tanh,
  slope: (_, y) => 1 - y * y,
  reads: READS_OUTPUT,
  chain: (g, _, y) => apply(TANH_CHAIN, g, y),
});

/** a b (1 − b), in one pass. */
const SIGMOID_CHAIN: ElementOperation = /* @__PURE__ */ binary({
  name: "the derivative of sigmoid",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = timesOrZero(a[i], b[i] * (1 - b[i]));
  },
  simd: (kernels) => kernels.sigmoidChain,
  byFirst: { slope: (_, b) => b * (1 - b), reads: [1], chain: (g, _, b) => apply(SIGMOID_CHAIN, g, b) },
  bySecond: {
    slope: (a, b) => timesOrZero(a, 1 - 2 * b),
    reads: [0, 1],
    chain: (g, a, b) => times(times(g, a), (b as AnyTensor).mul(-2).add(1)),
  },
});

export const SIGMOID: Operation = /* @__PURE__ */ unary({
  name: "Tensor.sigmoid",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = logistic(x[i]);
  },
  simd: (kernels) => kernels.sigmoid,
  slope: (_, y) => y * (1 - y),
  reads: READS_OUTPUT,
  chain: (g, _, y) => apply(SIGMOID_CHAIN, g, y),
});

export const SOFTPLUS: Operation = /* @__PURE__ */ unary({
  name: "Tensor.softplus",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.max(x[i], 0) + Math.log1p(Math.exp(-Math.abs(x[i])));
  },
  slope: logistic,
  reads: READS_INPUT,
  chain: (g, x) => times(g, x.sigmoid()),
});
