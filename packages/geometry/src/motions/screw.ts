// A constant twist (v, ω) translates by V v in unit time, where V is the left Jacobian of the rotation group:
// V = I + (1 - cos θ)/θ² [ω] + (θ - sin θ)/θ³ [ω]² with θ = |ω| (Murray, Li and Sastry, 1994). In the plane across ω,
// V turns by θ/2 and shortens an arc to its chord; along ω it does nothing. That form has no cancellation at any angle.
import type { Vector2, Vector3 } from "@orthant/linalg-core";

/**
 * A velocity of a rigid body in space, an element of se(3).
 * @category Rigid motions
 */
export interface Twist3 {
  /** The velocity of the body point at the origin. */
  readonly linear: Vector3;
  /** The axis times the rate of turning. */
  readonly angular: Vector3;
}

/**
 * A velocity of a rigid body in the plane, an element of se(2).
 * @category Rigid motions
 */
export interface Twist2 {
  /** The velocity of the body point at the origin. */
  readonly linear: Vector2;
  /** The counter-clockwise rate of turning. */
  readonly angular: number;
}

function sinc(angle: number): number {
  return angle === 0 ? 1 : Math.sin(angle) / angle;
}

export function screwTranslation2(linear: Vector2, angle: number): Vector2 {
  const half = angle / 2;
  return linear.scale(Math.cos(half)).addScaled(linear.perpendicular(), Math.sin(half)).scale(sinc(half));
}

export function screwVelocity2(translation: Vector2, angle: number): Vector2 {
  const half = angle / 2;
  return translation.scale(Math.cos(half) / sinc(half)).addScaled(translation.perpendicular(), -half);
}

/** Keeps the part of `vector` along `axis`, and multiplies the rest, as a complex number, by `re + i im`. */
function multiplyAcross(vector: Vector3, axis: Vector3, re: number, im: number): Vector3 {
  const unit = axis.tryNormalize();
  if (!unit) return vector;
  const turned = unit.cross(vector);
  return vector.addScaled(turned, im).addScaled(unit.cross(turned), 1 - re);
}

export function screwTranslation3(linear: Vector3, angular: Vector3): Vector3 {
  const half = angular.norm() / 2;
  return multiplyAcross(linear, angular, Math.cos(half) * sinc(half), Math.sin(half) * sinc(half));
}

export function screwVelocity3(translation: Vector3, angular: Vector3): Vector3 {
  const half = angular.norm() / 2;
  return multiplyAcross(translation, angular, Math.cos(half) / sinc(half), -half);
}
