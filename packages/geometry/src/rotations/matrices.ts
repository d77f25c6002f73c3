// Between rotation matrices, homogeneous matrices and quaternions.
import { InvalidValueError, Matrix3, Matrix4 } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkNonNegative, refuse } from "../support/checks.js";
import type { QuaternionLike, RigidOptions } from "./types.js";

/** Wide enough for a matrix that passed through float32. */
const RIGID_TOLERANCE = 1e-6;

export function readRigidTolerance(operation: string, options: RigidOptions | undefined): number {
  const { tolerance = RIGID_TOLERANCE } = readOptions(operation, options, ["tolerance"]);
  checkNonNegative(operation, "tolerance", tolerance);
  return tolerance;
}

/** Throws unless `m` is a rotation within `tolerance`. Returns how far it is off. */
export function checkRotation(operation: string, m: Matrix3, tolerance: number): number {
  if (!m.isFinite()) refuse(operation, "finite elements", ...m.toArray());
  const error = Math.max(...m.transpose().matmul(m).sub(Matrix3.identity()).toArray().map(Math.abs));
  if (!(error <= tolerance)) {
    const got = `scale or shear: RᵀR is ${error} from the identity, and the tolerance is ${tolerance}`;
    throw new InvalidValueError(operation, `expected a rotation, got ${got}; nearestTo finds the closest rotation`);
  }
  if (!(m.det() > 0)) throw new InvalidValueError(operation, "expected a rotation, got a reflection");
  return error;
}

/** Throws unless the numbers, which are `part` of a homogeneous matrix, are 0, …, 0, 1. */
export function checkFixedPart(operation: string, part: string, values: number[], tolerance: number): void {
  const expected = values.map((_, i) => (i === values.length - 1 ? 1 : 0));
  if (!values.every((value, i) => Math.abs(value - expected[i]) <= tolerance)) {
    refuse(operation, `a last ${part} of ${expected.join(", ")}`, ...values);
  }
}

export function upperLeft(m: Matrix4): Matrix3 {
  return new Matrix3(m.m00, m.m01, m.m02, m.m10, m.m11, m.m12, m.m20, m.m21, m.m22);
}

export function affineMatrix(m: Matrix3, { x, y, z }: { x: number; y: number; z: number }): Matrix4 {
  return new Matrix4(m.m00, m.m01, m.m02, x, m.m10, m.m11, m.m12, y, m.m20, m.m21, m.m22, z, 0, 0, 0, 1);
}

export function quaternionToMatrix({ x, y, z, w }: QuaternionLike): Matrix3 {
  // biome-ignore format: laid out as the matrix
  return new Matrix3(
    1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w),
    2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w),
    2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y),
  );
}

/** A multiple of the rotation's quaternion, by its largest component (Shepperd, 1978), with w ≥ 0. */
export function matrixToQuaternion({ m00, m01, m02, m10, m11, m12, m20, m21, m22 }: Matrix3): QuaternionLike {
  const trace = m00 + m11 + m22;
  const largest = Math.max(trace, m00, m11, m22);
  let q: QuaternionLike;
  if (largest === trace) q = { x: m21 - m12, y: m02 - m20, z: m10 - m01, w: 1 + trace };
  else if (largest === m00) q = { x: 1 + m00 - m11 - m22, y: m01 + m10, z: m02 + m20, w: m21 - m12 };
  else if (largest === m11) q = { x: m01 + m10, y: 1 - m00 + m11 - m22, z: m12 + m21, w: m02 - m20 };
  else q = { x: m02 + m20, y: m12 + m21, z: 1 - m00 - m11 + m22, w: m10 - m01 };
  return q.w < 0 ? { x: 0 - q.x, y: 0 - q.y, z: 0 - q.z, w: -q.w } : q;
}
