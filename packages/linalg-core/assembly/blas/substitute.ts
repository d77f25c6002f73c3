import { BYTES, bytes, read, splat, subProduct, write } from "../lanes";
import { aBuffer, bBuffer } from "./buffers";
import { copy, transpose } from "./move";
import { multiplyTall, TALL_ROWS } from "./tall-tile";
import { dot } from "./vector";

function copyTileColumn(from: usize, to: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

/** Copies up to a tile's rows of X into the buffer, or back. One of X's strides is 1 or −1. */
function moveStrip(isLoad: bool, rows: i32, n: i32, x: i32, xRowStride: i32, xColStride: i32): void {
  if (xRowStride === 1) {
    for (let j = 0, strip = (aBuffer() / BYTES) as i32; j < n; j++, x += xColStride, strip += TALL_ROWS) {
      const from = isLoad ? x : strip;
      const to = isLoad ? strip : x;
      if (rows === TALL_ROWS) copyTileColumn(bytes(from), bytes(to));
      else copy(rows, from, 1, to, 1);
    }
    return;
  }
  // Rows that run backward are read forward, into columns taken backward.
  const last = xColStride < 0 ? n - 1 : 0;
  const strip = aBuffer() + bytes(last * TALL_ROWS);
  const stripStep = bytes(xColStride * TALL_ROWS);
  if (isLoad) transpose(rows, n, bytes(x - last), bytes(xRowStride), strip, stripStep);
  else transpose(n, rows, strip, stripStep, bytes(x - last), bytes(xRowStride));
}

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

  for (let i = 0; i < m; i += TALL_ROWS, x += TALL_ROWS * xRowStride) {
    const rows = min(TALL_ROWS, m - i);
    moveStrip(true, rows, n, x, xRowStride, xColStride);

    // For an odd n the last pair's second column is junk, which stays in the buffer.
    for (let j = 0; j < n; j += 2) {
      const left = bytes(triangle + j * n);
      const right = left + bytes(n);
      const pair = bytes(strip + j * TALL_ROWS);
      if (j > 0) multiplyTall(1, j, -1, bytes(strip), 0, 64, left, right, 1, pair, 64);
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

    moveStrip(false, rows, n, x, xRowStride, xColStride);
  }
}
