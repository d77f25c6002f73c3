// Reductions of the middle axis of a gapless outer × length × inner block, in memory order. Sums are pairwise and
// accumulate in float64, so their error grows with the logarithm of the length (Higham, 1993).
import { type FloatArray, Matrix } from "@orthant/linalg-core";
import { LONG_RUN, runOf } from "./long-runs.js";

export interface Block {
  readonly data: FloatArray;
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
}

const LEAF_LENGTH = 256;
const LEAF_ROWS = 32;

// The two leaves are alike on purpose: see types.ts.
function sumLeaf64(x: FloatArray, start: number, end: number): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = start;
  for (; i < end - 3; i += 4) {
    a += x[i];
    b += x[i + 1];
    c += x[i + 2];
    d += x[i + 3];
  }
  for (; i < end; i++) a += x[i];
  return a + b + (c + d);
}

function sumLeaf32(x: FloatArray, start: number, end: number): number {
  let a = 0;
  let b = 0;
  let i = start;
  for (; i < end - 3; i += 4) {
    a += x[i] + x[i + 1];
    b += x[i + 2] + x[i + 3];
  }
  for (; i < end; i++) a += x[i];
  return a + b;
}

function sumRange(x: FloatArray, single: boolean, start: number, end: number): number {
  if (end - start >= LONG_RUN) return runOf(x, start, end - start).sum();
  if (end - start <= LEAF_LENGTH) return single ? sumLeaf32(x, start, end) : sumLeaf64(x, start, end);
  const middle = start + ((end - start) >> 1);
  return sumRange(x, single, start, middle) + sumRange(x, single, middle, end);
}

function addRows(total: Float64Array, x: FloatArray, start: number, rows: number): void {
  const width = total.length;
  let at = start;
  let left = rows;
  for (; left >= 4; left -= 4, at += 4 * width) {
    const second = at + width;
    const third = second + width;
    const fourth = third + width;
    for (let i = 0; i < width; i++) total[i] += x[at + i] + x[second + i] + (x[third + i] + x[fourth + i]);
  }
  for (; left > 0; left--, at += width) for (let i = 0; i < width; i++) total[i] += x[at + i];
}

/** Leaves the sum of the rows in `totals[depth]`, and uses the deeper entries as scratch. */
function sumRows(totals: Float64Array[], depth: number, x: FloatArray, start: number, rows: number): void {
  const width = totals[0].length;
  totals[depth] ??= new Float64Array(width);
  const total = totals[depth];
  if (rows <= LEAF_ROWS) {
    // A float32 matrix would round its sums to float32.
    if (rows * width >= LONG_RUN && x.BYTES_PER_ELEMENT === 8) {
      const leaf = Matrix.fromStrided({ data: x, offset: start, rows, cols: width, rowStride: width, colStride: 1 });
      total.set(leaf.sum({ per: "column" }).data);
    } else addRows(total.fill(0), x, start, rows);
    return;
  }
  const half = rows >> 1;
  sumRows(totals, depth, x, start, half);
  sumRows(totals, depth + 1, x, start + half * width, rows - half);
  const rest = totals[depth + 1];
  for (let i = 0; i < width; i++) total[i] += rest[i];
}

/** Writes each sum, divided by `divisor` before it is rounded to the output's type. */
export function sumBlock(out: FloatArray, { data, outer, length, inner }: Block, divisor: number): void {
  if (inner === 1) {
    const single = data.BYTES_PER_ELEMENT === 4;
    for (let o = 0; o < outer; o++) out[o] = sumRange(data, single, o * length, (o + 1) * length) / divisor;
    return;
  }
  const totals = [new Float64Array(inner)];
  const total = totals[0];
  for (let o = 0; o < outer; o++) {
    sumRows(totals, 0, data, o * length * inner, length);
    for (let i = 0; i < inner; i++) out[o * inner + i] = total[i] / divisor;
  }
}

/** The values of {@link extremeBlock} alone, for lanes that are long runs. Says whether they were. */
export function tryLongExtremes(values: FloatArray, { data, outer, length, inner }: Block, sign: number): boolean {
  if (inner !== 1 || length < LONG_RUN) return false;
  for (let o = 0; o < outer; o++) {
    const lane = runOf(data, o * length, length);
    values[o] = sign > 0 ? lane.max() : lane.min();
  }
  return true;
}

/** Finds the first greatest element (`sign` 1) or least (`sign` -1) of each lane, or its first NaN. */
export function extremeBlock(values: FloatArray, places: Int32Array, block: Block, sign: number): void {
  const { data, outer, length, inner } = block;
  for (let o = 0; o < outer; o++) {
    const start = o * length * inner;
    if (inner === 1) {
      let best = sign * data[start];
      let place = 0;
      for (let k = 1; k < length; k++) {
        const value = sign * data[start + k];
        if (!(value <= best) && !Number.isNaN(best)) {
          best = value;
          place = k;
        }
      }
      values[o] = sign * best;
      places[o] = place;
      continue;
    }
    for (let k = 0; k < length; k++) {
      for (let i = 0, at = start + k * inner, lane = o * inner; i < inner; i++, at++, lane++) {
        if (k === 0 || (!(sign * data[at] <= sign * values[lane]) && !Number.isNaN(values[lane]))) {
          values[lane] = data[at];
          places[lane] = k;
        }
      }
    }
  }
}
