// Uniform rotations (Shoemake, 1992) and poses.
import { Random } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { Point2Like } from "../points/point2.js";
import type { Point3Like } from "../points/point3.js";
import { Rotation2 } from "../rotations/rotation2.js";
import { UnitQuaternion } from "../rotations/unit-quaternion.js";
import { checkFiniteXy, checkFiniteXyz, refuse } from "../support/checks.js";
import { Isometry2 } from "./isometry2.js";
import { Isometry3 } from "./isometry3.js";

/**
 * Options of a random pose.
 * @category Rigid motions
 */
export interface RandomPoseOptions<Point> {
  /** The box in which the origin falls. Default: from 0 to 1 along each axis. */
  readonly bounds?: { readonly min: Point; readonly max: Point };
}

function generatorOf(operation: string, source: Random | number): Random {
  if (typeof source === "number") return new Random(source);
  return typeof source?.uniform === "function" ? source : refuse(operation, "a seed or a Random", source);
}

function between(operation: string, random: Random, min: number, max: number): number {
  if (min > max) refuse(operation, "bounds with min ≤ max", min, max);
  const share = random.uniform();
  return Math.min(Math.max((1 - share) * min + share * max, min), max);
}

/**
 * A rotation in space, with every one as likely as any other. A seed always gives the same one; for a series, pass one
 * `Random` of `@orthant/linalg-core` again and again.
 *
 * @example
 * ```ts
 * import { randomRotation3 } from "@orthant/geometry";
 * import { Random } from "@orthant/linalg-core";
 *
 * const random = new Random(7);
 * const trials = Array.from({ length: 100 }, () => randomRotation3(random));
 * console.log(trials[0].equals(randomRotation3(7))); // true
 * ```
 * @category Rotations
 */
export function randomRotation3(source: Random | number): UnitQuaternion {
  const random = generatorOf("randomRotation3", source);
  const share = random.uniform();
  const [a, b] = [randomRotation2(random), randomRotation2(random)];
  const [r, s] = [Math.sqrt(1 - share), Math.sqrt(share)];
  return UnitQuaternion.fromXyzw(r * a.sin, r * a.cos, s * b.sin, s * b.cos);
}

/**
 * A uniform rotation in the plane, from a seed or a `Random`.
 * @category Rotations
 */
export function randomRotation2(source: Random | number): Rotation2 {
  return Rotation2.fromAngle(generatorOf("randomRotation2", source).uniform(-Math.PI, Math.PI));
}

/**
 * A pose in space with a uniform rotation and an origin that is uniform in a box, from a seed or a `Random`.
 * @category Rigid motions
 */
export function randomIsometry3(source: Random | number, options?: RandomPoseOptions<Point3Like>): Isometry3 {
  const operation = "randomIsometry3";
  const random = generatorOf(operation, source);
  const { bounds = { min: { x: 0, y: 0, z: 0 }, max: { x: 1, y: 1, z: 1 } } } = readOptions(operation, options, [
    "bounds",
  ]);
  for (const end of ["min", "max"] as const) checkFiniteXyz(operation, `bounds.${end}`, bounds?.[end]);
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) =>
    between(operation, random, bounds.min[axis], bounds.max[axis]),
  );
  return new Isometry3({ x, y, z }, randomRotation3(random));
}

/**
 * A pose in the plane with a uniform rotation and an origin that is uniform in a box, from a seed or a `Random`.
 * @category Rigid motions
 */
export function randomIsometry2(source: Random | number, options?: RandomPoseOptions<Point2Like>): Isometry2 {
  const operation = "randomIsometry2";
  const random = generatorOf(operation, source);
  const { bounds = { min: { x: 0, y: 0 }, max: { x: 1, y: 1 } } } = readOptions(operation, options, ["bounds"]);
  for (const end of ["min", "max"] as const) checkFiniteXy(operation, `bounds.${end}`, bounds?.[end]);
  const [x, y] = (["x", "y"] as const).map((axis) => between(operation, random, bounds.min[axis], bounds.max[axis]));
  return new Isometry2({ x, y }, randomRotation2(random));
}
