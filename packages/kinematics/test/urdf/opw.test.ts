import { OpwRobot } from "@orthant/kinematics";
import { NotOpwError, opwFromUrdf, readUrdf } from "@orthant/kinematics/urdf";
import { Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData } from "#test-data";
import {
  degrees,
  expectValid,
  missOf,
  near,
  placed,
  randomJoints,
  randomPose,
  robotFile,
  robotJson,
  sameAngles,
  sampleUrdf,
  serialUrdf,
} from "../support.js";

function expectSolvesChain(robot, chain, random, prepare = (joints) => joints) {
  for (let trial = 0; trial < 20; trial++) {
    const joints = prepare(randomJoints(chain, random));
    const pose = chain.forward(joints);
    expect(missOf(robot.forward(joints), pose)).toBeLessThan(1e-10);
    const solutions = robot.inverse(pose);
    expectValid(chain, pose, solutions, 2e-8, robot.hasFreeRoll);
    expect(solutions.some((found) => sameAngles(found.slice(0, 3), joints, 1e-3))).toBe(true);
    expect(robot.inverseContinuing(pose, joints)[0].slice(0, 3)).toEqual(near(joints.slice(0, 3), 3));
  }
}

/** The same arm with every link's frame moved at random, and some axes reversed. */
function disguise(chain, random) {
  const originOf = ({ translation, rotation }) =>
    `<origin xyz="${translation.toArray().join(" ")}" quat_xyzw="${rotation.toArray().join(" ")}"/>`;
  let undo = randomPose(random);
  const joints = chain.joints.map(({ origin, axis }) => {
    const change = placed(
      ...axis.scale(random.uniform(-1, 1)).toArray(),
      random.uniform(-3, 3),
      random.uniform(-1, 1),
      random.uniform(-3, 3),
    );
    const direction = change.inverseTransformVector(axis).scale(2 * random.integer(2) - 1);
    const xml = `${originOf(undo.compose(origin).compose(change))}<axis xyz="${direction.toArray().join(" ")}"/>`;
    undo = change.inverse();
    return ["continuous", xml];
  });
  return readUrdf(serialUrdf([...joints, ["fixed", originOf(undo.compose(randomPose(random)))]]));
}

describe("opwFromUrdf", () => {
  const sample = readUrdf(sampleUrdf);

  it("measures the sample arm", () => {
    const robot = opwFromUrdf(sample);
    expect(robot.parameters).toMatchObject({ a1: 0.1, a2: -0.07, b: 0, c1: 0.4, c2: 0.5, c3: 0.5, c4: 0.1 });
    expect([robot.limits, robot.jointNames]).toEqual([sample.chain().limits, sample.chain().jointNames]);
    expectSolvesChain(robot, sample.chain(), new Random(1));
  });

  it("goes by geometry alone, whatever the frames, base and tool", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 30; trial++) {
      const model = disguise(sample.chain(), random);
      const robot = opwFromUrdf(model);
      expect(robot.parameters.c2).toBeCloseTo(0.5, 10);
      const joints = randomJoints(robot, random);
      const assembled = robot.base.compose(new OpwRobot(robot.parameters).forward(joints)).compose(robot.tool);
      expect(missOf(assembled, model.chain().forward(joints))).toBeLessThan(1e-10);
      expectSolvesChain(robot, model.chain(), random);
    }
  });

  it("solves an arm whose angles are rounded exactly, also at its singular wrist and its limits", () => {
    const model = readUrdf(
      sampleUrdf
        .replace('xyz="0.14 0 0.07"', '$& rpy="3.1416 0.00001 0"')
        .replace('xyz="0 0 0.5"', '$& rpy="0.000007 0 0"')
        .replace('xyz="0.1 0 0"', '$& rpy="0 0 0.000004"'),
    );
    const robot = opwFromUrdf(model);
    expect(robot.deviation).toBeGreaterThan(1e-6);
    expect(robot.limits).toEqual(model.chain().limits);
    const atLimit = (joints) => joints.with(1, 2.094);
    for (const prepare of [undefined, (joints) => joints.with(4, 0), atLimit])
      expectSolvesChain(robot, model.chain(), new Random(3), prepare);
    expect(robot.inverse(robot.forward([0, 0, 0, 0, 1, 0]), { j6: 6.2831 })).toEqual([]);
    expect(() => opwFromUrdf(model, { tolerance: 1e-7 })).toThrow(NotOpwError);
  });

  it("takes a five-axis arm up to a named tool link", () => {
    const model = readUrdf(sampleUrdf.replace('"joint_6" type="revolute"', '"joint_6" type="fixed"'));
    for (const tip of ["tool0", "flange"]) {
      const robot = opwFromUrdf(model, { tip });
      expect(robot.parameters).toMatchObject({ dof: 5, c4: 0.1 });
      expectSolvesChain(robot, model.chain({ tip }), new Random(4));
    }
  });

  it.each([
    ['<origin xyz="0.1 0 0"/>', '<origin xyz="0.1 0 0.02"/>', /not spherical.*0.02/],
    ['xyz="0 0 0.5"', '$& rpy="0.1 0 0"', /axes 2 and 3 .* 0.1 rad from parallel/],
    ['type="revolute"', 'type="prismatic"', /"joint_1" is prismatic/],
  ])("names the condition that fails when %s becomes %s", (good, bad, message) => {
    expect(() => opwFromUrdf(readUrdf(sampleUrdf.replace(good, bad)))).toThrow(message);
  });
});

describe.skipIf(!hasTestData)("opwFromUrdf on public robots", () => {
  it("finds the published parameters", () => {
    for (const [file, expected] of Object.entries(robotJson("urdf-opw-expected.json").robots)) {
      const model = readUrdf(robotFile(file));
      const robot = opwFromUrdf(model, { tip: expected.tip });
      for (const key of ["a1", "a2", "b", "c1", "c2", "c3", "c4", "offsets", "signs"]) {
        expect([robot.parameters[key]].flat(), `${key} of ${file}`).toEqual(near([expected[key]].flat()));
      }
      expect(missOf(robot.tool, placed(0, 0, 0, ...(expected.flange_to_tip_rpy ?? [])))).toBeLessThan(1e-8);
      expectSolvesChain(robot, model.chain({ tip: expected.tip }), new Random(5));
    }
  });

  it("gives the IRB 1200's J3 as −190°", () => {
    const robot = opwFromUrdf(readUrdf(robotFile("packages/abb_irb1200_support/urdf/irb1200_5_90.urdf")));
    const joints = [0.1, 0.2, degrees(-190), 0.3, 0.4, 0.5];
    expect(robot.inverse(robot.forward(joints))).toContainEqual(near(joints));
  });

  it.each([
    ["ur_description/urdf/ur5.urdf", /wrist is not spherical/],
    ["fanuc_lrmate200ic_support/urdf/lrmate200ic5h.urdf", /axes 3 and 4 .* from perpendicular/],
    ["kuka_lbr_iiwa_support/urdf/lbr_iiwa_14_r820.urdf", /7 moving joints/],
  ])("says why %s is no OPW arm", (file, message) => {
    expect(() => opwFromUrdf(readUrdf(robotFile(`packages/${file}`)))).toThrow(message);
  });
});
