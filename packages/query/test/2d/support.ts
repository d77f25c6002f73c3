// Seeded shapes of the plane, and plain reference geometry that shares no code with the package.
import { Isometry2, Point2 } from "@orthant/geometry";
import { Vector2 } from "@orthant/linalg-core";
import { Capsule, Circle, Compound, Polygon, Polyline, Rectangle, Segment } from "@orthant/query/2d";
import { expect } from "vitest";

export const v = (x, y) => new Vector2(x, y);
export const p = (x, y) => new Point2(x, y);
export const at = (x, y, angle = 0) => new Isometry2(v(x, y), angle);
export const identity = at(0, 0);
export const still = v(0, 0);
export const square = (half) => new Rectangle(v(half, half));
export const randomVector = (random, scale = 1) => v(random.normal(), random.normal()).scale(scale);
export const randomPose = (random, scale = 1) => new Isometry2(randomVector(random, scale), random.uniform(0, 7));
export const tidyPose = (random) =>
  at(random.integer(7) / 2 - 1.5, random.integer(7) / 2 - 1.5, (random.integer(4) * Math.PI) / 2);

export function expectNear(actual, expected, tolerance, label = "") {
  const error =
    typeof expected === "number"
      ? Math.abs(actual - expected)
      : Math.hypot(actual.x - expected.x, actual.y - expected.y);
  if (!(error <= tolerance)) expect.fail(`${label}: expected ${expected} within ${tolerance}, got ${actual}`);
}

/** A shape with its pieces: outlines that are closed and solid, or open, each grown by a radius. */
const drawn = (shape, corners, radius = 0, isSolid = true) => ({ shape, pieces: [{ corners, radius, isSolid }] });
const around = (count, radiusAt, phase) =>
  Array.from({ length: count }, (_, i) =>
    p(Math.cos((2 * Math.PI * i) / count + phase), Math.sin((2 * Math.PI * i) / count + phase)).scale(radiusAt(i)),
  );
const polygonOf = (corners) => drawn(new Polygon(corners), corners);

/** `size()` gives a length. */
export const MAKERS = {
  circle: (size, _, radius = size()) => drawn(new Circle(radius), [p(0, 0)], radius),
  rectangle: (size, _, x = size(), y = size()) =>
    drawn(new Rectangle(v(x, y)), [p(-x, -y), p(x, -y), p(x, y), p(-x, y)]),
  capsule: (size, _, h = size(), radius = size()) => drawn(new Capsule(h, radius), [p(0, -h), p(0, h)], radius),
  segment: (size, _, ends = [p(-size(), 0), p(size(), size() - 0.5)]) => drawn(new Segment(...ends), ends),
  triangle: (size) => polygonOf([p(0, 0), p(0, size()), p(size(), 0)]),
  manyGon: (size, random, radius = size()) =>
    polygonOf(around(10 + random.integer(9), () => radius, random.integer(2))),
  concave: (size) => polygonOf(around(8, (i) => size() * (i % 2 ? 0.3 : 2), 0)),
  polyline: (size, _, corners = [-2, -1, 0, 1, 2].map((x) => p(x, size()))) =>
    drawn(new Polyline(corners), corners, 0, false),
  compound(size, random) {
    const members = ["capsule", "concave", "rectangle"].map((kind) => ({
      ...MAKERS[kind](size, random),
      pose: tidyPose(random),
    }));
    const pieces = members.flatMap((member) => placed(member, member.pose));
    return { shape: new Compound(members.map(({ shape, pose }) => ({ shape, pose }))), pieces };
  },
};
export const KINDS = Object.keys(MAKERS);
export const CONVEX = KINDS.slice(0, 6);
export const pairsOf = (kinds) => kinds.flatMap((first, i) => kinds.slice(i).map((second) => [first, second]));
export const randomShape = (kind, random, isTidy = false) =>
  MAKERS[kind](() => (isTidy ? 0.5 * (1 + random.integer(2)) : random.uniform(0.2, 1)), random);

export function placed({ pieces }, pose) {
  return pieces.map((piece) => ({ ...piece, corners: piece.corners.map((corner) => pose.transformPoint(corner)) }));
}

export const edgesOf = ({ corners, isSolid }) =>
  corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]]).slice(0, isSolid ? undefined : -1);
const cross = (a, b, c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

export function distanceToEdge(point, [a, b]) {
  const edge = b.sub(a);
  return point.distanceTo(a.addScaled(edge, Math.min(1, Math.max(0, point.sub(a).dot(edge) / edge.dot(edge) || 0))));
}

export function encloses(piece, { x, y }) {
  const crossings = edgesOf(piece).filter(
    ([a, b]) => a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y),
  );
  return piece.isSolid && piece.corners.length > 2 && crossings.length % 2 === 1;
}

export function bruteDistance(pieces1, pieces2) {
  let least = Infinity;
  for (const one of pieces1) {
    for (const two of pieces2) {
      if (encloses(one, two.corners[0]) || encloses(two, one.corners[0])) return 0;
      for (const [a, b] of edgesOf(one)) {
        for (const [c, d] of edgesOf(two)) {
          if (cross(a, b, c) * cross(a, b, d) < -1e-20 && cross(c, d, a) * cross(c, d, b) < -1e-20) return 0;
          const gap = Math.min(
            distanceToEdge(a, [c, d]),
            distanceToEdge(b, [c, d]),
            distanceToEdge(c, [a, b]),
            distanceToEdge(d, [a, b]),
          );
          least = Math.min(least, gap - one.radius - two.radius);
        }
      }
    }
  }
  return Math.max(least, 0);
}

export const heightOf = ([{ corners, radius }], n) =>
  radius + Math.max(...corners.map(({ x, y }) => x * n.x + y * n.y));
