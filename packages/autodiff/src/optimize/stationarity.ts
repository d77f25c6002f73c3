// A small gradient proves nothing where the variables have different units. This test has none: each derivative must be
// no larger than the change that a slight shift of the variables makes in it, as is true only close to where it is zero.
import { Random } from "@orthant/linalg-core";
import type { Box } from "./bounds.js";

/** One shift could cancel in some derivative by chance. */
const PROBES = 3;

export class Stationarity {
  /** How far each variable has been from its start. */
  private readonly travel: Float64Array;
  /** The greatest magnitude that each derivative has had. */
  private readonly steepest: Float64Array;
  private readonly random = new Random(1);
  private readonly share: number;

  constructor(
    private readonly gradientAt: (x: Float64Array) => Float64Array | undefined,
    private readonly box: Box,
    private readonly origin: Float64Array,
    tolerance: number,
    private readonly epsilon: number,
  ) {
    this.travel = new Float64Array(origin.length);
    this.steepest = new Float64Array(origin.length);
    this.share = Math.max(tolerance, epsilon) ** 0.75;
  }

  visit(x: Float64Array, gradient: Float64Array): void {
    for (let j = 0; j < x.length; j++) {
      this.travel[j] = Math.max(this.travel[j], Math.abs(x[j] - this.origin[j]));
      this.steepest[j] = Math.max(this.steepest[j], Math.abs(gradient[j]));
    }
  }

  /**
   * The greatest ratio of a free variable's derivative to that change: at most 1 at a stationary point. A slight shift is
   * a share of the way that a variable has come. Where the search is stuck, a share of its size will do too.
   */
  excess(x: Float64Array, gradient: Float64Array, held: Uint8Array, isStuck: boolean): number {
    const { share, travel, box, epsilon } = this;
    // The shift is magnified and its effect scaled back, so that neither rounding nor a kink passes for curvature.
    const magnification = Math.min(Math.max(share ** -0.5, 2), 1e3);
    const ofSize = Math.max(4 * epsilon, isStuck ? share ** (4 / 3) : 0);
    const changes = new Float64Array(x.length);
    let excess = Infinity;
    for (let probe = 0; probe < PROBES && excess > 1; probe++) {
      const shifted = x.map((value, j) => {
        const shift = this.random.uniform(0.5, 1) * magnification * (share * travel[j] + ofSize * Math.abs(value));
        const isUp = value - shift < box.lower[j] || (value + shift <= box.upper[j] && this.random.uniform() < 0.5);
        return held[j] ? value : value + (isUp ? shift : -shift);
      });
      const there = this.gradientAt(box.clamp(shifted));
      excess = 0;
      for (let j = 0; j < x.length; j++) {
        const change = there ? Math.abs(there[j] - gradient[j]) / magnification : 0;
        if (change > changes[j] && change < Infinity) changes[j] = change;
        if (!held[j] && gradient[j] !== 0) excess = Math.max(excess, Math.abs(gradient[j]) / changes[j]);
      }
    }
    return excess;
  }

  /** Two guesses at the variables' units: their sizes, and the moves that would change the function by `value`. */
  guessUnits(kind: "sizes" | "slopes", x: Float64Array, value: number): Float64Array {
    if (kind === "sizes") return x.map((element, j) => Math.max(Math.abs(element), this.travel[j]) || 1);
    return this.steepest.map((slope) => (slope > 0 ? Math.min((Math.abs(value) || 1) / slope, 1e300) : 0));
  }
}
