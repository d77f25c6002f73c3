/**
 * The eigenvectors of a real Schur form T, as the columns of an upper triangular X. A complex pair takes two columns:
 * the real and the imaginary part of the vector for the eigenvalue above the real axis.
 *
 * All vectors are found together, a band of rows at a time from the bottom up, so that nearly all of the work is gemm.
 * A divisor that vanishes, as at a repeated eigenvalue, is raised to the eigenvalue's own rounding error, and a vector
 * that grows large on the way is scaled down.
 */
import type { FloatArray } from "@orthant/linalg-core";
import { imaginaryPart, orderOfBlockAt, orderOfBlockBefore } from "../schur/blocks.js";
import type { SchurProblem } from "../schur/problem.js";
import { PRECISION } from "../shared/precision.js";
import { threshold } from "../shared/thresholds.js";

/** Overwrites the n×n block at `x`, whose leading dimension is that of T, with X. */
export function backSubstitute(form: SchurProblem, x: number): void {
  const { ws, n, h, ld } = form;
  ws.data.fill(0, x, x + n * ld);
  const solver = new BandSolver(form, x);
  for (let end = n; end > 0; ) {
    let start = Math.max(0, end - threshold(16, 3));
    if (orderOfBlockBefore(form, start + 1) === 2) start--;
    for (let j = start; j < n; j += orderOfBlockAt(form, j)) solver.solve(j, start, end);
    const band = start * ld;
    ws.gemm(false, false, start, n - start, end - start, -1, h + band, ld, x + start + band, ld, 1, x + band, ld);
    end = start;
  }
}

/** Solves (T − λ I) x = b within a band of rows. Its fields describe the vector in hand. */
class BandSolver {
  private readonly data: FloatArray;
  private readonly largestElement: number;
  private readonly smallestDivisor: number;
  private readonly epsilon: number;
  /** λ. */
  private real = Number.NaN;
  private imaginary = Number.NaN;
  private floor = Number.NaN;
  /** The offset of the vector's real part, and its length down to the last element that is not zero. */
  private column = 0;
  private length = 0;
  /** The solution for one diagonal block. */
  private topRe = Number.NaN;
  private topIm = Number.NaN;
  private bottomRe = Number.NaN;
  private bottomIm = Number.NaN;

  constructor(
    private readonly form: SchurProblem,
    private readonly x: number,
  ) {
    const { data, dtype } = form.ws;
    this.data = data;
    // Their quotient is well within the range of the doubles in which a block is solved.
    this.largestElement = dtype === "float32" ? 2 ** 30 : 2 ** 100;
    this.smallestDivisor = dtype === "float32" ? 2 ** -120 : 2 ** -800;
    this.epsilon = PRECISION[dtype].epsilon;
  }

  /** Finishes rows `start` up to `end` of the vector for the block at j. */
  solve(j: number, start: number, end: number): void {
    const { form, data } = this;
    const { h, ld } = form;
    const order = orderOfBlockAt(form, j);
    const block = h + j + j * ld;
    this.real = data[block];
    this.imaginary = order === 2 ? imaginaryPart(data, block, ld) : 0;
    this.floor = Math.max(this.epsilon * (Math.abs(this.real) + this.imaginary), this.smallestDivisor);
    this.column = this.x + j * ld;
    this.length = j + order;

    let row = end;
    if (j < end) {
      this.startVector(block, order);
      this.commit(j, order, start);
      row = j;
    }
    while (row > start) {
      const size = orderOfBlockBefore(form, row);
      row -= size;
      if (size === 1) this.solveScalar(row);
      else this.solvePair(row);
      this.commit(row, size, start);
    }
  }

  /** The eigenvector of the diagonal block itself, with no element above 1. */
  private startVector(block: number, order: number): void {
    const above = order === 2 ? this.data[block + this.form.ld] : 1;
    const below = order === 2 ? this.data[block + 1] : 0;
    const isTopGreater = Math.abs(above) >= Math.abs(below);
    this.topRe = isTopGreater ? 1 : -this.imaginary / below;
    this.topIm = 0;
    this.bottomRe = 0;
    this.bottomIm = isTopGreater ? this.imaginary / above : 1;
  }

  private solveScalar(row: number): void {
    const { data, column, floor, imaginary } = this;
    const { h, ld } = this.form;
    const divisor = data[h + row + row * ld] - this.real;
    this.bottomRe = 0;
    this.bottomIm = 0;
    if (imaginary === 0) {
      this.topRe = data[column + row] / (Math.abs(divisor) < floor ? floor : divisor);
      this.topIm = 0;
    } else if (Math.abs(divisor) + imaginary < floor)
      this.divide(data[column + row], data[column + ld + row], floor, 0);
    else this.divide(data[column + row], data[column + ld + row], divisor, -imaginary);
  }

  /** Sets the top element to (a + i b) / (c + i d), without squaring anything (Smith, 1962). */
  private divide(a: number, b: number, c: number, d: number): void {
    if (Math.abs(c) >= Math.abs(d)) {
      const ratio = d / c;
      const inverse = 1 / (c + d * ratio);
      this.topRe = (a + b * ratio) * inverse;
      this.topIm = (b - a * ratio) * inverse;
    } else {
      const ratio = c / d;
      const inverse = 1 / (c * ratio + d);
      this.topRe = (a * ratio + b) * inverse;
      this.topIm = (b * ratio - a) * inverse;
    }
  }

  /** Solves with [[p, b], [c, p]], where p = a − λ, by elimination with complete pivoting. */
  private solvePair(row: number): void {
    const { data, column, floor } = this;
    const { h, ld } = this.form;
    const block = h + row + row * ld;
    // Reversing both the equations and the unknowns exchanges b and c, so b can be taken to be the greater.
    const isReversed = Math.abs(data[block + 1]) > Math.abs(data[block + ld]);
    const b = data[isReversed ? block + 1 : block + ld];
    const c = data[isReversed ? block + ld : block + 1];
    const first = column + (isReversed ? row + 1 : row);
    const second = column + (isReversed ? row : row + 1);
    const pRe = data[block] - this.real;
    const pIm = -this.imaginary;
    const fRe = data[first];
    const gRe = data[second];
    const fIm = pIm === 0 ? 0 : data[first + ld];
    const gIm = pIm === 0 ? 0 : data[second + ld];

    // The first equation has the pivot, which is p or b. `ratio` is its other coefficient over the pivot, and since
    // the two diagonal elements are equal, the second equation's coefficients are (c, p) or (p, c) in the same order.
    const isDiagonalPivot = Math.abs(pRe) - pIm >= Math.abs(b);
    const isTiny = Math.max(Math.abs(pRe) - pIm, Math.abs(b)) < floor;
    const pivotRe = isTiny ? floor : isDiagonalPivot ? pRe : b;
    const pivotIm = isDiagonalPivot && !isTiny ? pIm : 0;
    const belowRe = isDiagonalPivot ? c : pRe;
    const belowIm = isDiagonalPivot ? 0 : pIm;
    this.divide(isDiagonalPivot ? b : pRe, belowIm, pivotRe, pivotIm);
    const ratioRe = this.topRe;
    const ratioIm = this.topIm;
    this.divide(fRe, fIm, pivotRe, pivotIm);
    const partRe = this.topRe;
    const partIm = this.topIm;

    const restRe = (isDiagonalPivot ? pRe : c) - (belowRe * ratioRe - belowIm * ratioIm);
    const restIm = (isDiagonalPivot ? pIm : 0) - (belowRe * ratioIm + belowIm * ratioRe);
    const vanishes = Math.abs(restRe) + Math.abs(restIm) < floor;
    this.divide(
      gRe - (belowRe * partRe - belowIm * partIm),
      gIm - (belowRe * partIm + belowIm * partRe),
      vanishes ? floor : restRe,
      vanishes ? 0 : restIm,
    );
    const otherRe = this.topRe;
    const otherIm = this.topIm;
    const pivotedRe = partRe - (ratioRe * otherRe - ratioIm * otherIm);
    const pivotedIm = partIm - (ratioRe * otherIm + ratioIm * otherRe);

    const isPivotOnTop = isDiagonalPivot !== isReversed;
    this.topRe = isPivotOnTop ? pivotedRe : otherRe;
    this.topIm = isPivotOnTop ? pivotedIm : otherIm;
    this.bottomRe = isPivotOnTop ? otherRe : pivotedRe;
    this.bottomIm = isPivotOnTop ? otherIm : pivotedIm;
  }

  /** Stores the solution for the block at `row`, and takes it out of the band's rows above. */
  private commit(row: number, size: number, start: number): void {
    const { data, column, length } = this;
    const { ld } = this.form;
    const isComplex = this.imaginary !== 0;
    const magnitude = Math.abs(this.topRe) + Math.abs(this.topIm) + Math.abs(this.bottomRe) + Math.abs(this.bottomIm);
    let shrink = 1;
    if (magnitude > this.largestElement) {
      shrink = 1 / magnitude;
      for (let i = 0; i < length; i++) data[column + i] *= shrink;
      if (isComplex) for (let i = 0; i < length; i++) data[column + ld + i] *= shrink;
    }
    const left = this.form.h + row * ld;
    const right = size === 2 ? left + ld : left;
    for (let part = 0; part < (isComplex ? 2 : 1); part++) {
      const target = column + part * ld;
      const top = shrink * (part === 0 ? this.topRe : this.topIm);
      const bottom = shrink * (part === 0 ? this.bottomRe : this.bottomIm);
      data[target + row] = top;
      if (size === 2) data[target + row + 1] = bottom;
      for (let i = start; i < row; i++) data[target + i] -= top * data[left + i] + bottom * data[right + i];
    }
  }
}
