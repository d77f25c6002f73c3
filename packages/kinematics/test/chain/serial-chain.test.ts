import { SerialChain } from "@orthant/kinematics";
import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, ParseError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData } from "#test-data";
import { expectValid, missOf, near, placed, randomJoints, robotFile, sampleUrdf } from "../support.js";

const QUARTER = Math.PI / 2;
const arm = readUrdf(sampleUrdf).chain();
const joints = [0.4, 0.2, -0.3, 0.5, 0.9, -1];

describe("Denavit–Hartenberg tables", () => {
  it("give a SCARA's closed form, in both conventions", () => {
    const standard = SerialChain.fromDh([{ a: 0.4, d: 0.3 }, { a: 0.25, alpha: Math.PI }, { type: "prismatic" }]);
    const modified = SerialChain.fromDh([{ d: 0.3 }, { a: 0.4 }, { a: 0.25, alpha: Math.PI, type: "prismatic" }], {
      convention: "modified",
    });
    const [x, y] = [Math.cos, Math.sin].map((part) => 0.4 * part(0.5) + 0.25 * part(1.2));
    for (const chain of [standard, modified]) {
      expect(missOf(chain.forward([0.5, 0.7, 0.1]), placed(x, y, 0.2, Math.PI, 0, 1.2))).toBeLessThan(1e-14);
    }
    expect(missOf(standard.linkPoses([0, 0, 0])[0], placed(0.4, 0, 0.3))).toBe(0);
  });

  it.skipIf(!hasTestData)("give the UR5 of its URDF", () => {
    const rows = [
      { d: 0.089159, alpha: QUARTER },
      { a: -0.425 },
      { a: -0.39225 },
      { d: 0.10915, alpha: QUARTER },
      { d: 0.09465, alpha: -QUARTER },
      { d: 0.0823 },
    ];
    const chain = readUrdf(robotFile("packages/ur_description/urdf/ur5.urdf")).chain({ base: "base", tip: "tool0" });
    expect(missOf(SerialChain.fromDh(rows).forward(joints), chain.forward(joints))).toBeLessThan(1e-8);
  });
});

describe("inverse", () => {
  it.skipIf(!hasTestData).each([
    ["ur_description/urdf/ur5.urdf", "tool0"],
    ["kuka_lbr_iiwa_support/urdf/lbr_iiwa_14_r820.urdf", "tool0"],
    ["franka_description/robots/panda.urdf", "panda_link8"],
  ])("solves 999 in 1,000 reachable poses of %s", (file, tip) => {
    const chain = readUrdf(robotFile(`packages/${file}`)).chain({ tip });
    const random = new Random(7);
    let solved = 0;
    for (let trial = 0; trial < 10_000; trial++) {
      const pose = chain.forward(randomJoints(chain, random));
      const found = chain.inverse(pose);
      if (found) solved++;
      if (found) expectValid(chain, pose, [found], 1e-7);
    }
    expect(solved).toBeGreaterThanOrEqual(9990);
  });

  it("gives undefined out of reach, and for a pose that only the limits forbid", () => {
    expect(arm.inverse(placed(5, 0, 0))).toBeUndefined();
    const hinge = SerialChain.fromDh([{ a: 1, limit: { min: 0, max: 1 } }]);
    expect(hinge.inverse(hinge.forward([1]))).toEqual(near([1], 7));
    expect(hinge.inverse(hinge.forward([1.001]))).toBeUndefined();
    expect(hinge.inverseContinuing(hinge.forward([2]), [0])).toEqual([]);
  });

  it("repeats itself, and stays beside its start", () => {
    const pose = arm.forward(joints);
    expect(arm.inverse(pose, { seed: 5 })).toEqual(arm.inverse(pose, { seed: 5 }));
    const flipped = [0.4, 0.2, -0.3, 0.5 - Math.PI, -0.9, Math.PI - 1];
    const start = flipped.map((angle) => angle + 0.1);
    for (const found of [
      arm.inverse(pose, { start }),
      arm.inverse(pose, { seed: start }),
      arm.inverseContinuing(pose, start)[0],
    ]) {
      expect(found).toEqual(near(flipped, 7));
    }
  });

  it("places a point alone", () => {
    const planar = SerialChain.fromDh([{ a: 0.4 }, { a: 0.3, limit: { min: 0, max: 2.5 } }]);
    expect(planar.inverse(placed(0.4, 0.3, 0))).toBeUndefined();
    expect(planar.inverse(placed(0.4, 0.3, 0), { positionOnly: true })).toEqual(near([0, QUARTER], 6));
  });

  it("keeps within a range that wraps", () => {
    const hinge = SerialChain.fromDh([{ a: 1, limit: { min: 1, max: -1 } }]);
    expectValid(hinge, hinge.forward([-2]), [hinge.inverse(hinge.forward([-2]))], 1e-7);
    expect(hinge.inverse(hinge.forward([0.5]))).toBeUndefined();
  });
});

describe("the rest", () => {
  it("reports a loss of rank", () => {
    expect(arm.singularities(joints)).toEqual([]);
    expect(arm.singularities(joints.with(4, 0))).toEqual(["rank"]);
  });

  it("round-trips through JSON", () => {
    const chain = new SerialChain(
      [...arm.joints, { type: "prismatic", mimic: { joint: "joint_1", multiplier: 0.1 } }],
      { tip: arm.tip },
    );
    const copy = SerialChain.fromJSON(JSON.parse(JSON.stringify(chain)));
    expect(missOf(copy.forward(joints), chain.forward(joints))).toBeLessThan(1e-15);
    expect([copy.limits, String(copy)]).toEqual([chain.limits, String(arm)]);
    expect(() => SerialChain.fromJSON({ ...chain.toJSON(), joints: [null] })).toThrow(ParseError);
  });

  it.each([
    [InvalidValueError, () => new SerialChain("joints")],
    [InvalidValueError, () => new SerialChain([{ axis: { x: 0, y: 0, z: 0 } }])],
    [InvalidValueError, () => new SerialChain([{ limits: { min: 0, max: 1 } }])],
    [InvalidValueError, () => new SerialChain([{ name: "a" }, { name: "a" }])],
    [InvalidValueError, () => new SerialChain([{ name: "a" }, { mimic: { joint: "a" }, limit: { min: 0, max: 1 } }])],
    [InvalidValueError, () => SerialChain.fromDh([{ alfa: 1 }])],
    [ShapeError, () => arm.forward([0])],
    [InvalidValueError, () => arm.inverse(placed(0, 0, 1), { tolerance: 0 })],
  ])("refuses bad input %#", (error, call) => {
    expect(call).toThrow(error);
  });
});
