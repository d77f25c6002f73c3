import { det } from "@orthant/decomp";
import {
  jacobian,
  jointTorques,
  jointVelocities,
  manipulability,
  OpwRobot,
  opwPresets,
  SerialChain,
  toolVelocity,
  withBase,
  withParallelogram,
  withTool,
} from "@orthant/kinematics";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { near, placed, randomJoints } from "../support.js";

const arm = new OpwRobot(opwPresets.kukaKr6R700Sixx);
const joints = [0.4, -0.8, 0.6, 0.5, 0.9, -1];
const twist = [0.1, -0.2, 0.3, 0.4, 0.5, -0.6];

describe("jacobian", () => {
  it.each([
    ["an OPW arm", arm],
    ["a five-axis arm", new OpwRobot({ ...opwPresets.staubliTx40, dof: 5 })],
    [
      "wrappers",
      withTool(withParallelogram(withBase(arm, placed(1, 2, 3, 1, 0.5, 2)), { ratio: 0.7 }), placed(0.1, 0, 0.2, 1)),
    ],
    [
      "a chain with a slide and a mimic",
      new SerialChain(
        [
          { name: "a", axis: { x: 1, y: 2, z: 3 } },
          { type: "prismatic", origin: placed(1, 0, 0, 1) },
          { origin: placed(0, 1, 0, 0, 1), mimic: { joint: "a", multiplier: -0.5, offset: 0.2 } },
        ],
        { tip: placed(0.3, 0, 0) },
      ),
    ],
  ])("equals central differences for %s", (_, robot) => {
    const at = randomJoints(robot, new Random(1));
    jacobian(robot, at)
      .transpose()
      .toRows()
      .forEach((column, i) => {
        const [before, after] = [-1e-6, 1e-6].map((step) => robot.forward(at.with(i, at[i] + step)));
        const turn = after.rotation.compose(before.rotation.inverse()).toScaledAxis();
        const change = [...after.translation.sub(before.translation).toArray(), ...turn.toArray()];
        expect(column).toEqual(
          near(
            change.map((value) => value / 2e-6),
            8,
          ),
        );
      });
  });
});

describe("velocities and forces", () => {
  it("give joint velocities that make the twist", () => {
    const { linear, angular } = toolVelocity(arm, joints, jointVelocities(arm, joints, twist));
    expect([...linear.toArray(), ...angular.toArray()]).toEqual(near(twist, 12));
    expect(jointVelocities(arm, joints, { linear, angular })).toEqual(near(jointVelocities(arm, joints, twist)));
  });

  it("bound them near a singularity", () => {
    for (const bend of [0, 1e-9, 1e-5, 1e-3, 1e-2]) {
      expect(Math.hypot(...jointVelocities(arm, joints.with(4, bend), twist))).toBeLessThanOrEqual(
        Math.hypot(...twist) / 0.01,
      );
    }
    expect(Math.hypot(...jointVelocities(arm, joints.with(4, 1e-5), twist, { damping: 0 }))).toBeGreaterThan(1000);
  });

  it("give the torques of a lever", () => {
    const lever = SerialChain.fromDh([{ a: 2 }, { a: 1 }]);
    expect(jointTorques(lever, [0, 0], { force: { x: 0, y: 10, z: 0 } })).toEqual(near([30, 10]));
    expect(jointTorques(lever, [0, 0], [0, 0, 0, 0, 0, 4])).toEqual(near([4, 4]));
  });

  it("measure manipulability as |det J|, which vanishes at a singularity", () => {
    expect(manipulability(arm, joints)).toBeCloseTo(Math.abs(det(jacobian(arm, joints))), 14);
    expect(manipulability(arm, joints.with(4, 0))).toBeLessThan(1e-15);
  });

  it("refuse bad input", () => {
    expect(() => jacobian(undefined, joints)).toThrow(InvalidValueError);
    expect(() => jointVelocities(arm, joints, [1, 2, 3])).toThrow(ShapeError);
    expect(() => jointTorques(arm, joints, { force: { x: 1, y: 0, z: 0 }, moment: { x: 1, y: 0, z: 0 } })).toThrow(
      InvalidValueError,
    );
  });
});
