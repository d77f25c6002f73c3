/**
 * Unitary rotations of two lines x and y. Each turns y by a phase and then rotates the pair by a real angle, so that on
 * long lines it is three calls of the real kernel.
 */
import type { SchurProblem } from "../../schur/problem.js";
import { type ComplexWorkspace, setElement } from "../kernels/workspace.js";
import { modulus } from "../scalar.js";

/** An upper Hessenberg matrix on its way to a triangle. */
export type ComplexSchurProblem = SchurProblem<ComplexWorkspace>;

/** Below this length, a loop on the spot is done before three kernel calls would be. */
const SHORT_LINE = 12;
const BOOST = 2 ** 600;

export class ComplexRotation {
  private cosine = 0.5;
  private sine = 0.5;
  private phaseRe = 0.5;
  private phaseIm = 0.5;

  constructor(private readonly problem: ComplexSchurProblem) {}

  /** Becomes the rotation that takes (f, g) to (r, 0). */
  aim(fRe: number, fIm: number, gRe: number, gIm: number): void {
    // A subnormal number has too few digits to give a phase of magnitude 1.
    const fBoost = Math.abs(fRe) + Math.abs(fIm) < 1e-290 ? BOOST : 1;
    const gBoost = Math.abs(gRe) + Math.abs(gIm) < 1e-290 ? BOOST : 1;
    const f = modulus(fBoost * fRe, fBoost * fIm);
    const g = modulus(gBoost * gRe, gBoost * gIm);
    const x = fBoost > gBoost ? f / BOOST : f;
    const y = gBoost > fBoost ? g / BOOST : g;
    const length = modulus(x, y);
    this.cosine = g === 0 ? 1 : x / length;
    this.sine = g === 0 ? 0 : y / length;
    if (f === 0 || g === 0) {
      this.phaseRe = 1;
      this.phaseIm = 0;
      return;
    }
    const a = (fBoost * fRe) / f;
    const b = (fBoost * fIm) / f;
    const c = (gBoost * gRe) / g;
    const d = (gBoost * gIm) / g;
    this.phaseRe = a * c + b * d;
    this.phaseIm = b * c - a * d;
  }

  /**
   * Applies the similarity on rows and columns k and k + 1: to H's columns `left` up to `right` and its rows `top` up to
   * `bottom`, and to Z.
   */
  apply(k: number, left: number, right: number, top: number, bottom: number): void {
    const { n, h, z, ld, hasVectors } = this.problem;
    this.rotate(right - left, h + k + left * ld, 1, ld, this.phaseIm);
    this.rotate(bottom - top, h + top + k * ld, ld, 1, -this.phaseIm);
    if (hasVectors) this.rotate(n, z + k * ld, ld, 1, -this.phaseIm);
  }

  /** The line y lies `next` after the line x. */
  private rotate(count: number, x: number, next: number, step: number, q: number): void {
    const { real, data, im } = this.problem.ws;
    const { cosine: c, sine: s, phaseRe: p } = this;
    if (count >= SHORT_LINE && step === 1) {
      real.rot(count, x + next, 1, x + next + im, 1, p, -q);
      real.rot(count, x, 1, x + next, 1, c, s);
      real.rot(count, x + im, 1, x + next + im, 1, c, s);
      return;
    }
    for (let i = 0, y = x + next; i < count; i++, x += step, y += step) {
      const xRe = data[x];
      const xIm = data[x + im];
      const yRe = p * data[y] - q * data[y + im];
      const yIm = p * data[y + im] + q * data[y];
      data[x] = c * xRe + s * yRe;
      data[x + im] = c * xIm + s * yIm;
      data[y] = c * yRe - s * xRe;
      data[y + im] = c * yIm - s * xIm;
    }
  }
}

/** Moves the eigenvalue in row `from` of a triangle up to row `to`, by exchanges with its neighbors. */
export function raiseEigenvalue(form: ComplexSchurProblem, from: number, to: number): void {
  const { n, h, ld } = form;
  const { data, im } = form.ws;
  const rotation = new ComplexRotation(form);
  for (let k = from - 1; k >= to; k--) {
    const top = h + k * (ld + 1);
    const bottom = top + ld + 1;
    const aRe = data[top];
    const aIm = data[top + im];
    const dRe = data[bottom];
    const dIm = data[bottom + im];
    rotation.aim(data[top + ld], data[top + ld + im], dRe - aRe, dIm - aIm);
    rotation.apply(k, k, n, 0, k + 2);
    setElement(form.ws, top, dRe, dIm);
    setElement(form.ws, top + 1, 0);
    setElement(form.ws, bottom, aRe, aIm);
  }
}
