import { expect } from "vitest";

/** The numbers in a number, an array, or any value with a JSON form. */
export function numbersOf(value) {
  if (typeof value === "number") return [value];
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value).flatMap(numbersOf);
  if (value.toArray) return value.toArray();
  return value.toJSON ? value.toJSON().data.map(Number) : Object.values(value).flatMap(numbersOf);
}

/** Compares number by number, without the `approxEquals` under test. NaN never passes. */
export function expectNear(actual, expected, tolerance = 1e-12) {
  const [a, b] = [numbersOf(actual), numbersOf(expected)];
  if (a.length !== b.length || !a.every((x, i) => Math.abs(x - b[i]) <= tolerance)) {
    expect.fail(`expected [${a.join(", ")}] to be within ${tolerance} of [${b.join(", ")}]`);
  }
}

/** Compares rotations or motions of any representation by their matrices. */
export function expectSameMap(actual, expected, tolerance = 1e-12) {
  const matrixOf = (value) => value.toMatrix?.() ?? value.toHomogeneous?.() ?? value.matrix;
  expectNear(matrixOf(actual), matrixOf(expected), tolerance);
}
