import type { DType, FloatArray, StridedMatrix } from "../storage.js";

/**
 * The routines that blocked algorithms are written over, named as in BLAS and LAPACK. Operands are element offsets into one
 * array, the workspace's `data`. Matrices are column-major: element (i, j) of `a` is `data[a + i + j * lda]`. Element
 * i of a vector is `data[x + i * incx]`, for increments of either sign. Nothing is checked, sizes may be zero, and an
 * output must not overlap an input. With `beta` = 0 the output is not read.
 */
// biome-ignore format: one signature a line reads as a table.
export interface Kernels {
  /** C ← α op(A) op(B) + β C, where C is m×n and op(A) is m×k. */
  gemm(transposeA: boolean, transposeB: boolean, m: number, n: number, k: number, alpha: number, a: number, lda: number, b: number, ldb: number, beta: number, c: number, ldc: number): void;
  /** As `gemm` for an n×n C, of which only the lower triangle is touched. With B = A it is BLAS's syrk. */
  gemmLower(transposeA: boolean, transposeB: boolean, n: number, k: number, alpha: number, a: number, lda: number, b: number, ldb: number, beta: number, c: number, ldc: number): void;
  /** B ← op(A)⁻¹ B on the left side, or B op(A)⁻¹ on the right, where B is m×n. Reads only A's named triangle. */
  trsm(side: "left" | "right", triangle: "lower" | "upper", transposeA: boolean, unitDiagonal: boolean, m: number, n: number, a: number, lda: number, b: number, ldb: number): void;

  /** y ← α op(A) x + β y, where A is m×n. Fastest when the vector of length m is contiguous. */
  gemv(transposeA: boolean, m: number, n: number, alpha: number, a: number, lda: number, x: number, incx: number, beta: number, y: number, incy: number): void;
  /** y ← α A x for contiguous x and y, reading the lower triangle of a symmetric A once. */
  symv(n: number, alpha: number, a: number, lda: number, x: number, y: number): void;
  /** A ← A + α x yᵀ, where A is m×n and x is contiguous. */
  ger(m: number, n: number, alpha: number, x: number, y: number, incy: number, a: number, lda: number): void;
  /** The lower triangle of A ← A + α (x yᵀ + y xᵀ), for contiguous x and y. */
  syr2(n: number, alpha: number, x: number, y: number, a: number, lda: number): void;
  /** C ← (I − τ v vᵀ) C, where C is m×n and v is contiguous. v's first element is taken as 1, and is not read. */
  larf(m: number, n: number, v: number, tau: number, c: number, ldc: number): void;
  /** ‖A‖₁, the greatest sum of a column's magnitudes: 0 when A is empty, and NaN where it holds one. */
  oneNorm(m: number, n: number, a: number, lda: number): number;

  /** xᵀ y. */
  dot(n: number, x: number, incx: number, y: number, incy: number): number;
  /** ‖x‖₁ for a contiguous x. */
  asum(n: number, x: number): number;
  /** ‖x‖₂, without overflow or underflow on the way. */
  nrm2(n: number, x: number, incx: number): number;
  /** The index of the first element of greatest magnitude, or 0 when n = 0. Unspecified where x holds NaN. */
  iamax(n: number, x: number, incx: number): number;
  /** The greatest magnitude in a contiguous x: 0 when n = 0, and NaN where x holds one. */
  maxAbs(n: number, x: number): number;
  /** y ← y + α x. */
  axpy(n: number, alpha: number, x: number, incx: number, y: number, incy: number): void;
  /** x ← α x. */
  scal(n: number, alpha: number, x: number, incx: number): void;
  /** y ← x. */
  copy(n: number, x: number, incx: number, y: number, incy: number): void;
  /** Exchanges x and y. */
  swap(n: number, x: number, incx: number, y: number, incy: number): void;
  /** The plane rotation (x, y) ← (c x + s y, c y − s x). */
  rot(n: number, x: number, incx: number, y: number, incy: number, c: number, s: number): void;
  /**
   * Chases a bulge along n lines, the first at `x` and the others `incx` apart. Reflector t is I − τ v vᵀ, with
   * v = (1, v₁, v₂) and (v₁, v₂, τ) stored at `reflectors + 3 t`. In turn, each acts on the elements t, t + 1 and t + 2
   * of every line, which lie `step` apart.
   */
  reflect3Chain(n: number, count: number, x: number, incx: number, step: number, reflectors: number): void;

  /**
   * Unblocked LU with partial pivoting of an m×n panel, for n ≤ m. Step j exchanges rows j and r of the panel, and
   * writes `firstRow` + r to `data[pivots + j]`.
   */
  getf2(m: number, n: number, a: number, lda: number, pivots: number, firstRow: number): void;
  /** Unblocked Cholesky of a lower triangle. Gives the first pivot that is not positive, or −1. */
  potf2(n: number, a: number, lda: number): number;

  /** B ← op(A), where B is m×n. */
  copyMatrix(transposeA: boolean, m: number, n: number, a: number, lda: number, b: number, ldb: number): void;
  /** In each of A's n columns, exchanges row i with row `data[pivots + i]`, for i from `from` up to `to`. */
  swapRows(n: number, a: number, lda: number, pivots: number, from: number, to: number): void;
}

/** Scratch memory of a fixed capacity, with the kernels that work on it. It is valid only inside `withWorkspace`. */
export interface Workspace extends Kernels {
  readonly dtype: DType;
  /** The memory itself. It neither moves nor grows, so it may be kept in a local variable. */
  readonly data: FloatArray;
  /** Reserves `length` elements, which hold arbitrary values, and gives their offset. Costs up to 15 more. */
  allocate(length: number): number;
  /** Frees the allocation at `offset` and every later one. */
  release(offset: number): void;
  /** Copies a matrix of any strides and element type into the column-major block at `a`. */
  load(source: StridedMatrix, a: number, lda: number): void;
  /** Copies the column-major block at `a` into a matrix of any strides and element type. */
  store(a: number, lda: number, target: StridedMatrix): void;
  /** A hint that changes no result: with threads, the memory of a new `target` is made ready during the next products. */
  willStore(target: StridedMatrix): void;
}
