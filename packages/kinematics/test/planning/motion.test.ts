import { Vector3 } from "@orthant/geometry";
import { CollisionScene, planLine, planMotion, planPath } from "@orthant/kinematics/planning";
import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { Ball, Cuboid } from "@orthant/query";
import { describe, expect, it, vi } from "vitest";
import { hasTestData } from "#test-data";
import { ARMS, problemsOf, taskMaker, today } from "../../../../bench/planning-problems.js";
import { missOf, placed, randomJoints, randomPose, sampleUrdf, serialUrdf } from "../support.js";
import { along, collision, snake } from "./support.js";

const model = readUrdf(sampleUrdf);
const [left, right] = [-0.9, 0.9].map((swing) => [swing, 0.5, 0, 0, 0.7, 0]);
const pillar = { shape: new Cuboid(new Vector3(0.25, 0.08, 0.5)), pose: placed(0.75, 0, 0.5) };
const scene = new CollisionScene(model, { obstacles: { pillar }, safetyDistance: 0.02 });

/** A pen on two slides, and a wall without thickness along y, with a door from `low` to `high`. */
function walledPlotter(radius, low, high, Scene = CollisionScene) {
  const slide = (axis) => ["prismatic", `<axis xyz="${axis}"/><limit lower="-1" upper="1"/>`];
  const plotter = readUrdf(
    serialUrdf([slide("1 0 0"), slide("0 1 0")], { 2: collision(`<sphere radius="${radius}"/>`) }),
  );
  const shape = new Cuboid(new Vector3(0, 2, 1));
  return new Scene(plotter, {
    obstacles: { south: { shape, pose: placed(0, low - 2, 0) }, north: { shape, pose: placed(0, high + 2, 0) } },
  });
}

describe("paths are free along their whole length", () => {
  it("through the door of a wall that no sample would notice", () => {
    const walled = walledPlotter(1e-6, 0.5, 0.6);
    for (let seed = 0; seed < 20; seed++) {
      const { path } = planMotion(walled, [-0.8, -0.7], [0.77, -0.5], { seed });
      const crossings = path.slice(1).flatMap(([x, y], i) => {
        const [lastX, lastY] = path[i];
        return x * lastX <= 0 ? [lastY + ((y - lastY) * lastX) / (lastX - x)] : [];
      });
      expect(crossings.length % 2).toBe(1);
      expect(crossings.filter((y) => y <= 0.5 || y >= 0.6)).toEqual([]);
    }
    expect(planMotion(walledPlotter(1e-6, 0.5, 0.5), [-0.8, 0], [0.77, 0], { maxIterations: 300 })).toEqual({
      kind: "gaveUp",
      reason: "maxIterations",
      iterations: 300,
    });
  });

  it.each([4, 8])(
    "for a thin arm of %i joints among random thin walls, and the same on both back ends",
    (jointCount) => {
      const { model: arm, gapAt } = snake(jointCount, 0.004);
      const random = new Random(jointCount);
      for (let solved = 0; solved < 4; ) {
        const obstacles = Object.fromEntries(
          [1, 2, 3, 4, 5, 6].map((i) => [
            i,
            { shape: new Cuboid(new Vector3(0.25, 0.25, 0)), pose: randomPose(random) },
          ]),
        );
        const walled = new CollisionScene(arm, { obstacles });
        const [start, goal] = [0, 1].map(() => randomJoints(walled.chain, random));
        if (!walled.isFree(start) || !walled.isFree(goal) || walled.isMotionFree(start, goal)) continue;
        const { path } = planMotion(walled, start, goal, { seed: solved });
        expect([path[0], path.at(-1)]).toEqual([start, goal]);
        // No point of the arm moves as far as its thickness in one step.
        expect([...along(path, 0.004)].filter((joints) => gapAt(joints, obstacles) <= 0)).toEqual([]);
        expect(withBackend("js", () => planPath(walled, start, goal, { seed: solved }))).toEqual(path);
        solved++;
      }
    },
  );

  it.skipIf(!hasTestData).each(ARMS)(
    "in each scenario of MotionBenchMaker, for $title",
    async (arm) => {
      const makeTask = await taskMaker(today, arm);
      const tasks = problemsOf(arm)
        .filter((_, i) => i % 50 === 1)
        .map(makeTask);
      expect(tasks).toHaveLength(7);
      for (const [i, { scene, start, goal }] of tasks.entries()) {
        const { path } = planMotion(scene, start, goal);
        expect([...along(path, 0.04)].flatMap((joints) => scene.collisions(joints))).toEqual([]);
        if (i % 3 === 0) expect(withBackend("js", () => planPath(scene, start, goal))).toEqual(path);
      }
    },
    60_000,
  );

  it("through a passage far tighter than the spheres of a box", () => {
    const block = readUrdf(
      serialUrdf([["prismatic", '<limit lower="-1" upper="1"/>']], { 1: collision('<box size="0.2 0.2 0.2"/>') }),
    );
    const jamb = (y) => ({ shape: new Cuboid(new Vector3(0.05, 1, 1)), pose: placed(0, y, 0) });
    const through = (gap) =>
      planMotion(new CollisionScene(block, { obstacles: { a: jamb(1.1 + gap), b: jamb(-1.1 - gap) } }), [-1], [1], {
        maxIterations: 20,
      }).kind;
    expect([through(1e-4), through(-1e-4)]).toEqual(["found", "gaveUp"]);
  });

  it("out of a pocket that is far smaller than a step", () => {
    const walled = walledPlotter(0.001, 0.5, 0.51);
    const side = (y) => ({ shape: new Cuboid(new Vector3(0.03, 0, 1)), pose: placed(0.03, y, 0) });
    const end = { shape: new Cuboid(new Vector3(0, 0.02, 1)), pose: placed(0.06, 0.51, 0) };
    for (const [name, wall] of Object.entries({ low: side(0.49), high: side(0.53), end }))
      walled.setObstacle(name, wall);
    expect(planMotion(walled, [-0.8, -0.7], [0.02, 0.525], { maxIterations: 5000 }).kind).toBe("found");
  });

  it("by the rules of a subclass", () => {
    class Fenced extends CollisionScene {
      isMotionFree(from, to) {
        return to[1] < 0.7 && from[1] < 0.7 && super.isMotionFree(from, to);
      }
    }
    const ask = (Scene) =>
      planMotion(walledPlotter(0.01, 0.75, 1, Scene), [-0.8, 0], [0.8, 0], { maxIterations: 500 }).kind;
    expect([ask(CollisionScene), ask(Fenced)]).toEqual(["found", "gaveUp"]);
  });
});

describe("planMotion", () => {
  it("says why no goal is free", () => {
    const { kind, reason, pairs } = planMotion(scene, left, [left.with(0, 9), left.with(0, 0), left.with(0, 0.01)]);
    expect([kind, reason, pairs.toSorted()]).toEqual([
      "noFreeGoal",
      "collision",
      scene
        .collisions(left.with(0, 0))
        .map(({ pair }) => pair)
        .sort(),
    ]);
    for (const goal of [[], left.with(0, 9), placed(9, 0, 0)]) {
      expect(planMotion(scene, left, goal)).toEqual({ kind: "noFreeGoal", reason: "unreachable", pairs: [] });
    }
    expect(planMotion(scene, left, scene.chain.forward(left.with(0, 0))).pairs.flat()).toContain("pillar");
    expect(planMotion(scene, left, right.with(4, 0), { upright: true })).toMatchObject({ reason: "tilted" });
  });

  it("reaches a pose in the world, on the nearest branch", () => {
    const moved = new CollisionScene(model, { basePose: placed(0, 0, 0.05, 0, 0, 0.1), obstacles: { pillar } });
    const target = moved.chain.forward(right);
    const { path } = planMotion(moved, left, target);
    expect(missOf(moved.chain.forward(path.at(-1)), target)).toBeLessThan(1e-6);
    expect(path.at(-1)).toEqual(right.map((value) => expect.closeTo(value, 5)));
  });

  it("goes around to a near goal rather than straight to a far one, unless that is longer", () => {
    const far = left.with(5, 6);
    expect(planMotion(scene, left, [far, right]).path.at(-1)).toEqual(right);
    expect(planMotion(scene, left, [left.with(5, 1.85), right]).path).toEqual([left, left.with(5, 1.85)]);
    const shut = walledPlotter(0.01, 0, 0);
    expect(
      planMotion(
        shut,
        [-0.1, 0],
        [
          [0.1, 0],
          [-0.9, 0.9],
        ],
      ).path.at(-1),
    ).toEqual([-0.9, 0.9]);
  });

  it.each([0.2, 0.02])("keeps the tool within %d of upright", (tolerance) => {
    const { chain } = scene;
    const axis = chain.forward(left).inverseTransformVector(new Vector3(0, 0, 1));
    const worstTilt = ({ path }) =>
      Math.max(
        ...Array.from(along(path, 0.002), (joints) =>
          Math.acos(Math.min(chain.forward(joints).transformVector(axis).z, 1)),
        ),
      );
    for (let seed = 0; seed < 3; seed++) {
      const plan = planMotion(scene, left, right, { seed, upright: { tolerance } });
      expect(worstTilt(plan)).toBeLessThanOrEqual(tolerance);
      expect(plan.path.slice(1).every((joints, i) => scene.isMotionFree(plan.path[i], joints))).toBe(true);
    }
    expect(worstTilt(planMotion(scene, left, right))).toBeGreaterThan(tolerance);
  });

  it("stops when its time is up, with a proved path if it has one", () => {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now++);
    try {
      const shut = walledPlotter(0.01, 0, 0);
      expect(planMotion(shut, [-0.8, 0], [0.8, 0], { maxMilliseconds: 100 })).toEqual({
        kind: "gaveUp",
        reason: "maxMilliseconds",
        iterations: 99,
      });
      const began = now;
      const { path } = planMotion(scene, left, right, { maxMilliseconds: 200, shortcuts: 1e9 });
      expect(now - began).toBeLessThan(210);
      expect(path.slice(1).every((joints, i) => scene.isMotionFree(path[i], joints))).toBe(true);
    } finally {
      clock.mockRestore();
    }
  });

  it.each([
    { timeLimit: 1 },
    { maxMilliseconds: -1 },
    { upright: "yes" },
    { upright: null },
    { upright: { angle: 1 } },
    { upright: { tolerance: 0 } },
    { upright: { direction: { x: 0, y: 0, z: 0 } } },
    { upright: { axis: { x: 0, y: 1, z: 0 } } },
  ])("refuses %j", (options) => {
    expect(() => planMotion(scene, left, right, options)).toThrow(InvalidValueError);
  });
});

it("planLine names the pair that collides first, however thin", () => {
  const { chain } = scene;
  const foil = { shape: new Ball(1e-4), pose: chain.forward(left).lerpSlerp(chain.forward(right), 0.1) };
  const needle = { shape: new Ball(1e-3), link: "tool0" };
  const allowedPairs = model.links.map(({ name }) => [name, "foil"]);
  const lineIn = (obstacles) =>
    planLine(chain, left, chain.forward(right), { scene: new CollisionScene(model, { obstacles, allowedPairs }) });
  expect(lineIn({ pillar })).toMatchObject({ kind: "collision", pair: [expect.any(String), "pillar"] });
  expect(lineIn({ pillar, needle, foil })).toMatchObject({ kind: "collision", pair: ["needle", "foil"] });
});
