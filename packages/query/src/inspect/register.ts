// The one course of every alignment: find a start, refine it from coarse to fine, and judge the outcome.
import { Isometry3, Point3, SvdBasis3 } from "@orthant/geometry";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkCallback, checkCount, checkReach, checkSize, readPose, refuse } from "../check.js";
import { identityFrame } from "../convex/frame.js";
import type { Alignment, AlignmentDoubt, AlignOptions } from "./alignment.js";
import { holdContest, type Winners } from "./contest.js";
import { Icp, type IcpSettings, TUKEY_THRESHOLD } from "./icp.js";
import { principalStarts } from "./principal-starts.js";
import { diameterOf, profileScan, type ScanProfile, thinned } from "./scan-profile.js";
import { distancesAt, lazy, type Target } from "./target.js";
import { tryOtherSides } from "./thin-walls.js";
import { unitScaleOf } from "./units.js";

/** A cloud of more than twice this many points is first aligned by a sample, and a huge one by ever larger samples. */
const COARSE_POINTS = 4000;
const LEVEL_RATIO = 8;
/** What a search counts as in reports of progress, and the share of that which finds its starts. */
const SEARCH_STEPS = 400;
const SUGGESTING = 0.3;
/** A point is off the part beyond this fraction of the scan's diameter, and beyond this many times its noise. */
const OFF_PER_DIAMETER = 0.005;
const OFF_PER_NOISE = 4;
/** The greatest share of the scanned surface that is off in a good fit. */
const MOST_OFF = { usually: 0.05, onSample: 0.5, ofWrongAxes: 0.005 };
/** Principal axes mean little if the centroids are more than this fraction of the target's extent apart. */
const SAME_CENTROID = 0.03;

function refine(
  target: Target,
  cloud: Float64Array,
  start: Isometry3,
  cutoff: number | undefined,
  settings: IcpSettings,
): Icp {
  const { maxIterations, tolerance } = settings;
  const count = cloud.length / 3;
  const isLarge = count > 2 * COARSE_POINTS;
  const rough = { ...settings, maxIterations: Math.floor(0.7 * maxIterations), tolerance: 1000 * tolerance };
  const first = isLarge
    ? new Icp(target, thinned(cloud, COARSE_POINTS), start, rough).run(cutoff)
    : new Icp(target, cloud, start, { ...rough, tolerance }).run(cutoff);
  let fit = (first.iterations > 0 && tryOtherSides(target, cloud, first, rough)) || first;
  if (!isLarge && fit === first && first.converged) return fit;
  // A sample that leaves a motion free may have missed the features that hold it, so those get a fresh chance.
  const isHeld = first.converged && first.freeMotions === (target.dimension === 2 ? 3 : 0);
  let next = first.iterations === 0 || (isLarge && fit === first && !isHeld) ? cutoff : fit.cutoff;
  let left = maxIterations - first.iterations;
  for (let size = LEVEL_RATIO * COARSE_POINTS; isHeld && LEVEL_RATIO * size < count && left > 4; size *= LEVEL_RATIO) {
    fit = new Icp(target, thinned(cloud, size), fit.pose, { ...rough, maxIterations: left >> 1 }).run(next);
    [next, left] = [fit.cutoff, left - fit.iterations];
  }
  return new Icp(target, cloud, fit.pose, { ...settings, maxIterations: left }).run(next);
}

function summarize({ distances, cutoff }: Icp): Pick<Alignment, "inliers" | "rms"> {
  const inliers = new Uint8Array(distances.length);
  let count = 0;
  let squares = 0;
  for (let i = 0; i < distances.length; i++) {
    if (distances[i] > cutoff) continue;
    inliers[i] = 1;
    count++;
    squares += distances[i] * distances[i];
  }
  return { inliers, rms: count > 0 ? Math.sqrt(squares / count) : Infinity };
}

/** A wrong pose often lays the large flats of a part onto each other, with a fine `rms`, and casts the rest out. */
function isPoorFit(target: Target, cloud: Float64Array, fit: Icp, scan: () => ScanProfile, mostOff: number): boolean {
  const shareBeyond = (distances: Float64Array, limit: number): number => {
    let count = 0;
    for (let i = 0; i < distances.length; i++) count += +(distances[i] > limit);
    return count / distances.length;
  };
  // Most fits are plainly good, which spares telling strays from surface.
  const sample = thinned(cloud, 200);
  const plainly = OFF_PER_DIAMETER * Math.min(target.extent, diameterOf(sample));
  if (shareBeyond(fit.distances, plainly) <= mostOff) return false;
  const { points, noise, diameter } = scan();
  const limit = Math.max(
    OFF_PER_DIAMETER * Math.min(diameter, 2 * target.extent),
    OFF_PER_NOISE * Math.hypot(noise, target.isSampled ? target.profile().noise : 0),
  );
  // Noise of the part's own size is that of a scan in other units, or of too few points to show a surface.
  const bounded = Math.min(limit, 10 * OFF_PER_DIAMETER * target.extent);
  return shareBeyond(distancesAt(target, points, fit.pose, bounded), bounded) > mostOff;
}

export function register(
  operation: string,
  target: Target,
  cloud: Float64Array,
  options: AlignOptions | undefined,
): Alignment {
  if (cloud.length === 0) throw new InvalidValueError(operation, "expected points, got none");
  const given = readOptions(operation, options, [
    "initial",
    "seed",
    "maxIterations",
    "tolerance",
    "maxDistance",
    "outlierThreshold",
    "onProgress",
  ]);
  const { initial = Isometry3.identity(), seed = 0, tolerance = 1e-8, outlierThreshold = TUKEY_THRESHOLD } = given;
  if (!(typeof outlierThreshold === "number" && outlierThreshold >= 1))
    refuse(operation, "outlierThreshold to be 1 or more", outlierThreshold);
  if (typeof initial !== "string") readPose(operation, "initial", initial, identityFrame());
  else if (initial !== "principalAxes" && initial !== "search")
    refuse(operation, 'initial to be a pose, "search" or "principalAxes"', initial);
  if (!Number.isSafeInteger(seed)) refuse(operation, "seed to be an integer", seed);
  const onProgress = checkCallback(operation, "onProgress", given.onProgress);
  const maxIterations = checkCount(operation, "maxIterations", given.maxIterations, 100);
  const searchSteps = initial === "search" ? SEARCH_STEPS : 0;
  let done = 0;
  const report = (steps: number): void => {
    if (Math.floor(steps) <= done) return;
    done = Math.floor(steps);
    onProgress?.(done, searchSteps + maxIterations);
  };
  let iterations = 0;
  const settings: IcpSettings = {
    maxIterations,
    tolerance: checkSize(operation, "tolerance", tolerance) * target.extent + target.tolerance,
    maxDistance: checkReach(operation, "maxDistance", given.maxDistance, Infinity),
    outlierThreshold,
    onIteration: () => report(searchSteps + ++iterations),
  };

  const random = new Random(seed);
  const scan = lazy(() => profileScan(cloud, target.dimension, random));
  const scanFrame = lazy(() => SvdBasis3.fromPoints(scan().points).toIsometry());
  const findStart = (): Winners => {
    const starts = [Isometry3.identity(), ...principalStarts(target.principalFrame(), scanFrame(), target.dimension)];
    if (initial === "search") {
      starts.push(...target.suggestPoses(scan(), random, (share) => report(searchSteps * SUGGESTING * share)));
    }
    return holdContest(target, cloud, scan(), starts, settings, (share) =>
      report(searchSteps * (SUGGESTING + (1 - SUGGESTING) * share)),
    );
  };
  const start =
    typeof initial === "string" ? findStart() : { pose: Isometry3.from(initial), cutoff: undefined, rivals: [] };
  const fit = refine(target, cloud, start.pose, start.cutoff, settings);

  const centroidOf = (frame: Isometry3): Point3 => frame.inverseTransformPoint(Point3.origin());
  const hasWrongAxes =
    initial === "principalAxes" &&
    fit.pose.transformPoint(centroidOf(scanFrame())).distanceTo(centroidOf(target.principalFrame())) >
      SAME_CENTROID * target.extent;
  const mostOff = hasWrongAxes ? MOST_OFF.ofWrongAxes : target.isSampled ? MOST_OFF.onSample : MOST_OFF.usually;
  const freeMotions = fit.freeMotions - (target.dimension === 2 ? 3 : 0);
  const doubts: AlignmentDoubt[] = [];
  if (start.rivals.length > 0) doubts.push("alternatives");
  if (freeMotions > 0) doubts.push("freeMotions");
  if (isPoorFit(target, cloud, fit, scan, mostOff)) doubts.push("poorFit");
  const unitScale = doubts.length > 0 ? unitScaleOf(scan().diameter, target.profile().diameter) : 1;
  if (unitScale !== 1) doubts.push("units");
  report(searchSteps + maxIterations);
  return {
    transform: fit.pose,
    ...summarize(fit),
    converged: fit.converged,
    iterations,
    freeMotions,
    ambiguous: doubts.length > 0,
    doubts,
    alternatives: start.rivals,
    unitScale,
  };
}
