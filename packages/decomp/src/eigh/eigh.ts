/**
 * The symmetric eigenproblem: reduction to tridiagonal form, then implicit QR on the reduction's Q for a small matrix,
 * or divide and conquer and a product with Q for a larger one.
 */

import type { Matrix, Vector } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { readOptions } from "@orthant/linalg-core/support";
import { formQScratch } from "../householder/apply.js";
import { formFactor, type Reflectors } from "../householder/sequence.js";
import { allocateBasis, type Basis, basisScratch, sortSpectrum } from "../shared/basis.js";
import { choiceOption, requireSquare } from "../shared/checks.js";
import { setIdentity, storeMatrix } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { type Band, borrowBand, toVector } from "../spectral/band.js";
import { type Convergence, convergenceOf } from "../spectral/convergence.js";
import { largestIterated } from "../spectral/tuning.js";
import { divideTridiagonal, divideTridiagonalScratch } from "../tridiagonal/divide.js";
import { iterateTridiagonal } from "../tridiagonal/iterate.js";
import { loadSymmetric } from "../tridiagonal/load.js";
import { reduceToTridiagonal, reduceToTridiagonalScratch } from "../tridiagonal/reduce.js";
import { trySmallEigh } from "./small.js";

/**
 * Options of {@link eigh}.
 * @category Eigenvalues
 */
export interface EighOptions {
  /** `false` gives the eigenvalues alone, which is faster. Default `true`. */
  readonly vectors?: boolean;
  /** The relative size at which an off-diagonal element counts as zero. Default: the ε of the dtype. */
  readonly tolerance?: number;
  /** The most QR sweeps for each eigenvalue, on average. Default 30. */
  readonly maxIterations?: number;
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

const VECTOR_CHOICES = [true, false];

/**
 * The eigenvalues and eigenvectors of a symmetric matrix. Only the lower triangle is used.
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
 * @throws `ShapeError` unless it is square, `InvalidValueError` for NaN or Infinity, `ConvergenceError` at the cap.
 * @category Eigenvalues
 */
export function eigh<N extends number>(
  a: Matrix<N, NoInfer<N>>,
  options?: EighOptions & { readonly vectors?: true },
): Eigh<N>;
/** The eigenvalues alone. */
export function eigh<N extends number>(
  a: Matrix<N, NoInfer<N>>,
  options: EighOptions & { readonly vectors: false },
): Pick<Eigh<N>, "values">;
/** With a choice of vectors that is known only at run time. */
export function eigh<N extends number>(
  a: Matrix<N, NoInfer<N>>,
  options?: EighOptions,
): Pick<Eigh<N>, "values"> & Partial<Eigh<N>>;
export function eigh(a: Matrix, options?: EighOptions): Partial<Eigh> {
  requireSquare("eigh", a);
  readOptions("eigh", options, ["vectors", "tolerance", "maxIterations"]);
  const wantsVectors = choiceOption("eigh", "vectors", options?.vectors, VECTOR_CHOICES);
  const convergence = convergenceOf("eigh", a.dtype, options);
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
