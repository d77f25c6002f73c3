// Shapes about an axis, and their least-squares refinement. Each step is taken in a frame that stands on the present
// axis, where a small shift and tilt are all the unknowns that the axis needs (Forbes, "Least-squares best-fit geometric
// elements", 1989). So no direction is special.
import { ConvergenceError, Vector3 } from "@orthant/linalg-core";
import type { Cloud } from "./cloud.js";
import { RowReducer } from "./row-reducer.js";

/** In the coordinates of a cloud's offsets. */
export interface Axial {
  /** On the axis. */
  readonly point: Vector3;
  /** A right-handed frame, with `w` along the axis. */
  readonly u: Vector3;
  readonly v: Vector3;
  readonly w: Vector3;
  /** At `point`. */
  readonly radius: number;
  /** A cone's half angle, positive if it widens along `w`. */
  readonly angle: number;
}

export type AxialKind = "circle" | "cylinder" | "cone";

export interface AxialFit {
  readonly shape: Axial;
  readonly meanSquare: number;
  readonly isSettled: boolean;
}

const MAX_HALVINGS = 20;
/** The iteration ends when a step lowers the mean square by less than this fraction. */
const STALL = 1e-13;
/** With a radius this many times the points' spread, a shape cannot be told from a flat one. */
export const FLAT_RADIUS = 1e5;

export function frameAlong(direction: Vector3): Axial {
  const w = direction.normalize();
  const u = w.cross(Math.abs(w.x) < 0.6 ? Vector3.unitX() : Vector3.unitY()).normalize();
  return { point: Vector3.zero(), u, v: w.cross(u), w, radius: 0, angle: 0 };
}

/** The coordinates of the cloud's points in the shape's frame. */
export function inFrame({ dimension, offsets, shares }: Cloud, { point, u, v, w }: Axial): Float64Array {
  const local = new Float64Array(3 * shares.length);
  for (let i = 0; i < shares.length; i++) {
    const x = offsets[dimension * i] - point.x;
    const y = offsets[dimension * i + 1] - point.y;
    const z = (dimension === 3 ? offsets[3 * i + 2] : 0) - point.z;
    local[3 * i] = x * u.x + y * u.y + z * u.z;
    local[3 * i + 1] = x * v.x + y * v.y + z * v.z;
    local[3 * i + 2] = x * w.x + y * w.y + z * w.z;
  }
  return local;
}

/** The points as seen along the axis, as pairs. */
export function acrossAxis(cloud: Cloud, frame: Axial): Float64Array {
  return inFrame(cloud, frame).filter((_, i) => i % 3 < 2);
}

/** A step holds shifts along u and v, tilts toward them, a growth of the radius, and a change of angle or a rise. */
export function stepped(shape: Axial, step: readonly number[], kind?: AxialKind): Axial {
  const { point, u, v, w, radius, angle } = shape;
  const [shiftU, shiftV, tiltU = 0, tiltV = 0, growth = 0, last = 0] = step;
  const axis = w.addScaled(u, tiltU).addScaled(v, tiltV).normalize();
  const side = u.addScaled(axis, -u.dot(axis)).normalize();
  return {
    point: point
      .addScaled(u, shiftU)
      .addScaled(v, shiftV)
      .addScaled(w, kind === "circle" ? last : 0),
    u: side,
    v: axis.cross(side),
    w: axis,
    radius: radius + growth,
    angle: angle + (kind === "cone" ? last : 0),
  };
}

export function meanSquareOf(kind: AxialKind, cloud: Cloud, shape: Axial): number {
  const local = inFrame(cloud, shape);
  const [cos, sin] = [Math.cos(shape.angle), Math.sin(shape.angle)];
  let sum = 0;
  for (let i = 0; i < cloud.shares.length; i++) {
    const height = local[3 * i + 2];
    const gap = (Math.sqrt(local[3 * i] ** 2 + local[3 * i + 1] ** 2) - shape.radius) * cos - height * sin;
    sum += cloud.shares[i] * (gap * gap + (kind === "circle" ? height * height : 0));
  }
  return sum;
}

function gaussNewtonStep(kind: AxialKind, cloud: Cloud, shape: Axial): number[] {
  const local = inFrame(cloud, shape);
  const [cos, sin] = [Math.cos(shape.angle), Math.sin(shape.angle)];
  const last = kind === "cylinder" ? 5 : 6;
  const reducer = new RowReducer(last + 1);
  const { row } = reducer;
  // A touch of damping keeps an unknown that the points do not hold from following their rounding.
  for (let k = 0; k < last; k++) {
    row.fill(0)[k] = 1e-11;
    reducer.add(1);
  }
  for (let i = 0; i < cloud.shares.length; i++) {
    const x = local[3 * i];
    const y = local[3 * i + 1];
    const height = local[3 * i + 2];
    const distance = Math.sqrt(x * x + y * y);
    const outward = distance > 0 ? cos / distance : 0;
    row[0] = -x * outward;
    row[1] = -y * outward;
    row[2] = -x * (height * outward + sin);
    row[3] = -y * (height * outward + sin);
    row[4] = -cos;
    row[5] = kind === "cone" ? (shape.radius - distance) * sin - height * cos : 0;
    row[last] = (shape.radius - distance) * cos + height * sin;
    reducer.add(cloud.shares[i]);
    if (kind !== "circle") continue;
    row.set([0, 0, x, y, 0, -1, -height]);
    reducer.add(cloud.shares[i]);
  }
  return reducer.solve();
}

/** The same cylinder or cone, with its point level with the centroid, about which a tilt moves the points least. */
function recentered(shape: Axial): Axial {
  const rise = -shape.point.dot(shape.w);
  return { ...shape, point: shape.point.addScaled(shape.w, rise), radius: shape.radius + rise * Math.tan(shape.angle) };
}

/** Gauss–Newton steps, halved until they gain. */
export function refine(kind: AxialKind, cloud: Cloud, start: Axial, maxIterations: number): AxialFit {
  let [shape, meanSquare] = [start, meanSquareOf(kind, cloud, start)];
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const before = meanSquare;
    const step = gaussNewtonStep(kind, cloud, shape);
    const length = Math.hypot(...step);
    for (let halving = 0; halving <= MAX_HALVINGS && meanSquare === before && length < 1e100; halving++) {
      const part = step.map((value) => value / 2 ** halving);
      const moved = stepped(shape, part, kind);
      const trial = kind === "cylinder" ? recentered(moved) : moved;
      const value = meanSquareOf(kind, cloud, trial);
      if (value < before) [shape, meanSquare] = [trial, value];
      if (length < 1e-9 * 2 ** halving) break;
    }
    const isSettled = !(meanSquare < before * (1 - STALL)) || length < 1e-14 || Math.abs(shape.radius) > FLAT_RADIUS;
    if (isSettled) return { shape, meanSquare, isSettled };
  }
  return { shape, meanSquare, isSettled: false };
}

export function settle(
  operation: string,
  kind: AxialKind,
  cloud: Cloud,
  start: Axial,
  maxIterations: number,
): AxialFit {
  const fit = refine(kind, cloud, start, maxIterations);
  if (fit.isSettled) return fit;
  throw new ConvergenceError(
    operation,
    `expected to settle within ${maxIterations} iterations, got a fit still moving`,
  );
}
