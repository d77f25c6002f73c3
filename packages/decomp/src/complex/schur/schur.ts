import type { ComplexMatrix } from "@orthant/linalg-core/complex";
import { normalize, type SchurLimits } from "../../schur/factor.js";
import { type Isolation, isolateEigenvalues, restoreRowOrder } from "../../schur/isolate.js";
import { type OrderedSchurOptions, readSchurOptions } from "../../schur/schur.js";
import { leadingDimension, loadFinite, scaleBlock } from "../../shared/load.js";
import { formComplexFactor } from "../householder/apply.js";
import { complexHessenbergScratch, reduceComplexToHessenberg } from "../householder/hessenberg.js";
import { clearBelow, setComplexIdentity, withComplexWorkspace } from "../kernels/workspace.js";
import { type ComplexMatrixOperand, complexSquare, planesOf, storeComplex } from "../operands.js";
import { complexIterationScratch, iterateToTriangle } from "./iterate.js";
import { type ComplexSchurProblem, raiseEigenvalue } from "./rotation.js";

/**
 * A = Q T Qᴴ.
 * @category Complex matrices
 */
export interface ComplexSchur<N extends number = number> {
  /** Unitary. */
  readonly q: ComplexMatrix<N, N>;
  /** Upper triangular, with the eigenvalues on its diagonal. */
  readonly t: ComplexMatrix<N, N>;
}

/** Lends `body` a problem with room for H, and if `hasVectors` for Z and one more such matrix. */
export function withComplexSchurProblem<Result>(
  operation: string,
  { rows: n, dtype }: ComplexMatrix,
  limits: SchurLimits,
  hasVectors: boolean,
  body: (problem: ComplexSchurProblem) => Result,
): Result {
  const ld = leadingDimension(n);
  const size = (hasVectors ? 2 : 1) * ld * n;
  const scratch = Math.max(n + 16 + complexHessenbergScratch(n), complexIterationScratch(n), size / 2 + 16);
  return withComplexWorkspace(dtype, size + 16 + scratch, (ws) => {
    const h = ws.allocate(size);
    return body({ operation, ws, n, h, z: h + ld * n, ld, hasVectors, ...limits });
  });
}

/** Overwrites a dense, normalized H with its Schur form, and Z, if there is one, with the Schur vectors. */
export function factorComplexSchur(problem: ComplexSchurProblem, { lo, hi }: Isolation): void {
  const { ws, n, h, z, ld } = problem;
  const tau = ws.allocate(n);
  const q = reduceComplexToHessenberg(ws, n, lo, hi, h, ld, tau);
  if (problem.hasVectors) {
    setComplexIdentity(ws, n, n, z, ld);
    formComplexFactor(ws, q, { offset: z + lo * (ld + 1), rows: hi - lo, stride: ld }, hi - lo);
  }
  ws.release(tau);
  clearBelow(ws, n, n, h, ld, 1);
  iterateToTriangle(problem);
}

/**
 * The Schur form of a square complex matrix, ordered so that the `count` eigenvalues that `first` accepts lead.
 * @category Complex matrices
 */
export function schur<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options: OrderedSchurOptions,
): ComplexSchur<N> & { readonly count: number };
/** With the eigenvalues in no particular order. */
export function schur<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options?: Partial<OrderedSchurOptions>,
): ComplexSchur<N>;
export function schur(input: ComplexMatrixOperand, options?: Partial<OrderedSchurOptions>): ComplexSchur {
  const a = complexSquare("schur", input);
  const { limits, first } = readSchurOptions(a.dtype, options);
  return withComplexSchurProblem("schur", a, limits, true, (problem) => {
    const { ws, n, h, z, ld } = problem;
    const scale = normalize(problem, loadFinite("schur", ws, planesOf(a), h, ld));
    const isolation = isolateEigenvalues(ws, n, h, ld);
    factorComplexSchur(problem, isolation);
    let count = 0;
    for (let j = 0, at = h; first && j < n; j++, at += ld + 1) {
      if (first(scale * ws.data[at], scale * ws.data[at + ws.im])) raiseEigenvalue(problem, j, count++);
    }
    restoreRowOrder(ws, isolation, z, ld);
    scaleBlock(ws, n, n, scale, h, ld);
    return { q: storeComplex(ws, n, n, z, ld), t: storeComplex(ws, n, n, h, ld), ...(first && { count }) };
  });
}
