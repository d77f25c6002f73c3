// The element-wise functions of two operands, each with its derivatives.
import { isFloat } from "../dtype.js";
import * as arithmetic from "../loops/arithmetic.js";
import * as loops from "../loops/binary.js";
import { apply, type Operation, sumOverTangents } from "../operation.js";
import type { AnyOperand, AnyTensor } from "../types.js";
import { compare, where } from "./compare.js";
import { scalar } from "./create.js";
import { type BinaryKernel, evaluateBinary, soleValue } from "./elementwise.js";
import { checkNumeric, checkOperand } from "./frames.js";
import { SLOPES } from "./slopes.js";

/** The derivative by one operand: which of (a, b, output) it reads, and its product with a tangent or cotangent. */
type PartialDerivative = readonly [
  reads: readonly number[],
  chain: (change: AnyTensor, a: AnyOperand, b: AnyOperand, output: AnyTensor) => AnyTensor,
];

export interface BinaryOperation extends Operation {
  readonly kernel: BinaryKernel;
}

function binary(kernel: BinaryKernel, ...partials: [PartialDerivative, PartialDerivative]): BinaryOperation {
  const chain = (change: AnyTensor, input: number, values: readonly AnyOperand[]): AnyTensor =>
    partials[input][1](change, values[0], values[1], values[2] as AnyTensor);
  return {
    name: kernel.name,
    kernel,
    evaluate: (inputs) => evaluateBinary(kernel, inputs),
    reads: (input) => partials[input][0],
    slope: SLOPES[kernel.name],
    pullBack: chain,
    pushForward: (tangents, values) => sumOverTangents(tangents, (tangent, input) => chain(tangent, input, values)),
  };
}

export function applyBinary(operation: Operation, a: AnyTensor, b: AnyOperand): AnyTensor {
  return apply(operation, checkNumeric(operation.name, a), checkOperand(operation.name, b));
}

export const ADD: BinaryOperation = /* @__PURE__ */ binary(
  {
    name: "Tensor.add",
    loops: arithmetic.add,
    numberLoops: arithmetic.addNumber,
    method: "add",
    commutes: true,
    integral: true,
  },
  [[], (g) => g],
  [[], (g) => g],
);

export const SUB: BinaryOperation = /* @__PURE__ */ binary(
  { name: "Tensor.sub", loops: arithmetic.sub, numberLoops: arithmetic.subNumber, method: "sub", integral: true },
  [[], (g) => g],
  [[], (g) => g.negate()],
);

/** A change that repeats one element, as that of a sum does, need not be written out to be scaled by a number. */
function compact(change: AnyTensor, factor: AnyOperand): AnyTensor {
  const value = typeof factor === "number" && change.size > 1 && !change.tracking ? soleValue(change) : undefined;
  return value === undefined ? change : scalar("Tensor.mul", value, change.dtype);
}

const PRODUCT = /* @__PURE__ */ binary(
  {
    name: "Tensor.mul",
    loops: arithmetic.mul,
    numberLoops: arithmetic.mulNumber,
    method: "mul",
    commutes: true,
    identity: 1,
    integral: true,
  },
  [[1], (g, _, b) => compact(g, b).mul(b)],
  [[0], (g, a) => g.mul(a)],
);

/**
 * The cotangent of a sum is all ones, and then the other factor serves as the product. Only a tape's own copy may be
 * handed on like this: in forward mode the factor is the caller's, who may still change it.
 */
function withoutProductsByOne(product: BinaryOperation): BinaryOperation {
  const pullBack: Operation["pullBack"] = (cotangent, input, values) => {
    const factor = values[1 - input];
    const isAlike = typeof factor !== "number" && factor.rank === cotangent.rank && factor.dtype === cotangent.dtype;
    const serves = isAlike && !factor.tracking && !cotangent.tracking && soleValue(cotangent) === 1;
    return serves ? factor : product.pullBack(cotangent, input, values);
  };
  return { ...product, pullBack };
}

export const MUL: BinaryOperation = /* @__PURE__ */ withoutProductsByOne(PRODUCT);

export const DIV: BinaryOperation = /* @__PURE__ */ binary(
  { name: "Tensor.div", loops: arithmetic.div, numberLoops: arithmetic.divNumber, method: "div" },
  [[1], (g, _, b) => compact(g, b).div(b)],
  [[1, 2], (g, _, b, y) => g.mul(y.div(b).negate())],
);

const POW: BinaryOperation = /* @__PURE__ */ binary(
  { name: "Tensor.pow", loops: loops.pow },
  [[0, 1], (g, a, b) => g.mul(powerRule(a as AnyTensor, b))],
  // 0ᵇ is flat in b, though log 0 is infinite.
  [[0, 2], (g, a, _, y) => g.mul(y.mul(where(compare("eq", a, 0), 1, a).log()))],
);

export function power(base: AnyTensor, exponent: AnyOperand): AnyTensor {
  // The general power is many times slower than a product.
  if (exponent === 2 && isFloat(base.dtype)) return base.square();
  return applyBinary(POW, base, exponent);
}

/** b aᵇ⁻¹, where a⁰ is flat even at a = 0. */
function powerRule(a: AnyTensor, b: AnyOperand): AnyOperand {
  if (typeof b === "number") return b === 0 || b === 1 ? b : a.pow(b - 1).mul(b);
  return b.mul(where(a.eq(0).and(b.eq(0)), 1, a).pow(b.sub(1)));
}

export const ATAN2: BinaryOperation = /* @__PURE__ */ binary(
  { name: "Tensor.atan2", loops: loops.atan2 },
  [[0, 1], (g, a, b) => g.mul(overSquaredRadius(b, a, b))],
  [[0, 1], (g, a, b) => g.mul(overSquaredRadius(a, a, b).negate())],
);

/** top / (a² + b²), scaled so that the squares neither overflow nor vanish. */
function overSquaredRadius(top: AnyOperand, a: AnyOperand, b: AnyOperand): AnyTensor {
  const scale = (a as AnyTensor).abs().maximum(typeof b === "number" ? Math.abs(b) : b.abs());
  const scaled = (value: AnyOperand): AnyTensor => apply(DIV, value, scale);
  return scaled(top)
    .div(scaled(a).square().add(scaled(b).square()))
    .div(scale);
}

/** All of the change where `winner` is the greater, and half of it at a tie. */
function share(change: AnyTensor, winner: AnyOperand, loser: AnyOperand): AnyTensor {
  return where(compare("gt", winner, loser), change, where(compare("eq", winner, loser), change.mul(0.5), 0));
}

export const MAXIMUM: BinaryOperation = /* @__PURE__ */ binary(
  { name: "Tensor.maximum", loops: loops.maximum, integral: true },
  [[0, 1], (g, a, b) => share(g, a, b)],
  [[0, 1], (g, a, b) => share(g, b, a)],
);

export const MINIMUM: BinaryOperation = /* @__PURE__ */ binary(
  { name: "Tensor.minimum", loops: loops.minimum, integral: true },
  [[0, 1], (g, a, b) => share(g, b, a)],
  [[0, 1], (g, a, b) => share(g, a, b)],
);

// The rest are the derivatives of common functions, fused so that each takes one pass.

/** 2ab. */
export const TWICE_PRODUCT: BinaryOperation = /* @__PURE__ */ binary(
  { name: "the derivative of square", loops: loops.twiceProduct, commutes: true },
  [[1], (g, _, b) => apply(TWICE_PRODUCT, g, b)],
  [[0], (g, a) => apply(TWICE_PRODUCT, g, a)],
);

/** a where b is positive, else 0. */
export const GATE: BinaryOperation = /* @__PURE__ */ binary(
  { name: "the derivative of relu", loops: loops.gate },
  [[1], (g, _, b) => apply(GATE, g, b)],
  [[], (g) => apply(GATE, g, 0)],
);

/** a (1 − b²). */
export const TANH_SLOPE: BinaryOperation = /* @__PURE__ */ binary(
  { name: "the derivative of tanh", loops: loops.tanhSlope },
  [[1], (g, _, b) => apply(TANH_SLOPE, g, b)],
  [[0, 1], (g, a, b) => g.mul(a).mul(b).mul(-2)],
);

/** a b (1 − b). */
export const SIGMOID_SLOPE: BinaryOperation = /* @__PURE__ */ binary(
  { name: "the derivative of sigmoid", loops: loops.sigmoidSlope },
  [[1], (g, _, b) => apply(SIGMOID_SLOPE, g, b)],
  [[0, 1], (g, a, b) => g.mul(a).mul((b as AnyTensor).mul(-2).add(1))],
);
