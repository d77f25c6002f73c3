// The mass of a rigid body as ten numbers: the mass, the mass times the center, and the inertia about the frame's
// origin (xx, xy, xz, yy, yz, zz). In one frame, those of two bodies simply add.
import type { Point3Like } from "@orthant/geometry";
import type { Matrix3 } from "@orthant/linalg-core";

export const MASS_SIZE = 10;

/** Writes the mass `from[i…]`, turned by the quaternion `rotations[q…]`, to `out[k…]`. The places may coincide. */
export function turnMass(
  from: Float64Array,
  i: number,
  rotations: Float64Array,
  q: number,
  out: Float64Array,
  k: number,
): void {
  const x = rotations[q];
  const y = rotations[q + 1];
  const z = rotations[q + 2];
  const w = rotations[q + 3];
  const r00 = 1 - 2 * (y * y + z * z);
  const r01 = 2 * (x * y - w * z);
  const r02 = 2 * (x * z + w * y);
  const r10 = 2 * (x * y + w * z);
  const r11 = 1 - 2 * (x * x + z * z);
  const r12 = 2 * (y * z - w * x);
  const r20 = 2 * (x * z - w * y);
  const r21 = 2 * (y * z + w * x);
  const r22 = 1 - 2 * (x * x + y * y);
  const hx = from[i + 1];
  const hy = from[i + 2];
  const hz = from[i + 3];
  const xx = from[i + 4];
  const xy = from[i + 5];
  const xz = from[i + 6];
  const yy = from[i + 7];
  const yz = from[i + 8];
  const zz = from[i + 9];
  const a0 = r00 * xx + r01 * xy + r02 * xz;
  const a1 = r00 * xy + r01 * yy + r02 * yz;
  const a2 = r00 * xz + r01 * yz + r02 * zz;
  const b0 = r10 * xx + r11 * xy + r12 * xz;
  const b1 = r10 * xy + r11 * yy + r12 * yz;
  const b2 = r10 * xz + r11 * yz + r12 * zz;
  out[k] = from[i];
  out[k + 1] = r00 * hx + r01 * hy + r02 * hz;
  out[k + 2] = r10 * hx + r11 * hy + r12 * hz;
  out[k + 3] = r20 * hx + r21 * hy + r22 * hz;
  out[k + 4] = a0 * r00 + a1 * r01 + a2 * r02;
  out[k + 5] = a0 * r10 + a1 * r11 + a2 * r12;
  out[k + 6] = a0 * r20 + a1 * r21 + a2 * r22;
  out[k + 7] = b0 * r10 + b1 * r11 + b2 * r12;
  out[k + 8] = b0 * r20 + b1 * r21 + b2 * r22;
  out[k + 9] = xx + yy + zz - out[k + 4] - out[k + 7];
}

/** Adds the mass `from[i…]`, whose frame lies at `shifts[s…]` with the same axes, to `out[k…]`. */
export function addShiftedMass(
  from: Float64Array,
  i: number,
  shifts: Float64Array,
  s: number,
  out: Float64Array,
  k: number,
): void {
  const x = shifts[s];
  const y = shifts[s + 1];
  const z = shifts[s + 2];
  const mass = from[i];
  const hx = from[i + 1];
  const hy = from[i + 2];
  const hz = from[i + 3];
  const gx = hx + mass * x;
  const gy = hy + mass * y;
  const gz = hz + mass * z;
  const alongX = x * (hx + gx);
  const alongY = y * (hy + gy);
  const alongZ = z * (hz + gz);
  out[k] += mass;
  out[k + 1] += gx;
  out[k + 2] += gy;
  out[k + 3] += gz;
  out[k + 4] += from[i + 4] + alongY + alongZ;
  out[k + 5] += from[i + 5] - x * gy - y * hx;
  out[k + 6] += from[i + 6] - x * gz - z * hx;
  out[k + 7] += from[i + 7] + alongX + alongZ;
  out[k + 8] += from[i + 8] - y * gz - z * hy;
  out[k + 9] += from[i + 9] + alongX + alongY;
}

/** The ten numbers of a mass with its `inertia` about its `center`. */
export function massAt(mass: number, center: Point3Like, inertia: Matrix3): Float64Array {
  const { m00, m01, m02, m11, m12, m22 } = inertia;
  const central = Float64Array.of(mass, 0, 0, 0, m00, m01, m02, m11, m12, m22);
  const shifted = new Float64Array(MASS_SIZE);
  addShiftedMass(central, 0, Float64Array.of(center.x, center.y, center.z), 0, shifted, 0);
  return shifted;
}
