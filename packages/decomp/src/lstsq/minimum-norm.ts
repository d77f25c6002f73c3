/**
 * The shortest solution where the rank r is below the number of unknowns. The r equations that remain are
 * B y = d, in the scaled unknowns y. The length to minimize is that of the caller's unknowns, which are proportional to
 * z = y / weights, so the answer comes from a QR factorization of diag(weights) Bᵀ. Its rows may differ hugely in size,
 * and sorting them and pivoting the columns keeps each accurate (Cox and Higham, 1998).
 */
import { applyReflectors, applyReflectorsScratch } from "../householder/apply.js";
import { factorPivotedQr, pivotedQrScratch } from "../qr/factor-pivoted.js";
import { leadingDimension, setIdentity } from "../shared/load.js";
import type { NumericalRank } from "./rank.js";
import type { FactoredSystem } from "./system.js";

/** No weight is below 2^this, so that z stays in range. */
const LEAST_EXPONENT = -800;
/** Weights below this magnify rounding errors in B enough to matter. */
const UNEVEN = 2 ** -8;

/** The scratch that a {@link MinimumNormSolver} keeps and takes, for k = min(m, n). */
export function minimumNormScratch(k: number, n: number, cols: number): number {
  const solving = (n + k) * cols + 16 + applyReflectorsScratch("left", n, cols, k);
  return (leadingDimension(n) + k + 1) * k + 32 + Math.max(n + 16, pivotedQrScratch(k), solving);
}

function weightsOf({ order, exponents }: FactoredSystem): number[] {
  const greatest = exponents.reduce((x, y) => Math.max(x, y));
  return order.map((j) => (exponents[j] === -Infinity ? 0 : 2 ** Math.max(exponents[j] - greatest, LEAST_EXPONENT)));
}

/** Writes Bᵀ for B = [I, R₁₁⁻¹ R₁₂], which spells each dependent column in terms of the first `rank`. */
function writeDependence(system: FactoredSystem, rank: number, isUneven: boolean, b: number, ldb: number): void {
  const { ws, m, n, a, lda } = system;
  const data = ws.data;
  const count = n - rank;
  const rest = b + rank;
  setIdentity(ws, rank, rank, b, ldb);
  ws.copyMatrix(true, count, rank, a + rank * lda, lda, rest, ldb);
  if (!isUneven) {
    ws.trsm("right", "upper", true, false, count, rank, a, lda, rest, ldb);
    return;
  }
  // Were the rounding between two equal, long columns kept, it would pass for a cheap way to stand in for a short one.
  const noise = 4 * Number.EPSILON * Math.sqrt(Math.max(m, n));
  for (let i = rank - 1; i >= 0; i--) {
    const diagonal = a + i + i * lda;
    const line = rest + i * ldb;
    ws.gemv(false, count, rank - i - 1, -1, line + ldb, ldb, diagonal + lda, lda, 1, line, 1);
    for (let at = line; at < line + count; at++) data[at] = Math.abs(data[at]) <= noise ? 0 : data[at] / data[diagonal];
  }
}

export class MinimumNormSolver {
  private readonly rank: number;
  private readonly weights: number[];
  /** The leading left singular vectors of R over their singular values, if the SVD gave the rank. */
  private readonly left: number | undefined;
  /** The factored diag(weights) Bᵀ, and the original index of each of its rows and columns. */
  private readonly b: number;
  private readonly ldb: number;
  private readonly tau: number;
  private readonly unknowns: number[];
  private readonly equations: number[];

  constructor(
    private readonly system: FactoredSystem,
    { rank, singular }: NumericalRank,
  ) {
    const { ws, m, n } = system;
    const data = ws.data;
    const ldb = leadingDimension(n);
    const b = ws.allocate((ldb + 1) * rank);
    const weights = weightsOf(system);
    if (singular) {
      const k = Math.min(m, n);
      this.left = ws.allocate(k * rank);
      ws.load(singular.u.block(0, 0, k, rank), this.left, k);
      for (let i = 0; i < rank; i++) ws.scal(k, 1 / singular.s.get(i), this.left + i * k, 1);
      ws.load(singular.v.block(0, 0, n, rank), b, ldb);
    } else {
      const isUneven = weights.some((weight) => weight > 0 && weight < UNEVEN);
      writeDependence(system, rank, isUneven, b, ldb);
    }

    const sizes = weights.map((weight, j) => weight * ws.nrm2(rank, b + j, ldb));
    const unknowns = weights.map((_, j) => j).sort((i, j) => sizes[j] - sizes[i]);
    const column = ws.allocate(n);
    for (let i = 0; i < rank; i++) {
      ws.copy(n, b + i * ldb, 1, column, 1);
      for (let j = 0; j < n; j++) data[b + j + i * ldb] = weights[unknowns[j]] * data[column + unknowns[j]];
    }
    ws.release(column);

    this.rank = rank;
    this.weights = weights;
    this.b = b;
    this.ldb = ldb;
    this.tau = b + ldb * rank;
    this.unknowns = unknowns;
    this.equations = factorPivotedQr(ws, n, rank, b, ldb, this.tau);
  }

  /** Writes the dense n×`cols` Y, in pivoted order, for the right-hand sides Qᵀ b at `c`. */
  solve(cols: number, c: number, ldc: number, y: number): void {
    const { rank, weights, b, ldb, unknowns, equations } = this;
    const { ws, m, n, a, lda } = this.system;
    const data = ws.data;
    const z = ws.allocate((n + rank) * cols);
    const d = z + n * cols;
    if (this.left === undefined) {
      ws.copyMatrix(false, rank, cols, c, ldc, d, rank);
      ws.trsm("left", "upper", false, false, rank, cols, a, lda, d, rank);
    } else ws.gemm(true, false, rank, cols, Math.min(m, n), 1, this.left, Math.min(m, n), c, ldc, 0, d, rank);

    for (let col = 0; col < cols; col++) {
      for (let i = 0; i < n; i++) data[z + i + col * n] = i < rank ? data[d + equations[i] + col * rank] : 0;
    }
    ws.trsm("left", "upper", true, false, rank, cols, b, ldb, z, n);
    applyReflectors(ws, "left", false, n, cols, rank, b, ldb, this.tau, z, n);
    for (let col = 0; col < cols; col++) {
      for (let i = 0; i < n; i++) data[y + unknowns[i] + col * n] = weights[unknowns[i]] * data[z + i + col * n];
    }
    ws.release(z);
  }
}
