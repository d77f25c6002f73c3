/**
 * Shapes, and the distances, contacts and casts between them; a broad phase and bounding volume hierarchies; and the
 * inspection of scans against meshes.
 * @module
 */
export { BroadPhase, type BroadPhaseBase } from "./broad/broad-phase.js";
export { type BoxList, Bvh } from "./bvh/bvh.js";
export type { ToBytesOptions } from "./bvh/format.js";
export type { BvhHit, BvhSearchOptions } from "./bvh/search.js";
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
  MassOptions,
  MassProperties,
  PointProjection,
  PoseOptions,
  ProgressCallback,
  Ray3Like,
  RayHit,
  RayRange,
  ShapeFeature,
  ToMeshOptions,
} from "./types.js";
