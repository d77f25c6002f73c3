// Products of matrices that live outside the workspace, streamed through it in tiles so that the scratch memory stays
// within a fixed bound.
import type { StridedMatrix } from "../storage.js";
import { settings } from "./backend.js";
import type { Workspace } from "./interface.js";
import { plainProduct } from "./plain/product.js";
import { withWorkspace } from "./workspace.js";

/** Up to this many multiplications, a product is over before its operands could be copied. */
const PLAIN_WORK = 600;
const TILE_SIDE = 1024;
const PANEL_DEPTH = 256;
/** A panel of this many elements is still in cache when the kernels come to it. */
const PANEL_AREA = 1 << 16;

function transposed({ data, offset, rows, cols, rowStride, colStride }: StridedMatrix): StridedMatrix {
  return { data, offset, rows: cols, cols: rows, rowStride: colStride, colStride: rowStride };
}

function block(matrix: StridedMatrix, row: number, col: number, rows: number, cols: number): StridedMatrix {
  const { data, rowStride, colStride } = matrix;
  return { data, offset: matrix.offset + row * rowStride + col * colStride, rows, cols, rowStride, colStride };
}

function isRowMajor({ rows, cols, rowStride, colStride }: StridedMatrix): boolean {
  return cols > 1 && (rows === 1 || Math.abs(colStride) < Math.abs(rowStride));
}

/** Copies a panel as it lies in memory, since the kernels transpose for free, and gives its leading dimension. */
function loadPanel(workspace: Workspace, panel: StridedMatrix, transpose: boolean, at: number): number {
  const source = transpose ? transposed(panel) : panel;
  workspace.load(source, at, source.rows);
  return source.rows;
}

/** The size of equal pieces, each a multiple of 16 and at most `most`, that cover `size`. */
function pieceSize(size: number, most: number): number {
  return Math.min(size, Math.ceil(size / Math.ceil(size / most) / 16) * 16);
}

function multiplyByTiles(alpha: number, a: StridedMatrix, b: StridedMatrix, beta: number, c: StridedMatrix): void {
  const { rows: m, cols: n } = c;
  const k = a.cols;
  const transposeA = isRowMajor(a);
  const transposeB = isRowMajor(b);
  // Against a vector, nothing is reused: cut the matrix across its runs, so that it streams through the cache.
  const streamsRows = n === 1 && transposeA;
  const longestRun = Math.min(streamsRows ? k : m, PANEL_AREA / 16);
  const across = Math.ceil(PANEL_AREA / 2 / longestRun / 16) * 16;
  const tileRows = pieceSize(m, n > 1 ? TILE_SIDE : streamsRows ? across : PANEL_AREA / 16);
  const tileCols = pieceSize(n, TILE_SIDE);
  const deepest = Math.max(PANEL_DEPTH, Math.floor(PANEL_AREA / Math.max(tileRows, tileCols) / 16) * 16);
  const depth = pieceSize(k, n > 1 ? deepest : streamsRows ? PANEL_AREA / 16 : across);
  const capacity = tileRows * tileCols + (tileRows + tileCols) * depth + 48;

  withWorkspace(c.data.BYTES_PER_ELEMENT === 4 ? "float32" : "float64", capacity, (workspace) => {
    const aPanel = workspace.allocate(tileRows * depth);
    const bPanel = workspace.allocate(depth * tileCols);
    const cTile = workspace.allocate(tileRows * tileCols);
    for (let j = 0; j < n; j += tileCols) {
      const cols = Math.min(tileCols, n - j);
      for (let i = 0; i < m; i += tileRows) {
        const rows = Math.min(tileRows, m - i);
        const target = block(c, i, j, rows, cols);
        if (beta === 0) workspace.willStore(target);
        else workspace.load(target, cTile, rows);
        for (let l = 0; l < k; l += depth) {
          const inner = Math.min(depth, k - l);
          const lda = loadPanel(workspace, block(a, i, l, rows, inner), transposeA, aPanel);
          const ldb = loadPanel(workspace, block(b, l, j, inner, cols), transposeB, bPanel);
          const kept = l === 0 ? beta : 1;
          workspace.gemm(transposeA, transposeB, rows, cols, inner, alpha, aPanel, lda, bPanel, ldb, kept, cTile, rows);
        }
        workspace.store(cTile, rows, target);
      }
    }
  });
}

/**
 * C ← α A B + β C for matrices of any strides, computed in C's precision with less than 16 MB of scratch memory.
 * Nothing is checked, and C must not overlap A or B. With β = 0, C is not read.
 * @category Kernels
 */
export function multiply(alpha: number, a: StridedMatrix, b: StridedMatrix, beta: number, c: StridedMatrix): void {
  const work = c.rows * c.cols * a.cols;
  if (work <= (settings.forcedBackend === "wasm-simd" ? 0 : PLAIN_WORK)) {
    // biome-ignore format: one operand a line.
    plainProduct(
      c.rows, c.cols, a.cols, alpha,
      a.data, a.offset, a.rowStride, a.colStride,
      b.data, b.offset, b.rowStride, b.colStride,
      beta,
      c.data, c.offset, c.rowStride, c.colStride,
    );
  } else if (isRowMajor(c)) {
    multiplyByTiles(alpha, transposed(b), transposed(a), beta, transposed(c));
  } else {
    multiplyByTiles(alpha, a, b, beta, c);
  }
}
