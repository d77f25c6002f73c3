/**
 * Shapes, and the distances, contacts and ray casts between them; bounding volume hierarchies; and the inspection of
 * scans against meshes.
 * @module
 */
export { type BoxList, Bvh, type BvhHit, type BvhSearchOptions } from "./bvh/bvh.js";
export type { ToBytesOptions } from "./bvh/format.js";
export * from "./inspect/index.js";
export type { BatchOptions, PointProjections, RayHitLists, RayHits } from "./mesh/batches.js";
export { type CastShapeBatchOptions, castShapeBatch, type Impacts } from "./queries/cast-batch.js";
export { type CastShapesOptions, castShapes, type Impact } from "./queries/casts.js";
export type { ClosestPoints, ClosestPointsMethods } from "./queries/closest-points.js";
export { type ContactManifold, contactManifolds, type ManifoldPoint } from "./queries/manifolds.js";
export { type Contact, closestPoints, contact, distance, intersects } from "./queries/pair.js";
export { Compound, type CompoundPart, shapeFromJSON } from "./shapes/compound.js";
export { ConvexHull } from "./shapes/convex-hull.js";
export { CustomConvex, type SupportFunction } from "./shapes/custom-convex.js";
export { Cuboid, HalfSpace, Segment, Triangle } from "./shapes/flat.js";
export { HeightField, type HeightFieldOptions } from "./shapes/height-field.js";
export type { ShapeJson } from "./shapes/json.js";
export { Ball, Capsule, Cone, Cylinder } from "./shapes/round.js";
export { Shape, type ShapeKind } from "./shapes/shape.js";
export { TriMesh } from "./shapes/tri-mesh.js";
export type {
  CastRayOptions,
  ContactFeatures,
  PointProjection,
  PoseOptions,
  ProgressCallback,
  Ray3Like,
  RayHit,
  RayRange,
  ShapeFeature,
} from "./types.js";
