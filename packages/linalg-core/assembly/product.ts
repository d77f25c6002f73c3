// The blocked product, after Goto and van de Geijn, "Anatomy of high-performance matrix multiplication" (2008). The
// tile is only two columns wide, so B is read where it lies and only A is packed.
import { aBuffer, BLOCK_COLS, BLOCK_DEPTH, BLOCK_ROWS, bBuffer, TILE_ROWS, tileBuffer } from "./buffers";
import { bytes, read, write } from "./lanes";
import { gemv, scaleOrClear } from "./matrix-vector";
import { transpose } from "./move";
import { multiplyTile } from "./tile";

const TILE_BYTES: usize = 64;
/** A `diagonal` that leaves no element out. */
const EVERYWHERE: i32 = 1 << 30;

/** Lays out a block of op(A) as one contiguous panel for each tile. Rows past the edge hold junk that is never stored. */
function packA(isTransposed: bool, rows: i32, depth: i32, a: usize, aStep: usize): void {
  const panelBytes = (depth as usize) * TILE_BYTES;
  if (isTransposed) {
    for (let i = 0, to = aBuffer(); i < rows; i += TILE_ROWS, to += panelBytes) {
      transpose(min(TILE_ROWS, rows - i), depth, a + (i as usize) * aStep, aStep, to, TILE_BYTES);
    }
    return;
  }
  // Eight columns at a time keep both the reads and the writes in long runs.
  for (let l = 0; l < depth; l += 8) {
    const runBytes = (min(8, depth - l) as usize) * TILE_BYTES;
    for (let i = 0, panel = aBuffer() + (l as usize) * TILE_BYTES; i < rows; i += TILE_ROWS, panel += panelBytes) {
      for (
        let from = a + bytes(i) + (l as usize) * aStep, to = panel;
        to < panel + runBytes;
        from += aStep, to += TILE_BYTES
      ) {
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
        v128.store(to, v128.load(from, 32), 32);
        v128.store(to, v128.load(from, 48), 48);
      }
    }
  }
}

/** Merges the elements of the tile buffer with i + `diagonal` ≥ j into C. */
function mergeEdge(rows: i32, cols: i32, diagonal: i32, beta: Real, c: usize, cStep: usize): void {
  for (let j = 0, tile = tileBuffer(); j < cols; j++, c += cStep, tile += TILE_BYTES) {
    for (let i = max(0, j - diagonal); i < rows; i++) {
      const term = read(tile + bytes(i));
      write(c + bytes(i), beta === 0 ? term : term + beta * read(c + bytes(i)));
    }
  }
}

// biome-ignore format: one operand a line.
function multiplyBlock(
  rows: i32, cols: i32, depth: i32, diagonal: i32, alpha: Real,
  a: usize, aTileStep: usize, aStep: usize,
  b: usize, bStep: usize,
  beta: Real, c: usize, cStep: usize,
): void {
  cols = min(cols, rows + diagonal);
  for (let j = 0; j < cols; j += 2, b += 2 * bStep, c += 2 * cStep) {
    const width = min(2, cols - j);
    const right = width === 2 ? b + bStep : b;
    for (let i = max(0, j - diagonal) & -TILE_ROWS; i < rows; i += TILE_ROWS) {
      const panel = a + ((i / TILE_ROWS) as usize) * aTileStep;
      if (width === 2 && i + TILE_ROWS <= rows && i + diagonal > j) {
        multiplyTile(depth, alpha, panel, aStep, b, right, beta, c + bytes(i), cStep);
      } else {
        multiplyTile(depth, alpha, panel, aStep, b, right, 0, tileBuffer(), TILE_BYTES);
        mergeEdge(min(TILE_ROWS, rows - i), width, i + diagonal - j, beta, c + bytes(i), cStep);
      }
    }
  }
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
  const blockCols = transposeB ? BLOCK_COLS : n;
  // Packing pays only when A is read many times and does not fit in the first-level cache as it lies.
  const readsInPlace = !transposeA && ((n <= 8 && k <= 32) || bytes(lda) <= 36864 / (k as usize));

  for (let j = 0; j < n; j += blockCols) {
    const cols = min(blockCols, n - j);
    for (let l = 0; l < k; l += blockDepth) {
      const depth = min(blockDepth, k - l);
      const bStep = transposeB ? bytes((depth + 7) & -8) : bytes(ldb);
      const bBlock = transposeB ? bBuffer() : bytes(b + l + j * ldb);
      if (transposeB) transpose(depth, cols, bytes(b + j + l * ldb), bytes(ldb), bBlock, bStep);
      for (let i = max(0, j - diagonal); i < m; i += BLOCK_ROWS) {
        const rows = min(BLOCK_ROWS, m - i);
        const aBlock = bytes(transposeA ? a + l + i * lda : a + i + l * lda);
        if (!readsInPlace) packA(transposeA, rows, depth, aBlock, bytes(lda));
        // biome-ignore format: one operand a line.
        multiplyBlock(
          rows, cols, depth, i + diagonal - j, alpha,
          readsInPlace ? aBlock : aBuffer(), readsInPlace ? TILE_BYTES : (depth as usize) * TILE_BYTES, readsInPlace ? bytes(lda) : TILE_BYTES,
          bBlock, bStep,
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
