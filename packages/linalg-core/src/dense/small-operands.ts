// Lets the fixed-size vectors and matrices stand wherever a `Vector` or a `Matrix` is only read. They are told by their
// fields, so that neither family of classes brings the other into a bundle.
import type { DType, StridedMatrix } from "../storage.js";
import { allocate } from "./checks.js";
import { layout } from "./layout.js";
import type { Matrix } from "./matrix.js";
import type { Vector } from "./vector.js";

/**
 * A `Matrix2`, `Matrix3` or `Matrix4`, by its size.
 * @category Matrices and vectors
 */
export interface FixedMatrix<R extends number = number, C extends number = number> {
  "~shape"?(rows: R, cols: C): void;
  readonly m00: number;
  readonly rows: number;
  readonly cols: number;
  toArray(): number[];
}

/**
 * A `Vector2`, `Vector3` or `Vector4`, by its length; or any object with their fields, whose length is checked in the call.
 * @category Matrices and vectors
 */
export interface FixedVector<N extends number = number> {
  "~shape"?(length: N): void;
  readonly x: number;
  readonly y: number;
  readonly z?: number;
  readonly w?: number;
  readonly isPoint?: undefined;
}

/**
 * What a call takes where it only reads a matrix. Like a number, a fixed-size one takes the other operands' element type.
 * @category Matrices and vectors
 */
export type AnyMatrix<R extends number = number, C extends number = number> = Matrix<R, C> | FixedMatrix<R, C>;

/**
 * What a call takes where it only reads a vector. Like a number, a fixed-size one takes the other operands' element type.
 * @category Matrices and vectors
 */
export type AnyVector<N extends number = number> = Vector<N> | FixedVector<N>;

/** The fixed-size values of the kind and size of a `Matrix` or a `Vector`. */
export type FixedTwin<T> =
  T extends Matrix<infer R, infer C> ? FixedMatrix<R, C> : T extends Vector<infer N> ? FixedVector<N> : never;

export function isFixedMatrix(value: unknown): value is FixedMatrix {
  return typeof (value as FixedMatrix)?.m00 === "number" && typeof (value as FixedMatrix).toArray === "function";
}

export function isFixedVector(value: unknown): value is FixedVector {
  const vector = value as FixedVector;
  return typeof vector?.x === "number" && typeof vector.y === "number" && vector.isPoint === undefined;
}

export function componentsOf({ x, y, z, w }: FixedVector): number[] {
  return typeof z !== "number" ? [x, y] : typeof w !== "number" ? [x, y, z] : [x, y, z, w];
}

/** A copy of the elements, those of a vector as one row. */
export function fixedLayout(operation: string, value: FixedMatrix | FixedVector, dtype: DType): StridedMatrix {
  const [rows, elements] = isFixedMatrix(value) ? [value.rows, value.toArray()] : [1, componentsOf(value)];
  const data = allocate(operation, dtype, elements.length);
  data.set(elements);
  return layout(data, 0, rows, data.length / rows, data.length / rows, 1);
}
