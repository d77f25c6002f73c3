import type { FloatArray } from "../storage.js";
import { allocate, dtypeAmong, readDType, refuseShape, refuseValue } from "./checks.js";
import { listOf, storeNumbers } from "./elements.js";
import { componentsOf, type FixedVector, isFixedVector } from "./small-operands.js";
import type { Axis, DTypeOptions } from "./types.js";

/**
 * A row or column given to a constructor: an array, a typed array or a `Vector`.
 * @category Matrices and vectors
 */
export type NumberList = Iterable<number> & { readonly length: number };

/** The length in the type of a list or of a fixed-size vector. */
export type LengthOf<T> = T extends { readonly length: infer Length extends number }
  ? Length
  : T extends FixedVector<infer Length>
    ? Length
    : number;

/** The numbers of a list, of any iterable or of a fixed-size vector. */
export function numbersOf(
  operation: string,
  values: ArrayLike<number> | Iterable<number> | FixedVector,
): ArrayLike<number> {
  return isFixedVector(values) ? componentsOf(values) : listOf(operation, values);
}

/** Row-major storage, with its shape, for a list of rows or of columns. */
export function packLines(
  operation: string,
  lines: Iterable<NumberList | FixedVector>,
  axis: Axis,
  options: DTypeOptions | undefined,
): [data: FloatArray, rows: number, cols: number] {
  const list = listOf(operation, lines);
  const count = list.length;
  const length = isFixedVector(list[0]) ? componentsOf(list[0]).length : (list[0]?.length ?? 0);
  const data = allocate(operation, readDType(operation, options, dtypeAmong(list)), count * length);
  for (let i = 0; i < count; i++) {
    if (typeof list[i] !== "object" || list[i] === null) refuseValue(operation, `an array as ${axis} ${i}`, list[i]);
    const line = numbersOf(operation, list[i]);
    if (line.length !== length)
      refuseShape(operation, `${length} elements in ${axis} ${i}, as in ${axis} 0`, line.length);
    if (axis === "row") storeNumbers(operation, line, data, i * length, 1);
    else storeNumbers(operation, line, data, i, count);
  }
  return axis === "row" ? [data, count, length] : [data, length, count];
}
