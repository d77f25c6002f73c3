import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { OpwRobot, opwPresets } from "@orthant/kinematics";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { hasTestData } from "#test-data";
import { degrees, expectValid, missOf, robotFile, robotJson, sameAngles } from "../support.js";

describe.skipIf(!hasTestData)("the reference poses of rs-opw-kinematics", () => {
  it("has each of its twelve robots as a preset", () => {
    const squeeze = (name) => name.toLowerCase().replace(/abb|irb|_/g, "");
    const ours = new Map(Object.entries(opwPresets).map(([name, preset]) => [squeeze(name), preset]));
    const { presets } = robotJson("rs-opw/expected.json");
    expect(ours.size).toBe(12);
    // Its ReBeL is not the one that the maker describes.
    for (const [name, preset] of Object.entries(presets).filter(([name]) => !/rebel/i.test(name))) {
      expect(new OpwRobot(ours.get(squeeze(name))).parameters).toEqual({ ...preset, dof: 6 });
    }
  });

  it("meets all 1,366 cases", () => {
    const { presets, cases: notes } = robotJson("rs-opw/expected.json");
    const { cases } = parse(new TextDecoder().decode(robotFile("rs-opw/cases.yaml")));
    expect(cases).toHaveLength(1366);
    for (const { id, parameters, joints, pose, solutions } of cases) {
      const robot = new OpwRobot(presets[parameters]);
      const angles = joints.map(degrees);
      const target = new Isometry3(Vector3.fromArray(pose.translation), UnitQuaternion.fromXyzw(...pose.quaternion));
      expect(missOf(robot.forward(angles), target), `case ${id}`).toBeLessThan(1e-12);

      const found = robot.inverse(target);
      expectValid(robot, target, found, 1e-12);
      const wrong = notes.wrong_solutions.ids[id] ?? [];
      const missing = solutions.filter(
        (listed, i) => !wrong.includes(i) && !found.some((ours) => sameAngles(ours, listed.map(degrees))),
      );
      expect(missing, `case ${id}`).toEqual([]);
      expect(sameAngles(robot.inverseContinuing(target, angles)[0], angles, 1e-9), `case ${id}`).toBe(true);
    }
  });
});
