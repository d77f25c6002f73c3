export { Matrix2 } from "./matrix2.js";
export { Matrix3 } from "./matrix3.js";
export { Matrix4 } from "./matrix4.js";
export type { SmallMatrix } from "./small-matrix.js";
export type { Swizzle, Swizzled } from "./swizzle.js";
export type {
  ApproxOptions,
  FixedJson,
  SizedVector,
  SmallMatrixLike,
  Vector2Like,
  Vector3Like,
  Vector4Like,
} from "./types.js";
export { UnitVector2, Vector2 } from "./vector2.js";
export { UnitVector3, Vector3 } from "./vector3.js";
export { UnitVector4, Vector4 } from "./vector4.js";
