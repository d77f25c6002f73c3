// Options and results of the queries in the plane.
import type { Isometry2, Isometry2Like, Point2, Point2Like } from "@orthant/geometry";
import type { ApproxOptions, UnitVector2, Vector2Like } from "@orthant/linalg-core";
import type { JsonNumber } from "@orthant/linalg-core/support";
import type { RayRange } from "../types.js";

/**
 * A `Ray2`, or any object with an origin and a direction. The direction's length does not matter.
 * @category The plane
 */
export interface Ray2Like {
  readonly origin: Point2Like;
  readonly direction: Vector2Like;
}

/**
 * Places a shape for one query. Inputs and results are then in world space.
 * @category The plane
 */
export interface PoseOptions {
  /** The default is the identity. */
  readonly pose?: Isometry2Like;
}

/**
 * Options of {@link Shape.castRay}.
 * @category The plane
 */
export interface CastRayOptions extends PoseOptions, RayRange {
  /** With the default, true, a ray that starts inside a shape hits at once. With false it hits where it leaves. */
  readonly solid?: boolean;
}

/**
 * Where a ray meets a shape.
 * @category The plane
 */
export interface RayHit {
  /** From the ray's origin. */
  readonly distance: number;
  readonly point: Point2;
  /** Points out of a solid. On a segment or a polyline it faces the ray. */
  readonly normal: UnitVector2;
  /** The edge of a `Polyline` or of a concave `Polygon`, by the number of the point at which it starts. */
  readonly edge: number | undefined;
  /** The index among the parts of a `Compound`. */
  readonly part: number | undefined;
}

/**
 * The point of a shape's outline that is closest to a given point.
 * @category The plane
 */
export interface PointProjection extends RayHit {
  /** To the outline, so never negative. */
  readonly distance: number;
  /** Points outward; on a segment or a polyline, toward the given point. */
  readonly normal: UnitVector2;
  /** Whether the given point is inside the shape or on its outline. */
  readonly isInside: boolean;
}

/**
 * How a solid resists being moved, in its own coordinates.
 * @category The plane
 */
export interface MassProperties {
  readonly mass: number;
  /** The center of mass. */
  readonly center: Point2;
  /** The moment of inertia about the center. */
  readonly inertia: number;
}

/**
 * A pair of points, one on each of two shapes: `point2 = point1 + normal × distance`.
 * @category The plane
 */
export interface ContactPoint {
  readonly point1: Point2;
  readonly point2: Point2;
  /** Negative where the shapes overlap. */
  readonly distance: number;
  /** The edge of shape 1 if it is a `Polyline` or a concave `Polygon`, or its part is. */
  readonly edge1: number | undefined;
  readonly edge2: number | undefined;
  /** The index among the parts of shape 1, if it is a `Compound`. */
  readonly part1: number | undefined;
  readonly part2: number | undefined;
}

/**
 * Where two shapes are closest, or overlap most deeply.
 * @category The plane
 */
export interface Contact extends ContactPoint {
  /** From shape 1 toward shape 2. */
  readonly normal: UnitVector2;
}

/**
 * A point of a {@link ContactManifold}.
 * @category The plane
 */
export interface ManifoldPoint extends ContactPoint {
  /** A whole number that stands for the corner that makes this point, and stays the same while that does. */
  readonly id: number;
}

/**
 * A stretch on which two shapes touch along one normal.
 * @category The plane
 */
export interface ContactManifold {
  /** From shape 1 toward shape 2. */
  readonly normal: UnitVector2;
  /** Its one or two ends, the deeper first; and before them any point between that is deeper still. */
  readonly points: ManifoldPoint[];
}

/**
 * The first contact of two moving shapes. The points are where they are at that time.
 * @category The plane
 */
export interface Impact extends Contact {
  /** Zero for shapes that start in contact. `distance` then tells how deeply. */
  readonly time: number;
}

/**
 * Options of {@link castShapes}.
 * @category The plane
 */
export interface CastShapesOptions {
  /** Default Infinity, which only shapes that do not turn may have. */
  readonly maxTime?: number;
  /** Stop when the shapes are this far apart. Default 0. */
  readonly clearance?: number;
  /** Pass over a contact at time 0 that the motion does not deepen, so that a shape can slide or lift off. */
  readonly ignoreReceding?: boolean;
  /** Radians for each unit of time, counter-clockwise. It needs a `maxTime`. */
  readonly angularVelocity1?: number;
  readonly angularVelocity2?: number;
  /** The point about which shape 1 turns, in its own coordinates. By default it is their origin. */
  readonly pivot1?: Point2Like;
  readonly pivot2?: Point2Like;
}

/**
 * The outcome of {@link closestPoints}: the shapes overlap or touch; they are within the margin, and these points of
 * theirs are closest; or they are farther apart.
 * @category The plane
 */
export type ClosestPoints = {
  /** The result for the shapes in the other order. */
  flip(): ClosestPoints;
  /** The result with `point1` moved by `pose1`, and `point2` by `pose2`, which defaults to `pose1`. */
  transform(pose1: Isometry2Like, pose2?: Isometry2Like): ClosestPoints;
  equals(other: ClosestPoints): boolean;
  approxEquals(other: ClosestPoints, options?: ApproxOptions): boolean;
} & (
  | { readonly kind: "intersecting" }
  | { readonly kind: "withinMargin"; readonly point1: Point2; readonly point2: Point2 }
  | { readonly kind: "disjoint" }
);

/**
 * The JSON form of a shape. `type` is the name of its class, with a 2 where space has a class of that name too.
 * @category The plane
 */
export type ShapeJson = { readonly version: number } & (
  | { readonly type: "Circle"; readonly radius: number }
  | { readonly type: "Rectangle"; readonly halfExtents: JsonNumber[] }
  | { readonly type: "Capsule2"; readonly a: JsonNumber[]; readonly b: JsonNumber[]; readonly radius: number }
  | { readonly type: "Segment2"; readonly a: JsonNumber[]; readonly b: JsonNumber[] }
  | { readonly type: "HalfPlane"; readonly normal: JsonNumber[]; readonly offset: number }
  | { readonly type: "Polygon"; readonly points: JsonNumber[] }
  | { readonly type: "Polyline"; readonly points: JsonNumber[]; readonly isClosed: boolean }
  | {
      readonly type: "Compound2";
      readonly parts: { readonly pose: ReturnType<Isometry2["toJSON"]>; readonly shape: ShapeJson }[];
    }
);
