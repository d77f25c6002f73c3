import { Vector3 } from "@orthant/geometry";
import {
  OpwRobot,
  opwPresets,
  robotFromJSON,
  SerialChain,
  withBase,
  withFrame,
  withParallelogram,
  withRail,
  withTool,
} from "@orthant/kinematics";
import { opwFromUrdf, readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { expectValid, missOf, near, placed, randomJoints, sameAngles, sampleUrdf } from "../support.js";

const model = readUrdf(sampleUrdf);
const track = {
  axis: new Vector3(1, 2, 0),
  origin: placed(1, 0, 0.2, 0, 0, 0.4),
  limit: { min: -1, max: 6 },
  velocity: 1.5,
};
const robot = withRail(opwFromUrdf(model), track);
const chain = withRail(model.chain(), track);
const joints = [2, 0.3, 0.4, 0.1, 0.5, 0.9, -1];

describe("withRail", () => {
  it("moves as the chain of seven joints does", () => {
    expect(chain).toBeInstanceOf(SerialChain);
    expect(missOf(robot.forward(joints), chain.forward(joints))).toBeLessThan(1e-12);
    expect([...robot.screwAxes(joints)]).toEqual(near([...chain.screwAxes(joints)]));
    const links = chain.linkPoses(joints);
    expect(robot.linkPoses(joints).map((pose, i) => missOf(pose, links[i]))).toEqual(near(links.map(() => 0)));
  });

  it("reaches its poses, from a held carriage or one that it places", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 200; trial++) {
      const at = randomJoints(robot, random);
      const pose = robot.forward(at);
      const [free, held] = [robot.inverse(pose), robot.inverse(pose, { rail: at[0] })];
      expectValid(robot, pose, [...free, ...held]);
      expect(free.length, `${at}`).toBeGreaterThan(0);
      expect(held.some((solution) => sameAngles(solution, at))).toBe(true);
      expect(robot.inverseContinuing(pose, at)[0]).toEqual(near(at, 6));
    }
    expect(robot.inverse(robot.forward(joints), { rail: 7 })).toEqual([]);
    expect(robot.inverse(placed(0, 0, 9))).toEqual([]);
  });

  it("lets the carriage follow the tool", () => {
    const ahead = joints.with(0, 5.5);
    expect(robot.inverseContinuing(robot.forward(ahead), joints)[0]).toEqual(near(ahead));
  });

  it("holds the arm's sixth joint, under a tool off its axis", () => {
    const welder = withTool(robot, placed(0.05, 0, 0.2, 0.4));
    const solutions = welder.inverse(welder.forward(joints), { j6: -1, rail: 2 });
    expect(solutions).toContainEqual(near(joints, 6));
    expect(solutions.every((solution) => solution[0] === 2 && solution[6] === -1)).toBe(true);
  });

  it("is stored, and refuses what is no rail", () => {
    const pose = robot.forward(joints);
    expect(robotFromJSON(JSON.parse(JSON.stringify(robot))).inverse(pose)[0]).toEqual(near(robot.inverse(pose)[0]));
    for (const rail of [{}, { ...track, type: "revolute" }, { ...track, limits: [] }, model.chain(), null]) {
      expect(() => withRail(robot, rail)).toThrow(InvalidValueError);
    }
  });
});

it("keeps joint names and velocity limits through every wrapper, and through JSON", () => {
  const pose = placed(0, 0, 0.1);
  for (const bare of [model.chain(), opwFromUrdf(model)]) {
    const wrapped = withRail(withParallelogram(withFrame(withBase(withTool(bare, pose), pose), pose)), track);
    for (const { jointNames, velocityLimits } of [wrapped, robotFromJSON(JSON.parse(JSON.stringify(wrapped)))]) {
      expect(jointNames).toEqual(["rail", ...[1, 2, 3, 4, 5, 6].map((i) => `joint_${i}`)]);
      expect(velocityLimits).toEqual([1.5, 4, 3.5, 4.5, 7, 7, 10]);
    }
  }
  const geared = new SerialChain([
    { name: "a", velocity: 3 },
    { mimic: { joint: "a", multiplier: -2 }, velocity: 4 },
    {},
  ]);
  expect(geared.velocityLimits).toEqual([2, Infinity]);
});

it("finds the branch of a five-joint solve at a singular wrist, with a tool off the axis", () => {
  const random = new Random(1);
  const arm = new OpwRobot({ ...opwPresets.abbIrb2400_10, dof: 5 });
  for (const tool of [placed(0.1, 0.05, 0.2, 0.3, 0.2), placed(0.1, 0, 0.2)]) {
    const welder = withTool(arm, tool);
    // Beside a double root, the edge of reach and the shoulder's singularity.
    const hard = [
      [0.537, 1.009, 2.738, 0.0795],
      [0.592, 0.941, -1.314, 2.689],
      [-0.891, -0.85, 0.049, -2.488],
    ];
    for (const first of [...hard, ...Array.from({ length: 60 }, () => randomJoints(welder, random).slice(0, 4))]) {
      const at = [...first, 0];
      const pose = welder.forward(at).compose(placed(0, 0, 0, 0, 0, random.uniform(-3, 3)));
      const solutions = welder.inverse(pose);
      expectValid(welder, pose, solutions, 1e-7);
      expect(
        solutions.some((solution) => sameAngles(solution, at, 1e-4)),
        `${at}`,
      ).toBe(true);
    }
  }
}, 60_000);
