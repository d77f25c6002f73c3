// Affine maps of flat coordinate arrays.
import type { FloatArray, Matrix3 } from "@orthant/linalg-core";
import { readFlat, readOut, safeToRead } from "./flat.js";

export const NO_SHIFT = { x: 0, y: 0, z: 0 };

export function mapFlat3<Out extends FloatArray>(
  operation: string,
  linear: Matrix3,
  shift: { readonly x: number; readonly y: number; readonly z: number },
  values: ArrayLike<number>,
  out: Out | undefined,
): Out {
  const source = readFlat(operation, values, 3);
  const target = readOut(operation, source, out);
  // Loaded from a typed array, the coefficients stay unboxed through the loop.
  const coefficients = Float64Array.of(...linear.toArray(), shift.x, shift.y, shift.z);
  affine3(coefficients, safeToRead(source, target), target);
  return target as Out;
}

function affine3(m: Float64Array, source: FloatArray, target: FloatArray): void {
  // biome-ignore format: laid out as the matrix
  const m00 = m[0], m01 = m[1], m02 = m[2], tx = m[9],
        m10 = m[3], m11 = m[4], m12 = m[5], ty = m[10],
        m20 = m[6], m21 = m[7], m22 = m[8], tz = m[11];
  for (let i = 0, end = source.length; i < end; i += 3) {
    const x = source[i];
    const y = source[i + 1];
    const z = source[i + 2];
    target[i] = m00 * x + m01 * y + m02 * z + tx;
    target[i + 1] = m10 * x + m11 * y + m12 * z + ty;
    target[i + 2] = m20 * x + m21 * y + m22 * z + tz;
  }
}

export function mapFlat2<Out extends FloatArray>(
  operation: string,
  { m00, m01, m10, m11 }: { readonly m00: number; readonly m01: number; readonly m10: number; readonly m11: number },
  { x: tx, y: ty }: { readonly x: number; readonly y: number },
  values: ArrayLike<number>,
  out: Out | undefined,
): Out {
  const given = readFlat(operation, values, 2);
  const target = readOut(operation, given, out);
  const source = safeToRead(given, target);
  for (let i = 0; i < source.length; i += 2) {
    const x = source[i];
    const y = source[i + 1];
    target[i] = m00 * x + m01 * y + tx;
    target[i + 1] = m10 * x + m11 * y + ty;
  }
  return target as Out;
}
