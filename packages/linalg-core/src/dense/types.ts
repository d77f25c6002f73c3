import type { ApproxOptions } from "../fixed/types.js";
import type { DType } from "../storage.js";

/**
 * Rows or columns: the order in which elements are laid out or visited, or the lines that a statistic is taken of.
 * @category Matrices and vectors
 */
export type Axis = "row" | "column";

/**
 * One half of a matrix, with the diagonal.
 * @category Matrices and vectors
 */
export type TrianglePart = "lower" | "upper";

/**
 * Chooses the element type of a new matrix or vector.
 * @category Matrices and vectors
 */
export interface DTypeOptions {
  /** `"float64"` by default, but a copy of a `Matrix` or of `Vector`s keeps their type. */
  readonly dtype?: DType;
}

/**
 * Chooses the order of a flat sequence of elements.
 * @category Matrices and vectors
 */
export interface OrderOptions {
  /** Row by row (the default), or column by column. */
  readonly order?: Axis;
}

/**
 * Chooses where a result goes.
 * @category Matrices and vectors
 */
export interface OutOptions<T> {
  /** Receives the result, and is returned. It may overlap the operands. */
  readonly out?: T;
}

/**
 * Describes random elements.
 * @category Matrices and vectors
 */
export interface RandomOptions extends DTypeOptions {
  /** Any safe integer. The same seed gives the same elements. */
  readonly seed: number;
  /** Uniform in [0, 1) (the default), or standard normal. */
  readonly distribution?: "uniform" | "normal";
}

/**
 * The indices from `start` to, but not including, `end`. A negative `step` walks down from `start`, as in NumPy, so
 * `{ step: -1 }` reverses.
 * @category Matrices and vectors
 */
export interface IndexRange {
  /** The first index by default, or the last under a negative step. */
  readonly start?: number;
  /** By default the range runs out at the edge. */
  readonly end?: number;
  /** 1 by default. */
  readonly step?: number;
}

/**
 * How close two elements must be; meeting any one bound is enough. With none given, `absolute` is 1e-12 and
 * `relative` 1e-9, or 1e-6 and 1e-5 where an operand is float32. Once one is given, the others are 0.
 * @category Matrices and vectors
 */
export interface DenseApproxOptions extends ApproxOptions {
  /** A bound on the number of floating-point steps from a to b, in the coarser of the two element types. */
  readonly ulps?: number;
}

/**
 * A vector as storage plus layout: element i is `data[offset + i * stride]`.
 * @category Matrices and vectors
 */
export interface StridedVector {
  readonly data: Float64Array | Float32Array;
  readonly offset: number;
  readonly length: number;
  readonly stride: number;
}
