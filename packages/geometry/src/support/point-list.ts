import { type FloatArray, ShapeError } from "@orthant/linalg-core";
import { refuse } from "./checks.js";
import { readFlat } from "./flat.js";

type Coordinates = { readonly x: number; readonly y: number; readonly z?: number };

/** Finite points as a flat array, from either a flat array (not copied) or an array of point objects. */
export function readPointList(
  operation: string,
  points: ArrayLike<number> | readonly Coordinates[],
  dimension: number,
  fewest: number,
): FloatArray {
  const isObjects = Array.isArray(points) && typeof points[0] === "object";
  const flat = isObjects ? flatten(operation, points, dimension) : readFlat(operation, points as number[], dimension);
  if (flat.length < fewest * dimension) {
    const expected = fewest === 1 ? "one point" : `${fewest} points`;
    throw new ShapeError(operation, `expected at least ${expected}, got ${flat.length / dimension}`);
  }
  for (let i = 0; i < flat.length; i++) {
    if (!Number.isFinite(flat[i]))
      refuse(operation, `finite coordinates in point ${Math.floor(i / dimension)}`, flat[i]);
  }
  return flat;
}

function flatten(operation: string, points: readonly Coordinates[], dimension: number): Float64Array {
  const flat = new Float64Array(points.length * dimension);
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    const z = dimension === 3 ? point?.z : 0;
    if (typeof point?.x !== "number" || typeof point.y !== "number" || typeof z !== "number") {
      refuse(operation, `point ${i} to have numbers ${dimension === 3 ? "x, y and z" : "x and y"}`, point);
    }
    flat[i * dimension] = point.x;
    flat[i * dimension + 1] = point.y;
    if (dimension === 3) flat[i * 3 + 2] = z;
  }
  return flat;
}

/** The least and the greatest value of each coordinate. */
export function coordinateRanges(points: FloatArray, dimension: number): { min: number[]; max: number[] } {
  const min: number[] = [];
  const max: number[] = [];
  for (let axis = 0; axis < dimension; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = axis; i < points.length; i += dimension) {
      if (points[i] < least) least = points[i];
      if (points[i] > greatest) greatest = points[i];
    }
    min.push(least);
    max.push(greatest);
  }
  return { min, max };
}
