import { Point3 } from "@orthant/geometry";
import {
  frameFromPoints,
  OpwRobot,
  opwPresets,
  SerialChain,
  withBase,
  withFrame,
  withParallelogram,
  withTool,
} from "@orthant/kinematics";
import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { expectValid, missOf, near, placed, randomJoints, randomPose, range, sampleUrdf } from "../support.js";

const limits = [
  range(-170, 170),
  range(-100, 110),
  range(-200, 70),
  range(-200, 200),
  range(-120, 120),
  range(-400, 400),
];
const arm = new OpwRobot(opwPresets.abbIrb2400_10, { limits });
const joints = [0.4, 0.2, -0.3, 0.5, 0.9, -1];

/** Wraps a robot at random, and gives the poses that the result should have. */
function wrapAtRandom({ robot, forward }, random) {
  const pose = randomPose(random);
  const kind = random.integer(5);
  if (kind < 2) return { robot: [withBase, withFrame][kind](robot, pose), forward: (q) => pose.compose(forward(q)) };
  if (kind < 4) {
    const tool = kind === 2 ? placed(0, 0, 0.2, 0, 0, 1) : pose.pow(0.2);
    return { robot: withTool(robot, tool), forward: (q) => forward(q).compose(tool) };
  }
  const [driving, ratio] = [random.integer(3), [1, -1, 0.5][random.integer(3)]];
  const limit = [undefined, range(-150, 150), range(100, 60)][random.integer(3)];
  return {
    robot: withParallelogram(robot, { driving, coupled: driving + 1, ratio, limit }),
    forward: (q) => forward(q.with(driving + 1, q[driving + 1] - ratio * q[driving])),
  };
}

describe("nested wrappers", () => {
  it.each([
    ["six-axis arm", arm, 150, 1e-8],
    ["five-axis arm", new OpwRobot({ ...opwPresets.abbIrb2400_10, dof: 5 }, { limits }), 40, 1e-7],
    ["serial chain", readUrdf(sampleUrdf).chain(), 60, 2e-7],
  ])("keep the promise around a %s", (_, bare, trials, tolerance) => {
    const random = new Random(1);
    for (let trial = 0; trial < trials; trial++) {
      let wrapped = { robot: bare, forward: (q) => bare.forward(q) };
      for (let depth = 0; depth <= trial % 4; depth++) wrapped = wrapAtRandom(wrapped, random);
      const { robot, forward } = wrapped;
      const start = randomJoints(robot, random);
      const pose = forward(start);
      expect(missOf(robot.forward(start), pose)).toBeLessThan(1e-13);
      const all = robot.inverse(pose) ?? [];
      const continuing = robot.inverseContinuing(pose, start);
      const others = [
        robot.inverseContinuing(pose),
        robot.inverseContinuing(pose, randomJoints(robot, random), { centerWeight: 0.5 }),
      ];
      expectValid(
        robot,
        pose,
        [...(typeof all[0] === "number" ? [all] : all), ...continuing, ...others.flat()],
        tolerance,
      );
      expect(continuing[0], `${robot}, trial ${trial}`).toEqual(near(start, 5));
      if (robot.jointCount < 6 || trial % 3 > 0) continue;
      const held = robot.inverseContinuing(pose, start, { j6: "previous" });
      expectValid(robot, pose, held, 2e-7, true);
      expect(new Set(held.map((solution) => solution[5]))).toEqual(new Set([start[5]]));
    }
  });

  it("move links with the base, and not with the tool", () => {
    const base = placed(1, 2, 3, 0.1, 0.2, 0.3);
    const robot = withTool(withBase(arm, base), placed(0, 0, 1));
    robot.linkPoses(joints).forEach((link, i) => {
      expect(missOf(link, base.compose(arm.linkPoses(joints)[i]))).toBeLessThan(1e-14);
    });
    expect(robot.singularities(joints.with(4, 0))).toEqual(["wrist"]);
    expect(String(robot)).toMatch(/^withTool\(withBase\(OpwRobot/);
  });

  it("leave a serial chain a serial chain, which can place its tool's point alone", () => {
    const chain = withTool(withBase(SerialChain.fromDh([{ a: 1 }, { a: 1 }]), placed(5, 0, 0)), placed(0.5, 0, 0));
    const found = chain.inverse(placed(6, 1.5, 0), { positionOnly: true });
    expect(chain.forward(found).translation.toArray()).toEqual(near([6, 1.5, 0], 7));
  });
});

describe("withParallelogram", () => {
  it("keeps the forearm level as J2 leans, and bounds the angle between the links", () => {
    const robot = withParallelogram(arm);
    const zeros = [0, 0, 0, 0, 0, 0];
    expect(robot.forward(zeros.with(1, 0.5)).rotation.angleTo(arm.forward(zeros).rotation)).toBeLessThan(1e-15);
    expect(robot.isWithinLimits([0, -1, 1, 0, 0, 0])).toBe(false);
    expect(robot.isWithinLimits([0, 1, 2, 0, 0, 0])).toBe(true);
  });

  it("does not turn a joint through a whole turn where that would move the tool", () => {
    const inner = withParallelogram(new OpwRobot(opwPresets.abbIrb2400_10), { ratio: 0.5 });
    const robot = withParallelogram(inner, { driving: 0, coupled: 1 });
    const position = [2.5, 4.5, 0.3, 0.5, 0.9, -1];
    const solutions = robot.inverse(robot.forward(position));
    expect(solutions).toHaveLength(inner.inverse(robot.forward(position)).length);
    expectValid(robot, robot.forward(position), solutions);
  });

  it("refuses joints that it cannot couple or hold", () => {
    expect(() => withParallelogram(arm, { coupled: 6 })).toThrow(InvalidValueError);
    expect(() => withParallelogram(arm, { coupled: 1 })).toThrow(InvalidValueError);
    expect(() => withParallelogram(arm, { coupled: 5 }).inverse(arm.forward(joints), { j6: 0 })).toThrow(
      InvalidValueError,
    );
    expect(() => withTool({}, placed(0, 0, 0))).toThrow(InvalidValueError);
    expect(() => withBase(arm, [0, 0, 1])).toThrow(InvalidValueError);
  });
});

describe("frames", () => {
  const triangle = [new Point3(1, 0, 0), new Point3(1, 1, 0), new Point3(0.5, 0, 1)];

  it("recover a motion from three pairs of points, and a shift from one", () => {
    const random = new Random(2);
    for (const motion of [placed(0, 0, 0, Math.PI), ...Array.from({ length: 50 }, () => randomPose(random))]) {
      expect(
        missOf(
          frameFromPoints(
            triangle,
            triangle.map((point) => motion.transformPoint(point)),
          ),
          motion,
        ),
      ).toBeLessThan(1e-13);
    }
    expect(missOf(frameFromPoints([triangle[0]], [triangle[1]]), placed(0, 1, 0))).toBe(0);
  });

  it("refuse collinear and stretched triples", () => {
    const line = [0, 1, 2].map((t) => new Point3(t, t, t));
    expect(() => frameFromPoints(line, line)).toThrow(/collinear/);
    expect(() => frameFromPoints(triangle, triangle.with(1, new Point3(1, 1.1, 0)))).toThrow(/stretched/);
    expect(() => frameFromPoints(triangle.slice(1), triangle.slice(1))).toThrow(ShapeError);
  });

  it("replay a taught position, moved along the world's axes", () => {
    const { pose, solutions } = withFrame(arm, placed(0.01, 0.02, 0.03)).forwardTransformed(joints);
    expect(pose.translation.sub(arm.forward(joints).translation).toArray()).toEqual(near([0.01, 0.02, 0.03]));
    expectValid(arm, pose, solutions);
    expect(solutions[0]).toEqual(near(joints, 0));
  });
});
