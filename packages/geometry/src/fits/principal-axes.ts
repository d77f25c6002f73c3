import { svd2, svd3 } from "@orthant/decomp";
import { Matrix2, Matrix3 } from "@orthant/linalg-core";
import type { Cloud } from "./cloud.js";
import { RowReducer } from "./row-reducer.js";

export interface PrincipalAxes {
  /** The standard deviation along each axis, descending, in units of the cloud's scale. */
  readonly spreads: number[];
  /** Unit vectors, each with its largest component positive. */
  readonly axes: number[][];
}

export function principalAxes({ dimension, offsets, shares }: Cloud): PrincipalAxes {
  const reducer = new RowReducer(dimension);
  for (let i = 0; i < shares.length; i++) {
    for (let axis = 0; axis < dimension; axis++) reducer.row[axis] = offsets[i * dimension + axis];
    reducer.add(shares[i]);
  }
  const { s, v } =
    dimension === 2
      ? svd2(Matrix2.fromColumnMajor(reducer.triangle).transpose())
      : svd3(Matrix3.fromColumnMajor(reducer.triangle).transpose());
  const axes = v
    .transpose()
    .toRows()
    .map((axis) => (Math.max(...axis) < -Math.min(...axis) ? axis.map((value) => 0 - value) : axis));
  return { spreads: s.toArray(), axes };
}
