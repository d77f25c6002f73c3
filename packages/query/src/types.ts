// Options and results that all shapes share.
import type { Isometry3Like, Point3, Point3Like, UnitVector3, Vector3Like } from "@orthant/geometry";
import type { Matrix3 } from "@orthant/linalg-core";

/**
 * A `Ray3`, or any object with an origin and a direction. The direction's length does not matter.
 * @category Rays and points
 */
export interface Ray3Like {
  readonly origin: Point3Like;
  readonly direction: Vector3Like;
}

/**
 * Places a shape for one query. Inputs and results are then in world space.
 * @category Rays and points
 */
export interface PoseOptions {
  /** The default is the identity. */
  readonly pose?: Isometry3Like;
}

/**
 * The stretch of a ray on which hits count, both ends included.
 * @category Rays and points
 */
export interface RayRange {
  /** Default 0. A small value keeps a ray that leaves a surface from hitting it. */
  readonly minDistance?: number;
  /** Default Infinity. */
  readonly maxDistance?: number;
}

/**
 * Options of {@link Shape.castRay}.
 * @category Rays and points
 */
export interface CastRayOptions extends PoseOptions, RayRange {
  /**
   * With the default, true, a ray that starts inside a convex shape hits at once. With false it hits where it leaves.
   * A mesh is always a surface.
   */
  readonly solid?: boolean;
}

/**
 * Which piece of a shape a result lies on.
 * @category Rays and points
 */
export interface ShapeFeature {
  /** The face of a `TriMesh`, also of one within a `Compound`. */
  readonly face: number | undefined;
  /** The index among the parts of a `Compound`. */
  readonly part: number | undefined;
}

/**
 * Which pieces of two shapes a contact lies on.
 * @category Pair queries
 */
export interface ContactFeatures {
  /** The face of shape 1 if it is a `TriMesh` or a `HeightField`, or its part is. */
  readonly face1?: number | undefined;
  readonly face2?: number | undefined;
  /** The index among the parts of shape 1, if it is a `Compound`. */
  readonly part1?: number | undefined;
  readonly part2?: number | undefined;
}

/**
 * Where a ray meets a shape.
 * @category Rays and points
 */
export interface RayHit extends ShapeFeature {
  /** From the ray's origin. */
  readonly distance: number;
  readonly point: Point3;
  /** Points out of a solid, and to the front of a mesh's face. On a flat shape it faces the ray. */
  readonly normal: UnitVector3;
}

/**
 * The point of a shape's surface that is closest to a given point.
 * @category Rays and points
 */
export interface PointProjection extends ShapeFeature {
  readonly point: Point3;
  /** Points outward. On an edge or vertex of a mesh it is the angle-weighted mean of the faces' normals. */
  readonly normal: UnitVector3;
  /** To the surface, so never negative. */
  readonly distance: number;
  /** Whether the given point is inside the shape or on its surface. */
  readonly isInside: boolean;
}

/**
 * Options of `massProperties`.
 * @category Shapes
 */
export interface MassOptions {
  /** The mass of a unit of volume, or in the plane of area. Default 1. */
  readonly density?: number;
}

/**
 * How a solid resists being moved, in its own coordinates.
 * @category Shapes
 */
export interface MassProperties {
  readonly mass: number;
  /** The center of mass. */
  readonly center: Point3;
  /** The inertia tensor about the center, which turns an angular velocity into an angular momentum. */
  readonly inertia: Matrix3;
}

/**
 * Options of {@link Shape.toMesh}.
 * @category Shapes
 */
export interface ToMeshOptions {
  /** How many straight edges stand for a full circle, from 3 to 1024. Default 32. */
  readonly segments?: number;
}

/**
 * Called now and then during long work, and last with `done` equal to `total`. Throw from it to cancel.
 * @category Inspection
 */
export type ProgressCallback = (done: number, total: number) => void;
