import { Isometry3, Mesh, UnitQuaternion } from "@orthant/geometry";
import { InvalidValueError, LimitError, Random, ShapeError } from "@orthant/linalg-core";
import {
  Ball,
  Compound,
  Cuboid,
  Cylinder,
  castShapeBatch,
  castShapes,
  distance,
  HalfSpace,
  Segment,
  Triangle,
  TriMesh,
} from "@orthant/query";
import { describe, expect, it } from "vitest";
import {
  at,
  bumpyField,
  bumpyTorus,
  cube,
  expectNear,
  identity,
  KINDS,
  moved,
  p,
  randomConvex,
  randomPose,
  randomVector,
  tidyConvex,
  tidyPose,
  trianglesOf,
  v,
} from "../support.js";

const still = v(0, 0, 0);

it.each(KINDS)("a %s cast at a mesh stops where it would at the first face alone", (kind) => {
  const random = new Random(9);
  const rough = bumpyTorus(5, 3);
  const tidy = new Mesh([0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1, 1, 1, 0, 2, 2, 0], [0, 1, 2, 1, 3, 2, 1, 4, 3, 4, 5, 5]);
  for (let round = 0; round < 40; round++) {
    const isTidy = round % 2 === 0;
    const mesh = isTidy ? tidy : rough;
    const { shape } = (isTidy ? tidyConvex : randomConvex)(kind, random, 0.5);
    const pose = isTidy ? tidyPose(random, 2) : randomPose(random, 2);
    const velocity = isTidy
      ? pose.translation.mul(v(-1, -random.integer(2), -1))
      : randomVector(random, 0.5).sub(pose.translation);
    const options = { clearance: round % 3 ? 0 : 0.25, maxTime: round % 5 ? Infinity : 0.5 };
    const times = trianglesOf(mesh).map(
      (corners) =>
        castShapes(identity, still, new Triangle(...corners), pose, velocity, shape, options)?.time ?? Infinity,
    );
    const impact = castShapes(identity, still, new TriMesh(mesh), pose, velocity, shape, options);
    if (Math.min(...times) === Infinity) expect(impact).toBeUndefined();
    // A grazing touch is placed only to the square root of the tolerance.
    else
      for (const time of [impact.time, times[impact.face1]]) expectNear(time, Math.min(...times), isTidy ? 1e-5 : 1e-8);
  }
});

describe("casts with rotation", () => {
  const torus = new TriMesh(bumpyTorus(6, 4));
  const MAKERS = {
    convex: (random) => randomConvex(KINDS[random.integer(KINDS.length)], random).shape,
    mesh: () => torus,
    compound: (random) =>
      new Compound([0, 1, 2].map(() => ({ shape: MAKERS.convex(random), pose: randomPose(random, 0.6) }))),
    halfSpace: () => new HalfSpace(v(0, 1, 0), -2),
  };

  it.each([
    ["convex", "convex", 120],
    ["halfSpace", "convex", 20],
    ["mesh", "convex", 16],
    ["convex", "compound", 16],
    ["mesh", "mesh", 3],
  ])("find the first touch of a %s and a %s, in either order", (first, second, rounds) => {
    const random = new Random(10);
    let hits = 0;
    for (let round = 0; round < rounds; round++) {
      const far = at(round % 4 ? 0 : 1e6, 0, 0);
      const [a, b] = [first, second].map((kind, i) => ({
        shape: MAKERS[kind](random),
        pose: far.compose(at(0, 4.5 * i, 0)).compose(kind === "halfSpace" ? identity : randomPose(random, 0.4)),
        velocity: randomVector(random, 0.5).add(v(0, i ? -4 : 1, 0)),
        spin: kind === "halfSpace" ? still : randomVector(random, 3),
        pivot: p(0, 0, 0).add(randomVector(random, 0.3)),
      }));
      const clearance = round % 3 ? 0 : 0.1;
      const cast = (one, two) =>
        castShapes(one.pose, one.velocity, one.shape, two.pose, two.velocity, two.shape, {
          maxTime: 1.2,
          clearance,
          angularVelocity1: one.spin,
          angularVelocity2: two.spin,
          pivot1: one.pivot,
          pivot2: two.pivot,
        });
      const poseAt = (body, time) => moved(body.pose, body.velocity, time, body.spin, body.pivot);
      const gapAt = (time) => distance(poseAt(a, time), a.shape, poseAt(b, time), b.shape);
      const impact = cast(a, b);
      for (let i = 0; i < 30 && impact?.time !== 0; i++)
        expect(gapAt(((impact?.time ?? 1.2) * i) / 30)).toBeGreaterThan(clearance);
      if (!impact) expect(cast(b, a)).toBeUndefined();
      if (!impact || impact.time === 0) continue;
      hits++;
      expectNear(gapAt(impact.time), clearance, 2e-8);
      expectNear(cast(b, a).time, impact.time, 1e-6);
      expectNear(a.shape.projectPoint(impact.point1, { pose: poseAt(a, impact.time) }).distance, 0, 1e-6);
      expectNear(b.shape.projectPoint(impact.point2, { pose: poseAt(b, impact.time) }).distance, 0, 1e-6);
    }
    expect(hits).toBeGreaterThan(rounds / 2);
  });

  it("never let a thin, fast blade pass a wire", () => {
    const [blade, wire] = [new Segment(p(0, 0, 0), p(5, 0, 0)), new Segment(p(0, 0, -1), p(0, 0, 1))];
    const options = { maxTime: 1, angularVelocity1: v(0, 0, 200 * Math.PI) };
    expectNear(castShapes(identity, still, blade, at(0, -4.999, 0), still, wire, options).time, 0.0075, 1e-10);
    expect(castShapes(identity, still, blade, at(0, -5.001, 0), still, wire, options)).toBeUndefined();
  });

  it("let a wheel roll and a box tip, until the box lands", () => {
    const ground = new HalfSpace(v(0, 1, 0));
    const wheel = new Isometry3(v(0, 1, 0), UnitQuaternion.fromScaledAxis(v(Math.PI / 2, 0, 0)));
    const rolling = { maxTime: 3, ignoreReceding: true, angularVelocity2: v(0, 0, -1) };
    expect(castShapes(identity, still, ground, wheel, v(1, 0, 0), new Cylinder(0.2, 1), rolling)).toBeUndefined();
    expect(castShapes(identity, still, ground, at(0, 1, 0), still, cube(1), rolling).time).toBe(0);
    const landing = castShapes(identity, still, ground, at(0, 1, 0), still, cube(1), {
      ...rolling,
      pivot2: p(1, -1, 0),
    });
    expectNear(landing.time, Math.PI / 2, 1e-5);
  });

  it("refuse what has no answer", () => {
    const cast = (shape, options) => () => castShapes(identity, still, shape, at(9, 0, 0), still, cube(1), options);
    expect(cast(cube(1), { angularVelocity1: v(1, 0, 0) })).toThrow(/expected a maxTime/);
    expect(cast(cube(1), { angularVelocity1: v(1e9, 0, 0), maxTime: 1 })).toThrow(LimitError);
    expect(cast(new HalfSpace(v(1, 0, 0)), { angularVelocity1: v(0, 1, 0), maxTime: 1 })).toThrow(/bounded shape1/);
    expect(cast(cube(1), { angularVelocity1: 2, maxTime: 1 })).toThrow(InvalidValueError);
    expect(cast(cube(1), { angularVelocity: v(1, 0, 0) })).toThrow(/angularVelocity1/);
  });
});

describe("castShapeBatch", () => {
  it("gives what castShapes gives", () => {
    const random = new Random(12);
    const [target, targetPose, shape] = [
      new Compound([{ shape: new Ball(1), pose: at(2, 1, 0) }, { shape: bumpyField() }]),
      at(0, -2, 0),
      new Cuboid(v(0.2, 0.3, 0.4)),
    ];
    const poses = Array.from({ length: 100 }, () => randomPose(random, 1.5));
    const velocities = poses.map(() => randomVector(random).add(v(0, -1, 0)));
    const options = { maxTime: 2, clearance: 0.01, ignoreReceding: true };
    const positions = Float64Array.from(poses.flatMap(({ translation }) => translation.toArray()));
    const rotations = poses.flatMap(({ rotation: { x, y, z, w } }) => [x, y, z, w]);
    const found = castShapeBatch(
      targetPose,
      target,
      positions,
      velocities.flatMap((velocity) => velocity.toArray()),
      shape,
      { ...options, rotations, out: { points: positions } },
    );
    expect(found.points).toBe(positions);
    poses.forEach((pose, i) => {
      const impact = castShapes(targetPose, still, target, pose, velocities[i], shape, options);
      expect([found.times[i], found.faces[i], found.parts[i]]).toEqual([
        impact?.time ?? Infinity,
        impact?.face1 ?? -1,
        impact?.part1 ?? -1,
      ]);
      expect([...found.points.subarray(3 * i, 3 * i + 3)]).toEqual(impact?.point1.toArray() ?? [NaN, NaN, NaN]);
      expect([...found.normals.subarray(3 * i, 3 * i + 3)]).toEqual(impact?.normal.toArray() ?? [NaN, NaN, NaN]);
    });
    expect(new Set(found.parts)).toEqual(new Set([-1, 0, 1]));
  });

  it("refuses lists that do not match", () => {
    const cast = (velocities, options?) => () =>
      castShapeBatch(identity, cube(1), [5, 0, 0], velocities, cube(1), options);
    expect(cast([])).toThrow(ShapeError);
    expect(cast([1, 0, 0], { rotations: [0, 0, 0, 0] })).toThrow(/rotation 0/);
    expect(cast([1, 0, 0], { angularVelocity2: still })).toThrow(InvalidValueError);
  });
});
