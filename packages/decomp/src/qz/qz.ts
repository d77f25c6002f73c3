// The generalized eigenproblem A v = λ M v, for any two square matrices. It is worked in float64.
import { type DType, type Matrix, operatorNorm, Vector } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import type { ComplexParts, Eig } from "../eig/eig.js";
import { GREATEST_RESIDUAL } from "../eig/residual.js";
import { normalizeEigenvectors, scaleRows, unpackEigenvectors } from "../eig/vectors.js";
import { finiteCopy } from "../functions/result.js";
import { orderOfBlockAt } from "../schur/blocks.js";
import type { SchurLimits } from "../schur/factor.js";
import { basisScratch } from "../shared/basis.js";
import { leadingDimension } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { loadPacked } from "../systems/packed.js";
import { eigenvalueAt, iterateQz } from "./iterate.js";
import type { Pencil } from "./pencil.js";
import { balancePencil, normalizeInPlace, splitOffInfinite } from "./prepare.js";
import { formPencilVectors, ratioOf } from "./vectors.js";

export interface PencilRequest extends SchurLimits {
  /** The element type of the data, and of the result. */
  readonly dtype: DType;
  readonly hasVectors: boolean;
  readonly shouldBalance: boolean;
}

interface Pairs extends ComplexParts<number[]> {
  readonly vectors: ComplexParts<Matrix> | undefined;
}

function spectrumOf(pencil: Pencil): ComplexParts<number[]> {
  const { ws, n, h, t, ld } = pencil;
  const re: number[] = [];
  const im: number[] = [];
  for (let j = 0; j < n; j = re.length) {
    if (orderOfBlockAt(pencil, j) === 2) {
      const pair = eigenvalueAt(pencil, j);
      re.push(pair.re, pair.re);
      im.push(pair.im, -pair.im);
    } else {
      const beta = ws.data[t + j * (ld + 1)];
      re.push(beta === 0 ? Infinity : ws.data[h + j * (ld + 1)] / beta + 0);
      im.push(0);
    }
  }
  return { re, im };
}

/** The greatest ‖β A v − α M v‖₁ / ((β ‖A‖₁ + |α| ‖M‖₁) ‖v‖₁). */
function greatestResidual(a: Matrix, mass: Matrix, { re, im }: Pairs, vectors: ComplexParts<Matrix>): number {
  const [aRe, aIm, mRe, mIm] = [a, mass].flatMap((matrix) => [matrix.matmul(vectors.re), matrix.matmul(vectors.im)]);
  const [normA, normM] = [operatorNorm(a, 1), operatorNorm(mass, 1)];
  return re.reduce((greatest, _, j) => {
    const { re: p, im: q, beta } = ratioOf(re[j], im[j]);
    let [error, length] = [0, 0];
    for (let i = 0; i < a.rows; i++) {
      error += Math.abs(beta * aRe.get(i, j) - p * mRe.get(i, j) + q * mIm.get(i, j));
      error += Math.abs(beta * aIm.get(i, j) - p * mIm.get(i, j) - q * mRe.get(i, j));
      length += Math.abs(vectors.re.get(i, j)) + Math.abs(vectors.im.get(i, j));
    }
    return error === 0 ? greatest : Math.max(greatest, error / ((beta * normA + Math.hypot(p, q) * normM) * length));
  }, 0);
}

/** Takes two normalized matrices. */
function decompose(a: Matrix, mass: Matrix, request: PencilRequest): Pairs {
  const { dtype, hasVectors, tolerance, maxIterations } = request;
  const n = a.rows;
  const ld = leadingDimension(n);
  const [left, right] = [a.clone(), mass.clone()];
  const factors = request.shouldBalance ? balancePencil(left, right) : undefined;
  const unit = normalizeInPlace(left) / normalizeInPlace(right);
  const { z: basis, infinite } = splitOffInfinite(left, right, PRECISION[dtype].epsilon);
  const pairs = withWorkspace("float64", 4 * basisScratch(n, n), (ws): Pairs => {
    const [h, t, z] = [left, right, basis].map((matrix) => loadPacked(ws, matrix));
    const pencil = { operation: "eig", ws, n, h, t, z, ld, hasVectors, tolerance, maxIterations };
    iterateQz(pencil, infinite);
    const { re, im } = spectrumOf(pencil);
    const values = { re: re.map((x) => x * unit), im: im.map((x) => x * unit) };
    if (!hasVectors) return { ...values, vectors: undefined };
    formPencilVectors(pencil, re, im);
    if (factors) scaleRows(ws, factors, h, ld);
    normalizeEigenvectors(ws, im, h, ld);
    return { ...values, vectors: unpackEigenvectors(ws, im, h, ld) };
  });
  // As without a mass, undoing the balance can magnify the error of an eigenvector.
  const allowed = GREATEST_RESIDUAL * n * Math.max(tolerance, PRECISION[dtype].epsilon);
  const isSound = !factors || !pairs.vectors || greatestResidual(a, mass, pairs, pairs.vectors) <= allowed;
  return isSound ? pairs : decompose(a, mass, { ...request, shouldBalance: false });
}

export function generalizedEig(matrix: Matrix, massMatrix: Matrix, request: PencilRequest): Partial<Eig> {
  const { dtype } = request;
  const [a, mass] = [finiteCopy("eig", matrix), finiteCopy("eig (mass)", massMatrix)];
  // The quotient of the scales may be out of range where an eigenvalue is not, so it is applied in two halves.
  const exponent = Math.round(Math.log2(normalizeInPlace(a)) - Math.log2(normalizeInPlace(mass)));
  const [first, second] = [2 ** Math.floor(exponent / 2), 2 ** Math.ceil(exponent / 2)];
  const { re, im, vectors } = decompose(a, mass, request);
  const part = (values: number[]): Vector =>
    Vector.from(
      values.map((x) => x * first * second),
      { dtype },
    );
  const values = { re: part(re), im: part(im) };
  return vectors
    ? { values, vectors: { re: vectors.re.clone({ dtype }), im: vectors.im.clone({ dtype }) } }
    : { values };
}
