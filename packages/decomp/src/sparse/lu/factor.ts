// A scaled LU factorization, with its test for singularity and its iterative refinement (Skeel, 1980).
import { ConvergenceError, type DType, LimitError, Random, SingularMatrixError } from "@orthant/linalg-core";
import { PRECISION } from "../../shared/precision.js";
import { graphOf, invert } from "../ordering/graph.js";
import { type Compressed, dtypeOf, patternOf, scaled, transposed } from "../storage/compressed.js";
import { axpy, type ColumnSolver, maxAbs, norm, scaleInto } from "../storage/dense.js";
import { analyze, type SparseOrdering } from "../symbolic/analysis.js";
import { groupByStep } from "../symbolic/scatter.js";
import { substituteBackward, substituteForward } from "../symbolic/substitute.js";
import { type Matching, matchLargeEntries, type Scaling } from "./matching.js";
import { eliminate, type LuPlan, type LuTriangles } from "./multifrontal.js";

export const DEFAULT_PIVOT_THRESHOLD = 0.1;
const MOST_REFINEMENTS = 10;
/** In a matrix scaled to 1, rounding leaves no larger pivot in the place of a zero. */
const SUSPECT_PIVOT = 1e-6;
/** A backward error above this, after refinement, means that the factors are no use. */
const USELESS_ERROR = 1e-9;

export function planLu(operation: string, a: Compressed, { columnOfRow }: Matching, ordering?: SparseOrdering): LuPlan {
  const analysis = analyze(operation, graphOf(a, columnOfRow), ordering);
  const { stepOf } = analysis.tree;
  const stepOfRow = columnOfRow.map((column) => stepOf[column]);
  return { ...analysis, pattern: patternOf(a), arrows: groupByStep(a, stepOfRow, stepOf), rowOrder: invert(stepOfRow) };
}

export class LuFactor implements ColumnSolver {
  private readonly permuted: Float64Array;
  private readonly part: Float64Array;
  private readonly x: Float64Array;
  private readonly residual: Float64Array;
  private readonly sizes: Float64Array;

  /** `matrix` is the scaled one, which the triangles are factors of. */
  constructor(
    readonly dtype: DType,
    private readonly matrix: Compressed,
    private readonly scaling: Scaling,
    readonly triangles: LuTriangles,
  ) {
    const vector = (): Float64Array => new Float64Array(matrix.rows);
    [this.permuted, this.x, this.residual, this.sizes] = [vector(), vector(), vector(), vector()];
    this.part = new Float64Array(triangles.lower.shapes.greatestHeight);
  }

  /** The factorization of Aᵀ, on the same triangles. */
  transpose(): LuFactor {
    const { scaling, triangles } = this;
    const swapped = { ...triangles, lower: triangles.upper, upper: triangles.lower };
    return new LuFactor(this.dtype, transposed(this.matrix), { rows: scaling.columns, columns: scaling.rows }, swapped);
  }

  /** b ← A⁻¹ b. */
  solve(b: Float64Array): Float64Array {
    const operation = "SparseLu.solve";
    const { x, residual, sizes, scaling } = this;
    for (let i = 0; i < b.length; i++) b[i] *= scaling.rows[i];
    x.set(b);
    this.substitute(x);
    let [lastByRow, lastOverall] = [Infinity, Infinity];
    for (let step = 0; ; step++) {
      // The error by rows stays large where a row's terms should all vanish, so the overall one has a say too.
      const byRow = this.measureResidual(b);
      if (byRow <= PRECISION.float64.epsilon) break;
      const overall = maxAbs(residual) / maxAbs(sizes);
      if (Number.isNaN(overall)) throw new LimitError(operation, "expected a solution within the range of float64");
      if (step === MOST_REFINEMENTS || !(byRow < lastByRow / 2 || overall < lastOverall / 2)) {
        if (overall <= USELESS_ERROR) break;
        const got = `a backward error of ${overall}; factor with a greater pivotThreshold`;
        throw new ConvergenceError(operation, `expected refinement to converge, got ${got}`);
      }
      [lastByRow, lastOverall] = [byRow, overall];
      axpy(1, this.substitute(residual), x);
    }
    for (let i = 0; i < b.length; i++) b[i] = x[i] * scaling.columns[i];
    return b;
  }

  /** Whether a tiny pivot comes with a condition number past 1 / ε, which one step of inverse iteration on AᵀA shows. */
  isSingular(): boolean {
    if (this.triangles.leastPivot > SUSPECT_PIVOT) return false;
    const random = new Random(1);
    const x = this.substitute(this.x.map(() => random.normal()));
    scaleInto(1 / norm(x), x, x);
    return !(norm(this.transpose().substitute(x)) * PRECISION.float64.epsilon < 0.5);
  }

  /** x ← U⁻¹ L⁻¹ x. */
  private substitute(x: Float64Array): Float64Array {
    const { permuted, part } = this;
    const { lower, upper } = this.triangles;
    for (let i = 0; i < x.length; i++) permuted[i] = x[lower.order[i]];
    substituteForward(lower, permuted, part);
    substituteBackward(upper, permuted, part);
    for (let i = 0; i < x.length; i++) x[upper.order[i]] = permuted[i];
    return x;
  }

  /** Sets `residual` to b − A x and `sizes` to |b| + |A| |x|, and gives their greatest ratio. */
  private measureResidual(b: Float64Array): number {
    const { x, residual, sizes } = this;
    const { colStarts, rowIndices, values } = this.matrix;
    residual.set(b);
    for (let i = 0; i < b.length; i++) sizes[i] = Math.abs(b[i]);
    for (let j = 0; j < b.length; j++) {
      for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
        const term = values[k] * x[j];
        residual[rowIndices[k]] -= term;
        sizes[rowIndices[k]] += Math.abs(term);
      }
    }
    let greatest = 0;
    for (let i = 0; i < b.length; i++)
      if (residual[i] !== 0) greatest = Math.max(greatest, Math.abs(residual[i]) / sizes[i]);
    return greatest;
  }
}

/** Factors a finite matrix that has the plan's pattern. It is singular only if it is so under each scaling. */
export function factorPlanned(
  operation: string,
  plan: LuPlan,
  a: Compressed,
  { scalings }: Matching,
  pivotThreshold: number,
): LuFactor {
  for (const scaling of scalings) {
    const matrix = scaled(a, scaling.rows, scaling.columns);
    const triangles = eliminate(operation, plan, matrix.values as Float64Array, pivotThreshold);
    const factor = triangles && new LuFactor(dtypeOf(a.values), matrix, scaling, triangles);
    if (factor && !factor.isSingular()) return factor;
  }
  throw new SingularMatrixError(
    operation,
    "expected a nonsingular matrix, got one that is singular to working precision",
  );
}

export function factorLu(
  operation: string,
  a: Compressed,
  ordering?: SparseOrdering,
  pivotThreshold: number = DEFAULT_PIVOT_THRESHOLD,
): LuFactor {
  const matching = matchLargeEntries(operation, a);
  return factorPlanned(operation, planLu(operation, a, matching, ordering), a, matching, pivotThreshold);
}
