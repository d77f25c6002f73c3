// The questions about two placed shapes of the plane.
import { Isometry2, type Isometry2Like, Point2, type Point2Like } from "@orthant/geometry";
import { InvalidValueError, UnitVector2, type Vector2Like } from "@orthant/linalg-core";
import { readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { checkTurn } from "../casts/advance.js";
import { CAST_OPTIONS, checkCastSettings, checkCoordinate, checkReach } from "../check.js";
import { PointPair, WithoutPoints } from "../outcomes.js";
import { GRAZING } from "../pairs/sweep.js";
import { nameAt } from "../results.js";
import type { Body } from "./body.js";
import { Cast, Motion } from "./cast.js";
import { Collector, findDeepest } from "./collector.js";
import { type Frame, readPose, readXy, type Xy } from "./frame.js";
import { Search, type Witness } from "./search.js";
import { bodyOf, type Shape } from "./shape.js";
import type { CastShapesOptions, ClosestPoints, Contact, ContactManifold, Impact } from "./types.js";

class WithinMargin extends PointPair<Point2> {
  flip(): WithinMargin {
    return new WithinMargin(this.point2, this.point1);
  }

  transform(pose1: Isometry2Like, pose2: Isometry2Like = pose1): WithinMargin {
    return new WithinMargin(
      Isometry2.from(pose1).transformPoint(this.point1),
      Isometry2.from(pose2).transformPoint(this.point2),
    );
  }
}

function openSearch(
  operation: string,
  pose1: Isometry2Like,
  shape1: Shape,
  pose2: Isometry2Like,
  shape2: Shape,
): Search {
  return new Search(
    readPose(operation, "pose1", pose1),
    bodyOf(operation, "shape1", shape1),
    readPose(operation, "pose2", pose2),
    bodyOf(operation, "shape2", shape2),
  );
}

function refuseEndless(operation: string): never {
  throw new InvalidValueError(operation, "expected an overlap with a depth, got half-planes that overlap without end");
}

function gapOf({ touch }: Search, { distance }: Witness): number {
  return Math.abs(distance) <= touch ? 0 : distance;
}

/** @param origin Of the space of the search, in the world. */
function toContact({ x, y, normalX, normalY, names }: Witness, distance: number, origin: Xy): Contact {
  return {
    point1: new Point2(x + origin.x + 0, y + origin.y + 0),
    point2: new Point2(x + distance * normalX + origin.x + 0, y + distance * normalY + origin.y + 0),
    normal: new UnitVector2(normalX + 0, normalY + 0),
    distance,
    edge1: nameAt(names, 0),
    edge2: nameAt(names, 1),
    part1: nameAt(names, 2),
    part2: nameAt(names, 3),
  };
}

/**
 * Whether two shapes overlap or touch. They touch when their gap is within 1e-12 of their sizes, or within the rounding
 * of their positions.
 * @category The plane
 */
export function intersects(pose1: Isometry2Like, shape1: Shape, pose2: Isometry2Like, shape2: Shape): boolean {
  refuseOptions("intersects", arguments[4]);
  return openSearch("intersects", pose1, shape1, pose2, shape2).measure(0, 0) !== undefined;
}

/**
 * The least distance between two shapes: 0 if they intersect, and Infinity if one is empty.
 *
 * @example
 * ```ts
 * import { Isometry2 } from "@orthant/geometry";
 * import { Circle, distance, Rectangle } from "@orthant/query/2d";
 *
 * const square = new Rectangle({ x: 1, y: 1 });
 * console.log(distance(Isometry2.identity(), square, Isometry2.fromTranslation(4, 5), new Circle(1))); // 4
 * ```
 * @category The plane
 */
export function distance(pose1: Isometry2Like, shape1: Shape, pose2: Isometry2Like, shape2: Shape): number {
  refuseOptions("distance", arguments[4]);
  const search = openSearch("distance", pose1, shape1, pose2, shape2);
  const witness = search.measure(Infinity, 0);
  return witness ? Math.max(gapOf(search, witness), 0) : Infinity;
}

/**
 * The closest points of two shapes that are apart by no more than `maxDistance`.
 * @category The plane
 */
export function closestPoints(
  pose1: Isometry2Like,
  shape1: Shape,
  pose2: Isometry2Like,
  shape2: Shape,
  maxDistance = Infinity,
): ClosestPoints {
  checkReach("closestPoints", "maxDistance", maxDistance);
  const search = openSearch("closestPoints", pose1, shape1, pose2, shape2);
  const witness = search.measure(maxDistance, 0);
  if (!witness) return new WithoutPoints("disjoint");
  if (witness.distance <= search.touch) return new WithoutPoints("intersecting");
  const { point1, point2 } = toContact(witness, witness.distance, search.origin);
  return new WithinMargin(point1, point2);
}

/**
 * The contact of two shapes, or `undefined` if they are farther apart than `prediction`. Moving shape 2 by
 * `−distance` along the normal leaves convex shapes touching, and no shorter move does. For other shapes it is the
 * deepest contact with one edge or part. Half-planes that overlap without end throw `InvalidValueError`.
 * @category The plane
 */
export function contact(
  pose1: Isometry2Like,
  shape1: Shape,
  pose2: Isometry2Like,
  shape2: Shape,
  prediction = 0,
): Contact | undefined {
  checkReach("contact", "prediction", prediction);
  const search = openSearch("contact", pose1, shape1, pose2, shape2);
  const witness = findDeepest(search, prediction);
  if (witness?.distance === -Infinity) refuseEndless("contact");
  return witness && toContact(witness, gapOf(search, witness), search.origin);
}

/**
 * The stretches on which two shapes touch, overlap or are within `prediction` of each other, deepest first: enough
 * points for one to rest on the other. Convex shapes have at most one, and edges in one line make one.
 *
 * @example
 * ```ts
 * import { Isometry2 } from "@orthant/geometry";
 * import { contactManifolds, Polyline, Rectangle } from "@orthant/query/2d";
 *
 * const [ground, crate] = [new Polyline([-9, 0, 0, 0, 9, 0]), new Rectangle({ x: 1, y: 1 })];
 * const [{ normal, points }] = contactManifolds(Isometry2.identity(), ground, Isometry2.fromTranslation(0.5, 1), crate);
 * console.log(normal.y, points.length, Math.abs(points[0].point1.x - points[1].point1.x)); // 1 2 2
 * ```
 * @category The plane
 */
export function contactManifolds(
  pose1: Isometry2Like,
  shape1: Shape,
  pose2: Isometry2Like,
  shape2: Shape,
  prediction = 0,
): ContactManifold[] {
  checkReach("contactManifolds", "prediction", prediction);
  const search = openSearch("contactManifolds", pose1, shape1, pose2, shape2);
  const collector = Collector.shared();
  const patches = collector.collect(search, prediction);
  if (collector.isEndless) refuseEndless("contactManifolds");
  return patches.map((patch) => ({
    normal: new UnitVector2(patch.lead.normal[0] + 0, patch.lead.normal[1] + 0),
    points: patch.points.map((point) => {
      const witness = collector.witnessAt(patch, point);
      const { point1, point2, distance, edge1, edge2, part1, part2 } = toContact(
        witness,
        gapOf(search, witness),
        search.origin,
      );
      return { point1, point2, distance, id: collector.set.ids[point], edge1, edge2, part1, part2 };
    }),
  }));
}

const CAST = "castShapes";
const STILL = { x: 0, y: 0 };

function readMotion(
  side: string,
  body: Body,
  frame: Frame,
  velocity: Xy,
  maxTime: number,
  rate = 0,
  pivot?: Point2Like,
): Motion {
  if (rate !== 0) {
    checkTurn(CAST, Math.abs(checkCoordinate(CAST, `angularVelocity${side}`, rate)), maxTime);
    if (body.isPlane) throw new InvalidValueError(CAST, `expected a bounded shape${side} to turn, got a HalfPlane`);
  }
  return new Motion(velocity, rate, frame.place(pivot === undefined ? STILL : readXy(CAST, `pivot${side}`, pivot)));
}

/**
 * When two shapes that move at constant velocities, and may turn at constant rates, first touch; `undefined` if they
 * never do. However fast or thin they are, they cannot pass through each other unnoticed.
 *
 * @example
 * ```ts
 * import { Isometry2 } from "@orthant/geometry";
 * import { Circle, castShapes, Segment } from "@orthant/query/2d";
 *
 * const [flipper, still] = [new Segment({ x: 0, y: 0 }, { x: 3, y: 0 }), { x: 0, y: 0 }];
 * const options = { angularVelocity1: Math.PI, maxTime: 1 };
 * const impact = castShapes(Isometry2.identity(), still, flipper, Isometry2.fromTranslation(0, 2), still, new Circle(1), options);
 * console.log(impact?.time.toFixed(4)); // 0.3333
 * ```
 * @category The plane
 */
export function castShapes(
  pose1: Isometry2Like,
  velocity1: Vector2Like,
  shape1: Shape,
  pose2: Isometry2Like,
  velocity2: Vector2Like,
  shape2: Shape,
  options?: CastShapesOptions,
): Impact | undefined {
  const given = readOptions(CAST, options, CAST_OPTIONS);
  const { angularVelocity1, angularVelocity2, pivot1, pivot2 } = given;
  const settings = checkCastSettings(CAST, given);
  const { maxTime, clearance } = settings;
  const drift = readXy(CAST, "velocity1", velocity1);
  const own = readXy(CAST, "velocity2", velocity2);
  const velocity = { x: own.x - drift.x, y: own.y - drift.y };
  const search = openSearch(CAST, pose1, shape1, pose2, shape2);
  const motion1 = readMotion("1", search.body1, search.frame1, STILL, maxTime, angularVelocity1, pivot1);
  const motion2 = readMotion("2", search.body2, search.frame2, velocity, maxTime, angularVelocity2, pivot2);
  const hit = new Cast(search, settings, motion1, motion2).run();
  if (!hit) return undefined;
  const { time, witness } = hit;
  if (witness.distance === -Infinity) refuseEndless(CAST);
  const slack = search.touch + GRAZING * time * (Math.abs(velocity.x) + Math.abs(velocity.y));
  const origin = { x: search.origin.x + time * drift.x, y: search.origin.y + time * drift.y };
  const { point1, point2, normal, distance, edge1, edge2, part1, part2 } = toContact(
    witness,
    witness.distance < clearance - slack ? witness.distance : clearance,
    origin,
  );
  return { time, point1, point2, normal, distance, edge1, edge2, part1, part2 };
}
