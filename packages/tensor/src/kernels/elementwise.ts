// Runs an element-wise function on operands of any layout and dtype. They pass through scratch memory in chunks that
// stay in the cache, so a kernel sees only gapless runs of one type.
import type { DType, FloatArray } from "@orthant/linalg-core";
import { copyRun } from "../storage/copy.js";
import type { Frame } from "../storage/names.js";
import { rangeReader } from "../storage/readers.js";
import { liesAs, type Stored } from "../storage/stored.js";
import { type MathKernels, SCRATCH_START, type SimdLoop, type SimdMath, simdFor } from "./simd.js";

/**
 * Computes `n` elements of `z`, which may be one of the operands. Booleans are 0 and 1. Each function has a loop of its
 * own, because an engine inlines a callee only where it has met no other.
 */
export type PlainLoop = (n: number, z: Float64Array, x: Float64Array, y: Float64Array, w: Float64Array) => void;

export interface ElementKernel {
  readonly loop: PlainLoop;
  readonly simd?: (kernels: MathKernels) => SimdLoop;
}

type Operands = readonly (Stored | number)[];
type Results = FloatArray | Uint8Array;

const CHUNK = 4096;
/** Holds a chunk, after up to one period of a repeating operand. The excess keeps slots off each other's cache sets. */
const SLOT_LENGTH = 2 * CHUNK + 40;

let slots: Float64Array[] | undefined;

/** Room for three operands, and then for the results. */
function plainSlots(): Float64Array[] {
  slots ??= [0, 1, 2, 3].map(() => new Float64Array(SLOT_LENGTH));
  return slots;
}

/** Gives the function that brings a chunk of an operand to `area`, from `at` on, and tells where the chunk begins. */
function stager(
  operand: Stored | number,
  frame: Frame,
  area: Results,
  at: number,
): (start: number, n: number) => number {
  const { size } = frame.layout;
  if (typeof operand === "number") {
    area.fill(operand, at, at + Math.min(size, CHUNK));
    return () => at;
  }
  if (liesAs(operand, frame)) {
    return (start, n) => {
      copyRun(n, area, at, 1, operand.data, operand.layout.offset + start, 1);
      return at;
    };
  }
  const { period, read } = rangeReader(operand, frame);
  if (period > CHUNK) {
    return (start, n) => {
      read(start, n, area, at);
      return at;
    };
  }
  // A short period, such as that of a bias, is staged once.
  read(0, period, area, at);
  const length = Math.min(size, CHUNK + period);
  for (let done = period; done < length; done *= 2) area.copyWithin(at + done, at, at + Math.min(done, length - done));
  return (start) => at + (start % period);
}

/** Replaces each NaN that a SIMD kernel has left with the plain loop's result. */
function completeChunk(loop: PlainLoop, n: number, reals: FloatArray, z: number, places: readonly number[]): void {
  const [x, y, w, result] = plainSlots();
  for (let i = 0; i < n; i++) {
    if (!Number.isNaN(reals[z + i])) continue;
    x[0] = reals[places[0] + i];
    y[0] = reals[places[1] + i];
    loop(1, result, x, y, w);
    reals[z + i] = result[0];
  }
}

function mapBySimd(
  math: SimdMath,
  run: SimdLoop,
  loop: PlainLoop,
  frame: Frame,
  out: Results,
  operands: Operands,
): void {
  const { reals, bytes } = math;
  const slotIn = (area: Results, slot: number): number =>
    (SCRATCH_START + 8 * SLOT_LENGTH * slot) / area.BYTES_PER_ELEMENT;
  const areas = operands.map((operand) => (typeof operand !== "number" && operand.dtype === "bool" ? bytes : reals));
  const stagers = operands.map((operand, k) => stager(operand, frame, areas[k], slotIn(areas[k], k)));
  const results = out.BYTES_PER_ELEMENT === 1 ? bytes : reals;
  const z = slotIn(results, 3);
  const places = [0, 0, 0];
  const addresses = [0, 0, 0];
  for (let start = 0, { size } = frame.layout; start < size; start += CHUNK) {
    const n = Math.min(CHUNK, size - start);
    for (let k = 0; k < stagers.length; k++) {
      places[k] = stagers[k](start, n);
      addresses[k] = places[k] * areas[k].BYTES_PER_ELEMENT;
    }
    const isIncomplete = run(n, z * results.BYTES_PER_ELEMENT, addresses[0], addresses[1], addresses[2]);
    if (isIncomplete) completeChunk(loop, n, reals, z, places);
    out.set(results.subarray(z, z + n), start);
  }
}

/** A number is rounded as a tensor of the working type would have it. */
function rounded(value: number, dtype: DType): number {
  return dtype === "float32" ? Math.fround(value) : value;
}

function mapByChunks(loop: PlainLoop, frame: Frame, dtype: DType, out: Results, operands: Operands): void {
  const areas = plainSlots();
  const stagers = operands.map((operand, k) =>
    stager(typeof operand === "number" ? rounded(operand, dtype) : operand, frame, areas[k], 0),
  );
  for (let start = 0, { size } = frame.layout; start < size; start += CHUNK) {
    const n = Math.min(CHUNK, size - start);
    const [x, y, w] = stagers.map((stage, k) => areas[k].subarray(stage(start, n)));
    loop(n, areas[3], x, y, w);
    out.set(areas[3].subarray(0, n), start);
  }
}

/** All of a short operand: its own storage where that serves, and else a copy in `slot`. */
function whole(operand: Stored | number | undefined, frame: Frame, dtype: DType, slot: Float64Array): Float64Array {
  if (operand === undefined) return slot;
  const { size } = frame.layout;
  if (typeof operand === "number") {
    for (let i = 0, value = rounded(operand, dtype); i < size; i++) slot[i] = value;
    return slot;
  }
  const { data, layout, offsets } = operand;
  const isSingle = layout.size === 1 && offsets === undefined;
  if (isSingle && size > 1) copyRun(size, slot, 0, 1, data, layout.offset, 0);
  else if (!isSingle && !liesAs(operand, frame)) rangeReader(operand, frame).read(0, size, slot, 0);
  else if (operand.dtype === "float64" && layout.offset === 0) return data as Float64Array;
  else copyRun(size, slot, 0, 1, data, layout.offset, 1);
  return slot;
}

/**
 * Fills `out`, which the gapless frame describes, from up to three operands that are broadcast to it. `out` is of the
 * working `dtype`, or holds booleans. It may be the first operand's storage.
 */
export function mapElements(kernel: ElementKernel, frame: Frame, dtype: DType, out: Results, operands: Operands): void {
  const { size } = frame.layout;
  const { loop, simd } = kernel;
  const math = simd && simdFor(dtype, size);
  if (math) mapBySimd(math, simd(math.kernels), loop, frame, out, operands);
  else if (size > CHUNK) mapByChunks(loop, frame, dtype, out, operands);
  else if (size > 0) {
    const areas = plainSlots();
    const z = out.BYTES_PER_ELEMENT === 8 ? (out as Float64Array) : areas[3];
    const x = whole(operands[0], frame, dtype, areas[0]);
    loop(size, z, x, whole(operands[1], frame, dtype, areas[1]), whole(operands[2], frame, dtype, areas[2]));
    if (z !== out) copyRun(size, out, 0, 1, z, 0, 1);
  }
}
