import { Isometry3, Mesh, Ray3, UnitQuaternion } from "@orthant/geometry";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { Ball, Capsule, Compound, Cone, Cylinder, HalfSpace, Triangle, TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import {
  at,
  boxMesh,
  bumpyTorus,
  cube,
  expectNear,
  heightOf,
  KINDS,
  p,
  randomConvex,
  randomPose,
  randomVector,
  v,
  vec,
} from "../support.js";

const AXES = { x: v(1, 0, 0), y: v(0, 1, 0), z: v(0, 0, 1) };
const SOLIDS = KINDS.filter((kind) => kind !== "segment" && kind !== "triangle");

function* placed(kind, rounds) {
  const random = new Random(3);
  for (let round = 0; round < rounds; round++)
    yield { random, model: randomConvex(kind, random), pose: randomPose(random, 0.3) };
}

it.each(KINDS)("a %s has tight bounds and exact projections", (kind) => {
  for (const { random, model, pose } of placed(kind, 60)) {
    const { min, max } = model.shape.bounds({ pose });
    for (const [name, axis] of Object.entries(AXES)) {
      expectNear(max[name], heightOf(model, pose, axis), 1e-12);
      expectNear(min[name], -heightOf(model, pose, axis.negate()), 1e-12);
    }
    const query = p(0, 0, 0).add(randomVector(random, 0.5));
    const { point, normal, distance, isInside } = model.shape.projectPoint(query, { pose });
    expectNear(point.addScaled(normal, isInside ? -distance : distance), query, 1e-6);
    expectNear(vec(point).dot(normal), heightOf(model, pose, normal), 1e-7);
    expect(model.shape.containsPoint(query, { pose })).toBe(isInside);
  }
});

it.each(SOLIDS)("rays enter and leave a %s on its surface, with its outward normal", (kind) => {
  let hits = 0;
  for (const { random, model, pose } of placed(kind, 60)) {
    const { shape } = model;
    const origin = p(0, 0, 0).add(randomVector(random).normalize().scale(6));
    const ray = new Ray3(origin, randomVector(random, 0.3).sub(vec(origin)));
    const entry = shape.castRay(ray, { pose });
    expect(shape.intersectsRay(ray, { pose })).toBe(entry !== undefined);
    if (!entry) {
      for (let t = 4; t < 8; t += 0.1) expect(shape.containsPoint(ray.pointAt(t), { pose })).toBe(false);
      continue;
    }
    hits++;
    const exit = shape.castRay(ray, { pose, solid: false, minDistance: entry.distance + 1e-4 });
    for (const [hit, sense] of [
      [entry, -1],
      [exit, 1],
    ]) {
      expectNear(hit.point, ray.pointAt(hit.distance), 1e-12);
      expectNear(vec(hit.point).dot(hit.normal), heightOf(model, pose, hit.normal), 1e-9);
      expectNear(shape.projectPoint(hit.point, { pose }).distance, 0, 1e-9);
      expect(Math.sign(hit.normal.dot(ray.direction))).toBe(sense);
    }
    expect(shape.castRay(ray, { pose, maxDistance: entry.distance - 1e-6 })).toBeUndefined();
  }
  expect(hits).toBeGreaterThan(15);
});

describe("exact rays", () => {
  const along = (x, y, z) => new Ray3(p(x, y, z), v(1, 0, 0));

  it.each([
    [new Ball(5), along(-9, 3, 0), 5, v(-0.8, 0.6, 0)],
    [new Ball(5), along(-1e6, 3, 0), 1e6 - 4, v(-0.8, 0.6, 0)],
    [cube(1), along(-9, 0.5, 0.5), 8, v(-1, 0, 0)],
    [cube(1), along(-9, 1, 0), 8, v(-1, 0, 0)],
    [new Cylinder(1, 5), along(-9, 0.5, 4), 6, v(-0.6, 0, 0.8)],
    [new Cone(2, 3), along(-9, 0, 0), 7.5, v(-0.8, 0.6, 0)],
    [new Capsule(1, 5), along(-9, 5, 0), 6, v(-0.6, 0.8, 0)],
    [new Triangle(p(0, 0, 0), p(0, 1, 0), p(0, 0, 1)), along(-9, 0.2, 0.2), 9, v(-1, 0, 0)],
    [new HalfSpace(v(-3, 4, 0), 3), along(-9, 0, 0), 4, v(-0.6, 0.8, 0)],
  ])("%s", (shape, ray, distance, normal) => {
    const hit = shape.castRay(ray);
    expectNear(hit.distance, distance, 1e-9);
    expectNear(hit.normal, normal, 1e-9);
    expect(shape.castRay({ origin: ray.origin, direction: v(-7, 0, 0) })).toBeUndefined();
  });

  it("from inside hit at once, or on the way out", () => {
    expect(cube(1).castRay(along(0.5, 0, 0)).distance).toBe(0);
    expect(cube(1).castRay(along(-0.5, 0, 0), { solid: false })).toMatchObject({
      distance: 1.5,
      normal: v(1, 0, 0).normalize(),
    });
    expect(cube(1).castRay(along(-0.5, 0, 0), { solid: false, maxDistance: 1 })).toBeUndefined();
    expect(new HalfSpace(v(1, 0, 0), 2).castRay(along(0, 0, 0), { solid: false }).distance).toBe(2);
    expect(new HalfSpace(v(0, 1, 0), 2).castRay(along(0, 0, 0), { solid: false })).toBeUndefined();
  });

  it("name the part and the face", () => {
    const parts = [
      { shape: new Compound([]) },
      { shape: new Ball(1), pose: at(9, 0, 0) },
      { shape: new TriMesh(boxMesh(-1, 1)), pose: at(4, 0, 0) },
    ];
    const compound = new Compound(parts);
    expect(compound.castRay(along(0, 0.1, 0.5))).toMatchObject({
      distance: 3,
      part: 2,
      face: 8,
      normal: v(-1, 0, 0).normalize(),
    });
    expect(compound.castRay(along(6, 0, 0))).toMatchObject({ distance: 2, part: 1, face: undefined });
    expect(compound.intersectsRay(along(0, 0, 0))).toBe(true);
    expect(compound.intersectsRay(along(0, 3, 0))).toBe(false);
    expect(compound.projectPoint(p(4.5, 0, 0))).toMatchObject({
      distance: 0.5,
      isInside: true,
      part: 2,
      point: p(5, 0, 0),
    });
    expect(compound.projectPoint(p(7, 0, 0))).toMatchObject({ distance: 1, isInside: false, part: 1 });
    expect([4, 6, 9, 10, 11].map((x) => compound.containsPoint(p(x, 0, 0)))).toEqual([true, false, true, true, false]);
    expect(compound.bounds()).toEqual({ min: p(3, -1, -1), max: p(10, 1, 1) });
  });
});

it("bounds a turned mesh tightly, and a half-space on one side at most", () => {
  const pose = new Isometry3(v(1, 2, 3), UnitQuaternion.fromEuler(1, 2, 3));
  expect(new TriMesh(bumpyTorus()).bounds({ pose }).approxEquals(bumpyTorus().transform(pose).bounds())).toBe(true);
  expect(new HalfSpace(v(0, 1, 0), 2).bounds()).toEqual({
    min: p(-Infinity, -Infinity, -Infinity),
    max: p(Infinity, 2, Infinity),
  });
});

it("has no answer for an empty shape, and says so", () => {
  for (const empty of [new Compound([]), new TriMesh(new Mesh([], []))]) {
    expect(empty.castRay(new Ray3(p(0, 0, 0), v(1, 0, 0)))).toBeUndefined();
    expect(empty.containsPoint(p(0, 0, 0))).toBe(false);
    expect(() => empty.bounds()).toThrow(InvalidValueError);
    expect(() => empty.projectPoint(p(0, 0, 0))).toThrow(InvalidValueError);
  }
});

it("refuses bad rays, points and options", () => {
  const ray = new Ray3(p(0, 0, 0), v(1, 0, 0));
  for (const call of [
    (shape) => shape.castRay(),
    (shape) => shape.castRay({ origin: p(0, 0, 0), direction: v(0, 0, 0) }),
    (shape) => shape.castRay(ray, 5),
    (shape) => shape.castRay(ray, { solid: 1 }),
    (shape) => shape.castRay(ray, { maxDistance: -1 }),
    (shape) => shape.projectPoint([1, 2, 3]),
    (shape) => shape.containsPoint(p(Number.NaN, 0, 0)),
    (shape) => shape.bounds(at(1, 2, 3)),
  ]) {
    expect(() => call(cube(1))).toThrow(InvalidValueError);
  }
});
