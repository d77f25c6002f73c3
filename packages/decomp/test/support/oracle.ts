// Inputs that another program can make by the same formula, and a comparison with the digits that it gave.
import { expect } from "vitest";
import { matrixOf } from "./generators.js";

/** In NumPy: `np.array([[np.sin(s + (i + 1) * (j + 2) * (i + s)) for j in range(4)] for i in range(4)])`. */
export const formulaMatrix = (s) => matrixOf(4, 4, (i, j) => Math.sin(s + (i + 1) * (j + 2) * (i + s)));

/** Each number within `relative` times the greatest one expected. */
export function expectDigits(actual, expected, relative = 1e-12) {
  const values = Array.from(actual);
  const bound = relative * Math.max(...expected.map(Math.abs));
  expect(values.map((x, i) => (Math.abs(x - expected[i]) <= bound ? expected[i] : x))).toEqual(expected);
}
