import { InvalidValueError, ShapeError, type StridedMatrix } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";

export function isMatrix(value: unknown): value is StridedMatrix {
  const candidate = value as StridedMatrix | undefined;
  return typeof candidate?.rowStride === "number" && ArrayBuffer.isView(candidate.data);
}

export function requireMatrix(operation: string, a: StridedMatrix): void {
  if (isMatrix(a)) return;
  const hint = Array.isArray(a) ? "; Matrix.fromRows makes one" : "";
  throw new InvalidValueError(operation, `expected a Matrix, got ${describeValue(a)}${hint}`);
}

export function requireSquare(operation: string, a: StridedMatrix): void {
  requireMatrix(operation, a);
  if (a.rows !== a.cols) throw new ShapeError(operation, `expected a square matrix, got ${a.rows}×${a.cols}`);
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
export function choiceOption<Choice extends string | boolean>(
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
