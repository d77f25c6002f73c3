import { aBuffer, bBuffer, TILE_ROWS } from "./buffers";
import { BYTES, bytes, read, splat, subProduct, write } from "./lanes";
import { copy } from "./move";
import { multiplyTile } from "./tile";
import { dot } from "./vector";

/**
 * X ← X T⁻¹ for an upper triangular T. A strip of X, one tile high, is solved two columns at a time: the micro-kernel
 * subtracts the columns already solved, which leaves a 2×2 triangle.
 */
// biome-ignore format: as in the interface.
export function substitute(unitDiagonal: bool, m: i32, n: i32, t: i32, tRowStride: i32, tColStride: i32, x: i32, xRowStride: i32, xColStride: i32): void {
  if (m === 1) {
    for (let j = 0, column = t; j < n; j++, column += tColStride) {
      const rest = read(bytes(x + j * xColStride)) - dot(j, x, xColStride, column, tRowStride);
      write(bytes(x + j * xColStride), unitDiagonal ? rest : rest / read(bytes(column + j * tRowStride)));
    }
    return;
  }
  const triangle = (bBuffer() / BYTES) as i32;
  const strip = (aBuffer() / BYTES) as i32;
  for (let j = 0; j < n; j++) copy(unitDiagonal ? j : j + 1, t + j * tColStride, tRowStride, triangle + j * n, 1);

  for (let i = 0; i < m; i += TILE_ROWS, x += TILE_ROWS * xRowStride) {
    const rows = min(TILE_ROWS, m - i);
    if (xRowStride === 1) for (let j = 0; j < n; j++) copy(rows, x + j * xColStride, 1, strip + j * TILE_ROWS, 1);
    else for (let r = 0; r < rows; r++) copy(n, x + r * xRowStride, xColStride, strip + r, TILE_ROWS);

    // For an odd n the last pair's second column is junk, which stays in the buffer.
    for (let j = 0; j < n; j += 2) {
      const left = bytes(triangle + j * n);
      const right = left + bytes(n);
      const pair = bytes(strip + j * TILE_ROWS);
      if (j > 0) multiplyTile(j, -1, bytes(strip), 64, left, right, 1, pair, 64);
      const coupling = splat(read(right + bytes(j)));
      for (let p = pair; p < pair + 64; p += 16) {
        let first = v128.load(p);
        if (!unitDiagonal) first = v128.div<Real>(first, splat(read(left + bytes(j))));
        let second = subProduct(v128.load(p, 64), coupling, first);
        if (!unitDiagonal) second = v128.div<Real>(second, splat(read(right + bytes(j + 1))));
        v128.store(p, first);
        v128.store(p, second, 64);
      }
    }

    if (xRowStride === 1) for (let j = 0; j < n; j++) copy(rows, strip + j * TILE_ROWS, 1, x + j * xColStride, 1);
    else for (let r = 0; r < rows; r++) copy(n, strip + r, TILE_ROWS, x + r * xRowStride, xColStride);
  }
}
