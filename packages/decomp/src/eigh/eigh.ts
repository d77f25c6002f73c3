/**
 * The symmetric eigenproblem: reduction to tridiagonal form, then implicit QR on the reduction's Q for a small matrix,
 * or divide and conquer and a product with Q for a larger one.
 */

import type { AnyMatrix, DType, Matrix, Vector } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { dtypeAmong } from "@orthant/linalg-core/support";
import { formQScratch } from "../householder/apply.js";
import { applyLeading, formFactor, type Reflectors } from "../householder/sequence.js";
import { allocateBasis, type Basis, basisScratch, sortSpectrum } from "../shared/basis.js";
import { matrixOperand, requireShape, squareOperand } from "../shared/checks.js";
import { mirrorLower, setIdentity, storeMatrix } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { type Band, borrowBand, toVector } from "../spectral/band.js";
import type { Convergence } from "../spectral/convergence.js";
import { largestIterated } from "../spectral/tuning.js";
import { divideTridiagonal, divideTridiagonalScratch } from "../tridiagonal/divide.js";
import { iterateTridiagonal } from "../tridiagonal/iterate.js";
import { loadSymmetric } from "../tridiagonal/load.js";
import { reduceToTridiagonal, reduceToTridiagonalScratch } from "../tridiagonal/reduce.js";
import { type EighRequest, eighRequest, findPairs, pairsScratch } from "./general.js";
import { trySmallEigh } from "./small.js";

/**
 * Options of {@link eigh}.
 * @category Eigenvalues
 */
export interface EighOptions {
  /** `false` gives the eigenvalues alone, which is faster. Default `true`. */
  readonly vectors?: boolean;
  /** The triangle that is read, of the mass too. Default `"lower"`. */
  readonly triangle?: "lower" | "upper";
  /** A symmetric positive definite M, for the problem A v = λ M v. The vectors are then orthonormal in M: Vᵀ M V = I. */
  readonly mass?: AnyMatrix;
  /** The relative size at which an off-diagonal element counts as zero. Default: the ε of the dtype. */
  readonly tolerance?: number;
  /** The most QR sweeps for each eigenvalue, on average. Default 30. */
  readonly maxIterations?: number;
}

/**
 * Asks {@link eigh} for some of the pairs.
 * @category Eigenvalues
 */
export interface EighRangeOptions {
  /** The pairs at places `start` up to, but not including, `end` in ascending order, whose values lie from `min` to `max`. */
  readonly range: { readonly start?: number; readonly end?: number; readonly min?: number; readonly max?: number };
}

/**
 * Some of the pairs of a symmetric matrix of order N.
 * @category Eigenvalues
 */
export interface EighRange<N extends number = number> {
  /** The chosen eigenvalues, ascending. */
  readonly values: Vector;
  /** Orthonormal columns, one for each value. */
  readonly vectors: Matrix<N, number>;
}

/**
 * A = V diag(values) Vᵀ for a symmetric A.
 * @category Eigenvalues
 */
export interface Eigh<N extends number = number> {
  /** The eigenvalues, ascending. */
  readonly values: Vector<N>;
  /** Orthogonal. Column j belongs to value j, and its sign is arbitrary. */
  readonly vectors: Matrix<N, N>;
}

/**
 * The eigenvalues and eigenvectors of a symmetric matrix, or of one with a `mass`. Only one triangle is used. With
 * a `range`, it gives only some of the pairs.
 *
 * @example
 * ```ts
 * import { eigh } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const stiffness = Matrix.fromRows([[5, -2], [-2, 2]]);
 * const { values, vectors } = eigh(stiffness);
 * console.log(values.toArray()); // [1, 6]
 * console.log(vectors.get(1, 0) / vectors.get(0, 0)); // 2: the softer mode is along (1, 2)
 * ```
 * @throws `ShapeError` unless it is square, `InvalidValueError` for NaN or Infinity, `NotPositiveDefiniteError` for an
 * indefinite mass, `ConvergenceError` at the cap.
 * @category Eigenvalues
 */
export function eigh<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options: EighOptions & EighRangeOptions & { readonly vectors?: true },
): EighRange<N>;
/** A chosen range of the eigenvalues, with a choice of vectors. */
export function eigh<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options: EighOptions & EighRangeOptions,
): Pick<EighRange, "values"> & Partial<EighRange<N>>;
/** All the pairs, which is the default. */
export function eigh<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options?: EighOptions & { readonly vectors?: true },
): Eigh<N>;
/** The eigenvalues alone. */
export function eigh<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options: EighOptions & { readonly vectors: false },
): Pick<Eigh<N>, "values">;
/** With a choice of vectors that is known only at run time. */
export function eigh<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options?: EighOptions,
): Pick<Eigh<N>, "values"> & Partial<Eigh<N>>;
export function eigh(input: AnyMatrix, options?: EighOptions & Partial<EighRangeOptions>): Partial<Eigh> {
  const dtype = options?.mass === undefined ? undefined : dtypeAmong([input, options.mass]);
  const given = squareOperand("eigh", input, dtype);
  const request = eighRequest(given.rows, dtype ?? given.dtype, options);
  const { wantsVectors, isUpper, convergence } = request;
  const a = isUpper ? given.transpose() : given;
  if (options?.mass !== undefined || request.range) {
    const mass = options?.mass === undefined ? undefined : matrixOperand("eigh", options.mass, dtype);
    if (mass) requireShape("eigh", "the mass", mass, a.rows, a.rows);
    return decomposeWithOptions(a, isUpper ? mass?.transpose() : mass, dtype ?? a.dtype, request);
  }
  const small = a.rows > 0 && a.rows <= threshold(13, 0) ? trySmallEigh(a, wantsVectors, convergence) : undefined;
  return small ?? decompose(a, wantsVectors, convergence);
}

function decompose(a: Matrix, wantsVectors: boolean, convergence: Convergence): Partial<Eigh> {
  const { rows: n, dtype } = a;
  const capacity = basisScratch(n, n) + reduceToTridiagonalScratch(n) + (wantsVectors ? vectorsScratch(n) : 0);
  return withWorkspace(dtype, capacity, (ws) => {
    const work = allocateBasis(ws, n, n);
    const scale = loadSymmetric("eigh", ws, a, work);
    const band = borrowBand(n);
    const q = reduceToTridiagonal(ws, work, band);
    const vectors = wantsVectors ? findVectors(ws, band, n, q, convergence) : undefined;
    if (!vectors) iterateTridiagonal(ws, band, 0, n, convergence);
    sortSpectrum(ws, "ascending", n, band.diagonal, vectors);
    const values = toVector(band.diagonal, n, scale, dtype);
    return vectors ? { values, vectors: storeMatrix(ws, n, n, vectors.offset, vectors.stride) } : { values };
  });
}

function vectorsScratch(n: number): number {
  return basisScratch(n, n) + (n > largestIterated() ? divideTridiagonalScratch(n) : formQScratch(n, n, n));
}

/** Diagonalizes the band T, and gives the eigenvectors of Q T Qᵀ. */
function findVectors(ws: Workspace, band: Band, n: number, q: Reflectors, convergence: Convergence): Basis {
  const vectors = allocateBasis(ws, n, n);
  if (n > largestIterated()) {
    setIdentity(ws, n, n, vectors.offset, vectors.stride);
    divideTridiagonal(ws, band, q, convergence, vectors);
  } else {
    formFactor(ws, q, vectors, n);
    iterateTridiagonal(ws, band, 0, n, convergence, vectors);
  }
  return vectors;
}

function decomposeWithOptions(a: Matrix, mass: Matrix | undefined, dtype: DType, request: EighRequest): Partial<Eigh> {
  const n = a.rows;
  return withWorkspace(dtype, pairsScratch(n) + reduceToTridiagonalScratch(n), (ws) => {
    const { values, vectors } = findPairs(a, mass, request, {
      ws,
      real: ws,
      mirror: ({ offset, stride }) => mirrorLower(ws, n, offset, stride),
      reduce: (work, band) => reduceToTridiagonal(ws, work, band),
      apply: (q, target, cols) => applyLeading(ws, q, q.count, target, cols),
    });
    return vectors
      ? { values, vectors: storeMatrix(ws, n, values.length, vectors.offset, vectors.stride) }
      : { values };
  });
}
