// A surface of many faces against the same surface as one convex shape.
import { Isometry3, Mesh, UnitQuaternion } from "@orthant/geometry";
import { Matrix, Random } from "@orthant/linalg-core";
import {
  Ball,
  Capsule,
  Compound,
  Cuboid,
  castShapes,
  contact,
  contactManifolds,
  HalfSpace,
  HeightField,
  intersects,
  TriMesh,
} from "@orthant/query";
import { describe, expect, it } from "vitest";
import {
  at,
  boxMesh,
  bumpyField,
  cube,
  expectNear,
  floorMesh,
  heightOf,
  identity,
  KINDS,
  randomConvex,
  randomPose,
  randomRotation,
  unwelded,
  v,
} from "../support.js";

const [up, still] = [v(0, 1, 0), v(0, 0, 0)];
const FLOORS = {
  "two faces": new TriMesh(new Mesh([-9, 0, -9, -9, 0, 9, 9, 0, 9, 9, 0, -9], [0, 1, 2, 0, 2, 3])),
  "small faces": new TriMesh(floorMesh(45)),
  "unwelded faces, wound downward": new TriMesh(unwelded(floorMesh(18).reverse())),
  "a T-junction": new TriMesh(
    new Mesh(
      [-9, 0, -9, 0, 0, -9, 0, 0, 9, -9, 0, 9, 0, 0, 0, 9, 0, 0, 9, 0, 9, 9, 0, -9],
      [0, 2, 1, 0, 3, 2, 4, 2, 6, 4, 6, 5, 1, 4, 5, 1, 5, 7],
    ),
  ),
  "a height field": new HeightField(Matrix.zeros(19, 19), { x: 1, z: 1 }),
};

describe.each(Object.keys(FLOORS))("a level floor of %s", (name) => {
  const floor = FLOORS[name];

  it.each(KINDS.filter((kind) => kind !== "segment" && kind !== "triangle"))(
    "meets a %s as a half-space does",
    (kind) => {
      const random = new Random(6);
      for (let round = 0; round < 20; round++) {
        const convex = randomConvex(kind, random);
        const rotation = round % 2 ? randomRotation(random) : UnitQuaternion.identity();
        const gap = [0, -0.001, -0.08, 0.02][(round >> 1) % 4];
        const y = heightOf(convex, new Isometry3(still, rotation), up.negate()) + gap;
        const world = round % 5 === 0 ? at(1e6, 1e6, -1e6) : round % 5 === 1 ? randomPose(random) : identity;
        const [x, z] = round % 3 ? [random.normal(), random.normal()] : [0.5 * random.integer(3), 0.5];
        const pose = world.compose(new Isometry3(v(x, y, z), rotation));
        const normal = world.transformVector(up);
        const found = contact(world, floor, pose, convex.shape, 0.05);
        expectNear(found.distance, gap, 1e-8);
        expectNear(found.normal, normal, 1e-6);
        const manifolds = contactManifolds(pose, convex.shape, world, floor, 0.05);
        expect(manifolds).toHaveLength(1);
        expectNear(manifolds[0].normal, normal.negate(), 1e-6);
        expectNear(manifolds[0].points[0].distance, gap, 1e-8);
        const along = world.transformVector(v(random.normal(), 0, random.normal()).normalize());
        const options = { maxTime: 2, ignoreReceding: true, clearance: Math.max(gap, 0) };
        expect(castShapes(world, still, floor, pose, along, convex.shape, options)).toBeUndefined();
        const pressed = castShapes(world, still, floor, pose, along.sub(normal), convex.shape, options);
        expect(pressed.time).toBe(0);
        expectNear(pressed.normal, normal, 1e-6);
      }
    },
  );

  it("lets a cube slide across its seams, with the same four ids", () => {
    const options = { maxTime: 6, ignoreReceding: true };
    expect(castShapes(identity, still, floor, at(-3, 0.5, 0), v(1, 0, 0), cube(0.5), options)).toBeUndefined();
    expect(castShapes(at(-3, 0.5, 0), v(1, 0, 0), cube(0.5), identity, still, floor, options)).toBeUndefined();
    const spinning = { ...options, angularVelocity2: v(0, 2, 0) };
    expect(castShapes(identity, still, floor, at(-3, 0.5, 0), v(1, 0, 0), cube(0.5), spinning)).toBeUndefined();
    const seen = new Set();
    for (let x = -2; x <= 2; x += 0.125) {
      const [{ points }, ...others] = contactManifolds(identity, floor, at(x, 0.499, 0.1), cube(0.5));
      expect([points.length, others.length]).toEqual([4, 0]);
      for (const { id, point2 } of points) seen.add([id, (point2.x - x).toFixed(6), point2.z.toFixed(6)].join());
    }
    expect(seen.size).toBe(4);
  });

  it("gives a ball one point, and a landing cube the floor's normal", () => {
    expect(
      contactManifolds(identity, floor, at(0, 0.4, 0), new Ball(0.5), 0.1).map(({ points }) => points.length),
    ).toEqual([1]);
    for (const x of [-1.5, -1, -0.5]) {
      const impact = castShapes(identity, still, floor, at(x, 1.5, 0.5), v(1, -1, 0), cube(0.5));
      expectNear(impact.time, 1, 1e-12);
      expectNear(impact.normal, up, 1e-12);
    }
  });

  it("carries a mesh", () => {
    const crate = new TriMesh(boxMesh(-0.5, 0.5));
    for (const y of [0.5, 0.49]) {
      const manifolds = contactManifolds(identity, floor, at(0.497, y, 0.2), crate, 0.05);
      expect(manifolds.map(({ points }) => points.length)).toEqual([4]);
      expectNear(manifolds[0].normal, up, 1e-12);
      expectNear(contact(identity, floor, at(0.497, y, 0.2), crate).normal, up, 1e-12);
      expect(
        castShapes(identity, still, floor, at(-3, y, 0), v(1, 0, 0), crate, { maxTime: 6, ignoreReceding: true }),
      ).toBeUndefined();
    }
  });
});

describe("edges that are real", () => {
  const table = new TriMesh(boxMesh(-2, 2));
  const slide = { maxTime: 9, ignoreReceding: true };

  it("lets a cube slide off a table, whose side it overlaps from within", () => {
    for (const y of [2.5, 2.49]) {
      expect(castShapes(identity, still, table, at(0, y, 0.3), v(1, 0, 0), cube(0.5), slide)).toBeUndefined();
      for (const x of [1.495, 1.5, 1.501, 1.9, 2.3]) {
        const manifolds = contactManifolds(identity, table, at(x, y, x), cube(0.5), 0.02);
        expect(manifolds.map(({ normal, points }) => [normal.y, points.length])).toEqual([[1, 4]]);
      }
    }
  });

  it("keeps the normal of a rim and of a boundary", () => {
    expectNear(contactManifolds(identity, table, at(2.3, 2.4, 0), new Ball(0.6))[0].normal, v(0.6, 0.8, 0), 1e-12);
    const impact = castShapes(identity, still, FLOORS["small faces"], at(12, 0.1, 0), v(-1, 0, 0), cube(0.5));
    expectNear(impact.time, 2.5, 1e-12);
    expectNear(impact.normal, v(1, 0, 0), 1e-12);
  });

  it("stops at a wall and at a ramp, and rests against both", () => {
    const ramp = new HeightField(
      Matrix.fromFunction(9, 9, (_, col) => Math.max(col - 6, 0)),
      { x: 1, z: 1 },
    );
    const room = new TriMesh(
      floorMesh(8, 4).append(
        floorMesh(8, 4).transform(new Isometry3(v(2, 0, 0), UnitQuaternion.fromScaledAxis(v(0, 0, Math.PI / 2)))),
      ),
    );
    for (const [ground, normal] of [
      [ramp, v(-1, 1, 0).normalize()],
      [room, v(-1, 0, 0)],
    ]) {
      for (const shape of [cube(0.5), new Ball(0.5), new Capsule(0.2, 0.3)]) {
        for (const y of [0.5, 0.49]) {
          const impact = castShapes(identity, still, ground, at(-2, y, 0.2), v(1, 0, 0), shape, slide);
          const wall = new HalfSpace(normal, 2 * normal.x);
          expectNear(
            impact.time,
            castShapes(identity, still, wall, at(-2, y, 0.2), v(1, 0, 0), shape).time,
            y < 0.5 ? 0.02 : 1e-9,
          );
          expectNear(impact.normal, normal, 1e-6);
          const manifolds = contactManifolds(identity, ground, at(impact.time - 2, y, 0.2), shape, 0.03);
          expect(manifolds.map((manifold) => manifold.normal.y.toFixed(6)).sort()).toEqual([
            Math.abs(normal.y).toFixed(6),
            "1.000000",
          ]);
          const ids = manifolds.flatMap(({ points }) => points.map(({ id }) => id));
          expect(new Set(ids).size).toBe(ids.length);
        }
      }
    }
  });

  it("treats tiles of a compound as one floor", () => {
    const tiles = new Compound([-2, 0, 2].map((x) => ({ shape: new Cuboid(v(1, 1, 1)), pose: at(x, -1, 0) })));
    expect(castShapes(identity, still, tiles, at(-2, 0.49, 0), v(1, 0, 0), cube(0.5), slide)).toBeUndefined();
    expect(contactManifolds(identity, tiles, at(0.501, 0.49, 0), cube(0.5)).map(({ normal }) => normal.y)).toEqual([1]);
  });
});

it("on bumpy ground, finds a patch exactly when there is an overlap, on the faces that it names", () => {
  const [random, field] = [new Random(8), bumpyField()];
  for (let round = 0; round < 400; round++) {
    const { shape } = randomConvex(KINDS[round % KINDS.length], random, 0.7);
    const pose = new Isometry3(v(random.normal(), random.uniform(0, 1.2), random.normal()), randomRotation(random));
    const manifolds = contactManifolds(identity, field, pose, shape);
    expect(manifolds.length > 0).toBe(intersects(identity, field, pose, shape));
    for (const { point1, point2, face1 } of manifolds.flatMap(({ points }) => points)) {
      expectNear(new TriMesh(field.mesh.subset([face1])).projectPoint(point1).distance, 0, 1e-6);
      const onShape = shape.projectPoint(point2, { pose });
      expectNear(onShape.isInside ? 0 : onShape.distance, 0, 1e-5);
    }
  }
});
