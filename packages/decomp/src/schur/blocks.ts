/**
 * The diagonal blocks of a real Schur form. A 2×2 block is standard when it is [[a, b], [c, a]] with b c < 0, so that
 * its eigenvalues are a ± i √(−b c).
 */
import type { FloatArray } from "@orthant/linalg-core";
import { makeRotation, rotation } from "../shared/rotation.js";
import type { SchurProblem } from "./problem.js";

const BOOST = 2 ** 500;

/** √|p² + b c| with the sign of p² + b c, which is negative for a block with complex eigenvalues. */
export function signedRoot(p: number, b: number, c: number): number {
  const product = b * c;
  if (p * p + Math.abs(product) < 1e-280) {
    if (b === 0 || c === 0) return Math.abs(p);
    return signedRoot(BOOST * p, BOOST * b, BOOST * c) / BOOST;
  }
  const discriminant = p * p + product;
  return discriminant < 0 ? -Math.sqrt(-discriminant) : Math.sqrt(discriminant);
}

/** Applies to rows and columns j and j + 1 a rotation whose effect on their 2×2 block the caller writes itself. */
export function rotateAroundBlock(problem: SchurProblem, j: number, cosine: number, sine: number): void {
  if (!problem.hasVectors) return;
  const { ws, n, h, z, ld } = problem;
  const right = h + j + (j + 2) * ld;
  ws.rot(n - j - 2, right, ld, right + 1, ld, cosine, sine);
  ws.rot(j, h + j * ld, 1, h + (j + 1) * ld, 1, cosine, sine);
  ws.rot(n, z + j * ld, 1, z + (j + 1) * ld, 1, cosine, sine);
}

/** Rotates the 2×2 block at (j, j) to standard form, or to a triangle if its eigenvalues are real. */
export function standardizeBlock(problem: SchurProblem, j: number): void {
  const { ws, h, ld } = problem;
  while (standardizeInPlace(ws.data, h + j + j * ld, ld)) rotateAroundBlock(problem, j, rotation.c, rotation.s);
}

/**
 * Rotates the block at `at` alone, and leaves in `rotation` what its surroundings are owed. Gives `false` once it is standard
 * or a triangle. That may take two rotations, as rounding in the first can leave complex eigenvalues real.
 */
export function standardizeInPlace(data: FloatArray, at: number, ld: number): boolean {
  const a = data[at];
  const c = data[at + 1];
  const b = data[at + ld];
  const d = data[at + ld + 1];
  if (c === 0 || (a === d && b !== 0 && b < 0 !== c < 0)) return false;
  const half = (a - d) / 2;
  const root = signedRoot(half, b, c);

  if (root >= 0) {
    // (gap, c) is an eigenvector for d + gap, and the sign of the root keeps gap free of cancellation.
    const gap = half < 0 ? half - root : half + root;
    makeRotation(gap, c);
    data[at] = d + gap;
    data[at + 1] = 0;
    data[at + ld] = b - c;
    data[at + ld + 1] = gap === 0 ? d : d - (Math.abs(b) < Math.abs(c) ? (b / gap) * c : (c / gap) * b);
    return true;
  }

  // The diagonal becomes equal under half of the rotation that turns (b + c, d − a) onto the first axis.
  makeRotation(Math.abs(b + c), b + c < 0 ? a - d : d - a);
  const cosine = Math.sqrt((1 + rotation.c) / 2);
  const sine = rotation.s / (2 * cosine);
  const mixed = (d - a) * cosine * sine;
  data[at] = d + half;
  data[at + ld + 1] = d + half;
  data[at + ld] = b * cosine * cosine - c * sine * sine + mixed;
  data[at + 1] = c * cosine * cosine - b * sine * sine + mixed;
  rotation.c = cosine;
  rotation.s = sine;
  return true;
}

/** The positive imaginary part of the standard block whose first element is at `at`. */
export function imaginaryPart(data: FloatArray, at: number, ld: number): number {
  return Math.abs(signedRoot(0, data[at + ld], data[at + 1]));
}

/** The order, 1 or 2, of the block that begins at row j. */
export function orderOfBlockAt({ ws, n, h, ld }: SchurProblem, j: number): number {
  return j + 1 < n && ws.data[h + j + 1 + j * ld] !== 0 ? 2 : 1;
}

/** The order, 1 or 2, of the block that ends just above row `end`. */
export function orderOfBlockBefore({ ws, h, ld }: SchurProblem, end: number): number {
  return end > 1 && ws.data[h + end - 1 + (end - 2) * ld] !== 0 ? 2 : 1;
}
