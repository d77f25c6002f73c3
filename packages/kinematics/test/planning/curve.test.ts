import { Vector3 } from "@orthant/geometry";
import { OpwRobot, opwPresets, SerialChain, withRail, withTool } from "@orthant/kinematics";
import { CollisionScene, planCurve, planLine } from "@orthant/kinematics/planning";
import { timePath } from "@orthant/kinematics/trajectory";
import { opwFromUrdf, readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError } from "@orthant/linalg-core";
import { Ball, Cuboid } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { missOf, placed, sampleUrdf } from "../support.js";

const model = readUrdf(sampleUrdf);
const robot = opwFromUrdf(model);
const start = [0, 0.3, 0.2, 0, 0.9, 0];
const along = (count, poseAt) => Array.from({ length: count + 1 }, (_, i) => poseAt(i / count));
const down = (x, y, z, yaw = 0) => placed(x, y, z, Math.PI, 0, yaw);
const seam = along(20, (t) => down(0.7, 0.6 * t - 0.3, 0.3));

function expectFollows(arm, from, poses, options = {}) {
  const plan = planCurve(arm, from, poses, options);
  expect(plan).toMatchObject({ kind: "found" });
  const { path, indices } = plan;
  expect(path[0]).toEqual(from);
  expect(indices.at(-1)).toBe(path.length - 1);
  const isFree = options.freeRoll || arm.hasFreeRoll;
  expect(Math.max(...poses.map((pose, i) => missOf(arm.forward(path[indices[i]]), pose, isFree)))).toBeLessThan(2e-7);
  const steps = path.slice(indices[0] + 1).flatMap((to, k) => to.map((x, i) => Math.abs(x - path[indices[0] + k][i])));
  expect(Math.max(...steps)).toBeLessThanOrEqual(0.12);
  expect(path.every((joints) => arm.isWithinLimits(joints))).toBe(true);
  if (options.scene) expect(path.slice(1).every((to, k) => options.scene.isMotionFree(path[k], to))).toBe(true);
  return plan;
}

describe("planCurve", () => {
  it.each([
    ["a closed form", robot],
    ["a numerical chain", model.chain()],
    ["a five-axis arm", new OpwRobot({ ...robot.parameters, dof: 5 })],
  ])("follows a seam with %s, and keeps to the lines between sparse poses", (_, arm) => {
    const from = start.slice(0, arm.jointCount);
    expectFollows(arm, from, seam, { freeRoll: true });
    const { path, indices } = expectFollows(arm, from, [seam[0], seam[20]]);
    for (let k = indices[0]; k + 1 < path.length; k++) {
      const { x, z } = arm.forward(path[k].map((value, i) => (value + path[k + 1][i]) / 2)).translation;
      expect(Math.hypot(x - 0.7, z - 0.3)).toBeLessThan(2e-4);
    }
  });

  it("stays on the branch of a start that is on the first pose", () => {
    for (const from of robot.inverse(seam[0]).slice(0, 2)) expect(expectFollows(robot, from, seam).indices[0]).toBe(0);
  });

  it("winds a joint up beforehand for a curve that goes round and round", () => {
    const round = (turns) => along(60, (t) => down(0.7, 0, 0.3, 2 * Math.PI * turns * t));
    const [from] = robot.inverseContinuing(round(0)[0], start);
    const { path, indices } = expectFollows(robot, from, round(1.45));
    expect(Math.abs(path.at(-1)[5] - path[indices[0]][5])).toBeCloseTo(2.9 * Math.PI, 6);
    // From half a turn back, a little under one and a half are left.
    expect(planCurve(robot, from, round(2.5))).toMatchObject({ kind: "jump", index: 36 });
  });

  it("changes to a branch that can do the whole curve", () => {
    const limits = [3, 3, 3, 4, 2, 7].map((max, i) => ({ min: -max, max: i === 4 ? 1 : max }));
    const arm = new OpwRobot(opwPresets.abbIrb2400_10, { limits });
    const from = [0, 0.3, 0.2, 0.3, 0.6, 0];
    const poses = along(10, (t) => arm.forward(from.with(4, 0.6 + t)));
    expect(planLine(arm, from, poses[10]).kind).not.toBe("found");
    expect(expectFollows(arm, from, poses).path.at(-1)[4]).toBeCloseTo(-1.6);
  });

  it("passes through and beside a singular wrist", () => {
    for (const aside of [0, 0.01]) {
      const poses = along(10, (t) => robot.forward([0, 0.3, 0.2, 0, 0.4 * t - 0.2, 0]).compose(placed(0, 0, 0, aside)));
      expectFollows(robot, start, poses);
    }
  });

  it("takes an arm along its rail", () => {
    const railed = withRail(robot, { axis: Vector3.unitY(), limit: { min: 0, max: 5 } });
    expectFollows(railed, [0, ...start], [down(0.7, -0.3, 0.3), down(0.7, 5.3, 0.3)]);
  });

  it("names the pose that is out of reach", () => {
    const plan = planCurve(
      robot,
      start,
      along(10, (t) => down(0.7 + t, 0, 0.3)),
      { freeRoll: true },
    );
    expect(plan).toMatchObject({ kind: "unreachable", index: 5 });
    expect(planCurve(model.chain(), start, [down(3, 0, 0)])).toEqual({ kind: "unreachable", index: 0, fraction: 0 });
  });

  describe("in a scene", () => {
    const torch = withTool(robot, placed(0, 0, 0.1));
    const handle = { shape: new Ball(0.03), link: "tool0", pose: placed(0.15, 0, 0.05) };
    const sceneWith = (obstacles) => new CollisionScene(model, { obstacles: { handle, ...obstacles } });
    const [from] = torch.inverseContinuing(seam[0], start);

    it("rolls the tool past a clamp, or names the pair", () => {
      const scene = sceneWith({ clamp: { shape: new Ball(0.04), pose: placed(0.85, 0.11, 0.35) } });
      expect(planCurve(torch, from, seam, { scene })).toMatchObject({
        kind: "collision",
        index: 12,
        pair: ["handle", "clamp"],
      });
      expectFollows(torch, from, seam, { scene, freeRoll: true });
    });

    it("notices a thin wall between two poses", () => {
      const wall = { shape: new Cuboid(new Vector3(0.01, 1e-4, 0.01)), pose: placed(0.85, 0, 0.379) };
      const plan = planCurve(torch, from, [seam[0], seam[20]], { scene: sceneWith({ wall }), step: 1 });
      expect(plan).toMatchObject({ kind: "collision", index: 1, pair: ["handle", "wall"] });
    });

    it("goes around an obstacle to the first pose", () => {
      const away = from.with(0, -1.6);
      const scene = sceneWith({ post: { shape: new Ball(0.1), pose: torch.forward(from.with(0, -1)) } });
      expect(expectFollows(torch, away, seam, { scene }).indices[0]).toBeGreaterThan(1);
    });

    it("keeps a robot's limits on the way there, where they are narrower than the scene's", () => {
      const { joints, tip } = model.chain();
      const narrow = new SerialChain(joints.with(1, { ...joints[1], limit: { min: 0.29, max: 0.31 } }), { tip });
      const scene = sceneWith({ post: { shape: new Ball(0.15), pose: robot.forward(start.with(0, -0.8)) } });
      const { indices } = expectFollows(narrow, start.with(0, -1.6), [robot.forward(start)], { scene });
      expect(indices[0]).toBeGreaterThan(1);
    });

    it("takes a limit that only the scene has for no collision", () => {
      const scene = new CollisionScene(
        readUrdf(sampleUrdf.replace(/lower="\S*" upper="\S*"/, 'lower="-0.3" upper="0.3"')),
      );
      const poses = [start, start.with(0, 0.6)].map((joints) => robot.forward(joints));
      expect(planCurve(robot, start, poses, { scene })).toMatchObject({ kind: "unreachable", index: 1 });
    });

    it("times a path with blends that do not cut into an obstacle", () => {
      const path = [start.with(0, -2), start, start.with(1, 1.1)];
      const options = { robot: torch, accelerations: 10, blend: 1 };
      const cutting = timePath(path, options);
      const inside = robot.forward(cutting.at(cutting.waypointTimes[1]).joints);
      const scene = sceneWith({ post: { shape: new Ball(0.01), pose: inside } });
      const isFree = (trajectory) => trajectory.sample(5e-4).every(({ joints }) => scene.isFree(joints));
      expect(isFree(cutting)).toBe(false);
      const checked = timePath(path, { ...options, scene });
      expect(isFree(checked)).toBe(true);
      expect(checked.duration).toBeLessThan(timePath(path, { ...options, blend: 0 }).duration);
      expect(() => timePath([start, cutting.at(cutting.waypointTimes[1]).joints], { ...options, scene })).toThrow(
        /blocked on the way to waypoint 1/,
      );
    });
  });

  it("refuses bad input", () => {
    expect(() => planCurve(robot, start, [])).toThrow(InvalidValueError);
    for (const options of [{ freeRoll: 1 }, { rolls: 12 }, { freeRoll: true, rolls: 2 }, { step: 0 }, { roll: true }]) {
      expect(() => planCurve(robot, start, seam, options)).toThrow(InvalidValueError);
    }
  });
});
