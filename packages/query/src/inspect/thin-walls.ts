// Points near a thin wall cling to whichever side is nearer, so ICP may settle with a scan on the wrong side, or slanted
// through the wall. Brought up from outside, the points all meet the same side, so each side is tried that way.
import { Icp, type IcpSettings } from "./icp.js";
import { thinned } from "./scan-profile.js";
import type { Target } from "./target.js";

const GAUGE_POINTS = 64;
const TRIAL_POINTS = 1500;
const TRIAL_ITERATIONS = 30;
/** Another fit must be better by this many standard errors, so that of two equal ones the first stays. */
const SIGNIFICANCE = 3;
/** And by this share of the misfit, which is more than fitting to a sample leaves between equal ones. */
const LEAST_GAIN = 0.01;

/** A paired test of the squared distances, which are capped so that strays cost both fits the same. */
export function isClearlyBetter(own: Float64Array, rival: Float64Array, cap: number): boolean {
  let gain = 0;
  let squares = 1;
  let misfit = 0;
  for (let i = 0; i < own.length; i++) {
    const square = Math.min(own[i] / cap, 1) ** 2;
    const difference = Math.min(rival[i] / cap, 1) ** 2 - square;
    gain += difference;
    squares += difference * difference;
    if (square < 1) misfit += square;
  }
  return gain > SIGNIFICANCE * Math.sqrt(squares) + LEAST_GAIN * misfit;
}

/** A fit of a sample of the points that is clearly better than `fit`, if they lie at a thin wall and there is one. */
export function tryOtherSides(target: Target, points: Float64Array, fit: Icp, settings: IcpSettings): Icp | undefined {
  const step = target.acrossWall?.(fit.pose.transformPoints(thinned(points, GAUGE_POINTS)));
  if (!step) return undefined;
  const sample = thinned(points, TRIAL_POINTS);
  const maxIterations = Math.min(TRIAL_ITERATIONS, settings.maxIterations);
  const trial = { ...settings, maxIterations, onIteration: undefined };
  const first = new Icp(target, sample, fit.pose, trial).run(fit.cutoff);
  let best = first;
  for (const steps of [2, -2]) {
    const other = new Icp(target, sample, fit.pose.appendTranslation(step.scale(steps)), trial).run(8 * step.norm());
    const cap = Math.min(other.cutoff, best.cutoff, Math.max(...other.distances, ...best.distances));
    if (isClearlyBetter(other.distances, best.distances, cap)) best = other;
  }
  return best === first ? undefined : best;
}
