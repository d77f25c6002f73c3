import { InvalidValueError, Vector3 } from "@orthant/linalg-core";
import type { Point3Like } from "../points/point3.js";

/** Throws unless three finite points stand further off a common line than the rounding of their coordinates. */
export function checkTriangle(operation: string, a: Point3Like, b: Point3Like, c: Point3Like): void {
  const [p, q, r] = [a, b, c].map(Vector3.from);
  const longest = Math.max(p.distanceTo(q), q.distanceTo(r), r.distanceTo(p));
  const side = q.sub(p).scale(1 / longest);
  const height = side.cross(r.sub(p)).norm();
  if (!(height > 4 * Number.EPSILON * Math.max(p.norm(), q.norm(), r.norm()))) {
    throw new InvalidValueError(operation, "expected the corners of a triangle, got collinear points");
  }
}
