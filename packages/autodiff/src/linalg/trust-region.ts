// The iteration of Levenberg–Marquardt as a trust-region method, with each variable scaled by the largest norm that
// its column of the Jacobian has lately had (Moré, 1978).
import { divided, maxAbs, norm } from "../optimize/flat.js";
import { boundedStep } from "./bounded-step.js";
import type { LinearModel, ModelStep } from "./jacobian.js";
import type { Point, Problem } from "./problem.js";

/** A step is taken where it achieves this share of the gain that the model expects. */
const ACCEPTED = 1e-4;
/** The share of a scale that outlasts one step. Kept for good, a wild start would distort the search to its end. */
const SCALE_MEMORY = 0.5;
/** The first radius is at least this share of the residuals, so that a start near zero is no handicap. */
const LEAST_FIRST_RADIUS = 1e-3;

export class TrustRegion {
  point: Point;
  private readonly problem: Problem;
  private readonly tolerance: number;
  private readonly epsilon: number;
  private readonly start: Pick<Point, "x" | "residualNorm">;
  private scales: Float64Array;
  private model: LinearModel;
  private radius: number;
  /** Whether the sum of squares can no longer tell a better point from a worse one. */
  private isFlat = false;
  private isFinished = false;

  constructor(start: Point, problem: Problem, tolerance: number, epsilon: number) {
    this.point = start;
    this.problem = problem;
    this.tolerance = tolerance;
    this.epsilon = epsilon;
    this.start = { x: start.x, residualNorm: start.residualNorm };
    this.scales = new Float64Array(start.x.length);
    this.model = this.linearize(start, 0);
    this.radius = Math.max(this.extent(), LEAST_FIRST_RADIUS * start.residualNorm);
  }

  /** Tries one step. Gives false where there is none left to try. */
  advance(): boolean {
    if (this.isFinished) return false;
    if (this.isSettled()) {
      // Scales from earlier points may hide a variable that still has far to go.
      this.model = this.linearize(this.point, 0);
      if (this.isSettled()) return this.finish();
    }
    if (this.isFlat) return this.polish();
    const step = this.model.step(this.radius);
    this.isFlat = !(step.gain > this.epsilon) || this.isWithin(step, this.epsilon);
    if (this.isFlat) {
      this.model = this.linearize(this.point, 0);
      return this.polish();
    }
    const { residualNorm } = this.point;
    const { target, gain } = boundedStep(this.problem.box, this.point, step, this.scales, this.radius);
    const trial = this.problem.probe(target, residualNorm * Math.sqrt(1 - ACCEPTED * Math.max(gain, 0)));
    const achieved = trial && gain > 0 ? (1 - (trial.residualNorm / residualNorm) ** 2) / gain : 0;
    if (achieved < 0.25) this.radius = step.length / (trial ? 2 : 4);
    else if (achieved > 0.75 || !step.isDamped) this.radius = 2 * step.length;
    if (trial) {
      this.point = trial;
      this.model = this.linearize(trial, SCALE_MEMORY);
    }
    return true;
  }

  hasConverged(): boolean {
    this.model = this.linearize(this.point, 0);
    return this.isFinished || this.isSettled() || (this.isFlat && this.isNearlySettled());
  }

  /** The step that meets the tolerance is still worth taking: where the residuals vanish, it doubles the digits. */
  private finish(): boolean {
    this.isFinished = true;
    if (this.point.residualNorm === 0) return false;
    this.point = this.tryStep(this.model.step(Infinity), this.point.residualNorm) ?? this.point;
    return true;
  }

  /** A sum of squares fixes only half the digits of its minimum. Undamped steps find the rest, as long as they shrink. */
  private polish(): boolean {
    if (!this.isNearlySettled()) return false;
    const step = this.model.step(Infinity);
    const trial = this.tryStep(step, this.point.residualNorm * (1 + Math.sqrt(this.epsilon)));
    const model = trial?.jacobian.model(trial.residuals, this.scales, trial.held);
    if (!trial || !model || !(model.step(Infinity).length < 0.9 * step.length)) return false;
    this.point = trial;
    this.model = model;
    return true;
  }

  private tryStep(step: ModelStep, bar: number): Point | undefined {
    return this.problem.probe(boundedStep(this.problem.box, this.point, step, this.scales, Infinity).target, bar);
  }

  /** A step that is small beside a large offset, such as a date, may still matter. So it must also gain next to nothing. */
  private isSettled(): boolean {
    if (this.point.residualNorm === 0) return true;
    const step = this.model.step(Infinity);
    return this.isWithin(
      step,
      step.gain <= this.tolerance ? this.tolerance : Math.min(this.tolerance, 4 * this.epsilon),
    );
  }

  /** Whether the most that the model promises could be lost in the rounding of the residuals. */
  private isNearlySettled(): boolean {
    const step = this.model.step(Infinity);
    const margin = Math.sqrt(this.epsilon);
    return step.gain <= margin || this.isWithin(step, margin);
  }

  /**
   * Whether a step is at most this share of the variables: overall, and also in each residual, since a large variable
   * must not excuse a small one that has far to go.
   */
  private isWithin({ move, length }: ModelStep, share: number): boolean {
    if (!(length <= share * this.extent())) return false;
    const { jacobian, residuals } = this.point;
    const changes = jacobian.times(move);
    const noise = 16 * this.epsilon * Math.max(maxAbs(changes), this.start.residualNorm);
    const terms = jacobian.times(this.resolutions(), true);
    return changes.every((change, i) => Math.abs(change) <= share * (terms[i] + Math.abs(residuals[i])) + noise);
  }

  /** For each variable, a move as large as all the terms in the residuals that it enters. It is at least its own size. */
  private resolutions(): Float64Array {
    const { jacobian } = this.point;
    const terms = jacobian.times(this.sizes(), true);
    const greatest = maxAbs(terms) || 1;
    const sums = jacobian.transposeTimes(divided(terms, greatest), true);
    return jacobian.columnNorms().map((length, j) => (length > 0 ? (sums[j] / length) * (greatest / length) : 0));
  }

  /** A trace of the start keeps a size from vanishing where the solution is zero. */
  private sizes(): Float64Array {
    const sizes = this.point.x.slice();
    for (let j = 0; j < sizes.length; j++)
      sizes[j] = Math.max(Math.abs(sizes[j]), this.epsilon * Math.abs(this.start.x[j]));
    return sizes;
  }

  /** The scaled norm of the variables. */
  private extent(): number {
    const sizes = this.sizes();
    for (let j = 0; j < sizes.length; j++) sizes[j] *= this.scales[j];
    return norm(sizes);
  }

  private linearize({ jacobian, residuals, held }: Point, memory: number): LinearModel {
    const norms = jacobian.columnNorms();
    this.scales = this.scales.slice();
    for (let j = 0; j < norms.length; j++) this.scales[j] = Math.max(memory * this.scales[j], norms[j]);
    return jacobian.model(residuals, this.scales, held);
  }
}
