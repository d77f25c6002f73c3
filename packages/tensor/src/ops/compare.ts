// Comparisons, logic, and choosing by a condition.
import { type FloatArray, InvalidValueError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { allocate, promote, workingType } from "../dtype.js";
import { equal, less, lessOrEqual, unequal } from "../loops/compare.js";
import { loopFor, type TestLoop } from "../loops/types.js";
import { apply, type Operation, untracked } from "../operation.js";
import type { Tensor } from "../tensor.js";
import type { AnyOperand, AnyTensor, Operand } from "../types.js";
import { scalar } from "./create.js";
import { runAgainstNumber } from "./elementwise.js";
import { checkBoolean, checkOperand, elementsIn, isTensor, joinFrames, newTensor } from "./frames.js";
import { zip } from "./map.js";

type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

export function compare(comparison: Comparison, a: AnyOperand, b: AnyOperand): AnyTensor {
  const name = `Tensor.${comparison}`;
  const operands = [checkOperand(name, a), checkOperand(name, b)].map((x) =>
    typeof x === "number" ? x : untracked(x),
  );
  const frame = joinFrames(name, operands);
  // Not every int32 is a float32.
  const exact = operands.some((operand) => typeof operand !== "number" && operand.dtype === "int32");
  const working = exact ? "float64" : workingType(promote(operands));
  const [left, right] = operands;
  const x = elementsIn(name, left, frame, working);
  const z = allocate(name, "bool", frame.layout.size) as Uint8Array;
  const loops = { eq: equal, ne: unequal, lt: less, le: lessOrEqual, gt: less, ge: lessOrEqual }[comparison];
  const test = loopFor(loops, working);
  const loop: TestLoop = comparison === "gt" || comparison === "ge" ? (n, out, p, q) => test(n, out, q, p) : test;
  if (typeof right === "number") runAgainstNumber(loop, z.length, z, x, right);
  else loop(z.length, z, x, elementsIn(name, right, frame, working));
  return newTensor(frame, "bool", z);
}

/** `eq` and `ne`, which take elements of every kind. */
export function compareIdentity(comparison: "eq" | "ne", a: AnyTensor, b: unknown): AnyTensor {
  if (a.dtype !== "bool" && a.dtype !== "object") return compare(comparison, a, b as AnyOperand);
  const name = `Tensor.${comparison}`;
  const other = isTensor(b) ? untracked(b) : scalar(name, b, a.dtype);
  return zip(name, a, other, (x, y) => (x === y) === (comparison === "eq"), { dtype: "bool" });
}

export function combineBooleans(method: "and" | "or", a: AnyTensor, b: AnyTensor): AnyTensor {
  const name = `Tensor.${method}`;
  const frame = joinFrames(name, [checkBoolean(name, a), checkBoolean(name, b)]);
  const [x, y] = [a, b].map((operand) => elementsIn<Uint8Array>(name, operand, frame, "bool"));
  const z = allocate(name, "bool", frame.layout.size) as Uint8Array;
  const needed = method === "and" ? 2 : 1;
  for (let i = 0; i < z.length; i++) z[i] = +(x[i] + y[i] >= needed);
  return newTensor(frame, "bool", z);
}

export function negateBooleans(tensor: AnyTensor): AnyTensor {
  const name = "Tensor.not";
  const frame = joinFrames(name, [checkBoolean(name, tensor)]);
  const x = elementsIn<Uint8Array>(name, tensor, frame, "bool");
  const z = allocate(name, "bool", frame.layout.size) as Uint8Array;
  for (let i = 0; i < z.length; i++) z[i] = x[i] ^ 1;
  return newTensor(frame, "bool", z);
}

const READS_FIRST = [0];

const WHERE: Operation = {
  name: "where",
  evaluate(inputs) {
    const frame = joinFrames("where", inputs);
    const dtype = promote(inputs.slice(1));
    const z = allocate("where", dtype, frame.layout.size) as FloatArray;
    const condition = elementsIn<Uint8Array>("where", inputs[0], frame, "bool");
    const x = elementsIn("where", inputs[1], frame, dtype, z);
    const y = elementsIn("where", inputs[2], frame, dtype, x === z ? undefined : z);
    for (let i = 0; i < z.length; i++) z[i] = condition[i] ? x[i] : y[i];
    return newTensor(frame, dtype, z);
  },
  reads: () => READS_FIRST,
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
  const name = "where";
  return apply(WHERE, checkBoolean(name, condition), checkOperand(name, whenTrue), checkOperand(name, whenFalse));
}

export function clamp(tensor: AnyTensor, min: number, max: number): AnyTensor {
  const name = "Tensor.clamp";
  if (typeof min !== "number" || typeof max !== "number" || !(min <= max)) {
    throw new InvalidValueError(
      name,
      `expected numbers with min ≤ max, got ${describeValue(min)} and ${describeValue(max)}`,
    );
  }
  const inside = (change: AnyTensor, x: AnyOperand): AnyTensor =>
    where(compare("lt", x, min).or(compare("gt", x, max)), 0, change);
  const operation: Operation = {
    name,
    evaluate([input]) {
      const frame = joinFrames(name, [input]);
      // An open end changes no element, so it need not fit int32.
      const dtype = promote([input, min === -Infinity ? 0 : min, max === Infinity ? 0 : max]);
      const z = allocate(name, dtype, frame.layout.size) as FloatArray;
      clampRun(z, elementsIn(name, input, frame, dtype, z), min, max);
      return newTensor(frame, dtype, z);
    },
    reads: () => READS_FIRST,
    pullBack: (g, _, [x]) => inside(g, x),
    pushForward: ([tangent], [x]) => inside(tangent as AnyTensor, x),
  };
  return apply(operation, checkOperand(name, tensor));
}

function clampRun(z: FloatArray, x: FloatArray, min: number, max: number): void {
  for (let i = 0; i < z.length; i++) z[i] = Math.min(Math.max(x[i], min), max);
}
