/**
 * The element type of a matrix or vector.
 * @category Matrices and vectors
 */
export type DType = "float64" | "float32";

/**
 * The typed array that holds the elements of a matrix or vector.
 * @category Matrices and vectors
 */
export type FloatArray = Float64Array | Float32Array;

/**
 * A matrix as storage plus layout: element (i, j) is `data[offset + i * rowStride + j * colStride]`. Strides may be
 * negative or zero. Every `Matrix` is one, whichever copy of the package made it.
 * @category Matrices and vectors
 */
export interface StridedMatrix {
  readonly data: FloatArray;
  readonly offset: number;
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
}
