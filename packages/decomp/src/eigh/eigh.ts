/**
 * The symmetric eigenproblem: reduction to tridiagonal form, then implicit QR on the reduction's Q for a small matrix,
 * or divide and conquer and a product with Q for a larger one.
 */
import type { Matrix, Vector } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { applyReflectors, applyReflectorsScratch } from "../householder/apply.js";
import { choiceOption, requireSquare } from "../shared/checks.js";
import { loadScaled, storeMatrix } from "../shared/load.js";
import { type Band, borrowBand, toVector } from "../spectral/band.js";
import {
  allocateBasis,
  allocateIdentity,
  type Basis,
  basisScratch,
  formBorderedQ,
  sortSpectrum,
} from "../spectral/basis.js";
import { type Convergence, convergenceOf } from "../spectral/convergence.js";
import { largestIterated } from "../spectral/tuning.js";
import { divideTridiagonal, divideTridiagonalScratch } from "../tridiagonal/divide.js";
import { iterateTridiagonal } from "../tridiagonal/iterate.js";
import { reduceToTridiagonal, reduceToTridiagonalScratch } from "../tridiagonal/reduce.js";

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
 * The eigenvalues and eigenvectors of a symmetric matrix. Only the lower triangle is read.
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
  const { rows: n, dtype } = a;
  const wantsVectors = choiceOption("eigh", "vectors", options?.vectors, VECTOR_CHOICES);
  const convergence = convergenceOf("eigh", dtype, options?.tolerance, options?.maxIterations);
  const capacity = basisScratch(n, n) + n + 15 + reduceToTridiagonalScratch(n) + (wantsVectors ? vectorsScratch(n) : 0);
  return withWorkspace(dtype, capacity, (ws) => {
    const work = allocateBasis(ws, n, n);
    const tau = ws.allocate(n);
    const scale = loadScaled("eigh", ws, a, work.offset, work.stride, "lower");
    const band = borrowBand(n);
    reduceToTridiagonal(ws, work, tau, band);
    const vectors = wantsVectors ? findVectors(ws, band, work, tau, convergence) : undefined;
    if (!vectors) iterateTridiagonal(ws, band, 0, n, convergence);
    sortSpectrum(ws, "ascending", n, band.diagonal, vectors);
    const values = toVector(band.diagonal, n, scale, dtype);
    return vectors ? { values, vectors: storeMatrix(ws, n, n, vectors.offset, vectors.stride) } : { values };
  });
}

function vectorsScratch(n: number): number {
  const divide = n > largestIterated() ? divideTridiagonalScratch(n) : 0;
  return basisScratch(n, n) + Math.max(divide, applyReflectorsScratch("left", n, n, n));
}

/** Diagonalizes the band, and gives the eigenvectors of the matrix that was reduced to it. */
function findVectors(ws: Workspace, band: Band, reduced: Basis, tau: number, convergence: Convergence): Basis {
  const n = reduced.rows;
  const reflectors = reduced.offset + 1;
  if (n <= largestIterated()) {
    const q = allocateBasis(ws, n, n);
    formBorderedQ(ws, q, reflectors, reduced.stride, tau);
    iterateTridiagonal(ws, band, 0, n, convergence, q);
    return q;
  }
  const z = allocateIdentity(ws, n, n);
  divideTridiagonal(ws, band, n, convergence, z);
  applyReflectors(ws, "left", false, n - 1, n, n - 1, reflectors, reduced.stride, tau, z.offset + 1, z.stride);
  return z;
}
