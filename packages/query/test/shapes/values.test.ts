import { inspect } from "node:util";
import { InvalidValueError, LimitError, ParseError, Random, ShapeError } from "@orthant/linalg-core";
import {
  Ball,
  Bvh,
  Capsule,
  Compound,
  Cone,
  ConvexHull,
  Cuboid,
  CustomConvex,
  Cylinder,
  deviation,
  distance,
  HalfSpace,
  Segment,
  shapeFromJSON,
  Triangle,
  TriMesh,
} from "@orthant/query";
import { describe, expect, it, vi } from "vitest";
import {
  at,
  boxMesh,
  expectNear,
  identity,
  p,
  randomFlat,
  randomPose,
  randomVector,
  tetrahedronMesh,
  v,
} from "../support.js";

// These forms are stored by users, and must open in every later release.
const FORMS = [
  [new Ball(2), { type: "Ball", radius: 2 }, "Ball(radius 2)"],
  [
    new Capsule(1, 2),
    { type: "Capsule", a: [0, -1, 0], b: [0, 1, 0], radius: 2 },
    "Capsule((0, -1, 0), (0, 1, 0), radius 2)",
  ],
  [
    Capsule.fromEndpoints(p(1, 2, 3), p(4, 5, 6), 1),
    { type: "Capsule", a: [1, 2, 3], b: [4, 5, 6], radius: 1 },
    "Capsule((1, 2, 3), (4, 5, 6), radius 1)",
  ],
  [new Cylinder(1, 2), { type: "Cylinder", halfHeight: 1, radius: 2 }, "Cylinder(halfHeight 1, radius 2)"],
  [new Cone(1, 2), { type: "Cone", halfHeight: 1, radius: 2 }, "Cone(halfHeight 1, radius 2)"],
  [new Cuboid(v(1, 2, 3)), { type: "Cuboid", halfExtents: [1, 2, 3] }, "Cuboid(halfExtents (1, 2, 3))"],
  [
    new Segment(p(0, 0, 0), p(1, 2, 3)),
    { type: "Segment", a: [0, 0, 0], b: [1, 2, 3] },
    "Segment((0, 0, 0), (1, 2, 3))",
  ],
  [
    new Triangle(p(0, 0, 0), p(1, 0, 0), p(0, 1, 0)),
    { type: "Triangle", a: [0, 0, 0], b: [1, 0, 0], c: [0, 1, 0] },
    "Triangle((0, 0, 0), (1, 0, 0), (0, 1, 0))",
  ],
  [
    new HalfSpace(v(0, 2, 0), 3),
    { type: "HalfSpace", normal: [0, 1, 0], offset: 3 },
    "HalfSpace(normal (0, 1, 0), offset 3)",
  ],
  [
    new ConvexHull([0, 0, 0, 1, 1, 1, 2, 2, 2]),
    { type: "ConvexHull", vertices: [0, 0, 0, 2, 2, 2] },
    "ConvexHull(vertices: 2, faces: 0)",
  ],
  [
    new TriMesh(tetrahedronMesh()),
    { type: "TriMesh", mesh: tetrahedronMesh().toJSON() },
    "TriMesh(4 vertices, 4 faces)",
  ],
  [
    new Compound([{ shape: new Ball(2), pose: at(1, 2, 3) }]),
    { type: "Compound", parts: [{ pose: at(1, 2, 3).toJSON(), shape: new Ball(2).toJSON() }] },
    "Compound(1 part)",
  ],
];

it.each(FORMS)("%s prints, and round-trips through JSON", (shape, fields, text) => {
  const form = { version: 1, ...fields };
  expect(inspect(shape)).toBe(text);
  expect(JSON.parse(JSON.stringify(shape))).toEqual(form);
  expect(shapeFromJSON(form)).toEqual(shape);
  expect(shape.constructor.fromJSON(form)).toEqual(shape);
  expect(() => shapeFromJSON({ ...form, version: 2 })).toThrow(/newer release/);
  for (const name in form) {
    for (const bad of [undefined, "x", [null]])
      expect(() => shapeFromJSON({ ...form, [name]: bad }), name).toThrow(ParseError);
  }
});

it.each([-1, Number.NaN, Infinity, "1", undefined])("refuses the size %s", (size) => {
  for (const make of [
    () => new Ball(size),
    () => new Cuboid({ x: 1, y: size, z: 1 }),
    ...[Capsule, Cylinder, Cone].flatMap((Class) => [() => new Class(size, 1), () => new Class(1, size)]),
  ]) {
    expect(make).toThrow(InvalidValueError);
  }
});

it("refuses what makes no shape", () => {
  for (const make of [
    () => new HalfSpace(v(0, 0, 0)),
    () => new Segment(p(0, 0, 0)),
    () => new ConvexHull([]),
    () => new ConvexHull([[0, 0, 0]]),
    () => new ConvexHull([0, 0, Number.NaN]),
    () => new TriMesh({}),
    () => new Compound([new Ball(1)]),
    () => new Compound([{ shape: 4 }]),
    () => new Compound([{ shape: new HalfSpace(v(0, 1, 0)) }]),
    () => new CustomConvex(),
    () => new CustomConvex(() => p(Number.NaN, 0, 0)),
    () => new CustomConvex((direction) => direction.negate()),
    () => JSON.stringify(new CustomConvex((direction) => direction)),
  ]) {
    expect(make).toThrow(InvalidValueError);
  }
  expect(() => new ConvexHull([1, 2])).toThrow(ShapeError);
  expect(() => Array.from({ length: 65 }).reduce((shape) => new Compound([{ shape }]), new Ball(1))).toThrow(
    LimitError,
  );
});

it("works with values from another copy of the package", async () => {
  vi.resetModules();
  const other = await import("@orthant/query");
  expect(other.Ball).not.toBe(Ball);
  for (const [shape] of FORMS) {
    const foreign = other.shapeFromJSON(shape.toJSON());
    expect(distance(identity, foreign, at(0, 20, 0), new Ball(1))).toBe(
      distance(identity, shape, at(0, 20, 0), new Ball(1)),
    );
  }
  expect(deviation(new other.TriMesh(boxMesh(0, 2)), [3, 1, 1])[0]).toBe(1);
  expect([...new Bvh([0, 0, 0, 1, 1, 1]).overlappingPairs(new other.Bvh([1, 1, 1, 2, 2, 2]))]).toEqual([0, 0]);
});

describe("ConvexHull", () => {
  const grid = (n, depth) =>
    Array.from({ length: n * n * depth }, (_, i) => [i % n, Math.floor(i / n) % n, Math.floor(i / n / n)]).flat();

  it("keeps only the corners of a lattice with repeats", () => {
    const mesh = new ConvexHull([...grid(5, 5), ...grid(5, 5)]).toMesh();
    expect([mesh.vertexCount, mesh.faceCount, mesh.isWatertight()]).toEqual([8, 12, true]);
    expectNear(mesh.volume(), 64, 1e-12);
  });

  it("makes a polygon of coplanar points", () => {
    const flat = new ConvexHull(grid(5, 1));
    expect([flat.vertices.length, flat.toMesh().area()]).toEqual([12, 32]);
    expectNear(flat.projectPoint(p(1, 2, 3)).point, p(1, 2, 0), 1e-12);
  });

  it("reaches as far as its points in every direction, also when they are coplanar but for rounding", () => {
    const random = new Random(2);
    const sphere = Array.from({ length: 300 }, () => randomVector(random).normalize().toArray()).flat();
    for (const source of [grid(9, 1), grid(6, 6), randomFlat(random, 2000), sphere]) {
      const points = randomPose(random).transformPoints(source);
      const hull = new ConvexHull(points);
      expect(hull.toMesh().isWatertight()).toBe(true);
      for (let round = 0; round < 40; round++) {
        const pose = randomPose(random);
        const heights = pose.transformPoints(points).filter((_, i) => i % 3 === 0);
        expectNear(hull.bounds({ pose }).max.x, Math.max(...heights), 1e-12);
      }
    }
  });
});
