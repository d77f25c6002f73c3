// The shapes that fits give as plain data, and their way out of a cloud's own coordinates.
import { type UnitVector3, Vector3 } from "@orthant/linalg-core";
import { Point3 } from "../points/point3.js";
import type { Axial } from "./axial.js";
import type { Cloud } from "./cloud.js";

/**
 * A circle in space.
 * @category Fits
 */
export interface Circle3 {
  readonly center: Point3;
  /** Its largest component is positive. */
  readonly normal: UnitVector3;
  readonly radius: number;
}

/**
 * A cylinder without ends.
 * @category Fits
 */
export interface Cylinder3 {
  /** On the axis, level with the centroid of the points. */
  readonly point: Point3;
  /** Along the axis. Its largest component is positive. */
  readonly direction: UnitVector3;
  readonly radius: number;
}

/**
 * A cone without a base.
 * @category Fits
 */
export interface Cone3 {
  readonly apex: Point3;
  /** Along the axis, from the apex into the cone. */
  readonly direction: UnitVector3;
  /** Between the axis and the surface, in radians. */
  readonly halfAngle: number;
}

export function toWorld({ center, scale }: Cloud, offset: Vector3): Point3 {
  return new Point3(center[0], center[1], center[2] ?? 0).addScaled(offset, scale);
}

function withPositiveLead(direction: Vector3): UnitVector3 {
  const components = direction.toArray();
  return (Math.max(...components) < -Math.min(...components) ? Vector3.zero().sub(direction) : direction).normalize();
}

export function toCircle3(cloud: Cloud, { point, w, radius }: Axial): Circle3 {
  return { center: toWorld(cloud, point), normal: withPositiveLead(w), radius: radius * cloud.scale };
}

export function toCylinder3(cloud: Cloud, { point, w, radius }: Axial): Cylinder3 {
  const level = point.addScaled(w, -point.dot(w));
  return { point: toWorld(cloud, level), direction: withPositiveLead(w), radius: radius * cloud.scale };
}

export function toCone3(cloud: Cloud, { point, w, radius, angle }: Axial): Cone3 {
  const slope = Math.tan(angle);
  return {
    apex: toWorld(cloud, point.addScaled(w, -radius / slope)),
    direction: w.scale(Math.sign(slope)).normalize(),
    halfAngle: Math.atan(Math.abs(slope)),
  };
}
