import { Aabb3, type Mesh, type Point3Like, Sphere3 } from "@orthant/geometry";
import { InvalidValueError, Matrix3 } from "@orthant/linalg-core";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import { type Body, boundsOf } from "../bodies/body.js";
import { checkSize, checkXyz, readPose } from "../check.js";
import { type Frame, identityFrame, rotate, transform, transformBack } from "../convex/frame.js";
import { momentsOf } from "../measures/mass.js";
import { sphereOf } from "../measures/sphere.js";
import { directionAt, pointAt } from "../results.js";
import { PlacedRay } from "../single/placed-ray.js";
import { bodyContains, projectOnBody } from "../single/point.js";
import { castAtBody } from "../single/ray.js";
import type {
  CastRayOptions,
  MassOptions,
  MassProperties,
  PointProjection,
  PoseOptions,
  Ray3Like,
  RayHit,
  ToMeshOptions,
} from "../types.js";
import { bodyOf } from "./body-of.js";
import type { ShapeJson } from "./json.js";

/**
 * Tells the classes of shapes apart. A `HeightField` is a `"triMesh"`.
 * @category Shapes
 */
export type ShapeKind =
  | "ball"
  | "capsule"
  | "compound"
  | "cone"
  | "convexHull"
  | "cuboid"
  | "customConvex"
  | "cylinder"
  | "halfSpace"
  | "segment"
  | "triangle"
  | "triMesh";

function frameOf(operation: string, options: PoseOptions | undefined): Frame {
  const { pose } = readOptions(operation, options, ["pose"]);
  return pose === undefined ? identityFrame() : readPose(operation, "pose", pose, identityFrame());
}

function pointInFrame(operation: string, frame: Frame, point: Point3Like): Float64Array {
  const local = checkXyz(operation, "point", point);
  transformBack(frame, local, 0, local, 0);
  return local;
}

function filledBodyOf(operation: string, shape: Shape): Body {
  const body = bodyOf(operation, "this", shape);
  if (body.isEmpty) throw new InvalidValueError(operation, `expected a shape with a surface, got the empty ${shape}`);
  return body;
}

function refuseUnbounded(operation: string, shape: Shape): never {
  throw new InvalidValueError(operation, `expected a bounded shape, got ${shape}`);
}

/**
 * What every shape can do. A shape is immutable and has no position: each query takes a pose. To add a shape of your
 * own, use {@link CustomConvex} or {@link Compound}.
 *
 * @example
 * ```ts
 * import { Isometry3, Point3, Ray3, Vector3 } from "@orthant/geometry";
 * import { Ball } from "@orthant/query";
 *
 * const ray = new Ray3(Point3.origin(), new Vector3(1, 0, 0));
 * const hit = new Ball(1).castRay(ray, { pose: Isometry3.fromTranslation(5, 0, 0) });
 * console.log(hit?.distance, hit?.normal.x); // 4 -1
 * ```
 * @category Shapes
 */
export abstract class Shape extends Printable {
  abstract readonly kind: ShapeKind;

  /** The smallest axis-aligned box around the shape. That of a half-space is infinite. Throws for an empty shape. */
  bounds(options?: PoseOptions): Aabb3 {
    const box = boundsOf(filledBodyOf("bounds", this), frameOf("bounds", options));
    return new Aabb3(pointAt(box, 0), pointAt(box, 3));
  }

  /**
   * A sphere around the shape: the smallest, except around a `Compound` or a `CustomConvex`. Throws for a half-space
   * and for an empty shape.
   */
  boundingSphere(options?: PoseOptions): Sphere3 {
    const frame = frameOf("boundingSphere", options);
    if (this.kind === "halfSpace") refuseUnbounded("boundingSphere", this);
    const { center, radius } = sphereOf(filledBodyOf("boundingSphere", this));
    transform(frame, center, 0, center, 0);
    return new Sphere3(pointAt(center, 0), radius);
  }

  /**
   * The mass, center of mass and inertia of the shape as a solid of even density. A flat shape has no mass, and the
   * overlap of a compound's parts counts once for each. Throws `InvalidValueError` for a half-space, a height field,
   * and a mesh that is not closed and wound outward.
   *
   * @example
   * ```ts
   * import { Cone } from "@orthant/query";
   *
   * const { mass, center, inertia } = new Cone(2, 1).massProperties({ density: 3 });
   * console.log(mass / Math.PI, center.y, inertia.m11 / mass); // 4 -1 0.3
   * ```
   */
  massProperties(options?: MassOptions): MassProperties {
    const operation = "massProperties";
    const { density = 1 } = readOptions(operation, options, ["density"]);
    checkSize(operation, "density", density);
    const { volume, center, spread } = momentsOf(operation, bodyOf(operation, "this", this));
    const [xx, xy, xz, , yy, yz, , , zz] = spread.map((value) => density * value);
    return {
      mass: density * volume,
      center: pointAt(center, 0),
      inertia: new Matrix3(yy + zz, 0 - xy, 0 - xz, 0 - xy, xx + zz, 0 - yz, 0 - xz, 0 - yz, xx + yy),
    };
  }

  /**
   * A new mesh of the surface, wound outward, with its vertices on the shape. A compound's parts are placed but not
   * fused, and a segment has no faces. Throws for a half-space.
   */
  toMesh(_options?: ToMeshOptions): Mesh {
    return refuseUnbounded("toMesh", this);
  }

  /** The first hit of a ray, or `undefined` on a miss. */
  castRay(ray: Ray3Like, options?: CastRayOptions): RayHit | undefined {
    const placed = PlacedRay.take("castRay", ray, options, false);
    const hit = castAtBody(bodyOf("castRay", "this", this), placed.local, placed, placed.normal);
    placed.giveBack();
    return hit && placed.toHit(hit);
  }

  /** Whether a ray hits at all, which is quicker to tell than where it hits first. */
  intersectsRay(ray: Ray3Like, options?: CastRayOptions): boolean {
    const placed = PlacedRay.take("intersectsRay", ray, options, true);
    const hit = castAtBody(bodyOf("intersectsRay", "this", this), placed.local, placed, placed.normal);
    placed.giveBack();
    return hit !== undefined;
  }

  /**
   * The closest point of the surface, from outside or inside. Inside a compound it is on the part that holds the point
   * most deeply. Throws for an empty shape.
   */
  projectPoint(point: Point3Like, options?: PoseOptions): PointProjection {
    const frame = frameOf("projectPoint", options);
    const local = pointInFrame("projectPoint", frame, point);
    const { numbers, distance, isInside, face, part } = projectOnBody(filledBodyOf("projectPoint", this), local);
    transform(frame, numbers, 0, numbers, 0);
    rotate(frame, numbers, 3, numbers, 3);
    return {
      point: pointAt(numbers, 0),
      normal: directionAt(numbers, 3),
      distance: Math.abs(distance),
      isInside,
      face,
      part,
    };
  }

  /** Whether a point is inside or on the surface. A mesh has an inside if it is closed and wound outward. */
  containsPoint(point: Point3Like, options?: PoseOptions): boolean {
    const local = pointInFrame("containsPoint", frameOf("containsPoint", options), point);
    return bodyContains(bodyOf("containsPoint", "this", this), local);
  }

  /** A versioned form that the class's `fromJSON` and {@link shapeFromJSON} read. */
  abstract toJSON(): ShapeJson;
}
