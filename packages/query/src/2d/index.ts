/**
 * Shapes and queries in the plane.
 * @module
 */
export { BroadPhase } from "./broad-phase.js";
export { Compound, type CompoundPart, shapeFromJSON } from "./compound.js";
export { Polygon, Polyline } from "./outlines.js";
export { Capsule, Circle, HalfPlane, Rectangle, Segment } from "./primitives.js";
export { castShapes, closestPoints, contact, contactManifolds, distance, intersects } from "./queries.js";
export { Shape, type ShapeKind } from "./shape.js";
export type {
  CastRayOptions,
  CastShapesOptions,
  ClosestPoints,
  Contact,
  ContactManifold,
  ContactPoint,
  Impact,
  ManifoldPoint,
  MassProperties,
  PointProjection,
  PoseOptions,
  Ray2Like,
  RayHit,
  ShapeJson,
} from "./types.js";
