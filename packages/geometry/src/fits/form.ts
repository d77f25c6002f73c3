// Errors of form by the minimum zone, and the sizes of mating parts.
import { InvalidValueError, Vector3 } from "@orthant/linalg-core";
import { readOptions, refuseOptions } from "@orthant/linalg-core/support";
import type { Curve2 } from "../curves/curve2.js";
import type { Curve3 } from "../curves/curve3.js";
import { Point2, type PointList2 } from "../points/point2.js";
import type { PointList3 } from "../points/point3.js";
import { Circle2 } from "../primitives/circle2.js";
import { Plane3 } from "../primitives/plane3.js";
import { type Axial, acrossAxis, frameAlong } from "./axial.js";
import { type Cloud, curveDimension, type FitInput, readCloud } from "./cloud.js";
import { type AxisFitOptions, fitAxial } from "./cylinder.js";
import { principalAxes } from "./principal-axes.js";
import { fitRound } from "./round.js";
import { type Circle3, type Cylinder3, toCircle3, toCylinder3, toWorld } from "./shapes.js";
import { fitZone, type Zone, type ZoneGoal } from "./zone.js";

/**
 * The result of {@link flatness}.
 * @category Fits
 */
export interface PlaneZone {
  /** The distance between the two planes. */
  readonly width: number;
  /** Midway between them. */
  readonly plane: Plane3;
}

/**
 * The result of {@link roundness}.
 * @category Fits
 */
export interface CircleZone<Circle> {
  /** The difference of the two radii. */
  readonly width: number;
  /** Midway between them. */
  readonly circle: Circle;
}

/**
 * The result of {@link cylindricity}.
 * @category Fits
 */
export interface CylinderZone {
  /** The difference of the two radii. */
  readonly width: number;
  /** Midway between them. */
  readonly cylinder: Cylinder3;
}

type AxisOption = Pick<AxisFitOptions, "direction">;

function shapeOf({ frame, low, high }: Zone, goal: ZoneGoal): Axial {
  return { ...frame, radius: goal === "inscribed" ? low : goal === "circumscribed" ? high : (low + high) / 2 };
}

/** Otherwise a circle could grow for ever on the open side, and one around the points would not be the part's. */
function checkSurrounded(operation: string, cloud: Cloud, frame: Axial): void {
  const pairs = acrossAxis(cloud, frame);
  const angles = cloud.shares.map((_, i) => Math.atan2(pairs[2 * i + 1], pairs[2 * i])).sort();
  const turn = angles[0] + 2 * Math.PI - angles[angles.length - 1];
  const gap = angles.reduce((widest, angle, i) => Math.max(widest, angle - angles[Math.max(i - 1, 0)]), turn);
  if (gap < Math.PI) return;
  const got = `an arc of ${Math.round(360 - (180 * gap) / Math.PI)}°`;
  throw new InvalidValueError(operation, `expected points more than halfway around, got ${got}`);
}

function circleZone(operation: string, goal: ZoneGoal, points: FitInput): CircleZone<Circle2 | Circle3> {
  const dimension = curveDimension(points) ?? 2;
  const cloud = readCloud(operation, points, dimension, 3, undefined);
  const plane = frameAlong(dimension === 3 ? Vector3.fromArray(principalAxes(cloud).axes[2]) : Vector3.unitZ());
  const { center } = fitRound(operation, acrossAxis(cloud, plane), 2, undefined);
  const start = { ...plane, point: plane.u.scale(center[0]).addScaled(plane.v, center[1]) };
  if (goal !== "narrowest") checkSurrounded(operation, cloud, start);
  const zone = fitZone(operation, "circle", goal, cloud, start);
  const circle = toCircle3(cloud, shapeOf(zone, goal));
  return {
    width: (zone.high - zone.low) * cloud.scale,
    circle: dimension === 3 ? circle : new Circle2(new Point2(circle.center.x, circle.center.y), circle.radius),
  };
}

function cylinderZone(operation: string, goal: ZoneGoal, points: PointList3, options?: AxisOption): CylinderZone {
  const { cloud, shape } = fitAxial(operation, "cylinder", points, readOptions(operation, options, ["direction"]));
  if (goal !== "narrowest") checkSurrounded(operation, cloud, shape);
  const zone = fitZone(operation, "cylinder", goal, cloud, shape);
  return { width: (zone.high - zone.low) * cloud.scale, cylinder: toCylinder3(cloud, shapeOf(zone, goal)) };
}

/**
 * The closest two parallel planes that hold all the points between them. One stray point widens any such zone.
 *
 * @example
 * ```ts
 * import { flatness } from "@orthant/geometry";
 *
 * const lid = [0, 0, 0, 9, 0, 0, 9, 9, 0, 0, 9, 0, 2, 3, 0.05];
 * console.log(flatness(lid).width.toFixed(6)); // 0.050000
 * ```
 * @category Fits
 */
export function flatness(points: PointList3 | Curve3): PlaneZone {
  refuseOptions("flatness", arguments[1]);
  const cloud = readCloud("flatness", points, 3, 3, undefined);
  const { spreads, axes } = principalAxes(cloud);
  if (spreads[1] <= cloud.noise) {
    throw new InvalidValueError("flatness", "expected points that span a plane, got collinear ones");
  }
  const { frame, low, high } = fitZone("flatness", "plane", "narrowest", cloud, frameAlong(Vector3.fromArray(axes[2])));
  const plane = Plane3.fromPointAndNormal(toWorld(cloud, frame.w.scale((low + high) / 2)), frame.w);
  return { width: (high - low) * cloud.scale, plane };
}

/**
 * The closest two concentric circles that hold all the points between them. A flat array is read in pairs.
 * @category Fits
 */
export function roundness(points: PointList2 | Curve2): CircleZone<Circle2>;
/** The same for the vertices of a curve in space, as seen square to their plane. */
export function roundness(curve: Curve3): CircleZone<Circle3>;
export function roundness(points: FitInput): CircleZone<Circle2 | Circle3> {
  refuseOptions("roundness", arguments[1]);
  return circleZone("roundness", "narrowest", points);
}

/**
 * The closest two coaxial cylinders that hold all the points between them.
 * @category Fits
 */
export function cylindricity(points: PointList3, options?: Pick<AxisFitOptions, "direction">): CylinderZone {
  return cylinderZone("cylindricity", "narrowest", points, options);
}

/**
 * The largest circle within the points of a hole, which must reach more than halfway around it.
 * @category Fits
 */
export function inscribedCircle(points: PointList2 | Curve2): Circle2;
/** The same for the vertices of a curve in space, as seen square to their plane. */
export function inscribedCircle(curve: Curve3): Circle3;
export function inscribedCircle(points: FitInput): Circle2 | Circle3 {
  refuseOptions("inscribedCircle", arguments[1]);
  return circleZone("inscribedCircle", "inscribed", points).circle;
}

/**
 * The smallest circle around the points of a shaft, which must reach more than halfway around it.
 * @category Fits
 */
export function circumscribedCircle(points: PointList2 | Curve2): Circle2;
/** The same for the vertices of a curve in space, as seen square to their plane. */
export function circumscribedCircle(curve: Curve3): Circle3;
export function circumscribedCircle(points: FitInput): Circle2 | Circle3 {
  refuseOptions("circumscribedCircle", arguments[1]);
  return circleZone("circumscribedCircle", "circumscribed", points).circle;
}

/**
 * The largest pin that passes between the points of a bore, which must reach more than halfway around it.
 * @category Fits
 */
export function inscribedCylinder(points: PointList3, options?: Pick<AxisFitOptions, "direction">): Cylinder3 {
  return cylinderZone("inscribedCylinder", "inscribed", points, options).cylinder;
}

/**
 * The smallest sleeve that holds the points of a shaft, which must reach more than halfway around it.
 * @category Fits
 */
export function circumscribedCylinder(points: PointList3, options?: Pick<AxisFitOptions, "direction">): Cylinder3 {
  return cylinderZone("circumscribedCylinder", "circumscribed", points, options).cylinder;
}
