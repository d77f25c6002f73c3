import { InvalidValueError, type UnitVector2, type UnitVector3, Vector2, Vector3 } from "@orthant/linalg-core";
import type { Curve2 } from "../curves/curve2.js";
import type { Curve3 } from "../curves/curve3.js";
import { Point2, type PointList2 } from "../points/point2.js";
import { Point3, type PointList3 } from "../points/point3.js";
import { type FitInput, type FitOptions, readCloud } from "./cloud.js";
import { principalAxes } from "./principal-axes.js";

/**
 * The result of {@link fitLine2} or {@link fitLine3}.
 * @category Fits
 */
export interface LineFit<Point, Direction> {
  /** Its origin is the points' centroid, and the largest component of its direction is positive. */
  readonly line: { readonly origin: Point; readonly direction: Direction };
  /** The weighted root mean square of the points' distances to it. */
  readonly rms: number;
}

function fitLine(
  operation: string,
  points: FitInput,
  dimension: number,
  options?: FitOptions,
): LineFit<number[], number[]> {
  const cloud = readCloud(operation, points, dimension, 2, options);
  const { spreads, axes } = principalAxes(cloud);
  if (spreads[0] <= cloud.noise) throw new InvalidValueError(operation, "expected distinct points, got equal ones");
  return { line: { origin: cloud.center, direction: axes[0] }, rms: Math.hypot(...spreads.slice(1)) * cloud.scale };
}

/**
 * The line in space with the least sum of squared distances to two or more points.
 *
 * @example
 * ```ts
 * import { fitLine3 } from "@orthant/geometry";
 *
 * const { line } = fitLine3([0, 0, 1, 0, 0, 2, 0, 0, 6]);
 * console.log(line.origin.z, line.direction.z); // 3 1
 * ```
 * @category Fits
 */
export function fitLine3(points: PointList3 | Curve3, options?: FitOptions): LineFit<Point3, UnitVector3> {
  const { line, rms } = fitLine("fitLine3", points, 3, options);
  return {
    line: { origin: Point3.fromArray(line.origin), direction: Vector3.fromArray(line.direction).normalize() },
    rms,
  };
}

/**
 * As {@link fitLine3}, in the plane. Distances are square to the line, so it may be vertical.
 * @category Fits
 */
export function fitLine2(points: PointList2 | Curve2, options?: FitOptions): LineFit<Point2, UnitVector2> {
  const { line, rms } = fitLine("fitLine2", points, 2, options);
  return {
    line: { origin: Point2.fromArray(line.origin), direction: Vector2.fromArray(line.direction).normalize() },
    rms,
  };
}
