import { ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { refuse, typedArrayName } from "../check.js";

/**
 * Some of a cloud's points, in their order.
 * @category Point clouds
 */
export interface CloudSubset {
  /** A copy of x, y, z for each. */
  readonly points: Float64Array;
  /** Their numbers in the cloud, which {@link selectPoints} takes. */
  readonly indices: Uint32Array;
}

/**
 * Points with their attributes, as `readPoints` gives them.
 * @category Point clouds
 */
export interface Cloud {
  readonly points: Float64Array;
  readonly normals?: Float64Array;
  readonly colors?: Uint8Array;
  readonly scalars?: Readonly<Record<string, Float64Array>>;
}

export function gather<List extends Float64Array | Uint8Array>(
  list: List,
  indices: ArrayLike<number>,
  width = 3,
): List {
  const taken = new (list.constructor as new (length: number) => List)(width * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < width; k++) taken[width * i + k] = list[width * indices[i] + k];
  }
  return taken;
}

export function subsetOf(points: Float64Array, isKept: Uint8Array): CloudSubset {
  const indices = new Uint32Array(isKept.reduce((sum, flag) => sum + flag, 0));
  for (let i = 0, count = 0; i < isKept.length; i++) if (isKept[i]) indices[count++] = i;
  return { points: gather(points, indices), indices };
}

/**
 * A copy of the given points of a cloud, with their normals, colors and scalars.
 *
 * @example
 * ```ts
 * import { readPoints } from "@orthant/geometry/io";
 * import { selectPoints, thinOnGrid } from "@orthant/query/cloud";
 *
 * const scan = readPoints("x,y,z,r,g,b\n0,0,0,9,9,9\n0.1,0,0,9,9,9\n5,0,0,255,0,0\n");
 * console.log(selectPoints(scan, thinOnGrid(scan.points, 1).indices).colors?.join()); // 9,9,9,255,0,0
 * ```
 * @category Point clouds
 */
export function selectPoints(cloud: Cloud, indices: ArrayLike<number>): Cloud {
  const operation = "selectPoints";
  if (typedArrayName(cloud?.points) === undefined) refuse(operation, "{ points } in a typed array", cloud);
  if (!Array.isArray(indices) && typedArrayName(indices) === undefined) refuse(operation, "a list of indices", indices);
  const count = Math.floor(cloud.points.length / 3);
  for (let i = 0; i < indices.length; i++) {
    if (Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < count) continue;
    throw new ShapeError(operation, `expected whole indices in [0, ${count}), got ${describeValue(indices[i])}`);
  }
  const take = <List extends Float64Array | Uint8Array>(name: string, list: List, width = 3): List => {
    if (typedArrayName(list) === undefined) refuse(operation, `${name} in a typed array`, list);
    if (list.length === width * count) return gather(list, indices, width);
    throw new ShapeError(operation, `expected ${width * count} numbers in ${name}, got ${list.length}`);
  };
  const { points, normals, colors, scalars } = cloud;
  const named = Object.entries(scalars ?? {}).map(([name, values]) => [name, take(name, values, 1)]);
  return {
    points: take("points", points),
    ...(normals && { normals: take("normals", normals) }),
    ...(colors && { colors: take("colors", colors) }),
    ...(scalars && { scalars: Object.fromEntries(named) }),
  };
}
