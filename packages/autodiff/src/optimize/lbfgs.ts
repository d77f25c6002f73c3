// Limited-memory BFGS. Bounds are kept by holding the variables that press on them, and searching along the projection of
// the others' direction (Bertsekas, 1982).
import { readOptions } from "@orthant/linalg-core/support";
import { checkFunction, checkRange } from "../checks.js";
import { differentiate } from "../reverse/functions.js";
import type { Objective, Tensors } from "../types.js";
import { type BoundOptions, Box } from "./bounds.js";
import { Corrections } from "./corrections.js";
import {
  addScaled,
  attempt,
  checkFiniteAtStart,
  checkStopping,
  dot,
  maxAbs,
  pack,
  startFrom,
  unpack,
  unreachedPaths,
} from "./flat.js";
import { type LinePoint, searchLine } from "./line-search.js";
import { Stationarity } from "./stationarity.js";

/**
 * The state of {@link lbfgs} after an iteration.
 * @category Optimizers
 */
export interface LbfgsProgress {
  /** The number of steps taken. */
  readonly iterations: number;
  /** The function's value. */
  readonly value: number;
  /** The largest magnitude in the gradient, among the parameters that no bound holds. */
  readonly gradientNorm: number;
}

/**
 * Options of {@link lbfgs}.
 * @category Optimizers
 */
export interface LbfgsOptions<P = unknown> extends BoundOptions<P> {
  /**
   * It stops once `gradientNorm` is at most this share of what it was at the start, or of 1 if that is less, and each
   * derivative is also small on its own parameter's scale.
   * Default: 1e-8, or 1e-4 with float32 parameters.
   */
  readonly tolerance?: number;
  /** Default: 1000. */
  readonly maxIterations?: number;
  /** How many past steps shape the next. Default: 10. */
  readonly history?: number;
  /** Called after each iteration. */
  readonly onProgress?: (progress: LbfgsProgress) => void;
}

/**
 * What {@link lbfgs} found.
 * @category Optimizers
 */
export interface LbfgsResult<P> extends LbfgsProgress {
  /** The last parameters, arranged as the initial ones are. */
  readonly params: P;
  /** Whether it ended at a stationary point. False where it ran out of iterations, or was stuck elsewhere. */
  readonly converged: boolean;
  /** The parameters that no derivative reached, such as `params.bias`. They are as they were. */
  readonly unreached: readonly string[];
}

interface Point extends LinePoint {
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  /** 1 for each variable that a bound holds. */
  readonly held: Uint8Array;
  /** The gradient, with zeros for those. */
  readonly freeGradient: Float64Array;
}

/** Where the variables' own units lead nowhere, the others are tried in turn. */
const UNITS = [undefined, "sizes", "slopes"] as const;
/** A derivative this many times too large for a stationary point, in a small gradient, is the sign of unlike units. */
const GROSS_EXCESS = 1e3;
/** The steps after a failed test of stationarity before the next, and after a change of units before the next. */
const TEST_INTERVAL = 5;
const UNITS_INTERVAL = 50;

/** The next point along the projected direction, or `undefined` where none is lower. */
function descend(
  evaluate: (x: Float64Array) => Point,
  box: Box,
  from: Point,
  corrections: Corrections,
  epsilon: number,
): Point | undefined {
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
    if (!Number.isFinite(trial.value + slope + maxAbs(trial.freeGradient))) return { ...start, step, value: Infinity };
    // Past a bend the path's minimum may be at the bend itself, where no slope is near zero.
    return { ...trial, step, slope: isBent ? Math.min(slope, 0) : slope };
  };
  const next = start.slope < 0 ? searchLine(probe, start, 1, epsilon) : start;
  return next === start ? undefined : next;
}

/**
 * Finds a local minimum of a smooth function by L-BFGS. A trial step to where the function is not finite, or where a
 * matrix in it is singular or not positive definite, is shortened.
 *
 * @example
 * ```ts
 * import { lbfgs } from "@orthant/autodiff";
 *
 * const { params, converged } = lbfgs(({ x, y }) => y.sub(x.square()).square().mul(100).add(x.sub(1).square()), {
 *   x: -1.2,
 *   y: 1,
 * });
 * console.log(converged, params.x.item().toFixed(6)); // true 1.000000
 * ```
 * @category Optimizers
 */
export function lbfgs<P, O extends string = never>(
  f: Objective<Tensors<NoInfer<P>>, [], O>,
  initial: P,
  options: LbfgsOptions<NoInfer<P>> = {},
): LbfgsResult<Tensors<P>> {
  const operation = "lbfgs";
  checkFunction(operation, f);
  const { tree, x: unbounded, epsilon } = startFrom(operation, initial);
  const given = readOptions(operation, options, [
    "tolerance",
    "maxIterations",
    "history",
    "onProgress",
    "lower",
    "upper",
  ]);
  const { tolerance = epsilon > 1e-10 ? 1e-4 : 1e-8, maxIterations = 1000, history = 10, onProgress } = given;
  checkStopping(operation, tolerance, maxIterations, onProgress);
  checkRange(operation, "history", history, "that is a whole number");

  const box = new Box(operation, tree, given);
  const reached = tree.leaves.map(() => false);
  const evaluate = (at: Float64Array): Point => {
    const leaves = unpack(at, tree.leaves);
    const found = differentiate(operation, (variables) => f(tree.rebuild(variables)), leaves);
    for (let k = 0; k < reached.length; k++) reached[k] ||= found.reached[k];
    // Packed again, since float32 parameters round the position.
    const [x, gradient] = [pack(leaves), pack(found.gradients)];
    const held = box.held(x, () => gradient);
    const freeGradient = held.includes(1) ? gradient.map((slope, j) => (held[j] ? 0 : slope)) : gradient;
    return { x, value: found.value, gradient, held, freeGradient, step: 0, slope: 0 };
  };
  let point = evaluate(box.clamp(unbounded));
  checkFiniteAtStart(operation, "the function", Float64Array.of(point.value));
  checkFiniteAtStart(operation, "the gradient", point.freeGradient);
  unreachedPaths(operation, tree, reached);
  const goal = tolerance * Math.min(1, maxAbs(point.freeGradient));
  const stationarity = new Stationarity((x) => attempt(() => evaluate(x).gradient), box, point.x, tolerance, epsilon);
  const excess = (isStuck: boolean): number => stationarity.excess(point.x, point.gradient, point.held, isStuck);

  let corrections = new Corrections(history, undefined);
  let [iterations, nextTest, nextUnits, unitChanges, failures] = [0, 0, 0, 0, 0];
  let converged = false;
  const changeUnits = (): void => {
    const kind = UNITS[++unitChanges % UNITS.length];
    corrections = new Corrections(history, kind && stationarity.guessUnits(kind, point.x, point.value));
    nextUnits = iterations + UNITS_INTERVAL;
  };
  for (;;) {
    stationarity.visit(point.x, point.freeGradient);
    const isLast = iterations >= maxIterations;
    if (maxAbs(point.freeGradient) <= goal && (iterations >= nextTest || isLast)) {
      const found = excess(isLast);
      converged = found <= 1;
      nextTest = iterations + TEST_INTERVAL;
      if (found > GROSS_EXCESS && iterations >= nextUnits) changeUnits();
    }
    if (converged || isLast) break;
    const next = descend(evaluate, box, point, corrections, epsilon);
    if (!next || next.x.every((value, j) => value === point.x[j])) {
      // Stale curvature may be to blame, and then the units, so steepest descent in each has the last word.
      if (!corrections.isEmpty) corrections.clear();
      else if (++failures < UNITS.length) changeUnits();
      else {
        converged = excess(true) <= 1;
        break;
      }
      continue;
    }
    const move = addScaled(next.x.slice(), -1, point.x);
    corrections.add(
      move,
      next.gradient.map((slope, j) => (Number.isFinite(slope - point.gradient[j]) ? slope - point.gradient[j] : 0)),
    );
    point = next;
    failures = 0;
    iterations++;
    onProgress?.({ iterations, value: point.value, gradientNorm: maxAbs(point.freeGradient) });
  }
  return {
    params: tree.rebuild<Tensors<P>>(unpack(point.x, tree.leaves)),
    value: point.value,
    gradientNorm: maxAbs(point.freeGradient),
    iterations,
    converged,
    unreached: unreachedPaths(operation, tree, reached),
  };
}
