// Shapes on the ground whose distance from a point has a closed form. A solid is stored as a leaf of a sphere tree whose
// center is replaced by half extents and whose first child by its kind, followed by the 3×4 matrix into its frame.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { Capsule, Cuboid, Cylinder, HalfSpace } from "@orthant/query";
import type { PlacedForm } from "./parts.js";
import { FIRST_CHILD, NODE_SIZE } from "./sphere-tree.js";

const KIND = FIRST_CHILD;
/** A capsule is a box without width, rounded by the leaf's radii. The other two lie along y. */
const BOX = 0;
const CYLINDER = 1;
const HALF_SPACE = 2;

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
  return [x, y, z, radius, radius, kind, 0, 0].concat(matrixOf(pose.inverse()));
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

/** The sum of a solid's sizes and of its distances from the origin, to which its rounding is in proportion. */
export function scaleOfSolid(numbers: readonly number[]): number {
  const shift = Math.abs(numbers[NODE_SIZE + 3]) + Math.abs(numbers[NODE_SIZE + 7]) + Math.abs(numbers[NODE_SIZE + 11]);
  return shift + numbers[0] + numbers[1] + numbers[2] + numbers[3];
}

/** The distance from a point to the solid at `numbers[at]`, before its rounding. Negative inside. */
export function distanceToSolid(numbers: ArrayLike<number>, at: number, x: number, y: number, z: number): number {
  const row = at + NODE_SIZE;
  const u = numbers[row] * x + numbers[row + 1] * y + numbers[row + 2] * z + numbers[row + 3];
  const v = numbers[row + 4] * x + numbers[row + 5] * y + numbers[row + 6] * z + numbers[row + 7];
  const w = numbers[row + 8] * x + numbers[row + 9] * y + numbers[row + 10] * z + numbers[row + 11];
  if (numbers[at + KIND] === HALF_SPACE) return v;
  const isBox = numbers[at + KIND] === BOX;
  const first = (isBox ? Math.abs(u) : Math.sqrt(u * u + w * w)) - numbers[at];
  const second = Math.abs(v) - numbers[at + 1];
  const third = isBox ? Math.abs(w) - numbers[at + 2] : -Infinity;
  const sum = (first > 0 ? first * first : 0) + (second > 0 ? second * second : 0) + (third > 0 ? third * third : 0);
  return sum > 0 ? Math.sqrt(sum) : Math.max(first, second, third);
}
