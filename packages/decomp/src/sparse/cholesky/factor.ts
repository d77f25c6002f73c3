import type { DType, FloatArray } from "@orthant/linalg-core";
import { graphOf } from "../ordering/graph.js";
import { type Compressed, dtypeOf, type Pattern, patternOf } from "../storage/compressed.js";
import type { ColumnSolver } from "../storage/dense.js";
import { analyze, type SparseOrdering } from "../symbolic/analysis.js";
import { groupByStep } from "../symbolic/scatter.js";
import { substituteBackward, substituteForward, type Triangle } from "../symbolic/substitute.js";
import { forEachColumn, type SupernodeShapes } from "../symbolic/supernodes.js";
import { type CholeskyPlan, factorNumerically } from "./multifrontal.js";

export function planCholesky(operation: string, a: Pattern, ordering?: SparseOrdering): CholeskyPlan {
  const analysis = analyze(operation, graphOf(a), ordering);
  const { stepOf } = analysis.tree;
  return { ...analysis, pattern: patternOf(a), arrows: groupByStep(a, stepOf, stepOf) };
}

/** L, for a matrix that has the pattern of the plan. */
export class CholeskyFactor implements Triangle, ColumnSolver {
  readonly shapes: SupernodeShapes;
  readonly values: FloatArray;
  readonly dtype: DType;
  private readonly permuted: Float64Array;
  private readonly part: Float64Array;

  constructor(
    operation: string,
    readonly plan: CholeskyPlan,
    a: Compressed,
  ) {
    this.shapes = plan.supernodes;
    this.values = factorNumerically(operation, plan, a);
    this.dtype = dtypeOf(a.values);
    this.permuted = new Float64Array(a.rows);
    this.part = new Float64Array(this.shapes.greatestHeight);
  }

  /** b ← A⁻¹ b. */
  solve(b: Float64Array): Float64Array {
    const { permuted, part } = this;
    const { order } = this.plan.tree;
    for (let i = 0; i < order.length; i++) permuted[i] = b[order[i]];
    substituteForward(this, permuted, part);
    substituteBackward(this, permuted, part);
    for (let i = 0; i < order.length; i++) b[order[i]] = permuted[i];
    return b;
  }

  /** That of L, by step. */
  diagonal(): Float64Array {
    const diagonal = new Float64Array(this.permuted.length);
    forEachColumn(this.shapes, (column, at) => {
      diagonal[column] = this.values[at];
    });
    return diagonal;
  }
}
