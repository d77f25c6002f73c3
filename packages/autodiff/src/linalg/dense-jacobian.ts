// One SVD of J D⁻¹ gives the damped step for every radius, and never squares the condition number as the normal equations
// would.
import { svd } from "@orthant/decomp";
import { Matrix, Vector } from "@orthant/linalg-core";
import { dot, norm } from "../optimize/flat.js";
import type { Jacobian, LinearModel, ModelStep, UnitInverse } from "./jacobian.js";

const MAX_DAMPING_STEPS = 50;
/** A damped step may be this much longer than the radius. */
const RADIUS_SLACK = 1.01;

/** Of the free columns, each divided by its scale. */
interface ScaledSvd {
  readonly u: Matrix;
  readonly values: Float64Array;
  readonly v: Matrix;
  /** Singular values up to this are lost in rounding. */
  readonly cutoff: number;
  /** Puts a number for each free variable among zeros for the held ones. */
  expand(free: ArrayLike<number>): Float64Array;
}

class SvdModel implements LinearModel {
  /** Uᵀ r, with zeros for the singular values that are lost in rounding. */
  private readonly projected: Float64Array;
  private readonly residualNorm: number;

  constructor(
    private readonly factors: ScaledSvd,
    residuals: Float64Array,
    private readonly scales: Float64Array,
  ) {
    const projected = factors.u.transpose().matmul(Vector.from(residuals));
    this.projected = factors.values.map((value, k) => (value > factors.cutoff ? projected.get(k) : 0));
    this.residualNorm = norm(residuals);
  }

  /** The damping comes from Newton's method on 1 / ‖D p‖ (Hebden, 1973). */
  step(radius: number): ModelStep {
    const { projected, residualNorm } = this;
    const { values, v, expand } = this.factors;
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
    const move = expand(v.matmul(Vector.from(weights)).data).map((value, j) => value / (this.scales[j] || 1));
    return { move, length, isDamped: damping > 0, gain };
  }
}

export class DenseJacobian implements Jacobian {
  /** `entries` holds the columns. */
  constructor(
    readonly entries: readonly Float64Array[],
    private readonly rows: number,
  ) {}

  scaleRows(factors: Float64Array): void {
    for (const column of this.entries) for (let i = 0; i < column.length; i++) column[i] *= factors[i];
  }

  columnNorms(): Float64Array {
    return Float64Array.from(this.entries, norm);
  }

  times(p: Float64Array, ofMagnitudes = false): Float64Array {
    const product = new Float64Array(this.rows);
    this.entries.forEach((column, j) => {
      for (let i = 0; i < column.length; i++) product[i] += (ofMagnitudes ? Math.abs(column[i]) : column[i]) * p[j];
    });
    return product;
  }

  transposeTimes(r: Float64Array, ofMagnitudes = false): Float64Array {
    return Float64Array.from(this.entries, (column) => dot(ofMagnitudes ? column.map(Math.abs) : column, r));
  }

  model(residuals: Float64Array, scales: Float64Array, held: Uint8Array): LinearModel {
    return new SvdModel(this.decompose(scales, held), residuals, scales);
  }

  inverse(held: Uint8Array): UnitInverse | undefined {
    const { values, v, cutoff, expand } = this.decompose(this.columnNorms(), held);
    if (values.length < v.rows || values.some((value) => value <= cutoff)) return undefined;
    const root = v.map((element, _, k) => element / values[k]);
    const placeOf = expand(Array.from({ length: v.rows }, (_, place) => place));
    return {
      diagonal: expand(Array.from({ length: v.rows }, (_, place) => root.row(place).norm() ** 2)),
      column: (j) => (held[j] ? new Float64Array(held.length) : expand(root.matmul(root.row(placeOf[j])).data)),
    };
  }

  private decompose(scales: Float64Array, held: Uint8Array): ScaledSvd {
    const { rows, entries } = this;
    const free = entries.map((_, j) => j).filter((j) => !held[j]);
    const scaled = new Float64Array(rows * free.length);
    free.forEach((j, place) => {
      const [column, scale] = [entries[j], scales[j] || 1];
      for (let i = 0; i < rows; i++) scaled[place * rows + i] = column[i] / scale;
    });
    const { u, s, v } = svd(Matrix.fromArray(scaled, rows, free.length, { order: "column" }));
    const values = Float64Array.from(s.toArray());
    const expand = (given: ArrayLike<number>): Float64Array => {
      const all = new Float64Array(entries.length);
      for (let place = 0; place < free.length; place++) all[free[place]] = given[place];
      return all;
    };
    return { u, values, v, cutoff: values[0] * 2 ** -52 * Math.max(free.length, Math.sqrt(rows)), expand };
  }
}
