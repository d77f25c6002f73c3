// The best rotation is the one nearest to the pairs' cross-covariance (Kabsch, 1976; Umeyama, 1991).
import { ShapeError } from "@orthant/linalg-core";
import { Isometry2 } from "../motions/isometry2.js";
import { Isometry3 } from "../motions/isometry3.js";
import { Point2, type PointList2 } from "../points/point2.js";
import { Point3, type PointList3 } from "../points/point3.js";
import { Rotation2 } from "../rotations/rotation2.js";
import { Rotation3 } from "../rotations/rotation3.js";
import { type Cloud, type FitOptions, readCloud, readFitInput } from "./cloud.js";

/**
 * The result of {@link fitIsometry2} or {@link fitIsometry3}.
 * @category Fits
 */
export interface RigidFit<Motion> {
  /** Takes each point of `from` near its partner in `to`. */
  readonly transform: Motion;
  /** The weighted root mean square of the distances that remain. */
  readonly rms: number;
}

function readPairs(
  operation: string,
  from: PointList2 | PointList3,
  to: PointList2 | PointList3,
  dimension: number,
  options: FitOptions | undefined,
): [Cloud, Cloud] {
  const source = readFitInput(operation, from, dimension, 1);
  const target = readFitInput(operation, to, dimension, 1);
  if (source.length !== target.length) {
    const got = `${source.length / dimension} and ${target.length / dimension}`;
    throw new ShapeError(operation, `expected equally many points on both sides, got ${got}`);
  }
  return [readCloud(operation, source, dimension, 1, options), readCloud(operation, target, dimension, 1, options)];
}

function crossCovariance({ dimension, offsets, shares }: Cloud, target: Cloud): Float64Array[] {
  const rows = Array.from({ length: dimension }, () => new Float64Array(dimension));
  for (let i = 0; i < shares.length; i++) {
    for (let row = 0; row < dimension; row++) {
      const weighted = shares[i] * target.offsets[i * dimension + row];
      for (let column = 0; column < dimension; column++)
        rows[row][column] += weighted * offsets[i * dimension + column];
    }
  }
  return rows;
}

/** Summed pair by pair: the closed form from the singular values cancels to half its digits on a good fit. */
function remainingRms(rotated: Float64Array, source: Cloud, target: Cloud): number {
  const { dimension, shares } = source;
  const scale = Math.max(source.scale, target.scale);
  const sourceFactor = source.scale / scale;
  const targetFactor = target.scale / scale;
  let meanSquare = 0;
  for (let i = 0; i < shares.length; i++) {
    for (let k = i * dimension; k < (i + 1) * dimension; k++) {
      meanSquare += shares[i] * (rotated[k] * sourceFactor - target.offsets[k] * targetFactor) ** 2;
    }
  }
  return Math.sqrt(meanSquare) * scale;
}

/**
 * The rigid motion, never a reflection, with the least sum of squared distances between pairs of points. Where
 * several are equally good, as for collinear points, it is one of them.
 *
 * @example
 * ```ts
 * import { fitIsometry3 } from "@orthant/geometry";
 *
 * const drawn = [0, 0, 0, 1, 0, 0, 0, 1, 0];
 * const probed = [5, 0, 0, 5, 1, 0, 4, 0, 0];
 * const { transform } = fitIsometry3(drawn, probed);
 * console.log(transform.rotation.toEuler().yaw.toFixed(4)); // 1.5708
 * ```
 * @category Fits
 */
export function fitIsometry3(from: PointList3, to: PointList3, options?: FitOptions): RigidFit<Isometry3> {
  const [source, target] = readPairs("fitIsometry3", from, to, 3, options);
  const rotation = Rotation3.nearestTo(crossCovariance(source, target)).toQuaternion();
  const translation = Point3.fromArray(target.center).sub(rotation.transformPoint(Point3.fromArray(source.center)));
  const rms = remainingRms(rotation.transformVectors(source.offsets), source, target);
  return { transform: new Isometry3(translation, rotation), rms };
}

/**
 * As {@link fitIsometry3}, in the plane.
 * @category Fits
 */
export function fitIsometry2(from: PointList2, to: PointList2, options?: FitOptions): RigidFit<Isometry2> {
  const [source, target] = readPairs("fitIsometry2", from, to, 2, options);
  const rotation = Rotation2.nearestTo(crossCovariance(source, target));
  const translation = Point2.fromArray(target.center).sub(rotation.transformPoint(Point2.fromArray(source.center)));
  const rms = remainingRms(rotation.transformVectors(source.offsets), source, target);
  return { transform: new Isometry2(translation, rotation), rms };
}
