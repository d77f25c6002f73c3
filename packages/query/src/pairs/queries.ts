// The questions about two placed shapes.

import type { Isometry3Like, Point3, UnitVector3, Vector3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkFlag, checkReach, checkSize, checkXyz, readPose } from "../check.js";
import { directionAt, pointAt } from "../results.js";
import { bodyOf } from "../shapes/body-of.js";
import type { Shape } from "../shapes/shape.js";
import { type ClosestPoints, WithinMargin, WithoutPoints } from "./closest-points.js";
import { Search } from "./search.js";

/**
 * Where two shapes are closest, or overlap most deeply: `point2 = point1 + normal × distance`.
 * @category Pair queries
 */
export interface Contact {
  readonly point1: Point3;
  readonly point2: Point3;
  /** From shape 1 toward shape 2. */
  readonly normal: UnitVector3;
  /** Negative when the shapes overlap. */
  readonly distance: number;
}

/**
 * The first contact of two moving shapes. The points are where they are at that time.
 * @category Pair queries
 */
export interface Impact extends Contact {
  /** Zero for shapes that start in contact. `distance` then tells how deeply. */
  readonly time: number;
}

/**
 * Options of {@link castShapes}.
 * @category Pair queries
 */
export interface CastShapesOptions {
  /** Default Infinity. */
  readonly maxTime?: number;
  /** Stop when the shapes are this far apart. Default 0. */
  readonly clearance?: number;
  /** Pass over a contact at time 0 that the motion does not deepen, so that a shape can slide or lift off. */
  readonly ignoreReceding?: boolean;
}

function openSearch(
  operation: string,
  pose1: Isometry3Like,
  shape1: Shape,
  pose2: Isometry3Like,
  shape2: Shape,
): Search {
  const search = Search.take();
  readPose(operation, "pose1", pose1, search.frame1);
  const body1 = bodyOf(operation, "shape1", shape1);
  readPose(operation, "pose2", pose2, search.frame2);
  search.open(body1, bodyOf(operation, "shape2", shape2));
  return search;
}

function refuseEndless(operation: string): never {
  throw new InvalidValueError(operation, "expected an overlap with a depth, got half-spaces that overlap without end");
}

/**
 * Whether two shapes overlap or touch. They touch when their gap is within 1e-12 of their sizes, or within the rounding
 * of their positions.
 * @category Pair queries
 */
export function intersects(pose1: Isometry3Like, shape1: Shape, pose2: Isometry3Like, shape2: Shape): boolean {
  return openSearch("intersects", pose1, shape1, pose2, shape2).measure(0, 0);
}

/**
 * The least distance between two shapes: 0 if they intersect, and Infinity if one is empty.
 *
 * @example
 * ```ts
 * import { Isometry3, Vector3 } from "@orthant/geometry";
 * import { Ball, Cuboid, distance } from "@orthant/query";
 *
 * const cube = new Cuboid(new Vector3(1, 1, 1));
 * console.log(distance(Isometry3.identity(), cube, Isometry3.fromTranslation(4, 5, 0), new Ball(1))); // 4
 * ```
 * @category Pair queries
 */
export function distance(pose1: Isometry3Like, shape1: Shape, pose2: Isometry3Like, shape2: Shape): number {
  const search = openSearch("distance", pose1, shape1, pose2, shape2);
  return search.measure(Infinity, 0) ? Math.max(search.probe.value, 0) : Infinity;
}

/**
 * The closest points of two shapes that are apart by no more than `maxDistance`.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { Ball, closestPoints } from "@orthant/query";
 *
 * const result = closestPoints(Isometry3.identity(), new Ball(2), Isometry3.fromTranslation(0, 7, 0), new Ball(3), 4);
 * if (result.kind === "withinMargin") console.log(result.point1.y, result.point2.y); // 2 4
 * ```
 * @category Pair queries
 */
export function closestPoints(
  pose1: Isometry3Like,
  shape1: Shape,
  pose2: Isometry3Like,
  shape2: Shape,
  maxDistance = Infinity,
): ClosestPoints {
  checkReach("closestPoints", "maxDistance", maxDistance);
  const search = openSearch("closestPoints", pose1, shape1, pose2, shape2);
  if (!search.measure(maxDistance, 0)) return new WithoutPoints("disjoint");
  const { value, witness } = search.probe;
  return value <= 0 ? new WithoutPoints("intersecting") : new WithinMargin(pointAt(witness, 0), pointAt(witness, 3));
}

/**
 * The contact of two shapes, or `undefined` if they are farther apart than `prediction`. Moving shape 2 by
 * `−distance` along the normal leaves convex shapes touching, and no shorter move does. For a mesh or a compound it is
 * the deepest contact with one triangle or part. Half-spaces that overlap without end throw `InvalidValueError`.
 *
 * @example
 * ```ts
 * import { Isometry3, Vector3 } from "@orthant/geometry";
 * import { Capsule, contact, HalfSpace } from "@orthant/query";
 *
 * const ground = new HalfSpace(new Vector3(0, 1, 0));
 * const found = contact(Isometry3.identity(), ground, Isometry3.fromTranslation(0, 1, 0), new Capsule(1, 0.25));
 * console.log(found?.distance, found?.normal.y); // -0.25 1
 * ```
 * @category Pair queries
 */
export function contact(
  pose1: Isometry3Like,
  shape1: Shape,
  pose2: Isometry3Like,
  shape2: Shape,
  prediction = 0,
): Contact | undefined {
  checkReach("contact", "prediction", prediction);
  const search = openSearch("contact", pose1, shape1, pose2, shape2);
  if (!search.measure(prediction, -Infinity)) return undefined;
  const { value, witness } = search.probe;
  if (value === -Infinity) refuseEndless("contact");
  return { point1: pointAt(witness, 0), point2: pointAt(witness, 3), normal: directionAt(witness, 6), distance: value };
}

/**
 * When two shapes that move at constant velocities, without turning, first touch; `undefined` if they never do.
 * However fast or thin they are, they cannot pass through each other unnoticed.
 *
 * @example
 * ```ts
 * import { Isometry3, Vector3 } from "@orthant/geometry";
 * import { Ball, Cuboid, castShapes } from "@orthant/query";
 *
 * const wall = new Cuboid(new Vector3(0, 5, 5));
 * const [still, fast] = [new Vector3(0, 0, 0), new Vector3(-400, 0, 0)];
 * const impact = castShapes(Isometry3.identity(), still, wall, Isometry3.fromTranslation(101, 0, 0), fast, new Ball(1));
 * console.log(impact?.time); // 0.25
 * ```
 * @category Pair queries
 */
export function castShapes(
  pose1: Isometry3Like,
  velocity1: Vector3Like,
  shape1: Shape,
  pose2: Isometry3Like,
  velocity2: Vector3Like,
  shape2: Shape,
  options?: CastShapesOptions,
): Impact | undefined {
  const operation = "castShapes";
  const {
    maxTime,
    clearance = 0,
    ignoreReceding,
  } = readOptions(operation, options, ["maxTime", "clearance", "ignoreReceding"]);
  const limit = checkReach(operation, "maxTime", maxTime, Infinity);
  checkSize(operation, "clearance", clearance);
  const ignores = checkFlag(operation, "ignoreReceding", ignoreReceding, false);
  const first = checkXyz(operation, "velocity1", velocity1);
  const second = checkXyz(operation, "velocity2", velocity2);
  const search = openSearch(operation, pose1, shape1, pose2, shape2);
  for (let k = 0; k < 3; k++) search.velocity[k] = second[k] - first[k];
  if (!search.cast(limit, clearance, ignores)) return undefined;
  const { value: time, witness, gap, touch } = search.probe;
  if (gap === -Infinity) refuseEndless(operation);
  for (let k = 0; k < 3; k++) {
    witness[k] += time * first[k];
    witness[3 + k] += time * second[k];
  }
  const distance = time > 0 || Math.abs(gap - clearance) <= touch ? clearance : gap;
  return { time, point1: pointAt(witness, 0), point2: pointAt(witness, 3), normal: directionAt(witness, 6), distance };
}
