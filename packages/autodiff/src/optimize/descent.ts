// The iteration of L-BFGS. Bounds are kept by holding the variables that press on them, and searching along the projection
// of the others' direction (Bertsekas, 1982).
import type { Box } from "./bounds.js";
import { Corrections } from "./corrections.js";
import { addScaled, attempt, dot, maxAbs } from "./flat.js";
import { type LinePoint, noiseIn, searchLine } from "./line-search.js";
import { Stationarity } from "./stationarity.js";

export interface Point extends LinePoint {
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  /** 1 for each variable that a bound holds. */
  readonly held: Uint8Array;
  /** The gradient, with zeros for those. */
  readonly freeGradient: Float64Array;
}

interface Landscape {
  readonly box: Box;
  readonly epsilon: number;
  evaluate(x: Float64Array): Point;
}

/** Where the variables' own units lead nowhere, the others are tried in turn. */
const UNITS = [undefined, "sizes", "slopes"] as const;
/** A derivative this many times too large for a stationary point, in a small gradient, is the sign of unlike units. */
const GROSS_EXCESS = 1e3;
/** The steps after a failed test of stationarity before the next, and after a change of units before the next. */
const TEST_INTERVAL = 5;
const UNITS_INTERVAL = 50;

/** The search is stuck after this many steps that only wander in the rounding, or half as many as it took to get there. */
const LEAST_PATIENCE = 10;

export class Descent {
  iterations = 0;
  converged = false;
  private readonly goal: number;
  private readonly stationarity: Stationarity;
  private corrections: Corrections;
  private nextTest = 0;
  private nextUnits = 0;
  private unitChanges = 0;
  /** The changes of units since the last gain. */
  private failures = 0;
  /** The least value and gradient so far, and when either last fell. */
  private best: { readonly value: number; readonly gradientNorm: number; readonly iterations: number };
  private idleSteps = 0;

  constructor(
    private readonly objective: Landscape,
    public point: Point,
    tolerance: number,
    private readonly history: number,
  ) {
    const { box, epsilon, evaluate } = objective;
    this.goal = tolerance * Math.min(1, this.gradientNorm);
    this.stationarity = new Stationarity((x) => attempt(() => evaluate(x).gradient), box, point.x, tolerance, epsilon);
    this.stationarity.visit(point.x, point.freeGradient);
    this.corrections = new Corrections(history, undefined);
    this.best = { value: point.value, gradientNorm: this.gradientNorm, iterations: 0 };
  }

  get gradientNorm(): number {
    return maxAbs(this.point.freeGradient);
  }

  /** Takes one step. Gives false where it has converged, is stuck, or has taken `maxIterations`. */
  advance(maxIterations: number): boolean {
    const isLast = this.iterations >= maxIterations;
    if (this.gradientNorm <= this.goal && (this.iterations >= this.nextTest || isLast)) {
      const excess = this.test(false);
      this.nextTest = this.iterations + TEST_INTERVAL;
      if (excess > GROSS_EXCESS && this.iterations >= this.nextUnits) this.changeUnits();
    }
    if (this.converged || isLast) return false;
    for (;;) {
      const isWandering = this.idleSteps >= Math.max(LEAST_PATIENCE, this.best.iterations / 2);
      const next = isWandering ? undefined : this.searchPath();
      if (next) {
        this.accept(next);
        return true;
      }
      // Stale curvature may be to blame, and then the units, so steepest descent in each has the last word.
      if (!isWandering && !this.corrections.isEmpty) this.corrections.clear();
      else if (this.test(false) <= 1) return false;
      else if (++this.failures < UNITS.length) this.changeUnits();
      else {
        this.test(true);
        return false;
      }
    }
  }

  private test(isStuck: boolean): number {
    const { x, gradient, held } = this.point;
    const excess = this.stationarity.excess(x, gradient, held, isStuck);
    this.converged = excess <= 1;
    return excess;
  }

  private changeUnits(): void {
    const kind = UNITS[++this.unitChanges % UNITS.length];
    const units = kind && this.stationarity.guessUnits(kind, this.point.x, this.point.value);
    this.corrections = new Corrections(this.history, units);
    this.nextUnits = this.iterations + UNITS_INTERVAL;
    this.idleSteps = 0;
  }

  private accept(next: Point): void {
    const { point, best } = this;
    // A derivative may be infinite where a bound holds its variable.
    const change = addScaled(next.gradient.slice(), -1, point.gradient).map((value) =>
      Number.isFinite(value) ? value : 0,
    );
    this.corrections.add(addScaled(next.x.slice(), -1, point.x), change);
    this.stationarity.visit(next.x, next.freeGradient);
    this.point = next;
    this.iterations++;
    this.idleSteps++;
    const { gradientNorm, iterations } = this;
    if (
      next.value >= best.value - noiseIn(best.value, this.objective.epsilon) &&
      gradientNorm >= 0.99 * best.gradientNorm
    )
      return;
    this.best = {
      value: Math.min(next.value, best.value),
      gradientNorm: Math.min(gradientNorm, best.gradientNorm),
      iterations,
    };
    this.failures = this.idleSteps = 0;
  }

  /** The next point along the projected direction, or `undefined` where none is lower. */
  private searchPath(): Point | undefined {
    const { point: from, corrections } = this;
    const { evaluate, box, epsilon } = this.objective;
    const direction = corrections.descent(from.freeGradient, from.held);
    for (let j = 0; j < direction.length; j++) if (box.blocks(j, from.x[j], direction[j])) direction[j] = 0;
    const start: Point = { ...from, step: 0, slope: dot(from.freeGradient, direction) };
    const probe = (step: number): Point => {
      const trial = attempt(() => evaluate(box.clamp(addScaled(start.x.slice(), step, direction))));
      if (!trial) return { ...start, step, value: Infinity };
      let slope = 0;
      let isBent = false;
      for (let j = 0; j < direction.length; j++) {
        if (!box.blocks(j, trial.x[j], direction[j])) slope += trial.gradient[j] * direction[j];
        else if (direction[j] !== 0) isBent = true;
      }
      if (!Number.isFinite(trial.value + slope + maxAbs(trial.freeGradient)))
        return { ...start, step, value: Infinity };
      // Past a bend the path's minimum may be at the bend itself, where no slope is near zero.
      return { ...trial, step, slope: isBent ? Math.min(slope, 0) : slope };
    };
    const next = start.slope < 0 ? searchLine(probe, start, 1, epsilon) : start;
    return next.x.every((value, j) => value === start.x[j]) ? undefined : next;
  }
}
