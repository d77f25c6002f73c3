// Checks at the public edge.
import type { Isometry3Like, Point3Like } from "@orthant/geometry";
import { InvalidValueError, LimitError, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { type Frame, SHIFT } from "./convex/frame.js";
import type { Ray3Like } from "./types.js";

/** The kernels multiply up to six lengths, which must not overflow. */
export const LARGEST = 1e50;

export function refuse(operation: string, expected: string, value: unknown): never {
  throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(value)}`);
}

function isCoordinate(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) <= LARGEST;
}

function refuseCoordinate(operation: string, name: string, value: unknown): never {
  if (!Number.isFinite(value)) refuse(operation, `${name} to be a finite number`, value);
  throw new LimitError(operation, `expected ${name} within ±${LARGEST}, got ${value}`);
}

export function checkCoordinate(operation: string, name: string, value: number): number {
  return isCoordinate(value) ? value : refuseCoordinate(operation, name, value);
}

/** A finite length, zero included. */
export function checkSize(operation: string, name: string, value: number): number {
  return checkCoordinate(operation, name, value) >= 0 ? value : refuse(operation, `${name} to be 0 or more`, value);
}

/** A bound on a search, which may be Infinity. */
export function checkReach(operation: string, name: string, value: number | undefined, fallback?: number): number {
  const reach = value === undefined ? fallback : value;
  return typeof reach === "number" && reach >= 0 ? reach : refuse(operation, `${name} to be 0 or more`, value);
}

export function checkCount(operation: string, name: string, value: number | undefined, fallback: number): number {
  if (value === undefined) return fallback;
  return Number.isInteger(value) && value > 0 ? value : refuse(operation, `${name} to be a positive integer`, value);
}

export function checkChoice<T>(operation: string, name: string, value: T | undefined, choices: readonly T[]): T {
  if (value === undefined) return choices[0];
  if (choices.includes(value)) return value;
  return refuse(operation, `${name} to be ${choices.map(describeValue).join(" or ")}`, value);
}

export function checkFlag(operation: string, name: string, value: boolean | undefined, fallback: boolean): boolean {
  return value === undefined ? fallback : checkChoice(operation, name, value, [true, false]);
}

export const CAST_OPTIONS = [
  "maxTime",
  "clearance",
  "ignoreReceding",
  "angularVelocity1",
  "angularVelocity2",
  "pivot1",
  "pivot2",
] as const;

export interface CastSettings {
  readonly maxTime: number;
  readonly clearance: number;
  readonly ignoresReceding: boolean;
}

export function checkCastSettings(
  operation: string,
  { maxTime, clearance = 0, ignoreReceding }: { maxTime?: number; clearance?: number; ignoreReceding?: boolean },
): CastSettings {
  return {
    maxTime: checkReach(operation, "maxTime", maxTime, Infinity),
    clearance: checkSize(operation, "clearance", clearance),
    ignoresReceding: checkFlag(operation, "ignoreReceding", ignoreReceding, false),
  };
}

export function readXyz(operation: string, name: string, value: Point3Like, out: Float64Array, at: number): void {
  if (typeof value !== "object" || value === null || value.x === undefined) {
    refuse(operation, `${name} with x, y and z`, value);
  }
  const { x, y, z } = value;
  if (!(isCoordinate(x) && isCoordinate(y) && isCoordinate(z))) {
    for (const axis of ["x", "y", "z"] as const) checkCoordinate(operation, `${name}.${axis}`, value[axis]);
  }
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
}

export function checkXyz(operation: string, name: string, value: Point3Like): Float64Array {
  const out = new Float64Array(3);
  readXyz(operation, name, value, out, 0);
  return out;
}

/** Makes a unit vector of the one at an offset, however long. False for a zero vector. */
export function makeUnit(vector: Float64Array, at: number): boolean {
  const x = vector[at];
  const y = vector[at + 1];
  const z = vector[at + 2];
  const squared = x * x + y * y + z * z;
  const length = squared > 1e-200 ? Math.sqrt(squared) : Math.hypot(x, y, z);
  vector[at] = x / length;
  vector[at + 1] = y / length;
  vector[at + 2] = z / length;
  return length > 0;
}

export function readDirection(operation: string, name: string, value: Point3Like, out: Float64Array, at: number): void {
  readXyz(operation, name, value, out, at);
  if (!makeUnit(out, at)) throw new InvalidValueError(operation, `expected ${name} to have a length, got (0, 0, 0)`);
}

/** Writes the origin, then the unit direction. */
export function readRay(operation: string, ray: Ray3Like, out: Float64Array): Float64Array {
  if (ray?.origin === undefined) refuse(operation, "a Ray3", ray);
  readXyz(operation, "ray.origin", ray.origin, out, 0);
  readDirection(operation, "ray.direction", ray.direction, out, 3);
  return out;
}

type Quaternion = Point3Like & { readonly w: number };

function toQuaternion(rotation: object): Quaternion {
  const source = rotation as { toQuaternion?(): Quaternion };
  return (typeof source.toQuaternion === "function" && source.toQuaternion()) || (rotation as Quaternion);
}

export function readPose(operation: string, name: string, pose: Isometry3Like, out: Frame): Frame {
  if (pose?.translation === undefined || !pose.rotation) refuse(operation, `${name} to be an Isometry3`, pose);
  const { translation, rotation } = pose;
  if (isCoordinate(translation?.x) && isCoordinate(translation.y) && isCoordinate(translation.z)) {
    out[SHIFT] = translation.x;
    out[SHIFT + 1] = translation.y;
    out[SHIFT + 2] = translation.z;
  } else {
    readXyz(operation, `${name}.translation`, translation, out, SHIFT);
  }
  const { x, y, z, w } = (rotation as Quaternion).w === undefined ? toQuaternion(rotation) : (rotation as Quaternion);
  const isNumeric = typeof x === "number" && typeof y === "number" && typeof z === "number" && typeof w === "number";
  if (!(isNumeric && writeRotation(x, y, z, w, out))) {
    const got = [x, y, z, w].map(describeValue).join();
    throw new InvalidValueError(
      operation,
      `expected ${name}.rotation to be a finite quaternion that is not zero, got (${got})`,
    );
  }
  return out;
}

/** Writes the matrix of a quaternion of any length. False for one that is zero or not finite. */
export function writeRotation(x: number, y: number, z: number, w: number, out: Frame): boolean {
  const squared = x * x + y * y + z * z + w * w;
  const s = 2 / squared;
  out[0] = 1 - s * (y * y + z * z);
  out[1] = s * (x * y - z * w);
  out[2] = s * (x * z + y * w);
  out[3] = s * (x * y + z * w);
  out[4] = 1 - s * (x * x + z * z);
  out[5] = s * (y * z - x * w);
  out[6] = s * (x * z - y * w);
  out[7] = s * (y * z + x * w);
  out[8] = 1 - s * (x * x + y * y);
  return squared > 1e-200 && squared < 1e200;
}

export function checkCallback<T>(operation: string, name: string, value: T): T {
  return value === undefined || typeof value === "function"
    ? value
    : refuse(operation, `${name} to be a function`, value);
}

/** The caller's array for a result, or else a new one. */
export function checkOut<T extends Float64Array | Int32Array | Uint8Array>(
  operation: string,
  name: string,
  out: T | undefined,
  type: { new (length: number): T; readonly name: string },
  length: number,
): T {
  if (out === undefined) return new type(length);
  if (typedArrayName(out) !== type.name) refuse(operation, `${name} to be of type ${type.name}`, out);
  if (out.length === length) return out;
  throw new ShapeError(operation, `expected ${name} to have length ${length}, got ${out.length}`);
}

/** The input, or a copy of it if writing the outputs would change it. */
export function apartFrom(input: Float64Array, ...outputs: readonly ArrayBufferView[]): Float64Array {
  const overlaps = ({ buffer, byteOffset, byteLength }: ArrayBufferView): boolean =>
    buffer === input.buffer &&
    byteOffset < input.byteOffset + input.byteLength &&
    input.byteOffset < byteOffset + byteLength;
  return outputs.some(overlaps) ? input.slice() : input;
}

/** The name of a typed array's class, which is the same in every realm. */
export function typedArrayName(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : undefined;
}

/** A flat list of coordinates in groups of `width`: the list itself if it is a Float64Array, or else a copy. */
export function checkFlat(operation: string, name: string, values: ArrayLike<number>, width = 3): Float64Array {
  if (!Array.isArray(values) && typedArrayName(values) === undefined) {
    refuse(operation, `${name} as a flat array of numbers`, values);
  }
  if (typeof values[0] === "object") refuse(operation, `${name} as one flat list of numbers, but first`, values[0]);
  if (values.length % width !== 0) {
    throw new ShapeError(operation, `expected ${name} in groups of ${width}, got ${values.length} numbers`);
  }
  if (typedArrayName(values) === "Float64Array") {
    const bad = findBadCoordinate(values as Float64Array);
    return bad < 0 ? (values as Float64Array) : refuseCoordinate(operation, `${name}[${bad}]`, values[bad]);
  }
  for (let i = 0; i < values.length; i++) {
    if (!isCoordinate(values[i])) refuseCoordinate(operation, `${name}[${i}]`, values[i]);
  }
  return new Float64Array(values);
}

function findBadCoordinate(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i]) <= LARGEST)) return i;
  return -1;
}
