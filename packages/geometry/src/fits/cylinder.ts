import { InvalidValueError, Vector3, type Vector3Like } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { PointList3 } from "../points/point3.js";
import { readDirection3 } from "../rotations/directions.js";
import { type Axial, FLAT_RADIUS, refine, settle } from "./axial.js";
import { type Effort, searchAxis, startAlong, THOROUGH } from "./axis-search.js";
import { type Cloud, type RoundFitOptions, readCloud, readRoundOptions } from "./cloud.js";
import { principalAxes } from "./principal-axes.js";
import { type Cone3, type Cylinder3, toCone3, toCylinder3 } from "./shapes.js";

/**
 * Options of a cylinder or cone fit.
 * @category Fits
 */
export interface AxisFitOptions extends RoundFitOptions {
  /** A guess at the axis, from which the fit starts instead of searching all directions. */
  readonly direction?: Vector3Like;
}

/**
 * The result of {@link fitCylinder}.
 * @category Fits
 */
export interface CylinderFit {
  readonly cylinder: Cylinder3;
  /** The weighted root mean square of the points' distances to it. */
  readonly rms: number;
}

/**
 * The result of {@link fitCone}.
 * @category Fits
 */
export interface ConeFit {
  readonly cone: Cone3;
  /** The weighted root mean square of the points' distances to it. */
  readonly rms: number;
}

/** A sample ranks fits by chance unless their mean squares are this many times apart. */
const CLEAR_LEAD = 2;
const MOST_FINALISTS = 3;
/** Exact points of a cylinder give a cone with less than this slope, which is rounding. */
const LEAST_SLOPE = 1e-9;

export function fitAxial(
  operation: string,
  kind: "cylinder" | "cone",
  points: PointList3,
  options: AxisFitOptions | undefined,
  effort: Effort = THOROUGH,
): { cloud: Cloud; shape: Axial; rms: number } {
  const { direction, ...rest } = readOptions(operation, options, ["weights", "maxIterations", "direction"]);
  const { maxIterations, weights } = readRoundOptions(operation, rest);
  const cloud = readCloud(operation, points, 3, kind === "cone" ? 6 : 5, { weights });
  const { spreads, axes } = principalAxes(cloud);
  const fail = (got: string): never => {
    throw new InvalidValueError(operation, `expected points of a ${kind}, got ${got}`);
  };
  if (spreads[2] <= cloud.noise) fail("ones in a plane; fitCircle3 fits a single ring");

  let start: Axial;
  if (direction === undefined) {
    const fits = searchAxis(kind, cloud, axes, effort);
    const isRival = ({ shape, meanSquare }: (typeof fits)[0], i: number): boolean =>
      meanSquare <= CLEAR_LEAD * fits[0].meanSquare &&
      fits.slice(0, i).every((better) => Math.abs(better.shape.w.dot(shape.w)) < 0.999);
    const finalists = fits.filter(isRival).slice(0, MOST_FINALISTS);
    const judged =
      finalists.length > 1 ? finalists.map(({ shape }) => refine(kind, cloud, shape, effort.iterations)) : fits;
    start = judged.reduce((best, fit) => (fit.meanSquare < best.meanSquare ? fit : best)).shape;
  } else {
    start = startAlong(kind, cloud, Vector3.from(readDirection3(operation, "a direction", direction)));
  }
  const { shape, meanSquare } =
    effort === THOROUGH
      ? settle(operation, kind, cloud, start, maxIterations)
      : refine(kind, cloud, start, effort.iterations);
  if (!(Math.abs(shape.radius) < FLAT_RADIUS && meanSquare < spreads[2] ** 2)) fail("ones that a plane fits best");
  if (kind === "cone" && Math.abs(Math.tan(shape.angle)) < LEAST_SLOPE) fail("ones that a cylinder fits best");
  return { cloud, shape, rms: Math.sqrt(meanSquare) * cloud.scale };
}

/**
 * The cylinder with the least sum of squared distances to five or more points. It needs no guess, and a short arc of
 * the surface will do. Throws `InvalidValueError` if the points lie in a plane.
 *
 * @example
 * ```ts
 * import { fitCylinder } from "@orthant/geometry";
 *
 * const bore = Array.from({ length: 20 }, (_, i) => ({ x: i % 5, y: 3 * Math.cos(i), z: 3 * Math.sin(i) }));
 * const { cylinder } = fitCylinder(bore);
 * console.log(cylinder.radius.toFixed(6), cylinder.direction.x.toFixed(6)); // 3.000000 1.000000
 * ```
 * @category Fits
 */
export function fitCylinder(points: PointList3, options?: AxisFitOptions): CylinderFit {
  const { cloud, shape, rms } = fitAxial("fitCylinder", "cylinder", points, options);
  return { cylinder: toCylinder3(cloud, shape), rms };
}

/**
 * The cone with the least sum of squared distances to six or more points. Throws `InvalidValueError` if they lie in a
 * plane or exactly on a cylinder.
 * @category Fits
 */
export function fitCone(points: PointList3, options?: AxisFitOptions): ConeFit {
  const { cloud, shape, rms } = fitAxial("fitCone", "cone", points, options);
  return { cone: toCone3(cloud, shape), rms };
}
