// The questions about two shapes that stand still.
import type { Isometry3Like, Point3, UnitVector3 } from "@orthant/geometry";
import { refuseOptions } from "@orthant/linalg-core/support";
import { checkReach } from "../check.js";
import { findDeepest } from "../manifolds/collector.js";
import { WithoutPoints } from "../outcomes.js";
import { directionAt, nameAt, pointAt } from "../results.js";
import type { Shape } from "../shapes/shape.js";
import type { ContactFeatures } from "../types.js";
import { type ClosestPoints, WithinMargin } from "./closest-points.js";
import { openSearch, refuseEndless } from "./open.js";

/**
 * Where two shapes are closest, or overlap most deeply: `point2 = point1 + normal × distance`.
 * @category Pair queries
 */
export interface Contact extends ContactFeatures {
  readonly point1: Point3;
  readonly point2: Point3;
  /** From shape 1 toward shape 2. */
  readonly normal: UnitVector3;
  /** Negative when the shapes overlap. */
  readonly distance: number;
}

/**
 * Whether two shapes overlap or touch. They touch when their gap is within 1e-12 of their sizes, or within the rounding
 * of their positions.
 * @category Pair queries
 */
export function intersects(pose1: Isometry3Like, shape1: Shape, pose2: Isometry3Like, shape2: Shape): boolean {
  refuseOptions("intersects", arguments[4]);
  const search = openSearch("intersects", pose1, shape1, pose2, shape2);
  search.measure(0, 0);
  return search.finish().found;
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
  refuseOptions("distance", arguments[4]);
  const search = openSearch("distance", pose1, shape1, pose2, shape2);
  search.measure(Infinity, 0);
  const { found, gap } = search.finish();
  return found ? Math.max(gap, 0) : Infinity;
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
  search.measure(maxDistance, 0);
  const { found, gap, numbers } = search.finish();
  if (!found) return new WithoutPoints("disjoint");
  return gap <= 0 ? new WithoutPoints("intersecting") : new WithinMargin(pointAt(numbers, 0), pointAt(numbers, 3));
}

/**
 * The contact of two shapes, or `undefined` if they are farther apart than `prediction`. Moving shape 2 by
 * `−distance` along the normal leaves convex shapes touching, and no shorter move does. For a mesh or a compound it is
 * the deepest contact with one triangle or part, and an edge inside a mesh gives no normal of its own. Half-spaces
 * that overlap without end throw `InvalidValueError`.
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
  findDeepest(search, prediction);
  const { found, gap, numbers, names } = search.finish();
  if (!found) return undefined;
  if (gap === -Infinity) refuseEndless("contact");
  return {
    point1: pointAt(numbers, 0),
    point2: pointAt(numbers, 3),
    normal: directionAt(numbers, 6),
    distance: gap,
    face1: nameAt(names, 0),
    face2: nameAt(names, 1),
    part1: nameAt(names, 2),
    part2: nameAt(names, 3),
  };
}
