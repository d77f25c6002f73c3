import { Isometry3, Mesh, Rotation3, UnitQuaternion } from "@orthant/geometry";
import { InvalidValueError, LimitError } from "@orthant/linalg-core";
import {
  Ball,
  Capsule,
  Compound,
  Cone,
  ConvexHull,
  Cuboid,
  CustomConvex,
  Cylinder,
  castShapes,
  closestPoints,
  contact,
  distance,
  HalfSpace,
  intersects,
  Segment,
  Triangle,
  TriMesh,
} from "@orthant/query";
import { describe, expect, it } from "vitest";
import { at, boxMesh, cube, expectNear, identity, p, v } from "../support.js";

const hullCube = (half) => new ConvexHull(boxMesh(-half, half).vertices);
const still = v(0, 0, 0);
const ground = new HalfSpace(v(0, 1, 0));

/** Each reaches exactly 1 along ±y, but for the flat ones. */
const UPRIGHT = {
  ball: new Ball(1),
  cuboid: cube(1),
  capsule: new Capsule(0.5, 0.5),
  cylinder: new Cylinder(1, 1),
  cone: new Cone(1, 1),
  hull: hullCube(1),
  segment: new Segment(p(0, -1, 0), p(0, 1, 0)),
  triangle: new Triangle(p(-1, -1, 0), p(1, -1, 0), p(0, 1, 0)),
  mesh: new TriMesh(boxMesh(-1, 1)),
  compound: new Compound([0.5, -0.5].map((y) => ({ shape: new Ball(0.5), pose: at(0, y, 0) }))),
};

describe("hard cases", () => {
  it.each([-0.5, -0.49, -0.25, 0, 0.1, 0.499])("a capsule at height %d sinks into a large cuboid along y", (y) => {
    const found = contact(at(0, -50, 0), cube(50), at(0, y, 0), new Capsule(0.5, 0.5));
    expectNear(found.distance, y - 1, 1e-12);
    expectNear(found.normal, v(0, 1, 0), 1e-12);
  });

  it("a small hull in the corner of a large one leaves along an axis", () => {
    const found = contact(identity, hullCube(0.5), at(0.4, 0.4, 0.4), hullCube(0.05));
    expectNear(found.distance, -0.15, 1e-12);
    expectNear(Math.max(...found.normal.toArray()), 1, 1e-12);
  });

  it.each([0, 1e6])("any two shapes that just touch %d from the origin intersect, in either order", (far) => {
    for (const [name1, lower] of Object.entries(UPRIGHT)) {
      for (const [name2, upper] of Object.entries(UPRIGHT)) {
        for (const gap of [0, 2 ** -20]) {
          const [below, above] = [
            [at(far, far, far), lower],
            [at(far, far + 2 + gap, far), upper],
          ];
          for (const args of [
            [...below, ...above],
            [...above, ...below],
          ]) {
            expect(intersects(...args), `${name1} ${name2}`).toBe(gap === 0);
            expectNear(distance(...args), gap, 1e-12, `${name1} ${name2}`);
            expectNear(contact(...args, 1).distance, gap, 1e-12, `${name1} ${name2}`);
          }
        }
      }
    }
  });

  it.each([
    ["ball", "ball", -2],
    ["ball", "cuboid", -2],
    ["cuboid", "cuboid", -2],
    ["hull", "hull", -2],
    ["capsule", "capsule", -1],
    ["cylinder", "cylinder", -2],
    ["cylinder", "capsule", -1.5],
    ["segment", "segment", 0],
    ["triangle", "triangle", 0],
    ["cone", "ball", -1 - 1 / Math.sqrt(5)],
    ["cone", "cone", -4 / Math.sqrt(5)],
  ])("a %s and a %s that share a center", (first, second, expected) => {
    for (const pose of [identity, at(1e6, -1e6, 1e6)]) {
      expectNear(contact(pose, UPRIGHT[first], pose, UPRIGHT[second]).distance, expected, 1e-9);
      expectNear(contact(pose, UPRIGHT[second], pose, UPRIGHT[first]).distance, expected, 1e-9);
    }
  });

  it.each([0.25, -0.25])("parallel faces %d apart give the same points in either order", (gap) => {
    for (const shape of [cube(1), hullCube(1), new Cylinder(1, 1)]) {
      const found = contact(identity, shape, at(0.3, 2 + gap, 0.1), shape, 1);
      const swapped = contact(at(0.3, 2 + gap, 0.1), shape, identity, shape, 1);
      expectNear(found.distance, gap, 1e-12);
      expectNear(found.normal, v(0, 1, 0), 1e-9);
      expect([swapped.point2, swapped.point1]).toEqual([found.point1, found.point2]);
    }
  });

  it("a triangle collapsed to a point is that point", () => {
    const speck = new TriMesh(new Mesh([10, 0, 0, 10, 0, 0, 10, 0, 0], [0, 1, 2]));
    expect(intersects(identity, cube(0.5), identity, speck)).toBe(false);
    expectNear(distance(identity, cube(0.5), identity, speck), 9.5, 1e-12);
    expectNear(distance(identity, speck, identity, cube(0.5)), 9.5, 1e-12);
  });

  it("shapes of no size are points, discs and lines", () => {
    const specks = [
      new Ball(0),
      cube(0),
      new Capsule(0, 0),
      new Cylinder(0, 0),
      new Cone(0, 0),
      new ConvexHull([0, 0, 0]),
    ];
    for (const first of specks) {
      for (const second of specks) {
        expectNear(distance(identity, first, at(3, 4, 0), second), 5, 1e-14);
        expect(contact(identity, first, identity, second).distance).toBe(0);
      }
      for (const disc of [new Cylinder(0, 1), new Cone(0, 1)]) {
        expectNear(distance(identity, disc, at(4, 4, 0), first), 5, 1e-12);
        expectNear(distance(identity, disc, at(0.5, 4, 0), first), 4, 1e-12);
      }
    }
  });
});

it.each([1e-30, 1, 1e40])("finds the normal of crossed cylinders to full precision at scale %d", (scale) => {
  const rod = new Cylinder(3 * scale, scale);
  const place = new Isometry3(v(0, 0, 0), UnitQuaternion.fromEuler(0.3, 0.5, 0.7));
  for (const gap of [0.5, -0.5]) {
    const across = new Isometry3(v(0.2, 0.1, 2 + gap).scale(scale), UnitQuaternion.fromEuler(0, 0, 1));
    const found = contact(place, rod, place.compose(across), rod, Infinity);
    expectNear(found.distance / scale, gap, 1e-13);
    expectNear(found.normal, place.transformVector(v(0, 0, 1)), 1e-13);
  }
});

describe("half-spaces", () => {
  it.each(Object.keys(UPRIGHT))("meet a %s at its lowest point", (name) => {
    const raised = new HalfSpace(v(0, 5, 0), 2);
    expectNear(distance(at(0, 1, 0), raised, at(9, 7, 9), UPRIGHT[name]), 3, 1e-12);
    const found = contact(at(9, 0.75, 9), UPRIGHT[name], identity, ground);
    expectNear(found.distance, -0.25, 1e-12);
    expectNear(found.normal, v(0, -1, 0), 1e-12);
    expectNear(castShapes(identity, still, ground, at(0, 7, 0), v(1, -2, 0), UPRIGHT[name]).time, 3, 1e-12);
    expect(castShapes(identity, still, ground, at(0, 7, 0), v(1, 0, 0), UPRIGHT[name])).toBeUndefined();
  });

  it("are apart only when they face each other", () => {
    const ceiling = new HalfSpace(v(0, -1, 0), -3);
    expect(distance(identity, ground, identity, ceiling)).toBe(3);
    expect(contact(identity, ground, at(0, -4, 0), ceiling).distance).toBe(-1);
    expect(intersects(identity, ground, at(0, 9, 0), new HalfSpace(v(1, -1, 0)))).toBe(true);
    expect(() => contact(identity, ground, identity, ground)).toThrow(/without end/);
  });
});

describe("closestPoints", () => {
  const between = (margin) => closestPoints(identity, new Ball(2), at(0, 7, 0), new Ball(3), margin);

  it("has three outcomes, and the margin itself is within", () => {
    expect(between(2)).toEqual({ kind: "withinMargin", point1: p(0, 2, 0), point2: p(0, 4, 0) });
    expect(between(1.999)).toEqual({ kind: "disjoint" });
    expect(closestPoints(identity, new Ball(4), at(0, 7, 0), new Ball(3), 0)).toEqual({ kind: "intersecting" });
  });

  it("flips and transforms", () => {
    expect(between(5).flip()).toEqual({ kind: "withinMargin", point1: p(0, 4, 0), point2: p(0, 2, 0) });
    expect(between(5).transform(at(1, 0, 0), at(0, 0, 1))).toMatchObject({ point1: p(1, 2, 0), point2: p(0, 4, 1) });
    expect(between(5).transform(at(1, 0, 0)).point2).toEqual(p(1, 4, 0));
    expect(
      between(1)
        .flip()
        .transform(at(1, 0, 0)),
    ).toEqual({ kind: "disjoint" });
  });
});

describe("castShapes", () => {
  const drop = (height, velocity, options) =>
    castShapes(identity, still, cube(1), at(0, height, 0), velocity, new Ball(1), options);

  it("places the points where both shapes are at the impact", () => {
    const impact = castShapes(identity, v(1, 1, 0), new Ball(1), at(10, 0, 0), v(-3, 1, 0), new Ball(1));
    expect(impact).toEqual({
      time: 2,
      point1: p(3, 2, 0),
      point2: p(3, 2, 0),
      normal: v(1, 0, 0).normalize(),
      distance: 0,
    });
  });

  it("honors maxTime and clearance", () => {
    expect(drop(5, v(0, -1, 0), { maxTime: 3 }).time).toBe(3);
    expect(drop(5, v(0, -1, 0), { maxTime: 2.99 })).toBeUndefined();
    expect(drop(5, v(0, -1, 0), { clearance: 0.5 })).toMatchObject({ time: 2.5, distance: 0.5, point2: p(0, 1.5, 0) });
    expect(drop(5, still)).toBeUndefined();
  });

  it("reports a starting overlap, unless it is receding and ignored", () => {
    expect(drop(1.5, v(0, 1, 0))).toMatchObject({ time: 0, distance: -0.5 });
    expect(drop(1.5, v(0, 1, 0), { ignoreReceding: true })).toBeUndefined();
    expect(drop(2, v(1, 0, 0), { ignoreReceding: true })).toBeUndefined();
    expect(drop(2, v(1, -1, 0), { ignoreReceding: true }).time).toBe(0);
  });

  it("does not tunnel through a sheet", () => {
    const sheet = new TriMesh(new Mesh([0, -1, -1, 0, 1, -1, 0, 0, 1], [0, 1, 2]));
    expectNear(
      castShapes(identity, still, sheet, at(-1, 0, 0), v(1e9, 0, 0), new Ball(1e-6)).time,
      (1 - 1e-6) / 1e9,
      1e-20,
    );
  });
});

describe("inputs", () => {
  it("takes plain poses, matrices and quaternions of any length", () => {
    const turn = UnitQuaternion.fromEuler(0, 0, Math.PI / 2);
    const rod = new Cuboid(v(3, 1, 1));
    for (const rotation of [turn, { x: 0, y: 0, z: 2, w: 2 }, Rotation3.from(turn)]) {
      expectNear(distance({ translation: { x: 0, y: 0, z: 0 }, rotation }, rod, at(0, 5, 0), new Ball(1)), 1, 1e-14);
    }
  });

  it("lets a support function run queries of its own", () => {
    const nested = new CustomConvex((n) => new Ball(1).projectPoint(n.scale(5)).point, { radius: 0.5 });
    expectNear(distance(identity, nested, at(3, 4, 0), new Ball(1)), 2.5, 1e-9);
  });

  it("finds nothing in an empty shape", () => {
    for (const empty of [
      new Compound([]),
      new TriMesh(new Mesh([], [])),
      new Compound([{ shape: new Compound([]) }]),
    ]) {
      for (const other of [empty, ground, UPRIGHT.mesh, UPRIGHT.ball]) {
        expect(distance(identity, empty, identity, other)).toBe(Infinity);
        expect(contact(identity, other, identity, empty, Infinity)).toBeUndefined();
      }
    }
  });

  it.each([intersects, distance, closestPoints, contact])("refuses bad poses and shapes", (query) => {
    const { rotation, translation } = identity;
    const poses = [
      undefined,
      null,
      3,
      {},
      { translation: p(Number.NaN, 0, 0), rotation },
      { translation: p(0, Infinity, 0), rotation },
      { translation: null, rotation },
      { translation, rotation: { x: 0, y: 0, z: 0, w: 0 } },
      { translation, rotation: { x: Number.NaN, y: 0, z: 0, w: 1 } },
      { translation, rotation: "none" },
    ];
    for (const pose of poses) {
      expect(() => query(pose, cube(1), identity, cube(1))).toThrow(InvalidValueError);
      expect(() => query(identity, cube(1), pose, cube(1))).toThrow(/pose2/);
    }
    for (const shape of [undefined, null, "ball", { kind: "ball", radius: 1 }]) {
      expect(() => query(identity, shape, identity, cube(1))).toThrow(InvalidValueError);
    }
    expect(() => query(identity, cube(1), identity, boxMesh(0, 1))).toThrow(/wrap a Mesh in a TriMesh/);
    expect(() => query(new Isometry3(v(1e60, 0, 0), rotation), cube(1), identity, cube(1))).toThrow(LimitError);
  });

  it.each([-1, Number.NaN, "1", null])("refuses the margin %s", (margin) => {
    expect(() => contact(identity, cube(1), identity, cube(1), margin)).toThrow(InvalidValueError);
    expect(() => closestPoints(identity, cube(1), identity, cube(1), margin)).toThrow(InvalidValueError);
    expect(() => castShapes(identity, still, cube(1), identity, still, cube(1), { maxTime: margin })).toThrow(
      InvalidValueError,
    );
  });
});
