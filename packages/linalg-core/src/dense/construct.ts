import type { DType, FloatArray } from "../storage.js";
import { allocate, refuseShape, refuseValue } from "./checks.js";
import { listOf, storeNumbers } from "./elements.js";
import type { Axis } from "./types.js";

/**
 * A row or column given to a constructor: an array, a typed array or a `Vector`.
 * @category Matrices and vectors
 */
export type NumberList = Iterable<number> & { readonly length: number };

/** Row-major storage, with its shape, for a list of rows or of columns. */
export function packLines(
  operation: string,
  lines: Iterable<NumberList>,
  axis: Axis,
  dtype: DType,
): [data: FloatArray, rows: number, cols: number] {
  const list = listOf(operation, lines);
  const count = list.length;
  const length = count > 0 ? (list[0]?.length ?? 0) : 0;
  const data = allocate(operation, dtype, count * length);
  for (let i = 0; i < count; i++) {
    if (typeof list[i] !== "object" || list[i] === null) refuseValue(operation, `an array as ${axis} ${i}`, list[i]);
    const line = listOf(operation, list[i]);
    if (line.length !== length)
      refuseShape(operation, `${length} elements in ${axis} ${i}, as in ${axis} 0`, line.length);
    if (axis === "row") storeNumbers(operation, line, data, i * length, 1);
    else storeNumbers(operation, line, data, i, count);
  }
  return axis === "row" ? [data, count, length] : [data, length, count];
}
