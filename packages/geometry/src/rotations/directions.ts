// Rotations that are given by directions.
import {
  InvalidValueError,
  Matrix3,
  UnitVector2,
  UnitVector3,
  type Vector2Like,
  type Vector3Like,
} from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkChoice, checkFiniteXy, checkFiniteXyz, refuse } from "../support/checks.js";
import type { LookAtOptions } from "./types.js";

/** `vector` normalized, with an error in the caller's name if it has no direction. */
export function readDirection3(operation: string, name: string, vector: Vector3Like): UnitVector3 {
  checkFiniteXyz(operation, name, vector);
  if (vector.x === 0 && vector.y === 0 && vector.z === 0) refuse(operation, `${name} of non-zero length`, 0, 0, 0);
  return new UnitVector3(vector.x, vector.y, vector.z);
}

/** As {@link readDirection3}, in the plane. */
export function readDirection2(operation: string, name: string, vector: Vector2Like): UnitVector2 {
  checkFiniteXy(operation, name, vector);
  if (vector.x === 0 && vector.y === 0) refuse(operation, `${name} of non-zero length`, 0, 0);
  return new UnitVector2(vector.x, vector.y);
}

/** The direction of `from × to`, or `undefined` if they are parallel to working precision. */
export function commonNormal(from: UnitVector3, to: UnitVector3): UnitVector3 | undefined {
  // The short chord, to `to` or to its opposite, gives the same cross product without cancellation.
  return from.cross(to.addScaled(from, from.dot(to) < 0 ? 1 : -1)).tryNormalize({ tolerance: 2 * Number.EPSILON });
}

/** The frame whose z axis is `direction`, with its y axis as near to `up` as can be. */
export function observerFrame(operation: string, direction: Vector3Like, up: Vector3Like): Matrix3 {
  const z = readDirection3(operation, "a view direction", direction);
  const x = commonNormal(z, readDirection3(operation, "an up vector", up))?.negate();
  if (!x) throw new InvalidValueError(operation, "expected an up vector across the view direction, got a parallel one");
  return Matrix3.fromColumns(x, z.cross(x), z);
}

/** The rotation from world to camera coordinates. */
export function viewMatrix(
  operation: string,
  direction: Vector3Like,
  up: Vector3Like,
  options?: LookAtOptions,
): Matrix3 {
  const { handedness = "right" } = readOptions(operation, options, ["handedness"]);
  checkChoice(operation, "handedness", handedness, ["right", "left"]);
  const forward = readDirection3(operation, "a view direction", direction);
  return observerFrame(operation, handedness === "right" ? forward.negate() : forward, up).transpose();
}
