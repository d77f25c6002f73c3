// The chordal mean: the rotation nearest to the mean of the matrices (Moakher, 2002). In space it equals the
// eigenvector mean of the quaternions (Markley and others, 2007), and so does not depend on their signs.
import { svd3 } from "@orthant/decomp";
import { InvalidValueError, Matrix3, ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { refuse } from "../support/checks.js";
import { readFlat } from "../support/flat.js";
import { Rotation2 } from "./rotation2.js";
import { Rotation3 } from "./rotation3.js";
import type { Rotation2Like, Rotation3Like } from "./types.js";
import { UnitQuaternion } from "./unit-quaternion.js";

/** Below this pull towards the mean, rounding errors would choose it. */
const LEAST_PULL = 1e-12;

/**
 * Options of the mean of rotations.
 * @category Rotations
 */
export interface MeanRotationOptions {
  /** One for each rotation, zero or more. By default all count alike. */
  readonly weights?: ArrayLike<number>;
}

/** The weights, scaled to a sum of 1. */
function readShares(operation: string, rotations: readonly unknown[], options?: MeanRotationOptions): Float64Array {
  if (!Array.isArray(rotations)) refuse(operation, "an array of rotations", rotations);
  if (rotations.length === 0) throw new ShapeError(operation, "expected at least one rotation, got 0");
  const { weights = new Float64Array(rotations.length).fill(1) } = readOptions(operation, options, ["weights"]);
  const given = Float64Array.from(readFlat(operation, weights, 1));
  if (given.length !== rotations.length)
    throw new ShapeError(operation, `expected ${rotations.length} weights, got ${given.length}`);
  for (const weight of given)
    if (!(weight >= 0 && weight < Infinity)) refuse(operation, "finite weights of 0 or more", weight);
  const greatest = given.reduce((a, b) => Math.max(a, b)) || refuse(operation, "a weight above 0", 0);
  const total = given.reduce((sum, weight) => sum + weight / greatest, 0);
  return given.map((weight) => weight / greatest / total);
}

function checkPull(operation: string, pull: number): void {
  if (pull <= LEAST_PULL)
    throw new InvalidValueError(
      operation,
      "expected rotations with one mean, got ones that cancel, as two a half turn apart do",
    );
}

/**
 * The mean of rotations in space: the one whose matrix has the least sum of squared distances to theirs. Throws
 * `InvalidValueError` where no single one has.
 *
 * @example
 * ```ts
 * import { meanRotation3, UnitQuaternion } from "@orthant/geometry";
 *
 * const readings = [0.9, 1, 1.1].map((yaw) => UnitQuaternion.fromEuler(0, 0, yaw));
 * console.log(meanRotation3(readings).toEuler().yaw.toFixed(3)); // 1.000
 * ```
 * @category Rotations
 */
export function meanRotation3(rotations: readonly Rotation3Like[], options?: MeanRotationOptions): UnitQuaternion {
  const operation = "meanRotation3";
  const mean = readShares(operation, rotations, options).reduce(
    (sum, share, i) => sum.add(UnitQuaternion.from(rotations[i]).toMatrix().scale(share)),
    Matrix3.zero(),
  );
  const { u, s, v } = svd3(mean);
  checkPull(operation, s.y + Math.sign(u.det() * v.det()) * s.z);
  return Rotation3.nearestTo(mean).toQuaternion();
}

/**
 * The circular mean of rotations or angles in the plane. Throws `InvalidValueError` where they cancel.
 * @category Rotations
 */
export function meanRotation2(rotations: readonly Rotation2Like[], options?: MeanRotationOptions): Rotation2 {
  const operation = "meanRotation2";
  let [cos, sin] = [0, 0];
  readShares(operation, rotations, options).forEach((share, i) => {
    const rotation = Rotation2.from(rotations[i]);
    cos += share * rotation.cos;
    sin += share * rotation.sin;
  });
  checkPull(operation, Math.hypot(cos, sin));
  return Rotation2.from({ cos, sin });
}
