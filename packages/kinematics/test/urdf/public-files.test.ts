import { readdirSync } from "node:fs";
import { OpwRobot } from "@orthant/kinematics";
import { expandXacro, opwFromUrdf, readUrdf, readXacro, UrdfModel } from "@orthant/kinematics/urdf";
import { readOpwYaml } from "@orthant/kinematics/yaml";
import { describe, expect, it } from "vitest";
import { hasTestData, testDataPath } from "#test-data";
import { missOf, readPackaged, robotFile, robotJson } from "../support.js";

const args = { name: "ur5e", ur_type: "ur5e" };
const expand = (file, readFile = readPackaged) => readXacro(robotFile(file), { readFile, args });

/** Numbers match to 1e-9, as twins that ROS expanded under Python 2 have twelve digits. */
const roughly = (value) => {
  if (typeof value === "number") return expect.closeTo(value, 9);
  if (Array.isArray(value)) return value.map(roughly);
  if (typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, roughly(item)]));
};
const contentOf = ({ links, joints }) =>
  JSON.parse(
    JSON.stringify([links, joints].map((items) => items.toSorted((a, b) => a.name.localeCompare(b.name)))).replaceAll(
      '"-0"',
      "0",
    ),
  );
const joints = [0.4, 0.2, -0.3, 0.5, 0.9, -1];

describe.skipIf(!hasTestData)("the public robot files", () => {
  it("each load, or get the right error", async () => {
    const files = readdirSync(testDataPath("robots"), { recursive: true }).filter((file) =>
      /\.(urdf|xacro|yaml)$/.test(file),
    );
    expect(files.length).toBeGreaterThan(45);
    const faults = [
      [/common_|ur_common/, /expected a <link>/],
      [/ur_macro/, /expected a value for tf_prefix/],
      [/ur_description.*yaml/, /expected the key opw_/],
      [/rx160_macro/, /package:\/\/staubli_resources/],
      [/invalid_/, /line \d+: expected/],
      [/cases.yaml/, /at most 262144 characters/],
    ];
    for (const file of files) {
      const load = async () =>
        file.endsWith("xacro") ? expand(file) : (file.endsWith("yaml") ? readOpwYaml : readUrdf)(robotFile(file));
      const fault = faults.find(([name]) => name.test(file));
      if (fault) await expect(load(), file).rejects.toThrow(fault[1]);
      else await expect(load(), file).resolves.toBeDefined();
    }
  });

  it.each([
    "abb_irb2400_support/urdf/irb2400.xacro",
    "fanuc_m20ia_support/urdf/m20ia.xacro",
    "kuka_kr6_support/urdf/kr6r700sixx.xacro",
    "ur_description/urdf/ur.urdf.xacro",
  ])("expand %s as ROS does", async (file) => {
    const twin = readUrdf(robotFile(`packages/${file.replace("ur.urdf", "ur5e").replace("xacro", "urdf")}`));
    const text = await expandXacro(robotFile(`packages/${file}`), { readFile: readPackaged, args });
    for (const model of [await expand(`packages/${file}`), readUrdf(text), UrdfModel.fromJSON(twin.toJSON())]) {
      expect([model.name, contentOf(model)]).toEqual([twin.name, roughly(contentOf(twin))]);
    }
  });

  it("give the published parameters from macro files", async () => {
    // Stäubli's file of materials is not among the public files.
    const used = new TextDecoder().decode(robotFile("rs-opw/staubli/rx160/rx160_macro.xacro")).match(/material_\w+/g);
    const materials = `<robot>${used.map((name) => `<xacro:macro name="${name}"/>`).join("")}</robot>`;
    for (const [file, { lower, upper, note: _, ...expected }] of Object.entries(
      robotJson("rs-opw/expected.json").xacro,
    )) {
      const robot = opwFromUrdf(await expand(`rs-opw/${file}`, (name) => readPackaged(name) ?? materials));
      expect(robot.parameters, file).toMatchObject(expected);
      if (lower) expect(robot.limits).toEqual(lower.map((min, i) => ({ min, max: upper[i] })));
    }
  });

  it("agree between the MH12's xacro and its parameter file", async () => {
    const chain = (await expand("packages/motoman_mh12_support/urdf/mh12.xacro")).chain();
    const robot = new OpwRobot(readOpwYaml(robotFile("packages/motoman_mh12_support/config/opw_parameters_mh12.yaml")));
    expect(missOf(robot.forward(joints), chain.forward(joints))).toBeLessThan(1e-6);
  });
});
