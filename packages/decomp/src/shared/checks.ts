import {
  type AnyMatrix,
  type DType,
  InvalidValueError,
  Matrix,
  ShapeError,
  type StridedMatrix,
} from "@orthant/linalg-core";
import { describeValue, readOptions, toMatrix } from "@orthant/linalg-core/support";

export function isMatrix(value: unknown): value is StridedMatrix {
  const candidate = value as StridedMatrix | undefined;
  return typeof candidate?.rowStride === "number" && ArrayBuffer.isView(candidate.data);
}

export function refuseComplex(operation: string, value: unknown): void {
  if ((value as { im?: unknown } | undefined)?.im === undefined) return;
  throw new InvalidValueError(operation, "expected real elements, got complex ones; see @orthant/decomp/complex");
}

/** A `Matrix` as it is, a bare layout as a view, and a fixed-size matrix as a copy of `dtype`. */
export function matrixOperand(operation: string, input: AnyMatrix, dtype?: DType): Matrix {
  refuseComplex(operation, input);
  const a = toMatrix(operation, input, dtype);
  return typeof a.transpose === "function" ? a : Matrix.fromStrided(a);
}

export function squareOperand(operation: string, input: AnyMatrix, dtype?: DType): Matrix {
  const a = matrixOperand(operation, input, dtype);
  if (a.rows !== a.cols) throw new ShapeError(operation, `expected a square matrix, got ${a.rows}×${a.cols}`);
  return a;
}

/** Checks that a second operand has the shape that the first implies. */
export function requireShape(
  operation: string,
  name: string,
  a: { rows: number; cols: number },
  rows: number,
  cols: number,
): void {
  if (a.rows === rows && a.cols === cols) return;
  throw new ShapeError(operation, `expected ${name} to be ${rows}×${cols}, got ${a.rows}×${a.cols}`);
}

/** `readOptions` for a function that may be a callback: it passes over the index that `list.map(f)` adds. */
export function callbackOptions<Options extends object>(
  operation: string,
  options: Options | number | undefined,
  names: readonly (keyof Options & string)[],
): Partial<Options> {
  return readOptions(operation, Number.isInteger(options) ? undefined : (options as Options), names);
}

/** Gives the option, or `fallback` where it is absent. */
export function toleranceOption(operation: string, tolerance: number | undefined, fallback: number): number {
  if (tolerance === undefined) return fallback;
  if (Number.isFinite(tolerance) && tolerance >= 0) return tolerance;
  throw new InvalidValueError(operation, `expected a finite tolerance of at least 0, got ${describeValue(tolerance)}`);
}

/** Gives the option, or `fallback` where it is absent. */
export function iterationsOption(operation: string, maxIterations: number | undefined, fallback: number): number {
  if (maxIterations === undefined) return fallback;
  if (Number.isInteger(maxIterations) && maxIterations >= 0) return maxIterations;
  throw new InvalidValueError(operation, `expected a whole maxIterations, got ${describeValue(maxIterations)}`);
}

/** Gives the option, or the first of `choices` where it is absent. */
export function choiceOption<Choice extends string | number | boolean>(
  operation: string,
  name: string,
  value: Choice | undefined,
  choices: readonly Choice[],
): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value)) return value;
  const expected = choices.map((choice) => describeValue(choice)).join(" or ");
  throw new InvalidValueError(operation, `expected ${name} to be ${expected}, got ${describeValue(value)}`);
}

/** Whether the `triangle` option names the upper one. */
export function isUpperOption(operation: string, triangle: "lower" | "upper" | undefined): boolean {
  return triangle !== undefined && choiceOption(operation, "triangle", triangle, ["lower", "upper"]) === "upper";
}
