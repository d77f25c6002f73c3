// Shapes on the ground whose distance from a point has a closed form. A solid is stored as a leaf of a sphere tree, with
// its three sizes for a center and its kind for a number of children, followed by the 3×4 matrix into its frame.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { Capsule, Cuboid, Cylinder, HalfSpace } from "@orthant/query";
import type { PlacedForm } from "./parts.js";
import { CHILDREN, NODE_SIZE } from "./sphere-tree.js";

/** With padding, so that a solid can stand among nodes. */
export const SOLID_SIZE = 24;

/** A capsule is a box without width, rounded by the leaf's radii. Cylinders and half-spaces lie along y. */
const BOX = -1;
const CYLINDER = -2;
const HALF_SPACE = -3;
/** With the corners (0, 0), (length, 0) and (foot, height) in the plane z = 0. */
const TRIANGLE = -4;

/** A triangle, from the start of its longest edge. */
export interface FlatTriangle {
  readonly origin: Vector3;
  /** Unit vectors at right angles: along that edge, and toward the third corner. */
  readonly along: Vector3;
  readonly up: Vector3;
  readonly length: number;
  readonly foot: number;
  readonly height: number;
}

export function hasInside(kind: number): boolean {
  return kind < 0 && kind > TRIANGLE;
}

/** A pose as a 3×4 matrix, by rows. */
export function matrixOf({ rotation: { x, y, z, w }, translation }: Isometry3): number[] {
  // biome-ignore format: a row on each line
  return [
    1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w), translation.x,
    2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w), translation.y,
    2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y), translation.z,
  ];
}

function solid(kind: number, pose: Isometry3, x: number, y: number, z: number, radius = 0): number[] {
  return [x, y, z, radius, radius, 0, kind, 0].concat(matrixOf(pose.inverse()), 0, 0, 0, 0);
}

function frameAlong(origin: Vector3, axis: Vector3): Isometry3 {
  const turn = axis.norm() > 0 ? UnitQuaternion.between(new Vector3(0, 1, 0), axis) : UnitQuaternion.identity();
  return new Isometry3(origin, turn);
}

/** The numbers of a solid, or `undefined` for a shape that has no closed form. */
export function solidOf({ form: { shape, center }, pose }: PlacedForm): number[] | undefined {
  switch (shape?.kind) {
    case "cuboid": {
      const { x, y, z } = (shape as Cuboid).halfExtents;
      return solid(BOX, pose, x, y, z);
    }
    case "cylinder":
      return solid(CYLINDER, pose, (shape as Cylinder).radius, (shape as Cylinder).halfHeight, 0);
    case "capsule": {
      const { a, b, radius } = shape as Capsule;
      const frame = frameAlong(Vector3.from(center), b.sub(a));
      return solid(BOX, pose.compose(frame), 0, a.distanceTo(b) / 2, 0, radius);
    }
    case "halfSpace": {
      const { normal, offset } = shape as HalfSpace;
      return solid(HALF_SPACE, pose.compose(frameAlong(normal.scale(offset), normal)), 0, 0, 0);
    }
    default:
      return undefined;
  }
}

export function solidOfTriangle({ origin, along, up, length, foot, height }: FlatTriangle): number[] {
  const numbers = [length, foot, height, 0, 0, 0, TRIANGLE, 0];
  for (const axis of [along, up, along.cross(up)]) numbers.push(axis.x, axis.y, axis.z, -axis.dot(origin));
  return numbers;
}

/** Copies a solid into another frame. `back` is the matrix from that frame into the old one. */
export function moveSolid(numbers: Float64Array, from: number, back: number[], out: Float32Array, at: number): void {
  for (let k = 0; k < NODE_SIZE; k++) out[at + k] = numbers[from + k];
  for (let row = NODE_SIZE; row < NODE_SIZE + 12; row += 4) {
    for (let k = 0; k < 4; k++) {
      const turned =
        numbers[from + row] * back[k] + numbers[from + row + 1] * back[4 + k] + numbers[from + row + 2] * back[8 + k];
      out[at + row + k] = k < 3 ? turned : turned + numbers[from + row + 3];
    }
  }
}

/** The sum of a solid's sizes and of its distances from the origin, to which its rounding is in proportion. */
export function scaleOfSolid(numbers: readonly number[]): number {
  const shift = Math.abs(numbers[NODE_SIZE + 3]) + Math.abs(numbers[NODE_SIZE + 7]) + Math.abs(numbers[NODE_SIZE + 11]);
  return shift + numbers[0] + numbers[1] + numbers[2] + numbers[3];
}

/** Squared, in a plane, to the edge from the origin to (x, y). */
function toEdge(u: number, v: number, x: number, y: number): number {
  const share = Math.min(Math.max((u * x + v * y) / (x * x + y * y) || 0, 0), 1);
  return (u - share * x) ** 2 + (v - share * y) ** 2;
}

/** Squared, in its plane. */
function toTriangle(u: number, v: number, length: number, foot: number, height: number): number {
  if (v > 0 && u * height > v * foot && (length - u) * height > v * (length - foot)) return 0;
  return Math.min(toEdge(u, v, length, 0), toEdge(u, v, foot, height), toEdge(length - u, v, length - foot, height));
}

/** The distance from a point to the solid at `numbers[at]`, before its rounding. Negative inside. */
export function distanceToSolid(numbers: ArrayLike<number>, at: number, x: number, y: number, z: number): number {
  const row = at + NODE_SIZE;
  const u = numbers[row] * x + numbers[row + 1] * y + numbers[row + 2] * z + numbers[row + 3];
  const v = numbers[row + 4] * x + numbers[row + 5] * y + numbers[row + 6] * z + numbers[row + 7];
  const w = numbers[row + 8] * x + numbers[row + 9] * y + numbers[row + 10] * z + numbers[row + 11];
  const kind = numbers[at + CHILDREN];
  if (kind === HALF_SPACE) return v;
  if (kind === TRIANGLE) return Math.sqrt(w * w + toTriangle(u, v, numbers[at], numbers[at + 1], numbers[at + 2]));
  const isBox = kind === BOX;
  const first = (isBox ? Math.abs(u) : Math.sqrt(u * u + w * w)) - numbers[at];
  const second = Math.abs(v) - numbers[at + 1];
  const third = isBox ? Math.abs(w) - numbers[at + 2] : -Infinity;
  const sum = (first > 0 ? first * first : 0) + (second > 0 ? second * second : 0) + (third > 0 ? third * third : 0);
  return sum > 0 ? Math.sqrt(sum) : Math.max(first, second, third);
}
