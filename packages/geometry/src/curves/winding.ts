// Which way round a plane curve runs.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import type { PointList2 } from "../points/point2.js";
import { checkChoice } from "../support/checks.js";
import { readPointList } from "../support/point-list.js";
import { convexHull2 } from "./hull.js";
import type { Polyline } from "./polyline.js";
import type { Curve2Options } from "./types.js";

/** The shoelace sum, taken about the first point so that a distant origin costs no digits. */
export function signedArea(points: Float64Array): number {
  const [x, y] = points;
  let twice = 0;
  for (let i = 2; i + 3 < points.length; i += 2) {
    twice += (points[i] - x) * (points[i + 3] - y) - (points[i + 1] - y) * (points[i + 2] - x);
  }
  return twice / 2;
}

/** Positive if the vertex numbers mostly rise counter-clockwise round the hull, and negative if they fall. */
function hullVotes(points: Float64Array): number {
  const hull = convexHull2(points);
  return hull.reduce((votes, index, i) => votes + Math.sign(hull[(i + 1) % hull.length] - index), 0);
}

/** Positive if most normals lie on the right of the curve, and negative if on its left. */
function normalVotes(pointList: PointList2, normalList: PointList2): number {
  const points = readPointList("Curve2", pointList, 2, 0);
  const normals = readPointList("Curve2", normalList, 2, 0);
  if (normals.length !== points.length) {
    throw new ShapeError("Curve2", `expected ${points.length / 2} normals, one a point, got ${normals.length / 2}`);
  }
  let votes = 0;
  for (let i = 0; i < points.length; i += 2) {
    const before = Math.max(0, i - 2);
    const after = Math.min(points.length - 2, i + 2);
    votes += Math.sign(
      normals[i] * (points[after + 1] - points[before + 1]) - normals[i + 1] * (points[after] - points[before]),
    );
  }
  return votes;
}

export function needsReversal(
  line: Polyline,
  given: PointList2,
  winding: Curve2Options["winding"],
  normals: PointList2 | undefined,
): boolean {
  if (winding === undefined) return normals !== undefined && normalVotes(given, normals) < 0;
  if (normals !== undefined) throw new InvalidValueError("Curve2", "expected winding or normals, got both");
  checkChoice("Curve2", "winding", winding, ["counterclockwise", "clockwise"]);
  return hullVotes(line.points) * (winding === "clockwise" ? -1 : 1) < 0;
}
