import { OpwRobot, opwPresets } from "@orthant/kinematics";
import { readUrdf } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { hasTestData } from "#test-data";
import { missOf, randomJoints, robotFile, serialUrdf } from "../support.js";

const AXES = { x: "1 0 0", y: "0 1 0", z: "0 0 1", d: "0 0 -1" };

/** An arm in the x–z plane: the letters of its axes, then the x and z from each joint to the next. */
function chainOf(axes, steps) {
  const joints = [...axes].map((axis, i) => [
    "continuous",
    `<origin xyz="${steps[2 * i]} 0 ${steps[2 * i + 1]}"/><axis xyz="${AXES[axis]}"/>`,
  ]);
  const flange = ["fixed", `<origin rpy="0 ${axes.endsWith("x") ? Math.PI / 2 : 0} 0"/>`];
  return readUrdf(serialUrdf([...joints, flange])).chain();
}

function expectSameArm(name, chain) {
  const robot = new OpwRobot(opwPresets[name]);
  const random = new Random(1);
  for (let trial = 0; trial < 20; trial++) {
    const joints = randomJoints(robot, random);
    expect(missOf(robot.forward(joints), chain.forward(joints))).toBeLessThan(1e-8);
  }
}

// The joint origins of ROS-Industrial's descriptions, and of that in Commonplace Robotics' iRC_ROS, held straight.
it.each([
  ["abbIrb1600", "zyyxyx", [0, 0, 0.15, 0.4865, 0, 0.7, 0.3, 0, 0.3, 0, 0.065, 0]],
  ["abbIrb2600_12_165", "zyyxyx", [0, 0.445, 0.15, 0, 0, 0.7, 0, 0.115, 0.795, 0, 0.085, 0]],
  ["abbIrb4600_60_205", "zyyxyx", [0, 0.495, 0.175, 0, 0, 0.9, 0, 0.175, 0.96, 0, 0.135, 0]],
  ["staubliTx2_160l", "zyyzyz", [0, 0.55, 0.15, 0, 0, 0.825, 0, 0, 0, 0.925, 0, 0.11]],
  ["igusRebel", "dyyzyz", [0, 0.1, 0, 0.149, 0, 0.2384, 0, 0.119, 0, 0.17, 0, 0.1208 + 0.0012]],
])("has the %s as its description does", (name, axes, steps) => expectSameArm(name, chainOf(axes, steps)));

it.skipIf(!hasTestData).each([
  ["abbIrb2400_10", "abb_irb2400_support/urdf/irb2400.urdf"],
  ["kukaKr6R700Sixx", "kuka_kr6_support/urdf/kr6r700sixx.urdf"],
  ["staubliRx160", "staubli_rx160_support/urdf/rx160.urdf"],
])("has the %s as its URDF does", (name, file) => expectSameArm(name, readUrdf(robotFile(`packages/${file}`)).chain()));
