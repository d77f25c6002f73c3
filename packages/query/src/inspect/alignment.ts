import type { Isometry3, Isometry3Like } from "@orthant/geometry";
import type { ProgressCallback } from "../types.js";

/**
 * Options of {@link alignPoints}.
 * @category Inspection
 */
export interface AlignOptions {
  /**
   * A guess at the transform; the default is the identity. `"search"` needs none, even for a scan of one side.
   * `"principalAxes"` is quicker, for points that cover most of the surface.
   */
  readonly initial?: Isometry3Like | "principalAxes" | "search";
  /** Of the search. Default 0. */
  readonly seed?: number;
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
  /** Is told the iterations so far and `maxIterations`. A search counts as 400 more, which come first. */
  readonly onProgress?: ProgressCallback;
}

/**
 * Why a pose cannot be relied on.
 *
 * - `"alternatives"`: another pose fits as well.
 * - `"freeMotions"`: the points can slide or turn on the surface.
 * - `"poorFit"`: too much of the scanned surface lies off the part.
 * - `"units"`: beside another doubt, the sizes suggest other units.
 * @category Inspection
 */
export type AlignmentDoubt = "alternatives" | "freeMotions" | "poorFit" | "units";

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
   * converge to a wrong fit, so see `ambiguous` too.
   */
  readonly converged: boolean;
  readonly iterations: number;
  /** For each point, 1 if it had a say in the fit and 0 if it is an outlier. */
  readonly inliers: Uint8Array;
  /** How many of the six motions the inliers leave undetermined, such as 3 on a plane. Those are not changed. */
  readonly freeMotions: number;
  /** True if the pose cannot be relied on, for the reasons in `doubts`. */
  readonly ambiguous: boolean;
  readonly doubts: readonly AlignmentDoubt[];
  /** Other transforms that fit as well, as on a symmetric part. Only `"search"` and `"principalAxes"` look for them. */
  readonly alternatives: readonly Isometry3[];
  /** With the doubt `"units"`, the factor that would bring the points to the mesh's size. Otherwise 1. */
  readonly unitScale: number;
}
