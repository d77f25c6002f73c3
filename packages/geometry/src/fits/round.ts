// Circles and spheres of least squared distance. The unknowns are those of A |p|² + B · p + D = 0 with
// |B|² - 4 A D = 1 (Pratt, 1987). Unlike a center and a radius they pass smoothly through the flat case A = 0, so
// Gauss–Newton does not run off to infinity on a short or noisy arc (Chernov and Lesort, 2005).
import { ConvergenceError, InvalidValueError, Vector3 } from "@orthant/linalg-core";
import type { Curve2 } from "../curves/curve2.js";
import type { Curve3 } from "../curves/curve3.js";
import { Point2, type PointList2 } from "../points/point2.js";
import { Point3, type PointList3 } from "../points/point3.js";
import { Circle2 } from "../primitives/circle2.js";
import { Sphere3 } from "../primitives/sphere3.js";
import { acrossAxis, frameAlong, settle } from "./axial.js";
import {
  type Cloud,
  curveDimension,
  type FitInput,
  type RoundFitOptions,
  readCloud,
  readRoundOptions,
} from "./cloud.js";
import { principalAxes } from "./principal-axes.js";
import { RowReducer } from "./row-reducer.js";
import { type Circle3, toCircle3 } from "./shapes.js";

/**
 * The result of {@link fitCircle}.
 * @category Fits
 */
export interface CircleFit {
  readonly circle: Circle2;
  /** The weighted root mean square of the points' distances to it. */
  readonly rms: number;
}

/**
 * The result of {@link fitCircle3}.
 * @category Fits
 */
export interface Circle3Fit {
  readonly circle: Circle3;
  /** The weighted root mean square of the points' distances to it, in space. */
  readonly rms: number;
}

/**
 * The result of {@link fitSphere}.
 * @category Fits
 */
export interface SphereFit {
  readonly sphere: Sphere3;
  /** The weighted root mean square of the points' distances to it. */
  readonly rms: number;
}

const MAX_HALVINGS = 12;
/** The iteration ends when a step lowers the mean square by less than this fraction. */
const STALL = 1e-13;
/** With a radius of more than the points' spread over this, the fit cannot be told from a flat one. */
const FLAT = 1e-12;
/** A point this near the center, in radii, is treated as this far off it, where its distance has a gradient. */
const NEAR_CENTER = 1e-7;

interface Candidate {
  /** A, D, then B. */
  readonly unknowns: number[];
  readonly meanSquare: number;
}

/** The signed distance d, from A d² + d = value. */
function distanceFromValue(a: number, value: number): number {
  return (2 * value) / (1 + Math.sqrt(Math.max(0, 1 + 4 * a * value)));
}

function evaluate({ dimension, offsets, shares }: Cloud, unscaled: number[]): Candidate {
  const normSquared = Math.hypot(...unscaled.slice(2)) ** 2 - 4 * unscaled[0] * unscaled[1];
  if (!(normSquared > 0)) return { unknowns: unscaled, meanSquare: Infinity };
  const unknowns = unscaled.map((value) => value / Math.sqrt(normSquared));
  const [a, d, bx, by, bz = 0] = unknowns;
  let meanSquare = 0;
  for (let i = 0; i < shares.length; i++) {
    const x = offsets[i * dimension];
    const y = offsets[i * dimension + 1];
    const z = dimension === 3 ? offsets[i * 3 + 2] : 0;
    meanSquare += shares[i] * distanceFromValue(a, a * (x * x + y * y + z * z) + bx * x + by * y + bz * z + d) ** 2;
  }
  return { unknowns, meanSquare };
}

/** The linear fit with A fixed at 1 (Kåsa, 1976). */
function algebraicFit({ dimension, offsets, shares }: Cloud): number[] {
  const reducer = new RowReducer(dimension + 2);
  const { row } = reducer;
  for (let i = 0; i < shares.length; i++) {
    row[0] = 1;
    row[dimension + 1] = 0;
    for (let axis = 0; axis < dimension; axis++) {
      row[1 + axis] = offsets[i * dimension + axis];
      row[dimension + 1] -= row[1 + axis] ** 2;
    }
    reducer.add(shares[i]);
  }
  return [1, ...reducer.solve()];
}

function gaussNewtonStep({ dimension, offsets, shares }: Cloud, unknowns: number[]): number[] {
  const [a, d, bx, by, bz = 0] = unknowns;
  const reducer = new RowReducer(dimension + 3);
  const { row } = reducer;
  // Scaling all unknowns changes no distance. This row rules that direction out.
  row.set(unknowns);
  reducer.add(1);
  for (let i = 0; i < shares.length; i++) {
    let x = offsets[i * dimension];
    let y = offsets[i * dimension + 1];
    const z = dimension === 3 ? offsets[i * 3 + 2] : 0;
    let slope = Math.sqrt((2 * a * x + bx) ** 2 + (2 * a * y + by) ** 2 + (2 * a * z + bz) ** 2);
    if (slope < NEAR_CENTER / 2) {
      x += (0.6 * NEAR_CENTER) / (2 * a);
      y += (0.8 * NEAR_CENTER) / (2 * a);
      slope = NEAR_CENTER;
    }
    const squared = x * x + y * y + z * z;
    const distance = (2 * (a * squared + bx * x + by * y + bz * z + d)) / (1 + slope);
    row[0] = (squared - distance * distance + 2 * d * distance) / slope;
    row[1] = (1 + 2 * a * distance) / slope;
    row[2] = (x - bx * distance) / slope;
    row[3] = (y - by * distance) / slope;
    if (dimension === 3) row[4] = (z - bz * distance) / slope;
    row[dimension + 2] = -distance;
    reducer.add(shares[i]);
  }
  return reducer.solve();
}

function descend(operation: string, cloud: Cloud, start: Candidate, maxIterations: number): Candidate {
  let best = start;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const previous = best;
    const step = gaussNewtonStep(cloud, previous.unknowns);
    for (let halving = 0; halving <= MAX_HALVINGS && best === previous; halving++) {
      const trial = evaluate(
        cloud,
        previous.unknowns.map((value, i) => value + step[i] / 2 ** halving),
      );
      if (trial.meanSquare < previous.meanSquare) best = trial;
    }
    if (best.meanSquare >= previous.meanSquare * (1 - STALL) || Math.hypot(...step) < 1e-14) return best;
  }
  throw new ConvergenceError(
    operation,
    `expected to settle within ${maxIterations} iterations, got a fit still moving`,
  );
}

export function fitRound(
  operation: string,
  points: FitInput,
  dimension: number,
  options: RoundFitOptions | undefined,
): { center: number[]; radius: number; rms: number } {
  const { maxIterations, weights } = readRoundOptions(operation, options);
  const cloud = readCloud(operation, points, dimension, dimension + 1, { weights });
  const { spreads, axes } = principalAxes(cloud);
  const flatProblem = `expected curved points, got ones that a ${dimension === 2 ? "line" : "plane"} fits best`;
  if (spreads[dimension - 1] <= cloud.noise) throw new InvalidValueError(operation, flatProblem);

  const curved = evaluate(cloud, algebraicFit(cloud));
  const flat = evaluate(cloud, [0, 0, ...axes[dimension - 1]]);
  const start = curved.meanSquare <= flat.meanSquare ? curved : flat;
  const { unknowns, meanSquare } = descend(operation, cloud, start, maxIterations);
  const [a, , ...b] = unknowns;
  if (Math.abs(a) < FLAT) throw new InvalidValueError(operation, flatProblem);
  return {
    center: cloud.center.map((value, axis) => value - (b[axis] / (2 * a)) * cloud.scale),
    radius: cloud.scale / Math.abs(2 * a),
    rms: Math.sqrt(meanSquare) * cloud.scale,
  };
}

/**
 * The circle with the least sum of squared distances to three or more points in the plane. Throws `InvalidValueError`
 * if they are collinear. A flat array is read in pairs, and a point's z is ignored: use {@link fitCircle3} for points
 * in space.
 *
 * @example
 * ```ts
 * import { fitCircle } from "@orthant/geometry";
 *
 * const { circle } = fitCircle([6, 1, 1, 6, -4, 1, 4, 5]);
 * console.log(circle.radius.toFixed(6)); // 5.000000
 * ```
 * @category Fits
 */
export function fitCircle(points: PointList2, options?: RoundFitOptions): CircleFit;
/** The same through the vertices of a curve. */
export function fitCircle(points: PointList2 | Curve2, options?: RoundFitOptions): CircleFit;
/** The circle in space through the vertices of a curve, such as a section of a bore. */
export function fitCircle(curve: Curve3, options?: RoundFitOptions): Circle3Fit;
export function fitCircle(points: FitInput, options?: RoundFitOptions): CircleFit | Circle3Fit {
  if (curveDimension(points) === 3) return fitCircleInSpace("fitCircle", points, options);
  const { center, radius, rms } = fitRound("fitCircle", points, 2, options);
  return { circle: new Circle2(Point2.fromArray(center), radius), rms };
}

function fitCircleInSpace(operation: string, points: FitInput, options: RoundFitOptions | undefined): Circle3Fit {
  const { maxIterations, weights } = readRoundOptions(operation, options);
  const cloud = readCloud(operation, points, 3, 3, { weights });
  const { spreads, axes } = principalAxes(cloud);
  if (spreads[1] <= cloud.noise) throw new InvalidValueError(operation, "expected curved points, got collinear ones");
  const plane = frameAlong(Vector3.fromArray(axes[2]));
  const { center, radius } = fitRound(operation, acrossAxis(cloud, plane), 2, options);
  const start = { ...plane, point: plane.u.scale(center[0]).addScaled(plane.v, center[1]), radius };
  const { shape, meanSquare } = settle(operation, "circle", cloud, start, maxIterations);
  return { circle: toCircle3(cloud, shape), rms: Math.sqrt(meanSquare) * cloud.scale };
}

/**
 * The circle in space with the least sum of squared distances to three or more points.
 *
 * @example
 * ```ts
 * import { fitCircle3 } from "@orthant/geometry";
 *
 * const { circle } = fitCircle3([7, 2, 0, 7, 0, 2, 7, -2, 0]);
 * console.log(circle.radius.toFixed(6), circle.normal.x.toFixed(6)); // 2.000000 1.000000
 * ```
 * @category Fits
 */
export function fitCircle3(points: PointList3 | Curve3, options?: RoundFitOptions): Circle3Fit {
  return fitCircleInSpace("fitCircle3", points, options);
}

/**
 * The sphere with the least sum of squared distances to four or more points. Throws `InvalidValueError` if they are
 * coplanar.
 * @category Fits
 */
export function fitSphere(points: PointList3, options?: RoundFitOptions): SphereFit {
  const { center, radius, rms } = fitRound("fitSphere", points, 3, options);
  return { sphere: new Sphere3(Point3.fromArray(center), radius), rms };
}
