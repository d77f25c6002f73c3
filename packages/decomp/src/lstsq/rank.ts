/**
 * The numerical rank of a pivoted R. Its diagonal nearly always shows it, and two cheap bounds confirm that. Where they
 * do not, as for Kahan's matrix or for singular values close to the cutoff, the SVD of R decides.
 */
import { upperTriangle } from "@orthant/linalg-core";
import { storeMatrix } from "../shared/load.js";
import { type Svd, svd } from "../svd/svd.js";
import type { FactoredSystem } from "./system.js";

export interface NumericalRank {
  readonly rank: number;
  /** About the greatest singular value over the least that counts. */
  readonly condition: number;
  /** The SVD of R, if its leading `rank` rows cannot stand for it. */
  readonly singular: Svd | undefined;
}

/** How far too high {@link estimateLeastSingularValue} is trusted not to be. */
const MARGIN = 10;

/** Inverse iteration on the leading triangle. It gives 0 or NaN where that overflows. */
function estimateLeastSingularValue({ ws, a, lda }: FactoredSystem, order: number): number {
  const x = ws.allocate(order);
  // A start without pattern, so that no structure in the matrix can be orthogonal to it.
  for (let i = 0; i < order; i++) ws.data[x + i] = ((0.618033988749895 * (i + 1) * (i + 1)) % 1) - 0.45;
  let growth = ws.nrm2(order, x, 1);
  for (let step = 0; step < 3; step++) {
    ws.scal(order, 1 / growth, x, 1);
    ws.trsm("left", "upper", step === 1, false, order, 1, a, lda, x, order);
    growth = ws.nrm2(order, x, 1);
  }
  ws.release(x);
  return 1 / growth;
}

/** The Frobenius norm of the rows of R from `first` on. */
function normOfRows({ ws, m, n, a, lda }: FactoredSystem, first: number): number {
  let sum = 0;
  for (let j = first; j < n; j++) {
    const top = a + first + j * lda;
    sum += ws.dot(Math.min(j + 1, m) - first, top, 1, top, 1);
  }
  return Math.sqrt(sum);
}

/** Counts the singular values above `tolerance` times the greatest. It takes min(m, n) elements of scratch. */
export function numericalRank(system: FactoredSystem, tolerance: number): NumericalRank {
  const { ws, m, n, a, lda } = system;
  const k = Math.min(m, n);
  if (k === 0 || ws.data[a] === 0) return { rank: 0, condition: 1, singular: undefined };

  // The greatest singular value lies between the norm of the first row and that of all rows.
  const cutoff = tolerance * ws.nrm2(n, a, lda);
  let rank = 0;
  while (rank < k && Math.abs(ws.data[a + rank * (lda + 1)]) > cutoff) rank++;
  const condition = normOfRows(system, 0) / estimateLeastSingularValue(system, rank);
  if (rank > 0 && MARGIN * tolerance * condition < 1 && normOfRows(system, rank) <= cutoff) {
    return { rank, condition, singular: undefined };
  }

  const singular = svd(upperTriangle(storeMatrix(ws, k, n, a, lda)));
  const values = singular.s.toArray();
  const kept = values.filter((value) => value > tolerance * values[0]);
  return {
    rank: kept.length,
    condition: values[0] / (kept.at(-1) ?? values[0]),
    singular: kept.length < n ? singular : undefined,
  };
}
