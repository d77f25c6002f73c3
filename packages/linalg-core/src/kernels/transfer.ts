// Copies between callers' matrices and a workspace. `TypedArray.set` is the only fast way across, and it moves
// contiguous runs, so a row-major matrix goes through a staging area where the kernels transpose it.
import type { FloatArray, StridedMatrix } from "../storage.js";
import type { Primitives } from "./primitives.js";

/**
 * Large arrays begin just after a page boundary, and on AMD processors a copy to an address just after its source's,
 * modulo the page size, is four times slower. So the staging area, and all that follows, begin well inside a page.
 */
const STAGE = 128;
const STAGE_AREA = 1 << 15;
/** The elements at the start of every workspace that the staging area takes up. */
export const STAGING_LENGTH: number = STAGE + STAGE_AREA;

/** Below this many elements, making a subarray costs more than a loop. */
const SHORTEST_RUN = 48;

// biome-ignore format: one operand a line.
export function copyBlock(
  rows: number, cols: number,
  source: FloatArray, from: number, sourceRowStride: number, sourceColStride: number,
  target: FloatArray, to: number, targetRowStride: number, targetColStride: number,
): void {
  const hasRuns = sourceRowStride === 1 && targetRowStride === 1;
  if (hasRuns && sourceColStride === rows && targetColStride === rows && rows * cols >= SHORTEST_RUN) {
    target.set(rows * cols === source.length ? source : source.subarray(from, from + rows * cols), to);
    return;
  }
  for (let j = 0; j < cols; j++, from += sourceColStride, to += targetColStride) {
    if (hasRuns && rows >= SHORTEST_RUN) {
      target.set(source.subarray(from, from + rows), to);
    } else {
      for (let i = 0, p = from, q = to; i < rows; i++, p += sourceRowStride, q += targetRowStride) target[q] = source[p];
    }
  }
}

/** Moves `matrix` into the column-major block at `a`, or that block into `matrix`. */
export function transfer(
  direction: "load" | "store",
  data: FloatArray,
  copyMatrix: Primitives["copyMatrix"],
  matrix: StridedMatrix,
  a: number,
  lda: number,
): void {
  const { data: outside, offset, rows, cols, rowStride, colStride } = matrix;
  const isLoad = direction === "load";
  if (colStride !== 1 || rowStride === 1 || rows * cols < 4 * SHORTEST_RUN) {
    if (isLoad) copyBlock(rows, cols, outside, offset, rowStride, colStride, data, a, 1, lda);
    else copyBlock(rows, cols, data, a, 1, lda, outside, offset, rowStride, colStride);
    return;
  }
  const tileCols = Math.min(cols, STAGE_AREA / 32);
  const tileRows = Math.floor(STAGE_AREA / tileCols / 16) * 16;
  for (let i = 0; i < rows; i += tileRows) {
    const height = Math.min(tileRows, rows - i);
    for (let j = 0; j < cols; j += tileCols) {
      const width = Math.min(tileCols, cols - j);
      const corner = offset + i * rowStride + j;
      if (isLoad) {
        copyBlock(width, height, outside, corner, 1, rowStride, data, STAGE, 1, width);
        copyMatrix(true, height, width, STAGE, width, a + i + j * lda, lda);
      } else {
        copyMatrix(true, width, height, a + i + j * lda, lda, STAGE, width);
        copyBlock(width, height, data, STAGE, 1, width, outside, corner, 1, rowStride);
      }
    }
  }
}
