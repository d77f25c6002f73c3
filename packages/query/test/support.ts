// Seeded scenes, and plain reference geometry that shares no code with the package.
import { Isometry3, Mesh, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Matrix } from "@orthant/linalg-core";
import {
  Ball,
  Capsule,
  Cone,
  ConvexHull,
  Cuboid,
  CustomConvex,
  Cylinder,
  HeightField,
  Segment,
  Triangle,
} from "@orthant/query";
import { expect } from "vitest";

export const identity = Isometry3.identity();
export const at = (x, y, z) => Isometry3.fromTranslation(x, y, z);
export const v = (x, y, z) => new Vector3(x, y, z);
export const p = (x, y, z) => new Point3(x, y, z);
export const vec = ({ x, y, z }) => v(x, y, z);
export const cube = (half) => new Cuboid(v(half, half, half));

export const randomVector = (random, scale = 1) => v(random.normal(), random.normal(), random.normal()).scale(scale);
export const randomRotation = (random) => UnitQuaternion.fromScaledAxis(randomVector(random, 2));
export const randomPose = (random, scale = 1) => new Isometry3(randomVector(random, scale), randomRotation(random));
export const randomFlat = (random, count, scale = 1) =>
  Float64Array.from({ length: 3 * count }, () => scale * random.normal());

/** Quarter turns and half steps, which make faces parallel and features coincide. */
export function tidyPose(random, scale = 1) {
  const step = () => (random.integer(5) - 2) * 0.5 * scale;
  const turn = () => (random.integer(4) * Math.PI) / 2;
  return new Isometry3(v(step(), step(), step()), UnitQuaternion.fromEuler(turn(), turn(), turn()));
}

export function expectNear(actual, expected, tolerance, label = "") {
  const error = typeof expected === "number" ? Math.abs(actual - expected) : vec(actual).sub(vec(expected)).norm();
  if (!(error <= tolerance))
    expect.fail(`${label}: expected ${expected} within ${tolerance}, got ${actual}, off by ${error}`);
}

export function boxMesh(low, high) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [1, 2, 4].map((bit) => (i & bit ? high : low)));
  const quads = [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5];
  return new Mesh(
    corners,
    [0, 4, 8, 12, 16, 20].flatMap((q) => [0, 1, 2, 0, 2, 3].map((k) => quads[q + k])),
  );
}

export const tetrahedronMesh = () =>
  new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);

/** A closed ring with bumps and no symmetry. */
export function bumpyTorus(around = 24, across = 12) {
  const vertices = [];
  const faces = [];
  const index = (i, j) => (i % around) * across + (j % across);
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [a, b] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
      const tube = 0.35 + 0.08 * Math.sin(3 * a + 1) * Math.cos(2 * b) + 0.1 * Math.sin(a + 0.5);
      const ring = 1 + tube * Math.cos(b);
      vertices.push(1.3 * ring * Math.cos(a), ring * Math.sin(a), tube * Math.sin(b) + 0.15 * Math.cos(2 * a + 1));
      faces.push(index(i, j), index(i + 1, j), index(i + 1, j + 1), index(i, j), index(i + 1, j + 1), index(i, j + 1));
    }
  }
  return new Mesh(vertices, faces);
}

export const trianglesOf = (mesh) => Array.from({ length: mesh.faceCount }, (_, face) => mesh.triangle(face));

export function unwelded(mesh) {
  const vertices = trianglesOf(mesh).flatMap((corners) => corners.flatMap((corner) => corner.toArray()));
  return new Mesh(
    vertices,
    mesh.faces.map((_, i) => i),
  );
}

function distanceToSegment(point, a, b) {
  const edge = b.sub(a);
  const t = Math.min(1, Math.max(0, point.sub(a).dot(edge) / edge.dot(edge) || 0));
  return point.distanceTo(a.addScaled(edge, t));
}

export function distanceToTriangle(point, [a, b, c]) {
  const normal = b.sub(a).cross(c.sub(a));
  const edges = [
    [a, b],
    [b, c],
    [c, a],
  ];
  const isOver = edges.every(([from, to]) => to.sub(from).cross(point.sub(from)).dot(normal) > 0);
  if (isOver) return Math.abs(point.sub(a).dot(normal)) / normal.norm();
  return Math.min(...edges.map(([from, to]) => distanceToSegment(point, from, to)));
}

export function rayToTriangle({ origin, direction }, [a, b, c]) {
  const normal = b.sub(a).cross(c.sub(a));
  const t = a.sub(origin).dot(normal) / direction.dot(normal);
  if (!(t >= 0 && t < Infinity)) return Infinity;
  const point = origin.addScaled(direction, t);
  return [
    [a, b],
    [b, c],
    [c, a],
  ].every(([from, to]) => to.sub(from).cross(point.sub(from)).dot(normal) >= 0)
    ? t
    : Infinity;
}

/** By the sum of the faces' solid angles. */
export function isEnclosed(point, triangles) {
  let total = 0;
  for (const corners of triangles) {
    const [a, b, c] = corners.map((corner) => corner.sub(point).normalize());
    total += 2 * Math.atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
  }
  return total > 2 * Math.PI;
}

/** A shape with its height along a direction, and for a polytope its corners. */
const cornered = (shape, corners, radius = 0) => ({
  shape,
  corners: radius === 0 ? corners : undefined,
  height: (n) => radius + Math.max(...corners.map((corner) => vec(corner).dot(n))),
});

function hullOfRandom(count, size, vector) {
  const corners = Array.from({ length: count }, () => vector().scale(size()));
  return cornered(new ConvexHull(corners), corners);
}

/** Makers of convex shapes. `size()` gives a length and `vector()` a direction or a corner of unit order. */
export const CONVEX = {
  ball(size) {
    const radius = size();
    return cornered(new Ball(radius), [v(0, 0, 0)], radius);
  },
  capsule(size) {
    const [h, radius] = [size(), size()];
    return cornered(new Capsule(h, radius), [v(0, h, 0), v(0, -h, 0)], radius);
  },
  cuboid(size) {
    const half = v(size(), size(), size());
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
      v(i & 1 ? half.x : -half.x, i & 2 ? half.y : -half.y, i & 4 ? half.z : -half.z),
    );
    return cornered(new Cuboid(half), corners);
  },
  cylinder(size) {
    const [h, radius] = [size(), size()];
    return { shape: new Cylinder(h, radius), height: (n) => h * Math.abs(n.y) + radius * Math.hypot(n.x, n.z) };
  },
  cone(size) {
    const [h, radius] = [size(), size()];
    return { shape: new Cone(h, radius), height: (n) => Math.max(h * n.y, radius * Math.hypot(n.x, n.z) - h * n.y) };
  },
  segment(size, vector) {
    const ends = [vector().scale(size()), vector().scale(size())];
    return cornered(new Segment(...ends), ends);
  },
  triangle(size, vector) {
    const corners = [0, 1, 2].map(() => vector().scale(size()));
    return cornered(new Triangle(...corners), corners);
  },
  hull: (size, vector) => hullOfRandom(7, size, vector),
  ellipsoid(size) {
    const [a, b, c] = [size(), size(), size()];
    const height = (n) => Math.hypot(a * n.x, b * n.y, c * n.z);
    return { shape: new CustomConvex((n) => v(a * a * n.x, b * b * n.y, c * c * n.z).scale(1 / height(n))), height };
  },
};

export function randomConvex(kind, random, scale = 1) {
  return CONVEX[kind](
    () => scale * random.uniform(0.2, 1),
    () => randomVector(random),
  );
}

export function tidyConvex(kind, random, scale = 1) {
  const step = () => random.integer(3) - 1;
  return CONVEX[kind](
    () => scale * 0.5 * (1 + random.integer(2)),
    () => v(step(), step(), step()),
  );
}

export const heightOf = ({ height }, pose, n) => height(pose.inverseTransformVector(n)) + pose.translation.dot(n);

export const KINDS = Object.keys(CONVEX);
export const KIND_PAIRS = KINDS.flatMap((first, i) => KINDS.slice(i).map((second) => [first, second]));

/** A level square of `cells` × `cells` pairs of triangles at y = 0, from −half to half. */
export function floorMesh(cells, half = 9) {
  const step = (2 * half) / cells;
  return new HeightField(Matrix.zeros(cells + 1, cells + 1), { x: step, z: step }).mesh;
}

export function bumpyField(options?) {
  const heights = Matrix.fromFunction(14, 11, (row, col) => 0.5 * Math.sin(0.9 * row) * Math.cos(0.7 * col + 1));
  return new HeightField(heights, { x: 0.8, z: 0.6 }, options);
}

/** Where a body is after a time, if it turns about a pivot of its own that moves in a straight line. */
export function moved(pose, velocity, time, spin = v(0, 0, 0), pivot = p(0, 0, 0)) {
  const turned = pose.appendRotation(UnitQuaternion.fromScaledAxis(spin.scale(time)), pose.transformPoint(pivot));
  return turned.appendTranslation(velocity.scale(time));
}
