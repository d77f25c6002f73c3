// What a registration needs to know of the thing that it lays points onto: a mesh, a cloud or a curve.
import type { Isometry3, Vector3 } from "@orthant/geometry";
import type { Random } from "@orthant/linalg-core";
import type { ScanProfile } from "./scan-profile.js";

export interface Target {
  /** With 2, everything lies in the plane z = 0, and so do all normals. */
  readonly dimension: 2 | 3;
  /** The length to which tolerances and cutoffs are scaled. */
  readonly extent: number;
  /** Distances below this are rounding. */
  readonly tolerance: number;
  /** Whether it is itself a scan: distances to it then jump as points move, and it may lack much of what they show. */
  readonly isSampled: boolean;
  /** Writes each point's distance, and the unit direction in which that grows. Beyond `reach` it may write Infinity. */
  match(points: Float64Array, reach: number, distances: Float64Array, normals: Float64Array): void;
  /** A sample of its own surface. */
  profile(): ScanProfile;
  /** The motion from the world to its principal axes. */
  principalFrame(): Isometry3;
  /** Rough poses from which some should lead to the right one, whatever part of it the scan shows. */
  suggestPoses(scan: ScanProfile, random: Random, onProgress: (share: number) => void): Isometry3[];
  /** A step across the wall that most of these points lie at, if that is thin. */
  acrossWall?(points: Float64Array): Vector3 | undefined;
}

export function distancesAt(target: Target, points: Float64Array, pose: Isometry3, reach: number): Float64Array {
  const distances = new Float64Array(points.length / 3);
  const moved = pose.transformPoints(points, new Float64Array(points.length));
  target.match(moved, reach, distances, new Float64Array(points.length));
  return distances;
}

/** Computes a value when it is first asked for. */
export function lazy<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
