import { Vector3 } from "@orthant/geometry";
import { OpwRobot, withBase, withParallelogram, withTool } from "@orthant/kinematics";
import { CollisionScene, planLine, planPath } from "@orthant/kinematics/planning";
import { opwFromUrdf, readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError } from "@orthant/linalg-core";
import { Ball, Cuboid, distance } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { missOf, near, placed, sampleUrdf, serialUrdf } from "../support.js";
import { between } from "./support.js";

const model = readUrdf(sampleUrdf);
const robot = opwFromUrdf(model);
const [left, right] = [-0.9, 0.9].map((swing) => [swing, 0.5, 0, 0, 0.7, 0]);
const pillar = { shape: new Cuboid(new Vector3(0.25, 0.08, 0.5)), pose: placed(0.75, 0, 0.5) };
const scene = new CollisionScene(model, { obstacles: { pillar }, safetyDistance: 0.02 });
const lengthOf = (path) =>
  path.slice(1).reduce((sum, joints, i) => sum + Math.hypot(...joints.map((value, k) => value - path[i][k])), 0);

describe("planPath", () => {
  it.each([1, Infinity])("finds the same way in millimeters as in meters, on slides of ±%d m", (travel) => {
    const [meters, millimeters] = [1, 1000].map((unit) => {
      const slide = (axis) => [
        "prismatic",
        `<axis xyz="${axis}"/><limit lower="${-travel * unit}" upper="${travel * unit}"/>`,
      ];
      const pen = `<collision><geometry><sphere radius="${0.02 * unit}"/></geometry></collision>`;
      const plotter = readUrdf(serialUrdf([slide("1 0 0"), slide("0 1 0")], { 2: pen }));
      const table = new CollisionScene(plotter, { obstacles: { cup: { shape: new Ball(0.5 * unit) } } });
      return planPath(table, [-0.8 * unit, 0], [0.8 * unit, 0], { maxIterations: 200 })
        .flat()
        .map((value) => value / unit);
    });
    expect(meters.length).toBeGreaterThan(4);
    expect(millimeters).toEqual(near(meters));
  });

  it.each([0, 1, 2, 3])("goes around a pillar with seed %i", (seed) => {
    const path = planPath(scene, left, right, { seed });
    expect([path[0], path.at(-1)]).toEqual([left, right]);
    for (let i = 1; i < path.length; i++) {
      for (let t = 0; t <= 1; t += 0.01) {
        const joints = between(path[i - 1], path[i], t);
        expect(scene.isFree(joints)).toBe(true);
        expect(distance(robot.linkPoses(joints)[4], new Ball(0.065), pillar.pose, pillar.shape)).toBeGreaterThan(0.02);
      }
    }
    expect(lengthOf(path)).toBeLessThan(lengthOf(planPath(scene, left, right, { seed, shortcuts: 0 })));
  });

  it("repeats for one seed, and differs for another", () => {
    const [a, b, c] = [1, 1, 2].map((seed) => planPath(scene, left, right, { seed, shortcuts: 5 }));
    expect(a).toEqual(b);
    expect(a).not.toEqual(c);
  });

  it("goes straight where it can, to the nearest free one of several goals", () => {
    const goals = [right, left.with(0, 0), left.with(0, -2), left.with(0, -3)];
    expect(planPath(scene, left, goals)).toEqual([left, left.with(0, -2)]);
  });

  it("gives undefined for a blocked goal, and for one behind a wall", () => {
    expect(planPath(scene, left, left.with(0, 0))).toBeUndefined();
    expect(planPath(scene, left, [])).toBeUndefined();
    const cart = readUrdf(serialUrdf([["prismatic", '<limit lower="-2" upper="2"/>']]));
    const rail = new CollisionScene(cart, {
      obstacles: { cart: { shape: new Ball(0.01), link: "l1" }, wall: { shape: new Cuboid(new Vector3(0, 1, 1)) } },
    });
    let calls = 0;
    expect(planPath(rail, [-1], [1], { maxIterations: 200, onProgress: () => calls++ })).toBeUndefined();
    expect(calls).toBe(200);
  });

  it("says what is wrong with a start", () => {
    expect(() => planPath(scene, left.with(0, 0), right)).toThrow(/"pillar"/);
    expect(() => planPath(scene, left.with(0, 3), right)).toThrow(/within the limits/);
    expect(() => planPath(robot, left, right)).toThrow(InvalidValueError);
    expect(() => planPath(scene, left, robot.forward(right))).toThrow(InvalidValueError);
  });
});

describe("planLine", () => {
  const fiveAxis = new OpwRobot({ ...robot.parameters, dof: 5 });

  it.each([
    ["an OPW arm", robot],
    ["a serial chain", model.chain()],
    ["wrappers", withTool(withParallelogram(withBase(robot, placed(1, 2, 3, 1))), placed(0.1, 0, 0.2))],
    ["a five-axis arm", fiveAxis],
  ])("keeps the tool of %s on the line", (_, arm) => {
    const [start, end] = [
      [-0.5, 0.3, 0.3, 0.2, 0.9, 0],
      [0.5, 0.1, 0.2, -0.3, 1.1, 1],
    ].map((joints) => joints.slice(0, arm.jointCount));
    const [first, last] = [arm.forward(start), arm.forward(end)];
    const { kind, path } = planLine(arm, start, last, { step: 0.02 });
    expect([kind, path[0], path.at(-1)]).toEqual(["found", start, near(end, 6)]);
    const along = last.translation.sub(first.translation);
    for (let i = 1; i < path.length; i++) {
      expect(arm.forward(path[i]).translation.distanceTo(arm.forward(path[i - 1]).translation)).toBeLessThan(0.0201);
      const pose = arm.forward(between(path[i - 1], path[i], 0.5));
      const fraction = pose.translation.sub(first.translation).dot(along) / along.normSquared();
      const ideal = first.lerpSlerp(last, fraction);
      expect(arm.hasFreeRoll ? pose.translation.distanceTo(ideal.translation) : missOf(pose, ideal)).toBeLessThan(3e-4);
    }
  });

  it("passes straight through a singular wrist", () => {
    const { path } = planLine(robot, [0, 0, 0, 0, 0.3, 0], robot.forward([0, 0, 0, 0, -0.3, 0]));
    expect(path.at(-1)).toEqual(near([0, 0, 0, 0, -0.3, 0]));
  });

  it("refuses a jump: sideways out of a singular wrist, or past the end of J6's travel", () => {
    const home = [0, 0, 0, 0, 0, 0];
    expect(planLine(robot, home, robot.forward(home).appendTranslation(new Vector3(0, 0.1, 0)))).toEqual({
      kind: "jump",
      fraction: 0,
    });
    for (const arm of [robot, model.chain()]) {
      expect(planLine(arm, left.with(5, 5.783), arm.forward(left.with(5, 6.783)))).toEqual({
        kind: "jump",
        fraction: expect.closeTo(0.5, 2),
      });
    }
  });

  it("tells a line out of reach from one that collides", () => {
    expect(planLine(robot, left, robot.forward(left).appendTranslation(new Vector3(1, -1, 0)))).toMatchObject({
      kind: "unreachable",
    });
    expect(planLine(robot, left, robot.forward(right))).toMatchObject({ kind: "found" });
    const { kind, fraction } = planLine(robot, left, robot.forward(right), { scene });
    expect([kind, fraction > 0.1 && fraction < 0.5]).toEqual(["collision", true]);
  });

  it("refuses a scene that places the links otherwise than the robot does", () => {
    const raised = withBase(robot, placed(0, 0, 1));
    for (const other of [raised, withParallelogram(robot), fiveAxis]) {
      expect(() => planLine(other, left.slice(0, other.jointCount), placed(0, 0, 0), { scene })).toThrow(/joint axes/);
    }
    const same = new CollisionScene(model, { basePose: placed(0, 0, 1) });
    expect(planLine(raised, left, raised.forward(right), { scene: same }).kind).toBe("found");
  });
});
