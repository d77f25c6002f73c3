// The linear model ‖r + J p‖ of the residuals, in variables scaled by D. One SVD of J D⁻¹ gives the damped step for
// every radius, and never squares the condition number as the normal equations would.
import { svd } from "@orthant/decomp";
import { Matrix, Vector } from "@orthant/linalg-core";
import { norm } from "../optimize/flat.js";

const MAX_DAMPING_STEPS = 50;
/** A damped step may be this much longer than the radius. */
const RADIUS_SLACK = 1.01;

export interface ModelStep {
  /** In unscaled variables. */
  readonly move: Float64Array;
  /** ‖D p‖. */
  readonly length: number;
  readonly isDamped: boolean;
  /** The share of the sum of squares that the model expects to remove. */
  readonly gain: number;
}

export class LinearModel {
  private readonly scales: Float64Array;
  private readonly values: Float64Array;
  private readonly v: Matrix;
  /** Uᵀ r, with zeros for the singular values that are lost in rounding. */
  private readonly projected: Float64Array;
  private readonly residualNorm: number;
  private readonly isFullRank: boolean;

  /** `columns` holds those of J, each as long as `residuals`. Only a column of zeros may have a scale of 0. */
  constructor(columns: readonly Float64Array[], residuals: Float64Array, givenScales: Float64Array) {
    const scales = givenScales.map((scale) => scale || 1);
    const rows = residuals.length;
    const scaled = new Float64Array(rows * columns.length);
    columns.forEach((column, j) => {
      for (let i = 0; i < rows; i++) scaled[j * rows + i] = column[i] / scales[j];
    });
    const { u, s, v } = svd(Matrix.fromArray(scaled, rows, columns.length, { order: "column" }));
    this.scales = scales;
    this.values = Float64Array.from(s.toArray());
    this.v = v;
    const cutoff = this.values[0] * 2 ** -52 * Math.max(columns.length, Math.sqrt(rows));
    const projected = u.transpose().matmul(Vector.from(residuals));
    this.projected = this.values.map((value, k) => (value > cutoff ? projected.get(k) : 0));
    this.residualNorm = norm(residuals);
    this.isFullRank = rows >= columns.length && this.values.every((value) => value > cutoff);
  }

  /** The best step with ‖D p‖ within the radius. The damping comes from Newton's method on 1 / ‖D p‖ (Hebden, 1973). */
  step(radius: number): ModelStep {
    const { values, projected, residualNorm } = this;
    const solve = (damping: number): Float64Array =>
      values.map((value, k) => (projected[k] === 0 ? 0 : -projected[k] / (value + damping / value)));
    let damping = 0;
    let weights = solve(0);
    let length = norm(weights);
    for (let i = 0; i < MAX_DAMPING_STEPS && length > RADIUS_SLACK * radius; i++) {
      let slope = 0;
      for (let k = 0; k < values.length; k++) {
        if (weights[k] !== 0) slope += (weights[k] / length) ** 2 / (values[k] ** 2 + damping);
      }
      damping += (length / radius - 1) / slope;
      weights = solve(damping);
      length = norm(weights);
    }
    const gain = weights.reduce((sum, weight, k) => {
      const change = (values[k] * weight) / residualNorm;
      return sum - change * (change + (2 * projected[k]) / residualNorm);
    }, 0);
    const direction = this.v.matmul(Vector.from(weights));
    return { move: this.scales.map((scale, j) => direction.get(j) / scale), length, isDamped: damping > 0, gain };
  }

  /** The square roots of the diagonal of (Jᵀ J)⁻¹, or `undefined` where J is rank deficient. */
  sensitivities(): Float64Array | undefined {
    if (!this.isFullRank) return undefined;
    return this.scales.map((scale, j) => norm(this.values.map((value, k) => this.v.get(j, k) / value)) / scale);
  }
}
