// Lays out `count` lines of an operand, each `depth` long, as one contiguous panel for every `width` of them, which is
// one, two or four vectors. Lines past the last hold junk that is never stored.
import { bytes, LANES } from "../lanes";
import { transpose, transposeSquare } from "./move";

/** For lines that are contiguous, and `step` bytes apart. */
function packAlong(width: i32, count: i32, depth: i32, from: usize, step: usize, to: usize): void {
  const rowBytes = bytes(width);
  const panelBytes = (depth as usize) * rowBytes;
  for (; count >= width; count -= width, from += width * step, to += panelBytes) {
    for (let p = from, q = to; q < to + panelBytes; p += 16, q += LANES * rowBytes) {
      transposeSquare(p, step, q, rowBytes);
      if (width > LANES) transposeSquare(p + LANES * step, step, q + 16, rowBytes);
      if (width > 2 * LANES) {
        transposeSquare(p + 2 * LANES * step, step, q + 32, rowBytes);
        transposeSquare(p + 3 * LANES * step, step, q + 48, rowBytes);
      }
    }
  }
  if (count > 0) transpose(count, depth, from, step, to, rowBytes);
}

/** For lines that lie side by side, with their elements `step` bytes apart. */
function packAcross(width: i32, count: i32, depth: i32, from: usize, step: usize, to: usize): void {
  const rowBytes = bytes(width);
  const panelBytes = (depth as usize) * rowBytes;
  // Eight elements of each line at a time keep both the reads and the writes in long runs.
  for (; depth > 0; depth -= 8, from += 8 * step, to += 8 * rowBytes) {
    const runBytes = (min(8, depth) as usize) * rowBytes;
    for (let corner = from, panel = to; corner < from + bytes(count); corner += rowBytes, panel += panelBytes) {
      for (let p = corner, q = panel; q < panel + runBytes; p += step, q += rowBytes) {
        v128.store(q, v128.load(p));
        if (width > LANES) v128.store(q, v128.load(p, 16), 16);
        if (width > 2 * LANES) {
          v128.store(q, v128.load(p, 32), 32);
          v128.store(q, v128.load(p, 48), 48);
        }
      }
    }
  }
}

export function pack(isAlong: bool, width: i32, count: i32, depth: i32, from: i32, ld: i32, to: usize): void {
  if (isAlong) packAlong(width, count, depth, bytes(from), bytes(ld), to);
  else packAcross(width, count, depth, bytes(from), bytes(ld), to);
}
