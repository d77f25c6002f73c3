import { InvalidValueError } from "@orthant/linalg-core";
import { PRECISION } from "../../shared/precision.js";
import { addScaled } from "./arithmetic.js";
import { requireFinite } from "./checks.js";
import { type Compressed, dtypeOf, elementAt, expandColumns, transposed } from "./compressed.js";

/**
 * Checks that a square matrix is finite, and is one triangle alone or two that agree. Gives whether it has both, so that
 * each element off the diagonal is there twice.
 */
export function requireSymmetric(operation: string, a: Compressed): boolean {
  requireFinite(operation, a);
  const { cols, colStarts, rowIndices, values } = a;
  let hasLower = false;
  let hasUpper = false;
  for (let j = 0; j < cols && !(hasLower && hasUpper); j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      if (values[k] !== 0 && rowIndices[k] > j) hasLower = true;
      else if (values[k] !== 0 && rowIndices[k] < j) hasUpper = true;
    }
  }
  if (!hasLower || !hasUpper) return false;

  // The rounding of an assembly is allowed for, on the scale that bounds the element in a positive definite matrix, or
  // on its own where the matrix is indefinite.
  const tolerance = Math.sqrt(PRECISION[dtypeOf(values)].epsilon);
  const root = (i: number): number => Math.sqrt(Math.abs(elementAt(a, i, i)));
  for (let j = 0; j < cols; j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      const i = rowIndices[k];
      const mirror = i === j ? values[k] : elementAt(a, j, i);
      if (mirror === values[k]) continue;
      if (Math.abs(mirror - values[k]) <= tolerance * Math.max(root(i) * root(j), Math.abs(mirror))) continue;
      const got = `${values[k]} at (${i}, ${j}) and ${mirror} at (${j}, ${i})`;
      throw new InvalidValueError(operation, `expected a symmetric matrix or one triangle of it, got ${got}`);
    }
  }
  return true;
}

/** The whole of a symmetric matrix that is given whole or as either triangle. It may be `a` itself. */
export function wholeSymmetric(operation: string, a: Compressed): Compressed {
  if (requireSymmetric(operation, a)) return a;
  const mirror = transposed(a);
  expandColumns(mirror).forEach((col, k) => {
    if (mirror.rowIndices[k] === col) mirror.values[k] = 0;
  });
  return addScaled(operation, a, 1, mirror);
}
