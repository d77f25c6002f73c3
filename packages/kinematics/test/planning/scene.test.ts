import { Mesh, Vector3 } from "@orthant/geometry";
import { CollisionScene, loadCollisionMeshes, planPath } from "@orthant/kinematics/planning";
import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, ParseError, Random, ShapeError } from "@orthant/linalg-core";
import { Ball, Compound, Cuboid, HalfSpace, TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { hasTestData } from "#test-data";
import { placed, randomJoints, randomPose, readPackaged, robotFile, sampleUrdf, serialUrdf } from "../support.js";
import { collision, pairsAt } from "./support.js";

const model = readUrdf(sampleUrdf);
const HOME = [0, 0, 0, 0, 0, 0];
const TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
const SLIDE = ["prismatic", '<limit lower="-5" upper="5"/>'];
const ball = (radius, ...position) => ({ shape: new Ball(radius), pose: placed(...position) });

describe("collisions", () => {
  it.each([
    ['<box size="0.2 0.4 0.6"/>', 0.7],
    ['<sphere radius="0.2"/>', 0.8],
    ['<cylinder radius="0.1" length="1"/>', 0.5],
    ['<capsule radius="0.1" length="1"/>', 0.4],
  ])("measure %s as URDF places it", (shape, distance) => {
    const scene = new CollisionScene(readUrdf(serialUrdf([SLIDE], { 1: collision(shape) })), {
      obstacles: { lamp: ball(1, 0, 0, 2) },
      safetyDistance: 1,
    });
    expect(scene.collisions([0])).toEqual([{ pair: ["l1", "lamp"], distance: expect.closeTo(distance, 9) }]);
  });

  it("keep the safety distance from the surroundings, and its own between links", () => {
    const obstacles = { stone: ball(0.1, 0.85, 0, 0.97) };
    expect(new CollisionScene(model, { obstacles, safetyDistance: 0.049 }).isFree(HOME)).toBe(true);
    expect(pairsAt(new CollisionScene(model, { obstacles, safetyDistance: 0.051 }), HOME)).toEqual(["flange stone"]);
    expect(pairsAt(new CollisionScene(model, { selfSafetyDistance: 0.125 }), HOME)).toContain("forearm flange");
  });

  it("find the arm folded onto itself, unless the pair is allowed", () => {
    const folded = [0, 1.7, 1.2, 0, 0, 0];
    const found = new CollisionScene(model).collisions(folded);
    expect(found.map(({ pair }) => pair[0])).toContain("base_link");
    const allowedPairs = found.map(({ pair }) => pair.toReversed());
    expect(new CollisionScene(model, { allowedPairs }).isFree(folded)).toBe(true);
    expect(new CollisionScene(model).isFree([3, 0, 0, 0, 0, 0])).toBe(false);
  });

  it("follow obstacles that are set, carried and deleted, in the world of the base pose", () => {
    const scene = new CollisionScene(model, { basePose: placed(0, 0, 1) });
    scene.setObstacle("floor", { shape: new HalfSpace(new Vector3(0, 0, 1)), pose: placed(0, 0, 1) });
    expect(pairsAt(scene, HOME)).toEqual([]);
    expect(pairsAt(scene, [0, 2, 0, 0, 0, 0])).toContain("wrist floor");
    scene.setObstacle("stone", ball(0.1, 1.2, 0, 1.97));
    scene.setObstacle("lance", { shape: new Compound([ball(0.01, 0, 0, 0.5)]), link: "tool0" });
    expect(pairsAt(scene, HOME)).toEqual(["stone lance"]);
    scene.setObstacle("stone", ball(0.1, 0.7, 0, 1.97));
    expect(pairsAt(scene, HOME)).not.toContain("stone lance");
    expect([scene.deleteObstacle("stone"), scene.deleteObstacle("stone"), scene.deleteObstacle("wrist")]).toEqual([
      true,
      false,
      false,
    ]);
    expect(scene.isFree(HOME)).toBe(true);
  });

  it("hold joints outside the chain where they are told", () => {
    const telescope = readUrdf(serialUrdf([SLIDE, SLIDE], { 2: collision('<sphere radius="0.1"/>') }));
    const settings = { tip: "l1", obstacles: { stone: ball(0.1, 3, 0, 0) } };
    expect(new CollisionScene(telescope, settings).isFree([1])).toBe(true);
    expect(new CollisionScene(telescope, { ...settings, jointValues: { j2: 2 } }).isFree([1])).toBe(false);
  });

  it("take a closed mesh for a solid, mirrored or not", async () => {
    const meshed = readUrdf(serialUrdf([SLIDE], { 1: collision('<mesh filename="t.obj" scale="-2 2 2"/>') }));
    const meshes = await loadCollisionMeshes(meshed, () => TETRAHEDRON);
    const scene = new CollisionScene(meshed, { meshes, obstacles: { pea: ball(0.01, -0.4, 0.4, 0.4) } });
    expect([scene.isFree([0]), scene.isMotionFree([0], [0.01]), scene.isFree([-1])]).toEqual([false, false, true]);
    expect(scene.collisions([0])).toEqual([{ pair: ["l1", "pea"], distance: 0 }]);
    scene.setObstacle("pea", { shape: new TriMesh(meshes.get("t.obj").scale(100)), pose: placed(-10, -10, -10) });
    expect(scene.isFree([0])).toBe(false);

    expect(() => new CollisionScene(meshed)).toThrow(/Mesh for t.obj/);
    expect(() => new CollisionScene(meshed, { meshes: new Map([["t.obj", new Mesh([], [])]]) })).toThrow(
      /nothing can hit/,
    );
    await expect(loadCollisionMeshes(meshed, () => undefined)).rejects.toThrow(/t.obj, got nothing/);
    await expect(loadCollisionMeshes(meshed, () => "no mesh at all")).rejects.toThrow(ParseError);
  });

  it.each([
    [InvalidValueError, () => new CollisionScene(undefined)],
    [InvalidValueError, () => new CollisionScene(model, { safety: 1 })],
    [InvalidValueError, () => new CollisionScene(model, { safetyDistance: Number.NaN })],
    [InvalidValueError, () => new CollisionScene(model, { obstacles: new Map([["a", ball(1, 0, 0, 0)]]) })],
    [InvalidValueError, () => new CollisionScene(model, { obstacles: { wrist: ball(1, 0, 0, 0) } })],
    [InvalidValueError, () => new CollisionScene(model, { obstacles: { a: { shape: "ball" } } })],
    [InvalidValueError, () => new CollisionScene(model, { obstacles: { a: { shape: new Ball(1), link: "hand" } } })],
    [InvalidValueError, () => new CollisionScene(model, { allowedPairs: ["wrist", "flange"] })],
    [ShapeError, () => new CollisionScene(model).isMotionFree(HOME, [0])],
  ])("refuse bad input %#", (error, call) => {
    expect(call).toThrow(error);
  });
});

describe("isMotionFree", () => {
  it("notices a needle that meets a foil, and lets it pass just beside", () => {
    const needle = readUrdf(
      serialUrdf([["continuous", '<axis xyz="0 0 1"/>']], { 1: collision('<sphere radius="1e-6"/>', "2 0 0") }),
    );
    const foil = (height) => ({ foil: { shape: new Cuboid(new Vector3(0, 1, 1)), pose: placed(0, 2, height) } });
    expect(new CollisionScene(needle, { obstacles: foil(0) }).isMotionFree([0.123], [2.9])).toBe(false);
    expect(new CollisionScene(needle, { obstacles: foil(1.0001) }).isMotionFree([0.123], [2.9])).toBe(true);
  });

  const branched = readUrdf(
    serialUrdf(
      [
        ["continuous", '<axis xyz="0 0 1"/>'],
        ["prismatic", '<limit lower="0" upper="1"/>'],
        ["continuous", '<axis xyz="0 1 0"/><mimic joint="j1" multiplier="3"/>'],
      ],
      { 0: collision('<sphere radius="0.1"/>', "0.5 0 0.3"), 3: collision('<box size="0.1 0.1 0.3"/>', "0 0 0.3") },
    ),
  );
  it.each([
    ["the sample arm", model, {}],
    ["a slide and a mimic", branched, {}],
    ["an arm held by its tool", model, { base: "tool0", tip: "base_link" }],
  ])("agrees with dense sampling for %s", (_, robot, ends) => {
    const random = new Random(1);
    const obstacles = Object.fromEntries(
      [1, 2, 3, 4, 5, 6].map((i) => [i, { shape: new Cuboid(new Vector3(0.2, 0.2, 0.005)), pose: randomPose(random) }]),
    );
    const scene = new CollisionScene(robot, { ...ends, obstacles, safetyDistance: 0.01 });
    const verdicts = [];
    while (verdicts.length < 25) {
      const [from, to] = [0, 1].map(() => randomJoints(scene.chain, random));
      if (!scene.isFree(from) || !scene.isFree(to)) continue;
      const samples = Array.from({ length: 400 }, (_, k) =>
        from.map((value, i) => value + ((to[i] - value) * k) / 400),
      );
      verdicts.push(scene.isMotionFree(from, to));
      expect(verdicts.at(-1)).toBe(samples.every((joints) => scene.isFree(joints)));
    }
    expect(new Set(verdicts).size).toBe(2);
  });
});

it.skipIf(!hasTestData)("plans for the IRB 2400's meshes", async () => {
  const irb = readUrdf(robotFile("packages/abb_irb2400_support/urdf/irb2400.urdf"));
  const meshes = await loadCollisionMeshes(irb, readPackaged);
  expect(pairsAt(new CollisionScene(irb, { meshes }), HOME)).toEqual(["link_4 link_6"]);
  const obstacles = { crate: { shape: new Cuboid(new Vector3(0.15, 0.15, 0.15)), pose: placed(1.2, 0, 0.9) } };
  const scene = new CollisionScene(irb, {
    meshes,
    obstacles,
    allowedPairs: [["link_4", "link_6"]],
    safetyDistance: 0.02,
  });
  const [start, goal] = [-0.9, 0.9].map((swing) => [swing, 0.5, 0, 0, 0.7, 0]);
  expect(scene.isMotionFree(start, goal)).toBe(false);
  const path = planPath(scene, start, goal, { shortcuts: 10 });
  for (let i = 1; i < path.length; i++) {
    for (let t = 0; t < 1; t += 0.02)
      expect(scene.collisions(path[i].map((value, k) => value + t * (path[i - 1][k] - value)))).toEqual([]);
  }
});
