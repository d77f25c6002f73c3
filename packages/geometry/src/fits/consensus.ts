// Random sample consensus (Fischler and Bolles, 1981), scored by truncated squares (Torr and Zisserman, 2000). Each new
// best is refitted to its inliers (Chum and others, 2003). Every other sample is drawn from a neighborhood, where the
// points of a small feature are a far greater share than in the whole cloud (Myatt and others, 2002).
import { type FloatArray, InvalidValueError, OrthantError, Random } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { PointList2 } from "../points/point2.js";
import type { PointList3 } from "../points/point3.js";
import { checkChoice, checkNonNegative, refuse } from "../support/checks.js";
import { readFitInput } from "./cloud.js";
import { type ConsensusShapes, consensusModels, type Model } from "./consensus-models.js";

/**
 * Options of {@link fitConsensus}.
 * @category Fits
 */
export interface ConsensusOptions {
  /** Points at most this far from the shape belong to it. About three times the noise is right. */
  readonly tolerance: number;
  /** Larger circles, spheres and cylinders are passed over, as they would pass for any flat face. */
  readonly maxRadius?: number;
  /** Default 5000. */
  readonly maxTrials?: number;
  /** Default 0. */
  readonly seed?: number;
}

/**
 * What {@link fitConsensus} adds to a plain fit, whose `rms` is that of the inliers.
 * @category Fits
 */
export interface Consensus {
  /** For each point, 1 if it belongs to the shape and otherwise 0. */
  readonly inliers: Uint8Array;
  readonly inlierCount: number;
  /** Whether there were enough trials to find a shape with as many inliers 999 times in 1000. */
  readonly converged: boolean;
}

/** Trials are drawn from and scored on at most this many points. */
const JUDGES = 2000;
const FEWEST_TRIALS = 40;
const MAX_REFITS = 12;
const MISS_RATE = 1e-3;

interface Candidate<Fit> {
  readonly fit: Fit;
  readonly inliers: number[];
  readonly cost: number;
}

class Search<Fit> {
  constructor(
    private readonly model: Model<Fit>,
    private readonly points: FloatArray,
    private readonly tolerance: number,
    private readonly maxRadius: number,
  ) {}

  /** Fits the members, and scores that on the judges. Degenerate members give nothing. */
  attempt(members: readonly number[], judges: readonly number[], isFinal = false): Candidate<Fit> | undefined {
    const { model, points, tolerance } = this;
    const { dimension } = model;
    const chosen = new Float64Array(dimension * members.length);
    for (let i = 0; i < chosen.length; i++)
      chosen[i] = points[dimension * members[Math.floor(i / dimension)] + (i % dimension)];
    let fit: Fit;
    try {
      fit = model.fit(chosen, isFinal);
    } catch (error) {
      if (error instanceof OrthantError) return undefined;
      throw error;
    }
    if ((model.radiusOf?.(fit) ?? 0) > this.maxRadius) return undefined;
    const distance = model.distanceTo(fit);
    const inliers: number[] = [];
    let cost = 0;
    for (const i of judges) {
      const at = dimension * i;
      const share = (distance(points[at], points[at + 1], dimension === 3 ? points[at + 2] : 0) / tolerance) ** 2;
      if (share <= 1) inliers.push(i);
      cost += Math.min(share, 1);
    }
    return { fit, inliers, cost };
  }

  refit(start: Candidate<Fit>, judges: readonly number[], isFinal = false): Candidate<Fit> {
    let best = start;
    for (let round = 0; round < MAX_REFITS; round++) {
      const next = this.attempt(best.inliers, judges, isFinal);
      if (!next || next.cost >= best.cost) break;
      best = next;
    }
    return best;
  }

  /** The nearest of the judges to one of them: from a thirty-second of them to a half. */
  neighborhood(judges: readonly number[], random: Random): number[] {
    const { points } = this;
    const { dimension, sampleSize } = this.model;
    const center = dimension * judges[random.integer(judges.length)];
    const squares = new Float64Array(judges.length);
    for (let i = 0; i < judges.length; i++) {
      for (let k = 0; k < dimension; k++) squares[i] += (points[dimension * judges[i] + k] - points[center + k]) ** 2;
    }
    const count = Math.max(2 * sampleSize, Math.floor(judges.length / 2 ** random.uniform(1, 5)));
    const reach = squares.slice().sort()[Math.min(count, judges.length) - 1];
    return judges.filter((_, i) => squares[i] <= reach);
  }
}

/** Moves `count` random members to the front, and gives them. */
function draw(pool: number[], count: number, random: Random): number[] {
  for (let i = 0; i < count; i++) {
    const other = i + random.integer(pool.length - i);
    [pool[i], pool[other]] = [pool[other], pool[i]];
  }
  return pool.slice(0, count);
}

/**
 * The shape that the most points lie on, among any number that do not, fitted to those by least squares. The same seed
 * gives the same result. Throws `InvalidValueError` if no sample of the points gives such a shape.
 *
 * @example
 * ```ts
 * import { fitConsensus } from "@orthant/geometry";
 *
 * const probed = [5, 0, 0, 5, 1, 1, -5, 0, 3, 4, 9, 7, 0, -5];
 * const { circle, inliers } = fitConsensus("circle", probed, { tolerance: 0.01 });
 * console.log(circle.radius.toFixed(3), inliers.join("")); // 5.000 1101101
 * ```
 * @category Fits
 */
export function fitConsensus<Shape extends keyof ConsensusShapes>(
  shape: Shape,
  points: Shape extends "line2" | "circle" ? PointList2 : PointList3,
  options: ConsensusOptions,
): ConsensusShapes[Shape] & Consensus {
  const operation = "fitConsensus";
  const models = consensusModels(operation);
  checkChoice(operation, "the shape", shape, Object.keys(models));
  const model: Model<ConsensusShapes[Shape]> = models[shape];
  const given = readOptions(operation, options, ["tolerance", "maxRadius", "maxTrials", "seed"]);
  const { tolerance, maxRadius = Infinity, maxTrials = 5000, seed = 0 } = given;
  if (!(typeof tolerance === "number" && tolerance > 0 && tolerance < Infinity)) {
    refuse(operation, "a finite tolerance above 0", tolerance);
  }
  checkNonNegative(operation, "maxRadius", maxRadius);
  if (maxRadius < Infinity && !model.radiusOf) refuse(operation, "maxRadius only for a shape with a radius", shape);
  if (!(Number.isInteger(maxTrials) && maxTrials > 0)) refuse(operation, "a positive integer as maxTrials", maxTrials);
  const flat = readFitInput(operation, points, model.dimension, model.sampleSize);
  const random = new Random(seed);
  const everyone = Array.from({ length: flat.length / model.dimension }, (_, i) => i);
  const judges = draw(everyone.slice(), Math.min(JUDGES, everyone.length), random);
  const search = new Search(model, flat, tolerance, maxRadius);

  let best: Candidate<ConsensusShapes[Shape]> | undefined;
  let [needed, bestRawCost] = [Infinity, judges.length];
  for (let trial = 0; trial < Math.min(maxTrials, needed); trial++) {
    const pool = trial % 2 === 0 ? judges : search.neighborhood(judges, random);
    const raw = search.attempt(draw(pool, model.sampleSize, random), judges);
    // A sample's shape is rough, so it is refitted if it comes near the best of the other rough ones.
    if (!raw || judges.length - raw.cost <= 0.9 * (judges.length - bestRawCost)) continue;
    bestRawCost = Math.min(bestRawCost, raw.cost);
    const candidate = search.refit(raw, judges);
    if (best && candidate.cost >= best.cost) continue;
    best = candidate;
    const cleanRate = (best.inliers.length / judges.length) ** model.sampleSize;
    needed = Math.max(FEWEST_TRIALS, (2 * Math.log(MISS_RATE)) / Math.log1p(-cleanRate));
  }
  const whole = best && search.attempt(best.inliers, everyone, true);
  if (!whole)
    throw new InvalidValueError(operation, `expected points of a ${shape}, got none that ${maxTrials} trials found`);
  const { fit, inliers: members } = search.refit(whole, everyone, true);
  const inliers = new Uint8Array(everyone.length);
  for (const i of members) inliers[i] = 1;
  return { ...fit, inliers, inlierCount: members.length, converged: needed <= maxTrials };
}
