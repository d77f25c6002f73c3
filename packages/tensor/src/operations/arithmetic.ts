// Sums, products and powers, each with its derivatives.

import { refuseOptions } from "@orthant/linalg-core/support";
import { isFloat } from "../storage/dtype.js";
import { soleValue } from "../storage/stored.js";
import { compact, over, times, timesOrZero } from "./chain.js";
import { where } from "./compare.js";
import { applyBinary, applyUnary, binary, type ElementOperation, unary } from "./elementwise.js";
import {
  type AnyOperand,
  type AnyTensor,
  apply,
  NOTHING,
  type Operation,
  READS_INPUT,
  READS_OUTPUT,
} from "./operation.js";

export const ADD: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.add",
  integral: true,
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = a[i] + b[i];
  },
  simd: (kernels) => kernels.add,
  byFirst: { slope: () => 1, reads: [], chain: (g) => g },
  bySecond: { slope: () => 1, reads: [], chain: (g) => g },
});

export const SUB: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.sub",
  integral: true,
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = a[i] - b[i];
  },
  simd: (kernels) => kernels.sub,
  byFirst: { slope: () => 1, reads: [], chain: (g) => g },
  bySecond: { slope: () => -1, reads: [], chain: (g) => g.negate() },
});

const PRODUCT: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.mul",
  integral: true,
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = a[i] * b[i];
  },
  simd: (kernels) => kernels.mul,
  byFirst: { slope: (_, b) => b, reads: [1], chain: (g, _, b) => times(compact(g, b), b) },
  bySecond: { slope: (a) => a, reads: [0], chain: (g, a) => times(g, a) },
});

/**
 * The cotangent of a sum is all ones, and then the other factor serves as the product. Only a tape's own copy may be
 * handed on like this: in forward mode the factor is the caller's, who may still change it.
 */
function withoutProductsByOne(product: ElementOperation): ElementOperation {
  const pullBack: Operation["pullBack"] = (cotangent, input, values) => {
    const factor = values[1 - input];
    const isAlike = typeof factor !== "number" && factor.rank === cotangent.rank && factor.dtype === cotangent.dtype;
    const serves = isAlike && !factor.tracking && !cotangent.tracking && soleValue(cotangent) === 1;
    return serves ? factor : product.pullBack(cotangent, input, values);
  };
  return { ...product, pullBack };
}

export const MUL: ElementOperation = /* @__PURE__ */ withoutProductsByOne(PRODUCT);

export const DIV: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.div",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = a[i] / b[i];
  },
  simd: (kernels) => kernels.div,
  byFirst: { slope: (_, b) => 1 / b, reads: [1], chain: (g, _, b) => over(compact(g, b), b) },
  bySecond: { slope: (_, b, y) => -y / b, reads: [1, 2], chain: (g, _, b, y) => times(g, y.div(b).negate()) },
});

export const NEGATE: Operation = /* @__PURE__ */ unary({
  name: "Tensor.negate",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = -x[i];
  },
  simd: (kernels) => kernels.negate,
  slope: () => -1,
  reads: NOTHING,
  chain: (g) => g.negate(),
});

/** 2ab, in one pass. */
const SQUARE_CHAIN: ElementOperation = /* @__PURE__ */ binary({
  name: "the derivative of square",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = timesOrZero(2 * a[i], b[i]);
  },
  simd: (kernels) => kernels.squareChain,
  byFirst: { slope: (_, b) => 2 * b, reads: [1], chain: (g, _, b) => apply(SQUARE_CHAIN, g, b) },
  bySecond: { slope: (a) => 2 * a, reads: [0], chain: (g, a) => apply(SQUARE_CHAIN, g, a) },
});

export const SQUARE: Operation = /* @__PURE__ */ unary({
  name: "Tensor.square",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = x[i] * x[i];
  },
  simd: (kernels) => kernels.square,
  slope: (x) => 2 * x,
  reads: READS_INPUT,
  chain: (g, x) => apply(SQUARE_CHAIN, g, x),
});

export const SQRT: Operation = /* @__PURE__ */ unary({
  name: "Tensor.sqrt",
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.sqrt(x[i]);
  },
  simd: (kernels) => kernels.sqrt,
  slope: (_, y) => 0.5 / y,
  reads: READS_OUTPUT,
  chain: (g, _, y) => over(g, y.mul(2)),
});

/** b aᵇ⁻¹, where a⁰ is flat even at a = 0. */
function powerRule(a: AnyTensor, b: AnyOperand): AnyOperand {
  if (typeof b === "number") return b === 0 || b === 1 ? b : a.pow(b - 1).mul(b);
  return b.mul(where(a.eq(0).and(b.eq(0)), 1, a).pow(b.sub(1)));
}

/** 0ᵇ is flat in b, though log 0 is infinite. */
const POW: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.pow",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = a[i] ** b[i];
  },
  simd: (kernels) => kernels.pow,
  byFirst: {
    slope: (a, b) => (b === 0 ? 0 : b * a ** (b - 1)),
    reads: [0, 1],
    chain: (g, a, b) => times(g, powerRule(a as AnyTensor, b)),
  },
  bySecond: {
    slope: (a, _, y) => y * (a === 0 ? 0 : Math.log(a)),
    reads: [0, 2],
    chain: (g, a, _, y) => times(g, y.mul(where((a as AnyTensor).eq(0), 1, a).log())),
  },
});

export function power(base: AnyTensor, exponent: AnyOperand, extra?: unknown): AnyTensor {
  refuseOptions(POW.name, extra);
  // The general power is many times slower than a product.
  return exponent === 2 && isFloat(base.dtype) ? applyUnary(SQUARE, base) : applyBinary(POW, base, exponent);
}
