import { OpwRobot } from "@orthant/kinematics";
import { Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { expectValid, near } from "../support.js";

const arm = { a1: 0, a2: 0, b: 0, c1: 400, c2: 500, c3: 500, c4: 100 };

describe("a joint that the pose leaves free", () => {
  it.each([
    ["axis 1", arm, (lean) => [lean, -2 * lean]],
    ["axis 1, with the arm upright", arm, () => [0, 0]],
    ["axis 2", { ...arm, a1: 150, b: 30 }, (lean) => [lean, Math.PI]],
  ])("finds the narrowest window of the limits, with the wrist center on %s", (_, dimensions, bend) => {
    const random = new Random(3);
    for (let trial = 0; trial < 300; trial++) {
      const [turn, lean, twist, tilt, roll] = [3, 1.4, 3, 3, 3].map((most) => random.uniform(-most, most));
      const angles = [turn, ...bend(lean), twist, [tilt, 0, Math.PI][trial % 3], roll];
      const signs = angles.map(() => Math.sign(random.uniform(-1, 1)));
      const offsets = angles.map(() => random.uniform(-3, 3));
      const joints = angles.map((angle, i) => (angle + offsets[i]) * signs[i]);
      const limits = joints.map((joint, i) => {
        const width = i < 3 ? 1 : 1e-5;
        return { min: joint - random.uniform(0, width), max: joint + random.uniform(0, width) };
      });
      const robot = new OpwRobot({ ...dimensions, signs, offsets }, { limits });
      const pose = robot.forward(joints);
      for (const solutions of [robot.inverse(pose), robot.inverseContinuing(pose)]) {
        expect(solutions.length, `trial ${trial}`).toBeGreaterThan(0);
        expectValid(robot, pose, solutions, 2e-6);
      }
    }
  });

  it("moves no farther than the wrist's limits ask", () => {
    const limits = [3, 3, 3, 0.1, 3, 0.2].map((max) => ({ min: -max, max }));
    const robot = new OpwRobot(arm, { limits });
    const [nearest] = robot.inverseContinuing(robot.forward([1, 0, 0, 0, 0, 0]), [0, 0, 0, 0, 0, 0]);
    expect(nearest).toEqual(near([0.7, 0, 0, 0.1, 0, 0.2]));
  });
});
