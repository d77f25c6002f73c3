import { Isometry3, UnitQuaternion } from "@orthant/geometry";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import {
  Ball,
  Capsule,
  Compound,
  Cone,
  ConvexHull,
  Cuboid,
  CustomConvex,
  Cylinder,
  contact,
  contactManifolds,
  HalfSpace,
  Segment,
  TriMesh,
} from "@orthant/query";
import { describe, expect, it } from "vitest";
import {
  at,
  boxMesh,
  cube,
  expectNear,
  identity,
  KIND_PAIRS,
  p,
  randomConvex,
  randomPose,
  randomVector,
  tidyConvex,
  tidyPose,
  v,
} from "../support.js";

const turned = (x, y, z, axis) => new Isometry3(v(x, y, z), UnitQuaternion.fromScaledAxis(axis));
const idsOf = (manifolds) => manifolds.flatMap(({ points }) => points.map(({ id }) => id)).sort();

function areaOf(points) {
  const [x, z] = ["x", "z"].map((k) => points.reduce((sum, { point1 }) => sum + point1[k] / points.length, 0));
  const ring = points
    .map(({ point1 }) => [point1.x - x, point1.z - z])
    .sort((a, b) => Math.atan2(a[1], a[0]) - Math.atan2(b[1], b[0]));
  return ring.reduce(
    (sum, a, i) => sum + (a[0] * ring[(i + 1) % ring.length][1] - a[1] * ring[(i + 1) % ring.length][0]) / 2,
    0,
  );
}

function checkAgainstContact(pose1, shape1, pose2, shape2, prediction, slack) {
  const expected = contact(pose1, shape1, pose2, shape2, prediction);
  const manifolds = contactManifolds(pose1, shape1, pose2, shape2, prediction);
  const label = `${shape1} and ${shape2}`;
  expect(manifolds.length, label).toBe(expected ? 1 : 0);
  if (!expected) return;
  const [{ normal, points }] = manifolds;
  expectNear(normal, expected.normal, 1e-12, label);
  expectNear(points[0].distance, expected.distance, slack, label);
  expect(new Set(points.map(({ id }) => id)).size).toBe(points.length);
  expect(points.length).toBeLessThanOrEqual(4);
  for (const { point1, point2, distance } of points) {
    expect(distance >= expected.distance - slack && distance <= prediction + slack, label).toBe(true);
    expectNear(point1.addScaled(normal, distance), point2, slack);
    for (const [shape, pose, point] of [
      [shape1, pose1, point1],
      [shape2, pose2, point2],
    ]) {
      const found = shape.projectPoint(point, { pose });
      // The point under the higher cap of a tilted capsule, or on a tilted side of a cylinder, is just inside.
      if (!(found.isInside && (shape.kind === "capsule" || shape.kind === "cylinder")))
        expectNear(found.distance, 0, 1e-6, label);
    }
  }
  const [swapped] = contactManifolds(pose2, shape2, pose1, shape1, prediction);
  if (pose1.translation.equals(pose2.translation)) return;
  expectNear(swapped.normal, normal.negate(), 1e-9, label);
  expect(swapped.points.length, label).toBe(points.length);
  for (const [i, { point1 }] of points.entries()) expectNear(swapped.points[i].point2, point1, 1e-6, label);
}

describe.each(KIND_PAIRS)("a %s and a %s", (first, second) => {
  it("agree with contact, with points on both shapes, also far from the origin", () => {
    const random = new Random(3);
    for (let round = 0; round < 24; round++) {
      const far = round % 4 === 0 ? at(1e6, -1e6, 1e6) : identity;
      const [pose1, pose2] = [far.compose(randomPose(random, 0.5)), far.compose(randomPose(random, 0.5))];
      checkAgainstContact(
        pose1,
        randomConvex(first, random).shape,
        pose2,
        randomConvex(second, random).shape,
        0.3,
        1e-8,
      );
    }
  });

  it("do so with touching, parallel and degenerate features", () => {
    const random = new Random(4);
    for (let round = 0; round < 24; round++) {
      checkAgainstContact(
        tidyPose(random),
        tidyConvex(first, random).shape,
        tidyPose(random),
        tidyConvex(second, random).shape,
        0.1,
        1e-9,
      );
    }
  });
});

describe("resting shapes", () => {
  const corner = ({ x, y, z }) => p(Math.sign(x) / 2, Math.sign(y) / 2, Math.sign(z) / 2);
  const CUBES = {
    cuboid: cube(0.5),
    hull: new ConvexHull(boxMesh(-0.5, 0.5).vertices),
    custom: new CustomConvex(corner),
    mesh: new TriMesh(boxMesh(-0.5, 0.5)),
  };

  it.each(Object.keys(CUBES))("a cube on a %s cube, turned 45°, has four points that span the octagon", (kind) => {
    const manifolds = contactManifolds(identity, CUBES[kind], turned(0, 1, 0, v(0, Math.PI / 4, 0)), cube(0.5));
    expect(manifolds).toHaveLength(1);
    expectNear(manifolds[0].normal, v(0, 1, 0), 1e-12);
    expect(manifolds[0].points.map(({ distance }) => distance)).toEqual([0, 0, 0, 0]);
    expectNear(areaOf(manifolds[0].points), 2 - Math.SQRT2, 1e-9);
  });

  const GROUNDS = { cuboid: [at(0, -1, 0), new Cuboid(v(9, 1, 9))], halfSpace: [identity, new HalfSpace(v(0, 1, 0))] };
  const lying = v(0, 0, Math.PI / 2);
  describe.each(Object.keys(GROUNDS))("on a %s", (ground) => {
    it.each([
      ...Object.entries(CUBES).map(([kind, shape]) => [`${kind} cube`, shape, v(0, 0.3, 0), 4, 1]),
      ["cylinder", new Cylinder(0.5, 1), v(0, 0, 0), 4, 2],
      ["cone", new Cone(0.5, 1), v(0, 0, 0), 4, 2],
      ["lying cylinder", new Cylinder(2, 0.5), lying, 2, 0],
      ["lying capsule", new Capsule(2, 0.5), lying, 2, 0],
      ["standing capsule", new Capsule(0.25, 0.25), v(0, 0, 0), 1, 0],
      ["ball", new Ball(0.5), v(0, 0, 0), 1, 0],
    ])("a %s", (_, shape, axis, count, area) => {
      const manifolds = contactManifolds(...GROUNDS[ground], turned(1, 0.49, 2, axis), shape, 0.05);
      expect(manifolds).toHaveLength(1);
      expect(manifolds[0].points).toHaveLength(count);
      for (const { distance } of manifolds[0].points) expectNear(distance, -0.01, 1e-9);
      expectNear(areaOf(manifolds[0].points), area, 1e-9);
    });
  });

  it("gives two points to edges that lie along each other", () => {
    const rod = new Segment(p(0, -1, 0), p(0, 1, 0));
    for (const [shape, x] of [
      [new Capsule(1, 0.5), 1],
      [new Cylinder(1, 0.5), 1],
      [rod, 0],
    ]) {
      const [{ points }] = contactManifolds(identity, shape, at(x, 0.5, 0), shape);
      expect(points.map(({ point1 }) => point1.y).sort()).toEqual([-0.5, 1]);
    }
    expect(contactManifolds(identity, cube(0.5), at(1.1, 1.1, 0), cube(0.5), 1)[0].points).toHaveLength(2);
  });

  it.each([
    ["flush cubes", cube(0.5), cube(0.5)],
    ["a cube on a slab", new Cuboid(v(3, 0.5, 3)), cube(0.5)],
    ["crossed planks", new Cuboid(v(3, 0.5, 0.4)), new Cuboid(v(0.4, 0.5, 3))],
    ["a cylinder on a slab", new Cuboid(v(3, 0.5, 3)), new Cylinder(0.5, 0.5)],
    ["hulls", CUBES.hull, CUBES.hull],
  ])("keeps the ids of %s that tremble", (_, lower, upper) => {
    const random = new Random(5);
    const ids = idsOf(contactManifolds(identity, lower, at(0, 0.999, 0), upper, 0.02));
    expect(new Set(ids).size).toBe(4);
    let changes = 0;
    for (let frame = 0; frame < 200; frame++) {
      const shake = () =>
        new Isometry3(randomVector(random, 3e-4), UnitQuaternion.fromScaledAxis(randomVector(random, 3e-4)));
      const now = idsOf(contactManifolds(shake(), lower, at(0, 0.999, 0).compose(shake()), upper, 0.02));
      if (now.join() !== ids.join()) changes++;
    }
    expect(changes).toBeLessThanOrEqual(2);
  });

  it("gives each part of a compound a patch, and names it", () => {
    const legs = new Compound([-1, 1].map((x) => ({ shape: cube(0.25), pose: at(x, 0, 0) })));
    const manifolds = contactManifolds(at(0, 0.25, 0), legs, ...GROUNDS.cuboid);
    expect(
      manifolds.map(({ points }) => [points[0].part1, Math.sign(points[0].point1.x), points[0].part2]).sort(),
    ).toEqual([
      [0, -1, undefined],
      [1, 1, undefined],
    ]);
    expect(new Set(idsOf(manifolds)).size).toBe(8);
  });

  it("handles half-spaces, empty shapes and bad input", () => {
    const [up, down] = [new HalfSpace(v(0, 1, 0)), new HalfSpace(v(0, -1, 0))];
    expect(contactManifolds(identity, up, at(0, -1, 0), down)[0].points[0].distance).toBe(-1);
    expect(() => contactManifolds(identity, up, identity, up)).toThrow(/without end/);
    expect(contactManifolds(identity, new Compound([]), identity, up)).toEqual([]);
    expect(() => contactManifolds(identity, up, identity, cube(1), -1)).toThrow(InvalidValueError);
  });
});
