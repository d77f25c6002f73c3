/**
 * The iteration of iterate.ts on the pad, without its defenses: where one would be needed, it gives up. The band lies there
 * as d₀, e₀, d₁, e₁, …, which reads the same in both directions.
 */
import { pad, rotateLines } from "../pad/pad.js";
import type { Convergence } from "../spectral/convergence.js";

/** Sweeps without a new eigenvalue after which it gives up. */
const PATIENCE = 10;

/** Diagonalizes the band of order n, and applies the rotations to the dense matrix of `rows` rows at `q`. */
export function tryIterateOnPad(n: number, band: number, q: number, rows: number, convergence: Convergence): boolean {
  const data = pad();
  const squaredTolerance = convergence.tolerance * convergence.tolerance;
  let sweepsLeft = convergence.maxIterations * n;
  for (let low = band, high = band, end = band + 2 * n - 2; low < end; low = high + 2) {
    high = low;
    while (high < end && !isNegligible(high + 1, squaredTolerance)) high += 2;
    const step = Math.abs(data[high]) <= Math.abs(data[low]) ? 1 : -1;
    const head = step > 0 ? low : high;
    for (let tail = step > 0 ? high : low, stalled = 0; tail !== head; ) {
      let first = tail;
      while (first !== head && !isNegligible(first - step, squaredTolerance)) first -= 2 * step;
      if (first !== head) data[first - step] = 0;
      if (first === tail) {
        tail -= 2 * step;
        stalled = 0;
        continue;
      }
      if (sweepsLeft-- <= 0 || ++stalled > PATIENCE) return false;
      if (!trySweep(first, tail, step, q + ((first - band) >> 1) * rows, rows)) return false;
    }
  }
  return true;
}

function isNegligible(at: number, squaredTolerance: number): boolean {
  const data = pad();
  return data[at] * data[at] <= squaredTolerance * Math.abs(data[at - 1] * data[at + 1]) + 1e-200;
}

/** Chases one bulge from the diagonal element at `first`, whose vector is at `x`, to the one at `last`. */
function trySweep(first: number, last: number, step: number, x: number, rows: number): boolean {
  const data = pad();
  const corner = data[last - step];
  const half = (data[last] - data[last - 2 * step]) / 2;
  const root = Math.sqrt(half * half + corner * corner);
  // The eigenvalue of the last 2×2 block that is nearer to its last element lies this far from it.
  const offset = (corner * corner) / (half < 0 ? half - root : half + root);
  let current = data[first];
  if (first + 2 * step === last) {
    const tangent = offset / corner;
    const c = 1 / Math.sqrt(1 + tangent * tangent);
    data[first] = current - offset;
    data[last] += offset;
    data[last - step] = 0;
    rotateLines(rows, x, x + step * rows, 1, c, -tangent * c);
    return true;
  }
  let pivot = current - data[last] - offset;
  let c = 1;
  let s = 1;
  for (let at = first; at !== last; at += 2 * step, x += step * rows) {
    const coupling = c * data[at + step];
    const bulge = s * data[at + step];
    const below = data[at + 2 * step];
    const square = pivot * pivot + bulge * bulge;
    if (square < 1e-250) return false;
    const r = Math.sqrt(square);
    c = pivot / r;
    s = bulge / r;
    if (at !== first) data[at - step] = r;
    const mixed = (below - current) * s + 2 * coupling * c;
    data[at] = current + s * mixed;
    current = below - s * mixed;
    pivot = c * mixed - coupling;
    rotateLines(rows, x, x + step * rows, 1, c, s);
  }
  data[last] = current;
  data[last - step] = pivot;
  return true;
}
