// Projective maps of flat coordinate arrays. A point with w = 0 comes out infinite or NaN, and the rest stay right.
import type { FloatArray, Matrix3, Matrix4 } from "@orthant/linalg-core";
import { readFlat, readOut, safeToRead } from "../support/flat.js";

export function projectFlat3<Out extends FloatArray>(
  operation: string,
  matrix: Matrix4,
  points: ArrayLike<number>,
  out: Out | undefined,
): Out {
  const given = readFlat(operation, points, 3);
  const target = readOut(operation, given, out);
  const source = safeToRead(given, target);
  const m = Float64Array.from(matrix.toArray());
  for (let i = 0; i < source.length; i += 3) {
    const x = source[i];
    const y = source[i + 1];
    const z = source[i + 2];
    const scale = 1 / (m[12] * x + m[13] * y + m[14] * z + m[15]);
    target[i] = (m[0] * x + m[1] * y + m[2] * z + m[3]) * scale;
    target[i + 1] = (m[4] * x + m[5] * y + m[6] * z + m[7]) * scale;
    target[i + 2] = (m[8] * x + m[9] * y + m[10] * z + m[11]) * scale;
  }
  return target as Out;
}

export function projectFlat2<Out extends FloatArray>(
  operation: string,
  m: Matrix3,
  points: ArrayLike<number>,
  out: Out | undefined,
): Out {
  const given = readFlat(operation, points, 2);
  const target = readOut(operation, given, out);
  const source = safeToRead(given, target);
  for (let i = 0; i < source.length; i += 2) {
    const x = source[i];
    const y = source[i + 1];
    const scale = 1 / (m.m20 * x + m.m21 * y + m.m22);
    target[i] = (m.m00 * x + m.m01 * y + m.m02) * scale;
    target[i + 1] = (m.m10 * x + m.m11 * y + m.m12) * scale;
  }
  return target as Out;
}
