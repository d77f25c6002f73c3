import type { JsonForm, JsonNumber } from "../support/json.js";

/**
 * Any object with `x` and `y`, but for a point or a longer vector.
 * @category Small vectors and matrices
 */
export interface Vector2Like {
  readonly x: number;
  readonly y: number;
  readonly z?: undefined;
  readonly isPoint?: undefined;
}

/**
 * Any object with `x`, `y` and `z`, such as a three.js vector, but for a point or a longer vector.
 * @category Small vectors and matrices
 */
export interface Vector3Like {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w?: undefined;
  readonly isPoint?: undefined;
}

/**
 * Any object with `x`, `y`, `z` and `w`.
 * @category Small vectors and matrices
 */
export interface Vector4Like {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;
}

/**
 * A `Vector` of length N, or one whose length is known only at run time.
 * @category Small vectors and matrices
 */
export interface SizedVector<N extends number> extends Iterable<number> {
  "~shape"?(length: N): void;
  readonly length: number;
  readonly stride: number;
}

/**
 * An N×N matrix: a `Matrix2`, `Matrix3`, `Matrix4` or `Matrix`, an array of rows, or an object with column-major
 * `elements` such as a three.js matrix.
 * @category Small vectors and matrices
 */
export type SmallMatrixLike<N extends number> =
  | { readonly rows: N; readonly cols: N; get(i: number, j: number): number }
  | { readonly rows: number; readonly cols: number; readonly rowStride: number; get(i: number, j: number): number }
  | { readonly elements: ArrayLike<number> }
  | readonly ArrayLike<number>[];

/**
 * The JSON form of a small value: its numbers in order, those of a matrix row by row.
 * @category Small vectors and matrices
 */
export interface FixedJson<Type extends string> extends JsonForm<Type> {
  readonly data: JsonNumber[];
}

/**
 * Two numbers agree when they differ by at most `absolute`, or by at most `relative` times the larger magnitude.
 * With neither given, they are 1e-12 and 1e-9. Once one is given, the other is 0.
 * @category Small vectors and matrices
 */
export interface ApproxOptions {
  /** A bound on |a − b|. */
  readonly absolute?: number;
  /** A bound on |a − b| / max(|a|, |b|). */
  readonly relative?: number;
}
