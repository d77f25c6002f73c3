// The functions with kinks and steps, each with the derivative that it takes there.
import { InvalidValueError } from "@orthant/linalg-core";
import { describeValue, refuseOptions } from "@orthant/linalg-core/support";
import { promote } from "../storage/dtype.js";
import { times } from "./chain.js";
import { checkNumeric } from "./checks.js";
import { compare, where } from "./compare.js";
import { binary, type ElementFunction, type ElementOperation, evaluateElements, unary } from "./elementwise.js";
import {
  type AnyOperand,
  type AnyTensor,
  apply,
  NOTHING,
  type Operation,
  operationOfOne,
  READS_INPUT,
  READS_OUTPUT,
  untracked,
} from "./operation.js";

export const ABS: Operation = /* @__PURE__ */ unary({
  name: "Tensor.abs",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.abs(x[i]);
  },
  simd: (kernels) => kernels.abs,
  slope: (x) => Math.sign(x),
  reads: READS_INPUT,
  chain: (g, x) => times(g, x.sign()),
});

/** a where b is positive, else 0. */
const RELU_CHAIN: ElementOperation = /* @__PURE__ */ binary({
  name: "the derivative of relu",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = b[i] > 0 ? a[i] : 0;
  },
  simd: (kernels) => kernels.reluChain,
  byFirst: { slope: (_, b) => +(b > 0), reads: [1], chain: (g, _, b) => apply(RELU_CHAIN, g, b) },
  bySecond: { slope: () => 0, reads: [], chain: (g) => apply(RELU_CHAIN, g, 0) },
});

export const RELU: Operation = /* @__PURE__ */ unary({
  name: "Tensor.relu",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.max(x[i], 0);
  },
  simd: (kernels) => kernels.relu,
  slope: (x) => +(x > 0),
  reads: READS_OUTPUT,
  chain: (g, _, y) => apply(RELU_CHAIN, g, y),
});

/** All of the change where `winner` is the greater, and half of it at a tie. */
function share(change: AnyTensor, winner: AnyOperand, loser: AnyOperand): AnyTensor {
  return where(compare("gt", winner, loser), change, where(compare("eq", winner, loser), change.mul(0.5), 0));
}

function shareOfOne(winner: number, loser: number): number {
  return winner > loser ? 1 : winner === loser ? 0.5 : 0;
}

export const MAXIMUM: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.maximum",
  integral: true,
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = Math.max(a[i], b[i]);
  },
  simd: (kernels) => kernels.maximum,
  byFirst: { slope: (a, b) => shareOfOne(a, b), reads: [0, 1], chain: (g, a, b) => share(g, a, b) },
  bySecond: { slope: (a, b) => shareOfOne(b, a), reads: [0, 1], chain: (g, a, b) => share(g, b, a) },
});

export const MINIMUM: ElementOperation = /* @__PURE__ */ binary({
  name: "Tensor.minimum",
  integral: true,
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = Math.min(a[i], b[i]);
  },
  simd: (kernels) => kernels.minimum,
  byFirst: { slope: (a, b) => shareOfOne(b, a), reads: [0, 1], chain: (g, a, b) => share(g, b, a) },
  bySecond: { slope: (a, b) => shareOfOne(a, b), reads: [0, 1], chain: (g, a, b) => share(g, a, b) },
});

const CLAMP: ElementFunction = {
  name: "Tensor.clamp",
  integral: true,
  loop(n, z, x, min, max) {
    for (let i = 0; i < n; i++) z[i] = Math.min(Math.max(x[i], min[i]), max[i]);
  },
  simd: (kernels) => kernels.clamp,
};

export function clamp(tensor: AnyTensor, min: number, max: number): AnyTensor {
  const { name } = CLAMP;
  if (typeof min !== "number" || typeof max !== "number" || !(min <= max)) {
    const bounds = `${describeValue(min)} and ${describeValue(max)}`;
    throw new InvalidValueError(name, `expected numbers with min ≤ max, got ${bounds}`);
  }
  // An open end changes no element, so it need not fit int32.
  const evaluate = (x: AnyTensor): AnyTensor =>
    evaluateElements(CLAMP, [x, min, max], promote([x, min === -Infinity ? 0 : min, max === Infinity ? 0 : max]));
  const inside = (change: AnyTensor, x: AnyTensor): AnyTensor => where(x.lt(min).or(x.gt(max)), 0, change);
  return apply(operationOfOne(name, NOTHING, READS_INPUT, evaluate, inside, inside), checkNumeric(name, tensor));
}

export const SIGN: ElementFunction = {
  name: "Tensor.sign",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.sign(x[i]);
  },
};

export const FLOOR: ElementFunction = {
  name: "Tensor.floor",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.floor(x[i]);
  },
  simd: (kernels) => kernels.floor,
};

export const CEIL: ElementFunction = {
  name: "Tensor.ceil",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.ceil(x[i]);
  },
  simd: (kernels) => kernels.ceil,
};

export const ROUND: ElementFunction = {
  name: "Tensor.round",
  integral: true,
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = Math.round(x[i]);
  },
};

/** A step function. Its derivative is zero wherever it has one, so its result is a constant. */
export function applyStep(step: ElementFunction, tensor: AnyTensor, extra?: unknown): AnyTensor {
  refuseOptions(step.name, extra);
  return evaluateElements(step, [untracked(checkNumeric(step.name, tensor))]);
}
