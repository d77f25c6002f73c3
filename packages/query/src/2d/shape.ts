import { Aabb2, Circle2, Point2, type Point2Like } from "@orthant/geometry";
import { InvalidValueError, UnitVector2 } from "@orthant/linalg-core";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import { checkFlag, checkReach, checkSize, refuse } from "../check.js";
import type { MassOptions } from "../types.js";
import { type Body, boundsOf } from "./body.js";
import { type Frame, IDENTITY, readPose, readUnit, readXy, type Xy } from "./frame.js";
import { circleOf, momentsOf } from "./measures.js";
import { bodyContains, castAtBody, projectOnBody } from "./single.js";
import type {
  CastRayOptions,
  MassProperties,
  PointProjection,
  PoseOptions,
  Ray2Like,
  RayHit,
  ShapeJson,
} from "./types.js";

/**
 * Tells the classes of shapes apart, also from those of space.
 * @category The plane
 */
export type ShapeKind =
  "capsule2" | "circle" | "compound2" | "halfPlane" | "polygon" | "polyline" | "rectangle" | "segment2";

/**
 * Each shape holds its body under a key that all copies of this package share. Change the key if the layout changes.
 */
const BODY = /* @__PURE__ */ Symbol.for("@orthant/query/2d/body/1");

export function setBody(shape: Shape, body: Body): void {
  Object.defineProperty(shape, BODY, { value: body, configurable: true });
}

export function bodyOf(operation: string, name: string, shape: Shape): Body {
  return (
    (shape as unknown as Record<symbol, Body>)?.[BODY] ?? refuse(operation, `${name} to be a shape of the plane`, shape)
  );
}

export function toPoint({ x, y }: Xy): Point2 {
  // Adding zero turns −0 into 0.
  return new Point2(x + 0, y + 0);
}

export function toDirection({ x, y }: Xy): UnitVector2 {
  return new UnitVector2(x + 0, y + 0);
}

function frameOf(operation: string, options: PoseOptions | undefined): Frame {
  const { pose } = readOptions(operation, options, ["pose"]);
  return pose === undefined ? IDENTITY : readPose(operation, "pose", pose);
}

function filledBodyOf(operation: string, shape: Shape): Body {
  const body = bodyOf(operation, "this", shape);
  if (body.isEmpty) throw new InvalidValueError(operation, `expected a shape with an outline, got the empty ${shape}`);
  return body;
}

function checkBounded(operation: string, shape: Shape): void {
  if (shape.kind === "halfPlane") throw new InvalidValueError(operation, `expected a bounded shape, got ${shape}`);
}

export function readRay(operation: string, ray: Ray2Like): [origin: Xy, direction: Xy] {
  if (ray?.origin === undefined) refuse(operation, "a Ray2", ray);
  return [readXy(operation, "ray.origin", ray.origin), readUnit(operation, "ray.direction", ray.direction)];
}

function cast(
  operation: string,
  shape: Shape,
  ray: Ray2Like,
  options: CastRayOptions | undefined,
  any: boolean,
): RayHit | undefined {
  const { pose, minDistance, maxDistance, solid } = readOptions(operation, options, [
    "pose",
    "minDistance",
    "maxDistance",
    "solid",
  ]);
  const frame = pose === undefined ? IDENTITY : readPose(operation, "pose", pose);
  const [origin, direction] = readRay(operation, ray);
  const hit = castAtBody(bodyOf(operation, "this", shape), frame.placeBack(origin), frame.turnBack(direction), {
    minDistance: checkReach(operation, "minDistance", minDistance, 0),
    maxDistance: checkReach(operation, "maxDistance", maxDistance, Infinity),
    solid: checkFlag(operation, "solid", solid, true),
    any,
  });
  if (!hit) return undefined;
  const { distance, edge, part } = hit;
  const point = toPoint({ x: origin.x + distance * direction.x, y: origin.y + distance * direction.y });
  return { distance: distance + 0, point, normal: toDirection(frame.turn(hit.normal)), edge, part };
}

/**
 * What every shape of the plane can do. A shape is immutable and has no position: each query takes a pose.
 *
 * @example
 * ```ts
 * import { Isometry2 } from "@orthant/geometry";
 * import { Circle } from "@orthant/query/2d";
 *
 * const ray = { origin: { x: 0, y: 0 }, direction: { x: 1, y: 0 } };
 * const hit = new Circle(1).castRay(ray, { pose: Isometry2.fromTranslation(5, 0) });
 * console.log(hit?.distance, hit?.normal.x); // 4 -1
 * ```
 * @category The plane
 */
export abstract class Shape extends Printable {
  abstract readonly kind: ShapeKind;

  /** The smallest axis-aligned box around the shape. That of a half-plane is infinite. Throws for an empty shape. */
  bounds(options?: PoseOptions): Aabb2 {
    const [left, bottom, right, top] = boundsOf(filledBodyOf("bounds", this), frameOf("bounds", options));
    return new Aabb2(toPoint({ x: left, y: bottom }), toPoint({ x: right, y: top }));
  }

  /** A circle around the shape: the smallest, except around a `Compound`. Throws for a half-plane or an empty shape. */
  boundingCircle(options?: PoseOptions): Circle2 {
    checkBounded("boundingCircle", this);
    const { center, radius } = circleOf(filledBodyOf("boundingCircle", this));
    return new Circle2(toPoint(frameOf("boundingCircle", options).place({ x: center[0], y: center[1] })), radius);
  }

  /**
   * The mass, center of mass and inertia of the shape at an even density. A segment or polyline has no mass, and the
   * overlap of a compound's parts counts once for each. Throws for a half-plane.
   */
  massProperties(options?: MassOptions): MassProperties {
    const operation = "massProperties";
    const { density = 1 } = readOptions(operation, options, ["density"]);
    checkSize(operation, "density", density);
    checkBounded(operation, this);
    const { area, center, spread } = momentsOf(bodyOf(operation, "this", this));
    return { mass: density * area, center: toPoint(center), inertia: density * spread };
  }

  /** The first hit of a ray, or `undefined` on a miss. */
  castRay(ray: Ray2Like, options?: CastRayOptions): RayHit | undefined {
    return cast("castRay", this, ray, options, false);
  }

  /** Whether a ray hits at all, which is quicker to tell than where it hits first. */
  intersectsRay(ray: Ray2Like, options?: CastRayOptions): boolean {
    return cast("intersectsRay", this, ray, options, true) !== undefined;
  }

  /**
   * The closest point of the outline, from outside or inside. Inside a compound it is on the part that holds the point
   * most deeply. Throws for an empty shape.
   */
  projectPoint(point: Point2Like, options?: PoseOptions): PointProjection {
    const frame = frameOf("projectPoint", options);
    const found = projectOnBody(
      filledBodyOf("projectPoint", this),
      frame.placeBack(readXy("projectPoint", "point", point)),
    );
    return {
      point: toPoint(frame.place(found.point)),
      normal: toDirection(frame.turn(found.normal)),
      distance: Math.abs(found.distance),
      isInside: found.distance <= 0,
      edge: found.edge,
      part: found.part,
    };
  }

  /** Whether a point is inside or on the outline. A polyline has no inside, even if it is closed. */
  containsPoint(point: Point2Like, options?: PoseOptions): boolean {
    const local = frameOf("containsPoint", options).placeBack(readXy("containsPoint", "point", point));
    return bodyContains(bodyOf("containsPoint", "this", this), local);
  }

  /** A versioned form that the class's `fromJSON` and {@link shapeFromJSON} read. */
  abstract toJSON(): ShapeJson;
}
