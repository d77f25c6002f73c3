// Rigid motions as the kernels use them.

/** A rotation matrix by rows, then a translation at {@link SHIFT}. */
export type Frame = Float64Array;
export const SHIFT = 9;

export function identityFrame(): Frame {
  return Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
}

/** `out` = `b`, then `a`. */
export function composeFrames(a: Frame, b: Frame, out: Frame): void {
  for (let i = 0; i < 3; i++) {
    const x = a[3 * i];
    const y = a[3 * i + 1];
    const z = a[3 * i + 2];
    for (let j = 0; j < 3; j++) out[3 * i + j] = x * b[j] + y * b[3 + j] + z * b[6 + j];
    out[SHIFT + i] = x * b[SHIFT] + y * b[SHIFT + 1] + z * b[SHIFT + 2] + a[SHIFT + i];
  }
}

/** `out` = `b` as seen from `a`. */
export function relativeFrame(a: Frame, b: Frame, out: Frame): void {
  const tx = b[SHIFT] - a[SHIFT];
  const ty = b[SHIFT + 1] - a[SHIFT + 1];
  const tz = b[SHIFT + 2] - a[SHIFT + 2];
  for (let i = 0; i < 3; i++) {
    const x = a[i];
    const y = a[3 + i];
    const z = a[6 + i];
    out[3 * i] = x * b[0] + y * b[3] + z * b[6];
    out[3 * i + 1] = x * b[1] + y * b[4] + z * b[7];
    out[3 * i + 2] = x * b[2] + y * b[5] + z * b[8];
    out[SHIFT + i] = x * tx + y * ty + z * tz;
  }
}

/** Rotates the vector at an offset into `out`, which may be the same place. */
export function rotate(frame: Frame, source: Float64Array, from: number, out: Float64Array, to: number): void {
  const x = source[from];
  const y = source[from + 1];
  const z = source[from + 2];
  out[to] = frame[0] * x + frame[1] * y + frame[2] * z;
  out[to + 1] = frame[3] * x + frame[4] * y + frame[5] * z;
  out[to + 2] = frame[6] * x + frame[7] * y + frame[8] * z;
}

export function rotateBack(frame: Frame, source: Float64Array, from: number, out: Float64Array, to: number): void {
  const x = source[from];
  const y = source[from + 1];
  const z = source[from + 2];
  out[to] = frame[0] * x + frame[3] * y + frame[6] * z;
  out[to + 1] = frame[1] * x + frame[4] * y + frame[7] * z;
  out[to + 2] = frame[2] * x + frame[5] * y + frame[8] * z;
}

export function transform(frame: Frame, source: Float64Array, from: number, out: Float64Array, to: number): void {
  rotate(frame, source, from, out, to);
  out[to] += frame[SHIFT];
  out[to + 1] += frame[SHIFT + 1];
  out[to + 2] += frame[SHIFT + 2];
}

export function transformBack(frame: Frame, source: Float64Array, from: number, out: Float64Array, to: number): void {
  for (let k = 0; k < 3; k++) out[to + k] = source[from + k] - frame[SHIFT + k];
  rotateBack(frame, out, to, out, to);
}

export function dot(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
}

export function copy3(source: Float64Array, from: number, out: Float64Array, to: number): void {
  out[to] = source[from];
  out[to + 1] = source[from + 1];
  out[to + 2] = source[from + 2];
}

/** Scales the vector at an offset to unit length. A zero vector becomes the x axis. */
export function normalize(vector: Float64Array, at: number): void {
  const length = Math.sqrt(dot(vector, at, vector, at));
  vector[at] = length > 0 ? vector[at] / length : 1;
  vector[at + 1] = length > 0 ? vector[at + 1] / length : 0;
  vector[at + 2] = length > 0 ? vector[at + 2] / length : 0;
}

/** The sum of the magnitudes of a vector's components. */
export function magnitude(vector: Float64Array, at: number): number {
  return Math.abs(vector[at]) + Math.abs(vector[at + 1]) + Math.abs(vector[at + 2]);
}

/**
 * Writes two unit vectors that make a right-handed basis with a unit normal, which comes third (Duff and others,
 * "Building an orthonormal basis, revisited", 2017).
 */
export function writeTangents(normal: Float64Array, out: Float64Array, at: number): void {
  const x = normal[0];
  const y = normal[1];
  const sign = normal[2] < 0 ? -1 : 1;
  const a = -1 / (sign + normal[2]);
  out[at] = 1 + sign * x * x * a;
  out[at + 1] = sign * x * y * a;
  out[at + 2] = -sign * x;
  out[at + 3] = x * y * a;
  out[at + 4] = sign + y * y * a;
  out[at + 5] = -y;
}
