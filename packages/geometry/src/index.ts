/**
 * Points, rotations, rigid motions, primitives, curves and meshes.
 * @module
 */
export type {
  ApproxOptions,
  FixedJson,
  SmallMatrixLike,
  Vector2Like,
  Vector3Like,
  Vector4Like,
} from "@orthant/linalg-core";
export {
  Matrix2,
  Matrix3,
  Matrix4,
  UnitVector2,
  UnitVector3,
  UnitVector4,
  Vector2,
  Vector3,
  Vector4,
} from "@orthant/linalg-core";
export { Curve2, type CurveStation2 } from "./curves/curve2.js";
export { Curve3, type CurveStation3 } from "./curves/curve3.js";
export { convexHull2 } from "./curves/hull.js";
export type { Curve2Options, CurveJson, CurveOptions, Resampling } from "./curves/types.js";
export * from "./fits/index.js";
export { Homogeneous2 } from "./homogeneous/homogeneous2.js";
export { Homogeneous3 } from "./homogeneous/homogeneous3.js";
export type { TransformParts2, TransformParts3 } from "./homogeneous/parts.js";
export type { DepthOptions, OrthographicOptions, PerspectiveOptions } from "./homogeneous/projections.js";
export * from "./mesh/index.js";
export { DualQuaternion, type DualQuaternionLike } from "./motions/dual-quaternion.js";
export { Isometry2, type Isometry2Like } from "./motions/isometry2.js";
export { Isometry3, type Isometry3Like } from "./motions/isometry3.js";
export type { Xyzabc, Xyzwpr } from "./motions/pendant.js";
export {
  type RandomPoseOptions,
  randomIsometry2,
  randomIsometry3,
  randomRotation2,
  randomRotation3,
} from "./motions/random.js";
export type { Twist2, Twist3 } from "./motions/screw.js";
export { Similarity2, type Similarity2Like } from "./motions/similarity2.js";
export { Similarity3, type Similarity3Like } from "./motions/similarity3.js";
export { UnitDualQuaternion } from "./motions/unit-dual-quaternion.js";
export { Point2, type Point2Like, type PointList2 } from "./points/point2.js";
export { Point3, type Point3Like, type PointList3 } from "./points/point3.js";
export { Aabb2, type Aabb2Like } from "./primitives/aabb2.js";
export { Aabb3, type Aabb3Like } from "./primitives/aabb3.js";
export { Arc2 } from "./primitives/arc2.js";
export { Circle2 } from "./primitives/circle2.js";
export { Plane3, type Plane3Like } from "./primitives/plane3.js";
export { Ray2 } from "./primitives/ray2.js";
export { Ray3 } from "./primitives/ray3.js";
export type { RayInterval, RayOptions } from "./primitives/slabs.js";
export { Sphere3 } from "./primitives/sphere3.js";
export { SurfacePoint2 } from "./primitives/surface-point2.js";
export { SurfacePoint3 } from "./primitives/surface-point3.js";
export { type MeanRotationOptions, meanRotation2, meanRotation3 } from "./rotations/mean.js";
export { Quaternion } from "./rotations/quaternion.js";
export { Rotation2 } from "./rotations/rotation2.js";
export { Rotation3 } from "./rotations/rotation3.js";
export type {
  AmbiguityOptions,
  AxisAngle,
  BetweenOptions,
  EulerConvention,
  EulerSequence,
  LookAtOptions,
  QuaternionLike,
  RigidOptions,
  RollPitchYaw,
  Rotation2Like,
  Rotation3Like,
} from "./rotations/types.js";
export { UnitQuaternion } from "./rotations/unit-quaternion.js";
