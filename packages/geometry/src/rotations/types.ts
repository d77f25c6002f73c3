import type { UnitVector3 } from "@orthant/linalg-core";

/**
 * Any object with `x`, `y`, `z` and `w`, such as a three.js quaternion.
 * @category Rotations
 */
export interface QuaternionLike {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;
}

/**
 * A rotation in space: a quaternion, which is normalized, or a `Rotation3`.
 * @category Rotations
 */
export type Rotation3Like = QuaternionLike | { toQuaternion(): QuaternionLike };

/**
 * A rotation in the plane: an angle, or a `Rotation2`.
 * @category Rotations
 */
export type Rotation2Like = number | { readonly cos: number; readonly sin: number };

/**
 * A counter-clockwise turn by `angle`, from 0 to π, seen from the tip of `axis`.
 * @category Rotations
 */
export interface AxisAngle {
  readonly axis: UnitVector3;
  readonly angle: number;
}

/**
 * Turns about the fixed x, y and z axes, in that order, as in URDF.
 * @category Rotations
 */
export interface RollPitchYaw {
  readonly roll: number;
  readonly pitch: number;
  readonly yaw: number;
}

/**
 * The axes of three successive turns.
 * @category Rotations
 */
// biome-ignore format: Tait–Bryan sequences, then proper Euler sequences
export type EulerSequence =
  | "xyz" | "xzy" | "yxz" | "yzx" | "zxy" | "zyx"
  | "xyx" | "xzx" | "yxy" | "yzy" | "zxz" | "zyz";

/**
 * One of the 24 meanings of three Euler angles.
 * @category Rotations
 */
export interface EulerConvention {
  /** The axis of the first, second and third angle. */
  readonly sequence: EulerSequence;
  /** Whether the axes turn with the body (`"intrinsic"`) or stay fixed (`"extrinsic"`). */
  readonly frame: "intrinsic" | "extrinsic";
}

/**
 * Options of the rotation between two vectors.
 * @category Rotations
 */
export interface BetweenOptions {
  /** How much of the turn to make. Defaults to 1. */
  readonly fraction?: number;
}

/**
 * Options of a view transform.
 * @category Rotations
 */
export interface LookAtOptions {
  /** A `"right"`-handed camera, the default, looks down -z; a `"left"`-handed one down +z. */
  readonly handedness?: "right" | "left";
}

/**
 * Options of a conversion from a matrix that must be rigid.
 * @category Rotations
 */
export interface RigidOptions {
  /** How far an element of `RᵀR`, or of a homogeneous matrix's fixed part, may be off. Defaults to 1e-6. */
  readonly tolerance?: number;
}

/**
 * Options of an interpolation that reports the ambiguous case.
 * @category Rotations
 */
export interface AmbiguityOptions {
  /** How near to a half turn counts as one, in radians. Defaults to 1e-9. */
  readonly tolerance?: number;
}
