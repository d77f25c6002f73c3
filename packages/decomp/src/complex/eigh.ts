import type { Vector } from "@orthant/linalg-core";
import type { ComplexMatrix } from "@orthant/linalg-core/complex";
import type { EighOptions, EighRangeOptions } from "../eigh/eigh.js";
import { eighRequest, findPairs, pairsScratch } from "../eigh/general.js";
import { requireShape } from "../shared/checks.js";
import { commonDType } from "../shared/right-hand-side.js";
import { applyComplexReflectors, reflectorScratch } from "./householder/apply.js";
import { bandScratch, mirrorHermitian, reduceHermitian } from "./householder/bands.js";
import { withComplexWorkspace } from "./kernels/workspace.js";
import { type ComplexMatrixOperand, complexSquare, planesOf, storeComplex } from "./operands.js";

/**
 * Options of the complex {@link eigh}: those of the real one, with a mass that may be complex.
 * @category Complex matrices
 */
export interface ComplexEighOptions<N extends number = number> extends Omit<EighOptions, "mass"> {
  /** A Hermitian positive definite M, for the problem A v = λ M v. The vectors are then orthonormal in M. */
  readonly mass?: ComplexMatrixOperand<N, N>;
}

/**
 * A V = V diag(values) for a Hermitian A, with K of its N pairs.
 * @category Complex matrices
 */
export interface ComplexEigh<N extends number = number, K extends number = N> {
  /** The eigenvalues, which are real, ascending. */
  readonly values: Vector<K>;
  /** Orthonormal columns. Column j belongs to value j, and its phase is arbitrary. */
  readonly vectors: ComplexMatrix<N, K>;
}

/**
 * The eigenvalues and eigenvectors of a Hermitian matrix, from its lower triangle unless `triangle` says otherwise. The
 * imaginary part of the diagonal is taken as zero.
 *
 * @example
 * ```ts
 * import { eigh } from "@orthant/decomp/complex";
 * import { ComplexMatrix } from "@orthant/linalg-core/complex";
 *
 * const pauliY = ComplexMatrix.fromRows([[0, { re: 0, im: -1 }], [{ re: 0, im: 1 }, 0]]);
 * console.log(eigh(pauliY).values.toArray()); // [-1, 1]
 * ```
 * @category Complex matrices
 */
export function eigh<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options?: ComplexEighOptions<NoInfer<N>> & { readonly vectors?: true; readonly range?: undefined },
): ComplexEigh<N>;
/** A chosen range of the pairs. */
export function eigh<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options: ComplexEighOptions<NoInfer<N>> & EighRangeOptions & { readonly vectors?: true },
): ComplexEigh<N, number>;
/** The eigenvalues alone, or a choice of vectors that is known only at run time. */
export function eigh<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options?: ComplexEighOptions<NoInfer<N>> & Partial<EighRangeOptions>,
): Pick<ComplexEigh<N, number>, "values"> & Partial<ComplexEigh<N, number>>;
export function eigh(
  input: ComplexMatrixOperand,
  options?: ComplexEighOptions & Partial<EighRangeOptions>,
): Partial<ComplexEigh> {
  const a = complexSquare("eigh", input);
  const n = a.rows;
  const mass = options?.mass === undefined ? undefined : complexSquare("eigh", options.mass);
  if (mass) requireShape("eigh", "the mass", mass, n, n);
  const dtype = commonDType(a.dtype, mass?.dtype ?? a.dtype);
  const request = eighRequest(n, dtype, options);
  const lowerOf = (z: ComplexMatrix) => planesOf(request.isUpper ? z.adjoint() : z);
  return withComplexWorkspace(dtype, pairsScratch(n) + bandScratch(n, n) + reflectorScratch(n, n), (ws) => {
    const { values, vectors } = findPairs(lowerOf(a), mass && lowerOf(mass), request, {
      ws,
      real: ws.real,
      mirror: ({ offset, stride }) => mirrorHermitian(ws, n, offset, stride),
      reduce: (work, band) => reduceHermitian(ws, work, band),
      apply: (q, { offset, stride }, cols) => applyComplexReflectors(ws, "left", false, q, n, cols, offset, stride),
    });
    return vectors
      ? { values, vectors: storeComplex(ws, n, values.length, vectors.offset, vectors.stride) }
      : { values };
  });
}
