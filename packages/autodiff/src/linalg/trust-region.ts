// The iteration of Levenberg–Marquardt as a trust-region method, with each variable scaled by the largest norm that
// its column of the Jacobian has lately had (Moré, 1978).
import { addScaled, norm } from "../optimize/flat.js";
import { LinearModel, type ModelStep } from "./linear-model.js";

/** A step is taken where it achieves this share of the gain that the model expects. */
const ACCEPTED = 1e-4;
/** The share of a scale that outlasts one step. Kept for good, a wild start would distort the search to its end. */
const SCALE_MEMORY = 0.5;
/** The first radius is at least this share of the residuals, so that a start near zero is no handicap. */
const LEAST_FIRST_RADIUS = 1e-3;

export interface Point {
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  readonly residualNorm: number;
  /** Those of the Jacobian. */
  readonly columns: readonly Float64Array[];
}

/** The point at `x`, if all is finite there and the norm of the residuals is at most `bar`. */
export type Probe = (x: Float64Array, bar: number) => Point | undefined;

export class TrustRegion {
  point: Point;
  private readonly probe: Probe;
  private readonly tolerance: number;
  private readonly epsilon: number;
  private readonly origin: Float64Array;
  private scales: Float64Array;
  private model: LinearModel;
  private radius: number;
  /** Whether the sum of squares can no longer tell a better point from a worse one. */
  private isFlat = false;
  private isFinished = false;

  constructor(start: Point, probe: Probe, tolerance: number, epsilon: number) {
    this.point = start;
    this.probe = probe;
    this.tolerance = tolerance;
    this.epsilon = epsilon;
    this.origin = start.x;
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
    this.isFlat = !(step.length > this.epsilon * this.extent() && step.gain > this.epsilon);
    if (this.isFlat) {
      this.model = this.linearize(this.point, 0);
      return this.polish();
    }
    const { residualNorm } = this.point;
    const trial = this.tryStep(step, residualNorm * Math.sqrt(1 - ACCEPTED * step.gain));
    const achieved = trial ? (1 - (trial.residualNorm / residualNorm) ** 2) / step.gain : 0;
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

  /** The square roots of the diagonal of (Jᵀ J)⁻¹, or `undefined` where J is rank deficient. */
  sensitivities(): Float64Array | undefined {
    return this.linearize(this.point, 0).sensitivities();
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
    const model = trial && new LinearModel(trial.columns, trial.residuals, this.scales);
    if (!trial || !model || !(model.step(Infinity).length < 0.9 * step.length)) return false;
    this.point = trial;
    this.model = model;
    return true;
  }

  private tryStep({ move }: ModelStep, bar: number): Point | undefined {
    return this.probe(addScaled(this.point.x.slice(), 1, move), bar);
  }

  private isSettled(): boolean {
    return this.point.residualNorm === 0 || this.model.step(Infinity).length <= this.tolerance * this.extent();
  }

  /** Whether the most that the model promises could be lost in the rounding of the residuals. */
  private isNearlySettled(): boolean {
    const { gain, length } = this.model.step(Infinity);
    const margin = Math.sqrt(this.epsilon);
    return gain <= margin || length <= margin * this.extent();
  }

  /** The scaled norm of the variables. A trace of the start keeps it from vanishing where the solution is zero. */
  private extent(): number {
    return norm(
      this.point.x.map((x, j) => this.scales[j] * Math.max(Math.abs(x), this.epsilon * Math.abs(this.origin[j]))),
    );
  }

  private linearize({ columns, residuals }: Point, memory: number): LinearModel {
    this.scales = this.scales.map((scale, j) => Math.max(memory * scale, norm(columns[j])));
    return new LinearModel(columns, residuals, this.scales);
  }
}
