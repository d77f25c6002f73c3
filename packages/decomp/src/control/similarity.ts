// A matrix as P T P⁻¹, where T is a real Schur form and P a balancing followed by an orthogonal matrix.
import type { Matrix } from "@orthant/linalg-core";
import { balance } from "../eig/balance.js";
import { schurLimits, withSchurProblem } from "../schur/factor.js";
import { blocksOf, type SchurBlock } from "../schur/order.js";
import { schurOf } from "../schur/schur.js";
import { loadFinite } from "../shared/load.js";

export interface Similarity {
  readonly t: Matrix;
  readonly p: Matrix;
  readonly inverse: Matrix;
  readonly eigenvalues: readonly SchurBlock[];
  /** Whether P is more than orthogonal. */
  readonly isBalanced: boolean;
}

/** The powers of two in the D for which each row of D⁻¹ A D is about as long as its column, unless they are all 1. */
export function balancingFactors(operation: string, a: Matrix): Float64Array | undefined {
  return withSchurProblem(operation, a, schurLimits(operation, a.dtype, undefined), false, 0, (problem) => {
    const greatest = loadFinite(operation, problem.ws, a, problem.h, problem.ld);
    return balance(problem, { lo: 0, hi: a.rows, origin: undefined }, greatest).factors;
  });
}

export function similarityOf(operation: string, a: Matrix, shouldBalance = true): Similarity {
  const d = shouldBalance ? balancingFactors(operation, a) : undefined;
  const { q, t } = schurOf(operation, d ? a.map((x, i, j) => x * (d[j] / d[i])) : a);
  return {
    t,
    p: d ? q.map((x, i) => x * d[i]) : q,
    inverse: (d ? q.map((x, i) => x / d[i]) : q).transpose(),
    eigenvalues: blocksOf(t),
    isBalanced: d !== undefined,
  };
}

/** That of the transpose. With its rows and columns in reverse, Tᵀ is a Schur form again. */
export function transposed(form: Similarity): Similarity {
  const backwards = { step: -1 };
  return {
    ...form,
    t: form.t.transpose().slice(backwards, backwards),
    p: form.inverse.transpose().slice({}, backwards),
    inverse: form.p.transpose().slice(backwards),
  };
}
