// Comparisons, logic, and choosing by a condition.
import { refuseOptions } from "@orthant/linalg-core/support";
import { type ElementKernel, mapElements } from "../kernels/elementwise.js";
import { scalar } from "../storage/create.js";
import { promote, workingType } from "../storage/dtype.js";
import type { Frame } from "../storage/names.js";
import { blank, joinFrames } from "../storage/stored.js";
import type { Tensor } from "../tensor.js";
import { asTensor } from "./base.js";
import { checkBoolean, checkOperand, isTensor } from "./checks.js";
import { type ElementFunction, evaluateElements, firstTensor } from "./elementwise.js";
import { zip } from "./map.js";
import {
  type AnyOperand,
  type AnyTensor,
  apply,
  NOTHING,
  type Operand,
  type Operation,
  READS_INPUT,
  untracked,
} from "./operation.js";

const EQUAL: ElementKernel = {
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = +(a[i] === b[i]);
  },
  simd: (kernels) => kernels.equal,
};

const UNEQUAL: ElementKernel = {
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = +(a[i] !== b[i]);
  },
  simd: (kernels) => kernels.unequal,
};

const LESS: ElementKernel = {
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = +(a[i] < b[i]);
  },
  simd: (kernels) => kernels.less,
};

const AT_MOST: ElementKernel = {
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = +(a[i] <= b[i]);
  },
  simd: (kernels) => kernels.lessOrEqual,
};

const AND: ElementKernel = {
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = a[i] & b[i];
  },
  simd: (kernels) => kernels.and,
};

const OR: ElementKernel = {
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = a[i] | b[i];
  },
  simd: (kernels) => kernels.or,
};

const NOT: ElementKernel = {
  loop(n, z, x) {
    for (let i = 0; i < n; i++) z[i] = 1 - x[i];
  },
  simd: (kernels) => kernels.not,
};

const COMPARISONS = { eq: EQUAL, ne: UNEQUAL, lt: LESS, le: AT_MOST, gt: LESS, ge: AT_MOST };

/** Booleans have no derivatives, so the operands are untracked. `frame` may order them otherwise than the kernel. */
function evaluateTest(name: string, kernel: ElementKernel, frame: Frame, operands: readonly AnyOperand[]): AnyTensor {
  // Not every int32 is a float32.
  const isExact = operands.some((operand) => typeof operand !== "number" && operand.dtype === "int32");
  const result = blank(name, frame, "bool");
  mapElements(kernel, frame, isExact ? "float64" : workingType(promote(operands)), result.data as Uint8Array, operands);
  return asTensor(firstTensor(operands), result);
}

export function compare(comparison: keyof typeof COMPARISONS, a: AnyOperand, b: AnyOperand): AnyTensor {
  const name = `Tensor.${comparison}`;
  const operands = [checkOperand(name, a), checkOperand(name, b)].map((x) =>
    typeof x === "number" ? x : untracked(x),
  );
  const frame = joinFrames(name, operands);
  if (comparison === "gt" || comparison === "ge") operands.reverse();
  return evaluateTest(name, COMPARISONS[comparison], frame, operands);
}

/** `eq` and `ne`, which take elements of every kind. */
export function compareIdentity(comparison: "eq" | "ne", a: AnyTensor, b: unknown): AnyTensor {
  if (a.dtype !== "bool" && a.dtype !== "object") return compare(comparison, a, b as AnyOperand);
  const name = `Tensor.${comparison}`;
  const other = isTensor(b) ? untracked(b) : asTensor(a, scalar(name, b, a.dtype));
  return zip(name, a, other, (x, y) => (x === y) === (comparison === "eq"), { dtype: "bool" });
}

export function logic(connective: "and" | "or" | "not", ...given: AnyTensor[]): AnyTensor {
  const name = `Tensor.${connective}`;
  const operands = given.map((operand) => checkBoolean(name, operand));
  return evaluateTest(name, { and: AND, or: OR, not: NOT }[connective], joinFrames(name, operands), operands);
}

const CHOICE: ElementFunction = {
  name: "where",
  integral: true,
  loop(n, z, condition, a, b) {
    for (let i = 0; i < n; i++) z[i] = condition[i] ? a[i] : b[i];
  },
  simd: (kernels) => kernels.where,
};

const WHERE: Operation = {
  name: "where",
  mixes: NOTHING,
  batches: true,
  evaluate: (inputs) => evaluateElements(CHOICE, inputs),
  reads: () => READS_INPUT,
  pullBack: (g, input, [condition]) => (input === 1 ? apply(WHERE, condition, g, 0) : apply(WHERE, condition, 0, g)),
  pushForward: (tangents, [condition]) => apply(WHERE, condition, tangents[1] ?? 0, tangents[2] ?? 0),
};

/**
 * Takes each element from `whenTrue` or `whenFalse`. All three operands are broadcast by name.
 *
 * @example
 * ```ts
 * import { Tensor, where } from "@orthant/tensor";
 *
 * const x = Tensor.from({ i: 3 }, [-2, 0, 3]);
 * console.log(where(x.lt(0), x.mul(0.1), x).toArray()); // [-0.2, 0, 3]
 * ```
 * @category Tensors
 */
export function where<C extends string, A extends string = never, B extends string = never>(
  condition: Tensor<C, boolean>,
  whenTrue: Operand<A>,
  whenFalse: Operand<B>,
): Tensor<C | A | B> {
  refuseOptions("where", arguments[3]);
  const name = "where";
  return apply(WHERE, checkBoolean(name, condition), checkOperand(name, whenTrue), checkOperand(name, whenFalse));
}
