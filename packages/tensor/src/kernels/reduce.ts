// Reductions over some dimensions of any view. The elements are read as an outer × length × inner block, in tiles that
// stay in the cache. Sums accumulate in float64 and are joined pairwise, so their error grows with the logarithm of the
// length (Higham, "The accuracy of floating point summation", 1993).
import type { DType, FloatArray } from "@orthant/linalg-core";
import { copyRun } from "../storage/copy.js";
import { allocate, workingType } from "../storage/dtype.js";
import { countOf, type Frame, inMemoryOrder, sizeOf, without } from "../storage/names.js";
import { type RangeReader, rangeReader } from "../storage/readers.js";
import { blank, orderedFrame, type Stored } from "../storage/stored.js";
import { SCRATCH_BYTES, SCRATCH_START, type SimdMath, simdFor } from "./simd.js";

const TILE = 16384;
/** The widest tile, which so has eight rows or more. */
const TILE_WIDTH = 2048;
const PLAIN_LEAF = 32;

interface Block extends RangeReader {
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
  /** All the dimensions as the block has them, and those that the reduction leaves. */
  readonly whole: Frame;
  readonly kept: Frame;
}

/** The middle axis is the reduced dimensions. The others keep their order in memory. */
function blockOf(source: Stored, reduced: readonly string[]): Block {
  const { dims, layout } = source;
  const inMemory = inMemoryOrder(source);
  const kept = without(inMemory, reduced);
  const middle = without(inMemory, kept);
  const last = inMemory.indexOf(middle.filter((dim) => sizeOf(source, dim) > 1).at(-1) as string);
  const inner = last < 0 ? [] : without(inMemory.slice(last + 1), reduced);
  const outer = without(kept, inner);
  const whole = orderedFrame(dims, layout.shape, [...outer, ...middle, ...inner]);
  const left = without(dims, reduced);
  const { period, read } = rangeReader(source, whole);
  return {
    period,
    read,
    outer: countOf(source, outer),
    length: countOf(source, middle),
    inner: countOf(source, inner),
    whole,
    kept: orderedFrame(
      left,
      left.map((dim) => sizeOf(source, dim)),
      kept,
    ),
  };
}

/** Reduces the tile in `area`, from `at` on, into `results`. A `sign` of 0 sums; ±1 gives the greatest multiple by it. */
interface TileReducer {
  readonly area: FloatArray;
  readonly at: number;
  readonly results: Float64Array;
  reduce(outer: number, length: number, inner: number, sign: number): void;
}

function plainSum(x: Float64Array, start: number, step: number, n: number): number {
  if (n > PLAIN_LEAF)
    return plainSum(x, start, step, n >> 1) + plainSum(x, start + (n >> 1) * step, step, n - (n >> 1));
  let sum = 0;
  for (let k = 0; k < n; k++) sum += x[start + k * step];
  return sum;
}

function plainGreatest(x: Float64Array, start: number, step: number, n: number, sign: number): number {
  let greatest = -Infinity;
  for (let k = 0; k < n; k++) greatest = Math.max(greatest, sign * x[start + k * step]);
  return greatest;
}

let plain: TileReducer | undefined;

function plainReducer(): TileReducer {
  if (plain) return plain;
  const [area, results] = [new Float64Array(TILE), new Float64Array(TILE)];
  const reduce: TileReducer["reduce"] = (outer, length, inner, sign) => {
    for (let o = 0; o < outer; o++) {
      for (let i = 0, start = o * length * inner; i < inner; i++, start++) {
        results[o * inner + i] = sign
          ? plainGreatest(area, start, inner, length, sign)
          : plainSum(area, start, inner, length);
      }
    }
  };
  plain = { area, at: 0, results, reduce };
  return plain;
}

function simdReducer({ kernels, reals, doubles }: SimdMath): TileReducer {
  const x = SCRATCH_START;
  const z = x + 8 * TILE + 64;
  return {
    area: reals,
    at: x / reals.BYTES_PER_ELEMENT,
    results: doubles.subarray(z / 8),
    reduce: (outer, length, inner, sign) =>
      sign ? kernels.greatestOfEach(outer, length, inner, z, x, sign) : kernels.sumOfEach(outer, length, inner, z, x),
  };
}

/** Reduces lanes that are too long or too many for one tile, by halves. */
function reduceByHalves(out: FloatArray, block: Block, reducer: TileReducer, sign: number, divisor: number): void {
  const { outer, length, inner, read } = block;
  const { area, at, results } = reducer;
  const partials: Float64Array[] = [];
  const part = (start: number, rows: number, width: number, depth: number): Float64Array => {
    if (rows * width > TILE) {
      const half = rows >> 1;
      const first = part(start, half, width, depth);
      const second = part(start + half * inner, rows - half, width, depth + 1);
      if (sign) for (let i = 0; i < width; i++) first[i] = Math.max(first[i], second[i]);
      else for (let i = 0; i < width; i++) first[i] += second[i];
      return first;
    }
    if (width === inner) read(start, rows * width, area, at);
    else for (let row = 0; row < rows; row++) read(start + row * inner, width, area, at + row * width);
    reducer.reduce(1, rows, width, sign);
    partials[depth] ??= new Float64Array(Math.min(inner, TILE_WIDTH));
    copyRun(width, partials[depth], 0, 1, results, 0, 1);
    return partials[depth];
  };
  for (let o = 0; o < outer; o++) {
    for (let column = 0; column < inner; column += TILE_WIDTH) {
      const width = Math.min(TILE_WIDTH, inner - column);
      const totals = part(o * length * inner + column, length, width, 0);
      for (let i = 0; i < width; i++) out[o * inner + column + i] = totals[i] / divisor;
    }
  }
}

function reduceLanes(name: string, source: Stored, dims: readonly string[], sign: number, divisor: number): Stored {
  const dtype = workingType(source.dtype);
  const block = blockOf(source, dims);
  const { outer, length, inner } = block;
  const result = blank(name, block.kept, dtype);
  const out = result.data as FloatArray;
  const math = simdFor(dtype, source.layout.size);
  const reducer = math ? simdReducer(math) : plainReducer();
  if (source.layout.size === 0) out.fill(0 / divisor);
  else if (length * inner > TILE) reduceByHalves(out, block, reducer, sign, divisor);
  else {
    for (let o = 0, step = Math.floor(TILE / (length * inner)), { results } = reducer; o < outer; o += step) {
      const count = Math.min(step, outer - o);
      block.read(o * length * inner, count * length * inner, reducer.area, reducer.at);
      reducer.reduce(count, length, inner, sign);
      for (let i = 0; i < count * inner; i++) out[o * inner + i] = results[i] / divisor;
    }
  }
  return result;
}

/** Each sum, divided by `divisor` before it is rounded to the working type. */
export function sumsOf(name: string, source: Stored, dims: readonly string[], divisor: number): Stored {
  return reduceLanes(name, source, dims, 0, divisor);
}

/** The greatest element (`sign` 1) or the least (`sign` −1) of each lane, in the working type. */
export function extremesOf(name: string, source: Stored, dims: readonly string[], sign: number): Stored {
  return reduceLanes(name, source, dims, sign, sign);
}

/** Whether a value takes the place of the best so far. NaN beats every number, and nothing beats NaN. */
function beats(value: number, best: number): boolean {
  return !(value <= best) && !Number.isNaN(best);
}

/** The place of the first extreme among `n` neighbors. */
function placeInRun(x: FloatArray, start: number, n: number, sign: number): number {
  let [best, place] = [-Infinity, 0];
  for (let j = 0; j < n; j++) {
    if (!beats(sign * x[start + j], best)) continue;
    best = sign * x[start + j];
    place = j;
  }
  return place;
}

/** The index of the first extreme of each lane, or of its first NaN. */
export function placesOfExtremes(name: string, source: Stored, dim: string, sign: number): Stored {
  const { length, inner, kept, read } = blockOf(source, [dim]);
  const result = blank(name, kept, "int32");
  const places = result.data as Int32Array;
  const best = (allocate(name, "float64", places.length) as Float64Array).fill(-Infinity);
  const { area } = plainReducer();
  for (let start = 0, { size } = source.layout; start < size; start += TILE) {
    const n = Math.min(TILE, size - start);
    read(start, n, area, 0);
    for (let p = 0; p < n; ) {
      const row = Math.floor((start + p) / inner);
      const [k, i] = [(row % length) | 0, ((start + p) % inner) | 0];
      const lane = (Math.floor(row / length) * inner + i) | 0;
      // A stretch of one lane has one candidate, and a stretch of a row has one for each of its lanes.
      const count = Math.min(n - p, inner === 1 ? length - k : inner - i);
      const skipped = inner === 1 ? placeInRun(area, p, count, sign) : 0;
      for (let j = 0; j < (inner === 1 ? 1 : count); j++) {
        if (!beats(sign * area[p + skipped + j], best[lane + j])) continue;
        best[lane + j] = sign * area[p + skipped + j];
        places[lane + j] = k + skipped;
      }
      p += count;
    }
  }
  return result;
}

/** The softmax in one passage through the SIMD kernels, where its dimensions lie last in memory and a row fits. */
export function tryFusedSoftmax(name: string, source: Stored, dims: readonly string[]): Stored | undefined {
  const dtype: DType = workingType(source.dtype);
  const math = simdFor(dtype, source.layout.size);
  if (!math) return undefined;
  const { outer, length, inner, whole, read } = blockOf(source, dims);
  const { kernels, reals } = math;
  if (inner > 1 || length * reals.BYTES_PER_ELEMENT > SCRATCH_BYTES) return undefined;
  const result = blank(name, whole, dtype);
  const at = SCRATCH_START / reals.BYTES_PER_ELEMENT;
  for (let o = 0, step = Math.ceil(TILE / 4 / length); o < outer; o += step) {
    const rows = Math.min(step, outer - o);
    read(o * length, rows * length, reals, at);
    kernels.softmax(rows, length, SCRATCH_START);
    (result.data as FloatArray).set(reals.subarray(at, at + rows * length), o * length);
  }
  return result;
}
