// The blocked product, after Goto and van de Geijn, "Anatomy of high-performance matrix multiplication" (2008). An
// operand is packed only where it is read often enough to repay the copy.

import { bytes, read, write } from "../lanes";
import { aBuffer, BLOCK_AREA, BLOCK_COLS, BLOCK_DEPTH, bBuffer, tileBuffer } from "./buffers";
import { gemv, scaleOrClear } from "./matrix-vector";
import { pack } from "./pack";
import { multiplyPacked, PACKED_COLS, PACKED_ROWS } from "./packed-tile";
import { multiplyTall, TALL_COLS, TALL_ROWS } from "./tall-tile";

/** A `diagonal` that leaves no element out. */
const EVERYWHERE: i32 = 1 << 30;
/** The `bStep` of a packed B. */
const PACKED: usize = 0;

/** Merges the elements of the tile buffer with i + `diagonal` ≥ j into C. */
function mergeEdge(rows: i32, cols: i32, diagonal: i32, tileStep: usize, beta: Real, c: usize, cStep: usize): void {
  for (let j = 0, tile = tileBuffer(); j < cols; j++, c += cStep, tile += tileStep) {
    for (let i = max(0, j - diagonal); i < rows; i++) {
      const term = read(tile + bytes(i));
      write(c + bytes(i), beta === 0 ? term : term + beta * read(c + bytes(i)));
    }
  }
}

/** A tile that begins i rows down A begins `i * aRowStep` bytes into it. */
// biome-ignore format: one operand a line.
function multiplyBlock(
  rows: i32, cols: i32, depth: i32, diagonal: i32, alpha: Real,
  a: usize, aRowStep: usize, aStep: usize,
  b: usize, bStep: usize,
  beta: Real, c: usize, cStep: usize,
): void {
  const tileRows = bStep === PACKED ? PACKED_ROWS : TALL_ROWS;
  const tileCols = bStep === PACKED ? PACKED_COLS : TALL_COLS;
  const bTileStep = (tileCols as usize) * (bStep === PACKED ? bytes(depth) : bStep);
  cols = min(cols, rows + diagonal);
  for (let j = 0; j < cols; j += tileCols, b += bTileStep, c += (tileCols as usize) * cStep) {
    const width = min(tileCols, cols - j);
    for (let i = max(0, j - diagonal) & -tileRows; i < rows; ) {
      const isEdge = width < tileCols || i + tileRows > rows || i + diagonal < j + tileCols - 1;
      const tiles = isEdge ? 1 : (rows - i) >> ctz(tileRows);
      const panel = a + (i as usize) * aRowStep;
      const kept: Real = isEdge ? 0 : beta;
      const to = isEdge ? tileBuffer() : c + bytes(i);
      const toStep = isEdge ? bytes(tileRows) : cStep;
      if (bStep === PACKED) multiplyPacked(tiles, depth, alpha, panel, b, kept, to, toStep);
      else multiplyTall(tiles, depth, alpha, panel, TALL_ROWS * aRowStep, aStep, b, width > 1 ? b + bStep : b, kept, to, toStep);
      if (isEdge) mergeEdge(min(tileRows, rows - i), width, i + diagonal - j, toStep, beta, c + bytes(i), cStep);
      i += tiles * tileRows;
    }
  }
}

/** Whether B is read often enough, or else the tall tile would waste a large part of its rows. */
function isWorthPacking(m: i32, n: i32): bool {
  return n >= 16 && (m >= 128 || (m < 4 * TALL_ROWS && ((m - 1) & PACKED_ROWS) === 0));
}

/** Packs one block of op(B) for calls of `product` that give −1 as their `b`. */
export function packB(transposeB: bool, n: i32, k: i32, b: i32, ldb: i32): void {
  pack(!transposeB, PACKED_COLS, n, k, b, ldb, bBuffer());
}

/**
 * C ← α op(A) op(B) + β C, in the elements with i + `diagonal` ≥ j. An element's bits depend only on its own row of
 * op(A) and column of op(B), so threads may divide C as they like.
 */
// biome-ignore format: as in the interface.
export function product(transposeA: bool, transposeB: bool, m: i32, n: i32, k: i32, alpha: Real, a: i32, lda: i32, b: i32, ldb: i32, beta: Real, c: i32, ldc: i32, diagonal: i32): void {
  if (m <= 0) return;
  if (k <= 0) {
    for (let j = 0; j < n; j++) {
      const top = max(0, j - diagonal);
      scaleOrClear(m - top, beta, c + top + j * ldc, 1);
    }
    return;
  }
  const blocks = (k + BLOCK_DEPTH - 1) / BLOCK_DEPTH;
  const blockDepth = (k + blocks - 1) / blocks;
  const blockRows = (BLOCK_AREA / max(blockDepth, 32)) & -TALL_ROWS;
  const packsB = b < 0 || transposeB || isWorthPacking(m, n);
  const blockCols = packsB ? BLOCK_COLS : n;
  // A stays where it lies if it is read only a few times, or fits in the first-level cache as it is.
  const packsA = packsB || transposeA || !((n <= 8 && k <= 32) || bytes(lda) <= 36864 / (k as usize));

  for (let j = 0; j < n; j += blockCols) {
    const cols = min(blockCols, n - j);
    for (let l = 0; l < k; l += blockDepth) {
      const depth = min(blockDepth, k - l);
      const bBlock = transposeB ? b + j + l * ldb : b + l + j * ldb;
      if (packsB && b >= 0) packB(transposeB, cols, depth, bBlock, ldb);
      for (let i = max(0, j - diagonal); i < m; i += blockRows) {
        const rows = min(blockRows, m - i);
        const aBlock = transposeA ? a + l + i * lda : a + i + l * lda;
        if (packsA) pack(transposeA, packsB ? PACKED_ROWS : TALL_ROWS, rows, depth, aBlock, lda, aBuffer());
        // biome-ignore format: one operand a line.
        multiplyBlock(
          rows, cols, depth, i + diagonal - j, alpha,
          packsA ? aBuffer() : bytes(aBlock), bytes(packsA ? depth : 1), bytes(packsA ? TALL_ROWS : lda),
          packsB ? bBuffer() : bytes(bBlock), packsB ? PACKED : bytes(ldb),
          l === 0 ? beta : 1, bytes(c + i + j * ldc), bytes(ldc),
        );
      }
    }
  }
}

// biome-ignore format: as in the interface.
export function gemm(transposeA: bool, transposeB: bool, m: i32, n: i32, k: i32, alpha: Real, a: i32, lda: i32, b: i32, ldb: i32, beta: Real, c: i32, ldc: i32): void {
  if (n === 1) gemv(transposeA, transposeA ? k : m, transposeA ? m : k, alpha, a, lda, b, transposeB ? ldb : 1, beta, c, 1);
  else if (m === 1) gemv(!transposeB, transposeB ? n : k, transposeB ? k : n, alpha, b, ldb, a, transposeA ? 1 : lda, beta, c, ldc);
  else product(transposeA, transposeB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, EVERYWHERE);
}

// biome-ignore format: as in the interface.
export function gemmLower(transposeA: bool, transposeB: bool, n: i32, k: i32, alpha: Real, a: i32, lda: i32, b: i32, ldb: i32, beta: Real, c: i32, ldc: i32): void {
  product(transposeA, transposeB, n, n, k, alpha, a, lda, b, ldb, beta, c, ldc, 0);
}
