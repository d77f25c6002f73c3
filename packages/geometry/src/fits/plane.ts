import { InvalidValueError, Vector3 } from "@orthant/linalg-core";
import type { Curve3 } from "../curves/curve3.js";
import { Point3, type PointList3 } from "../points/point3.js";
import { Plane3 } from "../primitives/plane3.js";
import { type FitOptions, readCloud } from "./cloud.js";
import { principalAxes } from "./principal-axes.js";

/**
 * The result of {@link fitPlane}.
 * @category Fits
 */
export interface PlaneFit {
  /** The largest component of its normal is positive. */
  readonly plane: Plane3;
  /** The weighted root mean square of the points' distances to it. */
  readonly rms: number;
}

/**
 * The plane with the least sum of squared distances to three or more points. Throws `InvalidValueError` if they are
 * collinear.
 *
 * @example
 * ```ts
 * import { fitPlane } from "@orthant/geometry";
 *
 * const { plane, rms } = fitPlane([0, 0, 2, 1, 0, 2, 0, 1, 2, 1, 1, 2]);
 * console.log(plane.offset, rms); // 2 0
 * ```
 * @category Fits
 */
export function fitPlane(points: PointList3 | Curve3, options?: FitOptions): PlaneFit {
  const cloud = readCloud("fitPlane", points, 3, 3, options);
  const { spreads, axes } = principalAxes(cloud);
  if (spreads[1] <= cloud.noise) {
    throw new InvalidValueError("fitPlane", "expected points that span a plane, got collinear ones");
  }
  const plane = Plane3.fromPointAndNormal(Point3.fromArray(cloud.center), Vector3.fromArray(axes[2]));
  return { plane, rms: spreads[2] * cloud.scale };
}
