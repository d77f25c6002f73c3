// Factors between calls: copied out of the workspace as they lie, and unpacked only when asked for.

import { type DType, type FloatArray, Matrix, type StridedMatrix, Vector } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import type { BlockWorkspace } from "../shared/kernels.js";
import { leadingDimension } from "../shared/load.js";

/** Up to this many elements, a buffer of its own would cost more than the factorization. */
const GREATEST_POOLED = 512;
/** Larger arrays come from the system already cleared, and may be refused. */
const GREATEST_CLONED = 1 << 14;
const SLAB_BYTES = 32768;

let slab: ArrayBuffer | undefined;
let slabUsed = SLAB_BYTES;

/** Zeroed storage for factors. A small one is cut from a buffer that others share, so it must never reach the caller. */
export function factorStorage(dtype: DType, length: number): FloatArray {
  if (length > GREATEST_POOLED) return Vector.zeros(length, { dtype }).data;
  if (!slab || slabUsed + 8 * length > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  const start = slabUsed;
  slabUsed += 8 * length;
  return dtype === "float32" ? new Float32Array(slab, start, length) : new Float64Array(slab, start, length);
}

export interface Packed extends StridedMatrix {
  readonly dtype: DType;
}

function newPacked(dtype: DType, data: FloatArray, rows: number, cols: number): Packed {
  return { data, offset: 0, rows, cols, rowStride: 1, colStride: rows, dtype };
}

/** Storage for large factors that are still to be computed, so that it can be made ready meanwhile. */
export function reserveLargePacked(workspace: Workspace, rows: number, cols: number): Packed | undefined {
  if (rows * cols <= GREATEST_CLONED) return undefined;
  const packed = newPacked(workspace.dtype, factorStorage(workspace.dtype, rows * cols), rows, cols);
  workspace.willStore(packed);
  return packed;
}

/** A column-major copy of the block at `a`, in what {@link reserveLargePacked} gave or else in new storage. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function storePacked(workspace: Workspace, rows: number, cols: number, a: number, lda: number, reserved?: Packed): Packed {
  const { dtype } = workspace;
  const length = rows * cols;
  if (lda === rows && length > GREATEST_POOLED && length <= GREATEST_CLONED) {
    // A typed array that is made from another is not filled with zeros first.
    const ArrayType = dtype === "float32" ? Float32Array : Float64Array;
    return newPacked(dtype, new ArrayType(workspace.data.subarray(a, a + length)), rows, cols);
  }
  const packed = reserved ?? newPacked(dtype, factorStorage(dtype, length), rows, cols);
  workspace.store(a, lda, packed);
  return packed;
}

/** Allocates a block of leading dimension `leadingDimension(rows)`, and copies a matrix into it. */
export function loadPacked(workspace: BlockWorkspace, packed: StridedMatrix): number {
  const lda = leadingDimension(packed.rows);
  const a = workspace.allocate(lda * packed.cols);
  workspace.load(packed, a, lda);
  return a;
}

/** The trapezoid below the diagonal, with ones on it. */
export function unitLowerOf<R extends number, C extends number>({ data, rows, cols, dtype }: Packed): Matrix<R, C> {
  const width = Math.min(rows, cols);
  const lower = Matrix.zeros(rows as R, width as C, { dtype });
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i && j < width; j++) lower.data[i * width + j] = data[i + j * rows];
    if (i < width) lower.data[i * width + i] = 1;
  }
  return lower;
}

/** The trapezoid on and above the diagonal, times `scale`. */
export function upperOf<R extends number, C extends number>(
  { data, rows, cols, dtype }: Packed,
  scale: number,
): Matrix<R, C> {
  const upper = Matrix.zeros(Math.min(rows, cols) as R, cols as C, { dtype });
  for (let i = 0; i < upper.rows; i++) {
    for (let j = i; j < cols; j++) upper.data[i * cols + j] = scale * data[i + j * rows];
  }
  return upper;
}

/** Pivots are kept in the workspace's element type, for `swapRows`. */
export function readPivots({ data }: BlockWorkspace, count: number, pivots: number): number[] {
  const swaps: number[] = [];
  for (let i = 0; i < count; i++) swaps.push(data[pivots + i] | 0);
  return swaps;
}

export function loadPivots(workspace: BlockWorkspace, swaps: readonly number[]): number {
  const pivots = workspace.allocate(swaps.length);
  for (let i = 0; i < swaps.length; i++) workspace.data[pivots + i] = swaps[i];
  return pivots;
}

/** Reverses `swapRows`. */
export function unswapRows(
  workspace: BlockWorkspace,
  count: number,
  x: number,
  ldx: number,
  swaps: readonly number[],
): void {
  for (let i = swaps.length - 1; i >= 0; i--) {
    if (swaps[i] !== i) workspace.swap(count, x + i, ldx, x + swaps[i], ldx);
  }
}
