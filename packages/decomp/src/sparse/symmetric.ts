import { InvalidValueError } from "@orthant/linalg-core";
import { PRECISION } from "../shared/precision.js";
import { accumulate, type Compressed, dtypeOf, elementAt } from "./compressed.js";
import type { Graph } from "./minimum-degree.js";

/** A symmetric matrix as its diagonal and a weighted graph. */
export interface SymmetricGraph extends Graph {
  readonly weights: Float64Array;
  readonly diagonal: Float64Array;
}

/** Takes either triangle alone, or both where they agree. Throws `InvalidValueError` otherwise. */
export function toSymmetricGraph(operation: string, a: Compressed): SymmetricGraph {
  const { cols, colStarts, rowIndices, values } = a;
  const diagonal = new Float64Array(cols);
  let hasLower = false;
  let hasUpper = false;
  for (let j = 0; j < cols; j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      const i = rowIndices[k];
      if (!Number.isFinite(values[k])) {
        throw new InvalidValueError(operation, `expected finite elements, got ${values[k]} at (${i}, ${j})`);
      }
      if (i === j) diagonal[j] = values[k];
      else if (values[k] !== 0 && i > j) hasLower = true;
      else if (values[k] !== 0) hasUpper = true;
    }
  }
  if (hasLower && hasUpper) requireSymmetric(operation, a, diagonal);

  const side = hasLower ? 1 : -1;
  const starts = new Int32Array(cols + 1);
  for (let j = 0; j < cols; j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      if (side * (rowIndices[k] - j) <= 0) continue;
      starts[j + 1]++;
      starts[rowIndices[k] + 1]++;
    }
  }
  accumulate(starts);
  const next = starts.slice();
  const neighbors = new Int32Array(starts[cols]);
  const weights = new Float64Array(starts[cols]);
  for (let j = 0; j < cols; j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      const i = rowIndices[k];
      if (side * (i - j) <= 0) continue;
      weights[next[i]] = weights[next[j]] = values[k];
      neighbors[next[i]++] = j;
      neighbors[next[j]++] = i;
    }
  }
  return { starts, neighbors, weights, diagonal };
}

/** Allows for the rounding of an assembly, on the scale that bounds the element in a positive definite matrix. */
function requireSymmetric(operation: string, a: Compressed, diagonal: Float64Array): void {
  const tolerance = Math.sqrt(PRECISION[dtypeOf(a.values)].epsilon);
  for (let j = 0; j < a.cols; j++) {
    for (let k = a.colStarts[j]; k < a.colStarts[j + 1]; k++) {
      const i = a.rowIndices[k];
      const mirror = elementAt(a, j, i);
      if (mirror === a.values[k]) continue;
      const scale = Math.sqrt(Math.abs(diagonal[i])) * Math.sqrt(Math.abs(diagonal[j]));
      if (Math.abs(mirror - a.values[k]) <= tolerance * scale) continue;
      const got = `${a.values[k]} at (${i}, ${j}) and ${mirror} at (${j}, ${i})`;
      throw new InvalidValueError(operation, `expected a symmetric matrix or one triangle of it, got ${got}`);
    }
  }
}
