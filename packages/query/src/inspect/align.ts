import { Isometry3, type Isometry3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkCallback, checkCount, checkFlat, checkReach, checkSize, readPose, refuse } from "../check.js";
import { identityFrame } from "../convex/frame.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { surfaceExtent } from "../mesh/surface.js";
import type { TriMesh } from "../shapes/tri-mesh.js";
import type { ProgressCallback } from "../types.js";
import { nominalMeshOf } from "./deviation.js";
import { Icp, type IcpSettings, thinned } from "./icp.js";
import { principalStarts } from "./principal-starts.js";
import { tryOtherSides } from "./thin-walls.js";

/**
 * Options of {@link alignPoints}.
 * @category Inspection
 */
export interface AlignOptions {
  /**
   * A guess at the transform; the default is the identity. `"principalAxes"` finds one from any pose, for points that
   * cover most of the surface.
   */
  readonly initial?: Isometry3Like | "principalAxes";
  /** Default 100. */
  readonly maxIterations?: number;
  /** It has converged when a step moves the points by less than this fraction of the mesh's size. Default 1e-8. */
  readonly tolerance?: number;
  /** Points farther than this from the surface are always outliers. Default Infinity. */
  readonly maxDistance?: number;
  /**
   * Points lose weight with distance, and have none at this many standard deviations, as estimated from the median.
   * The default is 4.685. Infinity gives plain least squares.
   */
  readonly outlierThreshold?: number;
  /** Is told the iterations so far and `maxIterations`. */
  readonly onProgress?: ProgressCallback;
}

/**
 * The outcome of {@link alignPoints}.
 * @category Inspection
 */
export interface Alignment {
  /** Takes the points onto the mesh. */
  readonly transform: Isometry3;
  /** The root mean square distance of the inliers after the transform; Infinity if there are none. */
  readonly rms: number;
  /**
   * True if the steps died away. It is false if the iterations ran out or no point was within reach. A poor start can
   * converge to a wrong fit, which shows as an `rms` above the scanner's noise, or as too few `inliers`.
   */
  readonly converged: boolean;
  readonly iterations: number;
  /** For each point, 1 if it had a say in the fit and 0 if it is an outlier. */
  readonly inliers: Uint8Array;
  /** How many of the six motions the inliers leave undetermined, such as 3 on a plane. Those are not changed. */
  readonly freeMotions: number;
}

/** Keeps 95% of the efficiency of least squares on normal noise. */
const TUKEY_THRESHOLD = 4.685;
/** A larger cloud is first aligned by a sample of this many points. */
const COARSE_POINTS = 4000;
const TRIAL_POINTS = 200;
const TRIAL_ITERATIONS = 15;
const CAP_PER_MEDIAN = 6;
const LEAST_CAP = 1e-3;

function bestPrincipalStart(mesh: IndexedMesh, points: Float64Array, settings: IcpSettings): Isometry3 {
  const trial = { ...settings, maxIterations: TRIAL_ITERATIONS, maxDistance: Infinity, onIteration: undefined };
  const few = thinned(points, TRIAL_POINTS);
  const judges = thinned(points, 10 * TRIAL_POINTS);
  const starts = [Isometry3.identity(), ...principalStarts(mesh, thinned(points, 5 * COARSE_POINTS))];
  const poses = starts.map((start) => new Icp(mesh, few, start, trial).run().pose);
  const distances = poses.map((pose) => new Icp(mesh, judges, pose, trial).distances.sort());
  // With distances capped, strays cost every start the same, while a small feature that breaks a symmetry still tells.
  const bestMedian = Math.min(...distances.map((sorted) => sorted[sorted.length >> 1]));
  const cap = Math.max(CAP_PER_MEDIAN * bestMedian, LEAST_CAP * surfaceExtent(mesh));
  const misfits = distances.map((sorted) => sorted.reduce((sum, distance) => sum + Math.min(distance, cap), 0));
  return poses[misfits.indexOf(Math.min(...misfits))];
}

function summarize({ pose, distances, cutoff, converged, freeMotions }: Icp, iterations: number): Alignment {
  const inliers = new Uint8Array(distances.length);
  let count = 0;
  let squares = 0;
  for (let i = 0; i < distances.length; i++) {
    if (distances[i] > cutoff) continue;
    inliers[i] = 1;
    count++;
    squares += distances[i] * distances[i];
  }
  const rms = count > 0 ? Math.sqrt(squares / count) : Infinity;
  return { transform: pose, rms, converged, iterations, inliers, freeMotions };
}

/**
 * The rigid motion that best lays a flat list of points onto a mesh, by point-to-plane ICP. Fewer than half of the
 * points may be outliers. The result is the same on every run.
 *
 * @example
 * ```ts
 * import { Isometry3, Mesh, samplePoissonDisk } from "@orthant/geometry";
 * import { alignPoints, TriMesh } from "@orthant/query";
 *
 * const part = new Mesh([0, 0, 0, 3, 0, 0, 0, 2, 0, 0, 0, 1], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * const scan = Isometry3.fromTranslation(0.1, 0, 0).transformPoints(samplePoissonDisk(part, 0.1).points);
 * const { transform, converged } = alignPoints(new TriMesh(part), scan);
 * console.log(converged, transform.translation.x.toFixed(6)); // true -0.100000
 * ```
 * @category Inspection
 */
export function alignPoints(triMesh: TriMesh, points: ArrayLike<number>, options?: AlignOptions): Alignment {
  const operation = "alignPoints";
  const mesh = nominalMeshOf(operation, triMesh);
  const cloud = checkFlat(operation, "points", points);
  if (cloud.length === 0) throw new InvalidValueError(operation, "expected points, got none");
  const given = readOptions(operation, options, [
    "initial",
    "maxIterations",
    "tolerance",
    "maxDistance",
    "outlierThreshold",
    "onProgress",
  ]);
  const { initial = Isometry3.identity(), tolerance = 1e-8, outlierThreshold = TUKEY_THRESHOLD } = given;
  if (!(typeof outlierThreshold === "number" && outlierThreshold >= 1))
    refuse(operation, "outlierThreshold to be 1 or more", outlierThreshold);
  if (typeof initial !== "string") readPose(operation, "initial", initial, identityFrame());
  else if (initial !== "principalAxes") refuse(operation, 'initial to be an Isometry3 or "principalAxes"', initial);
  const onProgress = checkCallback(operation, "onProgress", given.onProgress);
  const maxIterations = checkCount(operation, "maxIterations", given.maxIterations, 100);
  let iterations = 0;
  const settings: IcpSettings = {
    maxIterations,
    tolerance: checkSize(operation, "tolerance", tolerance) * surfaceExtent(mesh) + mesh.projector.tolerance,
    maxDistance: checkReach(operation, "maxDistance", given.maxDistance, Infinity),
    outlierThreshold,
    onIteration: () => {
      iterations++;
      onProgress?.(iterations, maxIterations);
    },
  };
  const start = initial === "principalAxes" ? bestPrincipalStart(mesh, cloud, settings) : Isometry3.from(initial);
  const rough = { ...settings, maxIterations: Math.floor(0.7 * maxIterations), tolerance: 1000 * settings.tolerance };
  const isLarge = cloud.length > 6 * COARSE_POINTS;
  const first = isLarge
    ? new Icp(mesh, thinned(cloud, COARSE_POINTS), start, rough).run()
    : new Icp(mesh, cloud, start, { ...rough, tolerance: settings.tolerance }).run();
  const best = (first.iterations > 0 && tryOtherSides(triMesh, mesh, cloud, first, rough)) || first;
  let fit = best;
  if (isLarge || best !== first || !first.converged) {
    // A sample that leaves a motion free may have missed the features that hold it, so those get a fresh chance.
    const isFresh =
      first.iterations === 0 || (isLarge && best === first && !(first.converged && first.freeMotions === 0));
    const rest = { ...settings, maxIterations: maxIterations - iterations };
    fit = new Icp(mesh, cloud, best.pose, rest).run(isFresh ? undefined : best.cutoff);
  }
  if (iterations < maxIterations) onProgress?.(maxIterations, maxIterations);
  return summarize(fit, iterations);
}
