import * as g from "@orthant/geometry";

const pose2 = new g.Isometry2({ x: 1, y: -2 }, 0.7);
const pose3 = new g.Isometry3({ x: 1, y: -2, z: 0.1 }, g.UnitQuaternion.fromEuler(0.1, 0.2, 0.3));
const [point2, point3] = [new g.Point2(0.1, 2), new g.Point3(0.1, 2, 3)];
const [vector2, vector3] = [new g.Vector2(3, -1), new g.Vector3(3, -1, 0.3)];
export const FLAT = [0, 0, 1, 0.1, 3, 2, 7, -1, 0.3, 5, 4, 4];

/** One value of every class but the meshes. */
export const VALUES = [
  point2,
  point3,
  vector2,
  vector3,
  new g.Vector4(1, 2, 3, 0.4),
  vector2.normalize(),
  vector3.normalize(),
  new g.UnitVector4(1, 2, 3, 0.4),
  pose2.rotation.toMatrix(),
  pose2.toHomogeneous(),
  pose3.toHomogeneous(),
  pose2.rotation,
  pose3.rotation,
  g.Rotation3.from(pose3.rotation),
  new g.Quaternion(1, 2, 3, 0.4),
  pose2,
  pose3,
  g.UnitDualQuaternion.fromIsometry(pose3),
  new g.DualQuaternion(pose3.rotation, { x: 1, y: 2, z: 3, w: 4 }),
  new g.Similarity2(point2, 0.7, 3),
  new g.Similarity3(point3, pose3.rotation, 3),
  g.Homogeneous2.fromIsometry(pose2),
  g.Homogeneous3.fromIsometry(pose3),
  g.Aabb2.fromPoints(FLAT),
  g.Aabb3.fromPoints(FLAT),
  new g.Ray2(point2, vector2),
  new g.Ray3(point3, vector3),
  new g.Plane3(vector3, 2),
  new g.Circle2(point2, 2),
  new g.Sphere3(point3, 2),
  new g.Arc2(point2, 2, 1, -3),
  new g.SurfacePoint2(point2, vector2),
  new g.SurfacePoint3(point3, vector3),
  g.SvdBasis2.fromPoints(FLAT),
  g.SvdBasis3.fromPoints(FLAT),
  new g.Curve2(FLAT, { closed: true }),
  new g.Curve3(FLAT),
];

export const NAMED_VALUES = VALUES.map((value) => [value.constructor.name, value]);
