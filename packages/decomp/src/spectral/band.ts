import { type DType, Matrix, Vector } from "@orthant/linalg-core";

/**
 * A symmetric tridiagonal or upper bidiagonal matrix. It is float64 for either dtype: its arithmetic is scalar, so the
 * extra digits and range are free. The arrays may be longer than the matrix.
 */
export interface Band {
  readonly diagonal: Float64Array;
  /** Element i couples i and i + 1. */
  readonly offDiagonal: Float64Array;
}

const SHARED_ORDER = 64;
let shared: Band | undefined;

/** A band of arbitrary values, valid until the next call: allocating one would dominate a small decomposition. */
export function borrowBand(n: number): Band {
  if (n > SHARED_ORDER) return createBand(n);
  shared ??= createBand(SHARED_ORDER);
  return shared;
}

function createBand(n: number): Band {
  return { diagonal: new Float64Array(n), offDiagonal: new Float64Array(n) };
}

/** The first `length` values times `scale`. */
export function toVector<N extends number = number>(
  values: Float64Array,
  length: number,
  scale: number,
  dtype: DType,
): Vector<N> {
  const result = Vector.zeros(length as N, { dtype });
  for (let i = 0; i < length; i++) result.data[i] = scale * values[i] + 0;
  return result;
}

/** The square matrix with this diagonal, and the given lines above and below it. */
export function toBandMatrix<N extends number>(diagonal: Vector<N>, above?: Vector, below?: Vector): Matrix<N, N> {
  const n = diagonal.length;
  const result = Matrix.zeros(n, n, { dtype: diagonal.dtype });
  for (let i = 0, at = 0; i < n; i++, at += n + 1) {
    result.data[at] = diagonal.data[i];
    if (above && i < n - 1) result.data[at + 1] = above.data[i];
    if (below && i < n - 1) result.data[at + n] = below.data[i];
  }
  return result;
}
