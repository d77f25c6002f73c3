/**
 * The implicit QR sweep: a train of 3×3 bulges, one for each pair of shifts, chased down the diagonal (Braman, Byers
 * and Mathias, 2002, part I).
 *
 * Only the few elements around a bulge are updated at once. Its reflectors are recorded, and reach the rest of H and Z
 * later as a chain, strip by strip, while the strip is in cache. That takes fewer operations than gathering them into
 * a matrix for gemm, and runs at about the same rate.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { makeRotation, rotation } from "../shared/rotation.js";
import { threshold } from "../shared/thresholds.js";
import type { SchurProblem, ShiftPair } from "./problem.js";
import { emptyReflector3, makeReflector3, type Reflector3, reflectTriples } from "./reflector3.js";

/** The rows between a bulge and the next. */
const SPACING = 3;
/** The steps that every bulge takes before the far parts of the matrix catch up. */
const stageLength = (): number => threshold(64, 5);
/** The steps that one bulge takes before the rest of the stage's window catches up. */
const hopLength = (): number => threshold(8, 2);
const stripWidth = (): number => threshold(24, 3);

/** The scratch that {@link sweep} takes. */
export function sweepScratch(n: number, bulges: number): number {
  const stage = Math.min(n, stageLength());
  return 3 * stage * bulges + 16 + (bulges > 1 ? stripWidth() * (stage + SPACING * bulges) + 16 : 0);
}

/**
 * Applies the recorded steps `from` up to `to` of one bulge to `count` lines, whose element `from` is at `x`. A step
 * is a reflector (v1, v2, τ), but for the step `last`, which has only two rows left and is a rotation (cosine, sine).
 */
// biome-ignore format: BLAS-style signatures read best on one line.
function replay(ws: Workspace, record: number, from: number, to: number, last: number, count: number, x: number, increment: number, step: number): void {
  if (count <= 0) return;
  const reflectors = Math.min(to, last) - from;
  if (reflectors > 0) ws.reflect3Chain(count, reflectors, x, increment, step, record);
  if (to <= last) return;
  const at = x + reflectors * step;
  const cosine = record + 3 * reflectors;
  ws.rot(count, at, increment, at + step, increment, ws.data[cosine], ws.data[cosine + 1]);
}

/** The reflector for the first column of (H − σ₁ I)(H − σ₂ I), where H begins at `corner`. */
function makeBulge({ ws, ld }: SchurProblem, corner: number, shifts: ShiftPair, out: Reflector3): void {
  const data = ws.data;
  const { first, second, imaginary } = shifts;
  const top = data[corner];
  const size = Math.abs(top - second) + imaginary + Math.abs(data[corner + 1]) || 1;
  const below = data[corner + 1] / size;
  makeReflector3(
    below * data[corner + ld] + (top - first) * ((top - second) / size) + imaginary * (imaginary / size),
    below * (top - first + (data[corner + ld + 1] - second)),
    below * data[corner + ld + 2],
    out,
  );
}

/** Takes and records steps `from` up to `to`, updating only rows from `from` on and columns before `to` + 2. */
// biome-ignore format: BLAS-style signatures read best on one line.
function hop(problem: SchurProblem, lo: number, hi: number, shifts: ShiftPair, from: number, to: number, record: number, reflector: Reflector3): void {
  const { ws, h, ld } = problem;
  const data = ws.data;
  const end = Math.min(to + 2, hi);
  for (let p = from; p < to; p++, record += 3) {
    const diagonal = h + p + p * ld;
    const bulge = diagonal - ld;
    const column = h + from + p * ld;
    if (p === hi - 2) {
      makeRotation(data[bulge], data[bulge + 1]);
      const { c: cosine, s: sine } = rotation;
      ws.rot(3, bulge, ld, bulge + 1, ld, cosine, sine);
      data[bulge + 1] = 0;
      ws.rot(hi - from, column, 1, column + ld, 1, cosine, sine);
      data[record] = cosine;
      data[record + 1] = sine;
      return;
    }
    if (p === lo) makeBulge(problem, diagonal, shifts, reflector);
    else {
      makeReflector3(data[bulge], data[bulge + 1], data[bulge + 2], reflector);
      data[bulge] = reflector.beta;
      data[bulge + 1] = 0;
      data[bulge + 2] = 0;
    }
    data[record] = reflector.v1;
    data[record + 1] = reflector.v2;
    data[record + 2] = reflector.tau;
    reflectTriples(data, end - p, diagonal, ld, 1, reflector);
    reflectTriples(data, Math.min(p + 4, hi) - from, column, 1, ld, reflector);
  }
}

/** A stretch of a sweep, in which bulge b takes its steps from `lead` − 3 b on, as far as they lie in the block. */
interface Stage {
  readonly lo: number;
  readonly hi: number;
  readonly bulges: number;
  readonly length: number;
  readonly records: number;
  readonly lead: number;
  /** The rows and columns that the stage transforms. */
  readonly top: number;
  readonly end: number;
}

/** Replays a whole stage on `count` lines, whose element `stage.top` is at `x`. */
function replayStage(ws: Workspace, stage: Stage, count: number, x: number, increment: number, step: number): void {
  const { lo, hi, length, lead, top } = stage;
  for (let b = 0; b < stage.bulges; b++) {
    const from = Math.max(lo, lead - SPACING * b);
    const to = Math.min(hi - 1, lead - SPACING * b + length);
    if (from < to)
      replay(ws, stage.records + 3 * length * b, from, to, hi - 2, count, x + (from - top) * step, increment, step);
  }
}

function chaseInWindow(problem: SchurProblem, stage: Stage, shifts: readonly ShiftPair[], reflector: Reflector3): void {
  const { ws, h, ld } = problem;
  const { lo, hi, length, lead, top, end } = stage;
  const hopSteps = hopLength();
  for (let b = 0; b < stage.bulges; b++) {
    const stop = Math.min(hi - 1, lead - SPACING * b + length);
    let record = stage.records + 3 * length * b;
    for (let from = Math.max(lo, lead - SPACING * b); from < stop; from += hopSteps, record += 3 * hopSteps) {
      const to = Math.min(from + hopSteps, stop);
      hop(problem, lo, hi, shifts[b], from, to, record, reflector);
      replay(ws, record, from, to, hi - 2, end - to - 2, h + from + (to + 2) * ld, ld, 1);
      replay(ws, record, from, to, hi - 2, from - top, h + top + from * ld, 1, ld);
    }
  }
}

function replayOnRows(ws: Workspace, stage: Stage, rows: number, a: number, ld: number): void {
  const width = stage.bulges > 1 ? stripWidth() : rows;
  for (let i = 0; i < rows; i += width) replayStage(ws, stage, Math.min(width, rows - i), a + i, 1, ld);
}

function replayOnColumns(ws: Workspace, stage: Stage, cols: number, a: number, ld: number): void {
  if (stage.bulges === 1) {
    replayStage(ws, stage, cols, a, ld, 1);
    return;
  }
  // Transposed, the lines of a strip lie side by side as SIMD wants them, and all the bulges share the two copies.
  const width = stripWidth();
  const height = stage.end - stage.top;
  const strip = ws.allocate(width * height);
  for (let j = 0; j < cols; j += width) {
    const count = Math.min(width, cols - j);
    ws.copyMatrix(true, count, height, a + j * ld, ld, strip, width);
    replayStage(ws, stage, count, strip, 1, width);
    ws.copyMatrix(true, height, count, strip, width, a + j * ld, ld);
  }
  ws.release(strip);
}

/** One QR step with all of `shifts` on the unreduced block `lo` up to `hi`, which has at least three rows. */
export function sweep(problem: SchurProblem, lo: number, hi: number, shifts: readonly ShiftPair[]): void {
  const { ws, n, h, z, ld, hasVectors } = problem;
  const bulges = shifts.length;
  const length = Math.min(n, stageLength());
  const tail = SPACING * (bulges - 1);
  const firstRow = hasVectors ? 0 : lo;
  const endColumn = hasVectors ? n : hi;
  const records = ws.allocate(3 * length * bulges);
  const reflector = emptyReflector3();
  if (bulges === 1 && hi - lo <= Math.min(length, hopLength())) {
    // One hop takes the bulge all the way, so there are no stages to keep.
    const last = hi - 2;
    hop(problem, lo, hi, shifts[0], lo, hi - 1, records, reflector);
    replay(ws, records, lo, hi - 1, last, endColumn - hi, h + lo + hi * ld, ld, 1);
    replay(ws, records, lo, hi - 1, last, lo - firstRow, h + firstRow + lo * ld, 1, ld);
    if (hasVectors) replay(ws, records, lo, hi - 1, last, n, z + lo * ld, 1, ld);
    ws.release(records);
    return;
  }
  for (let lead = lo; lead - tail < hi - 1; lead += length) {
    const top = Math.max(lo, lead - tail);
    const end = Math.min(hi, lead + length + 2);
    const stage: Stage = { lo, hi, bulges, length, records, lead, top, end };
    chaseInWindow(problem, stage, shifts, reflector);
    replayOnColumns(ws, stage, endColumn - end, h + top + end * ld, ld);
    replayOnRows(ws, stage, top - firstRow, h + firstRow + top * ld, ld);
    if (hasVectors) replayOnRows(ws, stage, n, z + top * ld, ld);
  }
  ws.release(records);
}
