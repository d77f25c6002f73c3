import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { checkCoordinates, checkList } from "../mesh/arguments.js";

/**
 * Points as a file holds them, in flat arrays.
 * @category Mesh files
 */
export interface PointCloud {
  /** x, y, z for each point. */
  readonly points: Float64Array;
  /** x, y, z of each point's normal, as written; zeros where the file has NaN. */
  readonly normals?: Float64Array;
  /** Red, green and blue for each point, from 0 to 255. */
  readonly colors?: Uint8Array;
  /** The other properties of a PLY or PCD file by name, each with a number for each point. */
  readonly scalars?: Readonly<Record<string, Float64Array>>;
}

/**
 * Points to be written: a {@link PointCloud}, or the like in any kind of flat list.
 * @category Mesh files
 */
export interface PointCloudLike {
  readonly points: ArrayLike<number>;
  readonly normals?: ArrayLike<number>;
  /** Whole numbers from 0 to 255. */
  readonly colors?: ArrayLike<number>;
  /** Lists by name, each with a number for each point. PLY and PCD files hold them. */
  readonly scalars?: Readonly<Record<string, ArrayLike<number>>>;
}

/** The `scalars` that `readPoints` gave. They come along unasked in `{ ...cloud, points: fewer }`. */
export const scalarsFromFiles = /* @__PURE__ */ new WeakSet<object>();

export function checkLength(operation: string, name: string, list: ArrayLike<number>, length: number): void {
  checkList(operation, name, list);
  if (list.length !== length)
    throw new ShapeError(operation, `expected ${length} numbers in ${name}, got ${list.length}`);
}

export function checkPointCloud(operation: string, cloud: PointCloudLike): void {
  if (cloud?.points === undefined) {
    throw new InvalidValueError(operation, `expected { points, normals?, colors? }, got ${describeValue(cloud)}`);
  }
  const { points, normals, colors } = cloud;
  checkCoordinates(operation, "points", points);
  if (normals !== undefined) {
    checkLength(operation, "normals", normals, points.length);
    checkCoordinates(operation, "normals", normals);
  }
  if (colors === undefined) return;
  checkLength(operation, "colors", colors, points.length);
  for (let i = 0; i < colors.length; i++) {
    if (isByte(colors[i])) continue;
    throw new InvalidValueError(
      operation,
      `expected whole color channels from 0 to 255, got ${describeValue(colors[i])}`,
    );
  }
}

export function isByte(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value <= 255;
}

/** Whether triples have unit length, as far as two decimals show, with perhaps some zeros among them. */
export function areUnitVectors(triples: ArrayLike<number>): boolean {
  let hasUnit = false;
  for (let i = 0; i < triples.length; i += 3) {
    const square = triples[i] ** 2 + triples[i + 1] ** 2 + triples[i + 2] ** 2;
    if (Math.abs(square - 1) <= 0.02) hasUnit = true;
    else if (square > 0) return false;
  }
  return hasUnit;
}
