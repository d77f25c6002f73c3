// The steps of a node's transform. Files scale by zero too, so nothing here is checked for an inverse.
import { Matrix4 } from "@orthant/linalg-core";
import { Isometry3 } from "../motions/isometry3.js";
import { UnitQuaternion } from "../rotations/unit-quaternion.js";

export function translationMatrix(x: number, y: number, z: number): Matrix4 {
  return new Matrix4(1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1);
}

export function scaleMatrix(x: number, y: number, z: number): Matrix4 {
  return new Matrix4(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1);
}

export function rotationMatrix(x: number, y: number, z: number, w: number): Matrix4 {
  return Isometry3.fromRotation(UnitQuaternion.fromXyzw(x, y, z, w)).toHomogeneous();
}
