// The constraints on one short stretch of a path, which is taken at a constant acceleration along it. The squared speed
// then runs linearly from x₀ to x₁, and every limit comes to rows α x₀ + β x₁ ≤ γ with γ ≥ 0.
import { clamp } from "../shared/limits.js";
import type { Segment } from "./segments.js";

/** Each squared speed counts as uncertain by this fraction, which matters on a very short stretch. */
const ROUNDING = 16 * Number.EPSILON;
/** Stands for no bound on a squared speed. */
export const UNBOUNDED = 1e150;

export class Interval {
  /** The rows that bound x₁ more loosely as x₀ grows, three numbers each, and those that do the reverse. */
  private readonly onEnd: number[] = [];
  private readonly onStart: number[] = [];
  private endRows = 0;
  private startRows = 0;
  private mostStart = UNBOUNDED;
  private mostEnd = UNBOUNDED;

  clear(mostEnd: number): void {
    this.endRows = 0;
    this.startRows = 0;
    this.mostStart = UNBOUNDED;
    this.mostEnd = mostEnd;
  }

  /**
   * A row that trades one end's speed against the other's is replaced by a bound on each, in the `ratio` of x₁ to x₀.
   * Faster at one point then never means slower at another, so the greedy choice is the best one, and never stalls.
   */
  add(alpha: number, beta: number, gamma: number, ratio = 1): void {
    const a = alpha + ROUNDING * Math.abs(alpha);
    const b = beta + ROUNDING * Math.abs(beta);
    if (a > 0 && b > 0) {
      const share = clamp(ratio, 0.5, 2);
      this.bound(gamma / (a + b * share), (share * gamma) / (a + b * share));
    } else if (a > 0 || b > 0) {
      const rows = b > 0 ? this.onEnd : this.onStart;
      const at = 3 * (b > 0 ? this.endRows++ : this.startRows++);
      rows[at] = a;
      rows[at + 1] = b;
      rows[at + 2] = gamma;
    }
  }

  private bound(start: number, end: number): void {
    this.mostStart = Math.min(this.mostStart, start);
    this.mostEnd = Math.min(this.mostEnd, end);
  }

  /** Adds the joints' limits on a stretch of a segment, so that they hold at every point of it. */
  addJointLimits(segment: Segment, from: number, to: number, velocities: number[], accelerations: number[]): void {
    const { direction, bend } = segment;
    const rate = 0.5 / (to - from);
    for (let i = 0; i < direction.length; i++) {
      const curve = bend ? bend[i] : 0;
      const first = direction[i] + curve * from;
      const last = direction[i] + curve * to;
      // A joint's acceleration is linear along the stretch, so its ends decide.
      for (let sign = -1; sign <= 1; sign += 2) {
        this.add(sign * (curve - first * rate), sign * first * rate, accelerations[i]);
        if (curve !== 0) this.add(-sign * last * rate, sign * (curve + last * rate), accelerations[i]);
      }
      // The bound (velocity / slope)² is convex, so its tangent at the steeper end lies below it. Where the slope
      // changes sign, that holds down to minus half of the steeper one.
      const isFirstSteeper = Math.abs(first) >= Math.abs(last);
      const fraction = isFirstSteeper ? last / first : first / last;
      const tight = (velocities[i] / (isFirstSteeper ? first : last)) ** 2;
      const loose = fraction >= -0.5 ? tight * (3 - 2 * fraction) : tight;
      this.bound(isFirstSteeper ? tight : loose, isFirstSteeper ? loose : tight);
    }
  }

  /** The greatest x₀ for which some x₁ meets every row, by Fourier–Motzkin elimination. */
  greatestStart(): number {
    const { onEnd, onStart } = this;
    let most = this.mostStart;
    for (let i = 0; i < 3 * this.startRows; i += 3) {
      const a = onStart[i];
      const b = onStart[i + 1];
      const c = onStart[i + 2];
      most = Math.min(most, (c - b * this.mostEnd) / a);
      for (let k = 0; k < 3 * this.endRows; k += 3) {
        const weight = a * onEnd[k + 1] - b * onEnd[k];
        const room = c * onEnd[k + 1] - b * onEnd[k + 2];
        if (weight * most > room) most = room / weight;
      }
    }
    return most;
  }

  /** Appends the bounds on x₁ that can decide, each as its value at x₀ = 0 and its slope. */
  writeEndBounds(out: number[]): void {
    const { onEnd, mostEnd } = this;
    out.push(mostEnd, 0);
    for (let k = 0; k < 3 * this.endRows; k += 3) {
      const least = onEnd[k + 2] / onEnd[k + 1];
      if (least < mostEnd) out.push(least, -onEnd[k] / onEnd[k + 1]);
    }
  }
}
