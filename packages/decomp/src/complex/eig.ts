import { Vector } from "@orthant/linalg-core";
import { type ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
import { readOptions } from "@orthant/linalg-core/support";
import { prepareForEig } from "../eig/balance.js";
import type { EigOptions } from "../eig/eig.js";
import { GREATEST_RESIDUAL } from "../eig/residual.js";
import { scaleRows } from "../eig/vectors.js";
import { normalize, schurLimits } from "../schur/factor.js";
import { restoreRowOrder } from "../schur/isolate.js";
import { choiceOption } from "../shared/checks.js";
import { loadFinite } from "../shared/load.js";
import { type ComplexMatrixOperand, complexSquare, planesOf, storeComplex } from "./operands.js";
import type { ComplexSchurProblem } from "./schur/rotation.js";
import { factorComplexSchur, withComplexSchurProblem } from "./schur/schur.js";
import { formComplexEigenvectors, normalizeComplexVectors } from "./schur/vectors.js";

/**
 * The eigenvalues and right eigenvectors of a complex matrix.
 * @category Complex matrices
 */
export interface ComplexEig<N extends number = number> {
  /** In no particular order. */
  readonly values: ComplexVector<N>;
  /** Column j belongs to eigenvalue j. It has length 1, and its element of greatest magnitude is real and positive. */
  readonly vectors: ComplexMatrix<N, N>;
}

/** Gives the eigenvalues, and leaves the eigenvectors in H if the problem has vectors. */
function decompose(problem: ComplexSchurProblem, a: ComplexMatrix, shouldBalance: boolean): ComplexVector {
  const { ws, n, h, ld, tolerance } = problem;
  const { isolation, factors, scale } = prepareForEig(problem, planesOf(a), shouldBalance);
  factorComplexSchur(problem, isolation);
  const part = (at: number): Vector => Vector.fromFunction(n, (j) => ws.data[at + j * (ld + 1)]);
  const scaled = ComplexVector.from({ re: part(h), im: part(h + ws.im) });
  const values = scaled.scale(scale[0]).scale(scale[1]).clone({ dtype: ws.dtype });
  if (!problem.hasVectors) return values;

  formComplexEigenvectors(problem);
  if (factors) for (const plane of [h, h + ws.im]) scaleRows(ws.real, factors, plane, ld);
  restoreRowOrder(ws, isolation, h, ld);
  normalizeComplexVectors(ws, n, h, ld);
  // Undoing the balance can magnify the error of an eigenvector without bound (Watkins, 2006), so the outcome is checked.
  const isSound = !factors || greatestResidual(problem, a, scaled, scale) <= GREATEST_RESIDUAL * n * tolerance;
  return isSound ? values : decompose(problem, a, false);
}

/** The greatest ‖A v − λ v‖₁ / (‖A‖₁ ‖v‖₁) over the eigenvectors that stand in H. It overwrites Z. */
function greatestResidual(
  problem: ComplexSchurProblem,
  a: ComplexMatrix,
  values: ComplexVector,
  scale: readonly number[],
): number {
  const { operation, ws, n, h: v, z, ld } = problem;
  const unit = (scale[0] / normalize({ ...problem, h: z }, loadFinite(operation, ws, planesOf(a), z, ld))) * scale[1];
  const residuals = ws.allocate(n * ld);
  ws.copyMatrix(false, n, n, v, ld, residuals, ld);
  for (let j = 0; j < n; j++) ws.turn(n, unit * values.re.get(j), unit * values.im.get(j), residuals + j * ld, 1);
  ws.gemm(false, false, n, n, n, 1, z, ld, v, ld, -1, residuals, ld);
  let greatest = 0;
  for (let j = 0; j < n; j++) greatest = Math.max(greatest, ws.asum(n, residuals + j * ld) / ws.asum(n, v + j * ld));
  ws.release(residuals);
  return greatest / ws.oneNorm(n, n, z, ld);
}

/**
 * The eigenvalues and eigenvectors of a square complex matrix. For a Hermitian one, `eigh` is faster and its vectors
 * are orthogonal.
 * @category Complex matrices
 */
export function eig<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options?: Omit<EigOptions, "mass"> & { readonly vectors?: true },
): ComplexEig<N>;
/** The eigenvalues alone, or a choice of vectors that is known only at run time. */
export function eig<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options?: Omit<EigOptions, "mass">,
): Pick<ComplexEig<N>, "values"> & Partial<ComplexEig<N>>;
export function eig(input: ComplexMatrixOperand, options?: Omit<EigOptions, "mass">): Partial<ComplexEig> {
  const a = complexSquare("eig", input);
  const given = readOptions("eig", options, ["vectors", "balance", "tolerance", "maxIterations"]);
  const hasVectors = choiceOption("eig", "vectors", given.vectors, [true, false]);
  const shouldBalance = choiceOption("eig", "balance", given.balance, [true, false]);
  return withComplexSchurProblem("eig", a, schurLimits("eig", a.dtype, given), hasVectors, (problem) => {
    const { ws, n, h, ld } = problem;
    const values = decompose(problem, a, shouldBalance);
    return hasVectors ? { values, vectors: storeComplex(ws, n, n, h, ld) } : { values };
  });
}
