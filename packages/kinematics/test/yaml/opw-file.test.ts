import { OpwRobot, opwPresets } from "@orthant/kinematics";
import { readOpwYaml, writeOpwYaml } from "@orthant/kinematics/yaml";
import { InvalidValueError, LimitError, ParseError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { hasTestData } from "#test-data";
import { degrees, range, robotFile, robotJson } from "../support.js";

const FILE = `# Größen in Metern
opw_kinematics_geometric_parameters:
  a1: 0.1
  a2: -0.07
  b: 0
  c1: 0.4
  c2: 0.5
  c3: 0.5
  c4: 1e-1
opw_kinematics_joint_offsets: [0, 0, deg(-90), 0, 0, 0.5]
opw_kinematics_joint_sign_corrections: [1, 1, -1, 1, 1, 1]
`;
const PARAMETERS = {
  a1: 0.1,
  a2: -0.07,
  b: 0,
  c1: 0.4,
  c2: 0.5,
  c3: 0.5,
  c4: 0.1,
  offsets: [0, 0, -Math.PI / 2, 0, 0, 0.5],
  signs: [1, 1, -1, 1, 1, 1],
  dof: 6,
};
const indented = (name) => `${name}:\n${FILE.replace(/^/gm, "  ")}\n`;

describe("readOpwYaml", () => {
  it.each([
    ["clean", FILE],
    ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${FILE.replaceAll("\n", "\r\n")}`)],
    ["in UTF-16", Buffer.from(`\ufeff${FILE}`, "utf16le")],
    ["in Latin-1", Buffer.from(FILE, "latin1")],
    ["in capitals", FILE.toUpperCase()],
    ["with a typographic minus", FILE.replace("-0.07", "\u22120.07")],
    ["with a unit tag", FILE.replace("deg(-90)", "!degrees -90")],
    ["under a group", indented("manipulator")],
  ])("reads a file %s", (_, input) => {
    expect(readOpwYaml(input)).toEqual(PARAMETERS);
  });

  it("takes one robot of several by its group", () => {
    const both = indented("left") + indented("right").replace("a1: 0.1", "a1: 0.2");
    expect(readOpwYaml(both, { group: "right" }).a1).toBe(0.2);
    expect(() => readOpwYaml(both)).toThrow(/left, right/);
  });

  it.each([
    ["a1: 0.1", "a1: 0,1", /line 3.*decimals with a point/],
    ["  c3: 0.5\n", "", /expected c3/],
    ["b: 0", "b: 0\n  b: 1", /b once/],
    ["joint_offsets", "joint_offset", /got opw_kinematics_joint_offset/],
    ["0, 0, deg", "0, deg", /line 10.*6 values/],
    ["deg(-90)", "deg(x)", /offset of joint 3/],
    ["c2: 0.5", "c2: [", /valid YAML/],
    ["# Größen", "```yaml\n#", /code fence/],
  ])("names the fault when %j becomes %j", (good, bad, message) => {
    expect(() => readOpwYaml(FILE.replace(good, bad))).toThrow(ParseError);
    expect(() => readOpwYaml(FILE.replace(good, bad))).toThrow(message);
  });

  it("refuses what is no parameter file", () => {
    expect(() => readOpwYaml("")).toThrow(ParseError);
    expect(() => readOpwYaml(undefined)).toThrow(InvalidValueError);
    expect(() => readOpwYaml("[".repeat(10_000))).toThrow(LimitError);
    expect(() => readOpwYaml("#".repeat(300_000))).toThrow(LimitError);
  });

  it.skipIf(!hasTestData)("reads or refuses the public files as expected", () => {
    for (const [name, expected] of Object.entries(robotJson("rs-opw/expected.json").yaml)) {
      const read = () => readOpwYaml(robotFile(`rs-opw/${name}`));
      if (expected.error) expect(read, name).toThrow(new RegExp(`line \\d+: .*${expected.error.split(" ")[0]}`));
      else expect(read(), name).toMatchObject(expected);
    }
    expect(new OpwRobot(readOpwYaml(robotFile("rs-opw/igus/rebel.yaml"))).limits[4].max).toBeCloseTo(
      degrees(102.5),
      14,
    );
  });
});

describe("writeOpwYaml", () => {
  it("writes valid YAML that reads back exactly", () => {
    const limits = [
      range(-170, 170),
      range(15, 5),
      { min: -Infinity, max: Infinity },
      { min: 1e-7, max: 1.234 },
      range(0, 1),
    ];
    for (const given of [...Object.values(opwPresets), { ...PARAMETERS, b: 1e-7, dof: 5, limits }]) {
      const text = writeOpwYaml(given);
      expect(readOpwYaml(text)).toEqual({ ...new OpwRobot(given).parameters, limits: given.limits });
      expect(parse(text, { version: "1.1" }).opw_kinematics_geometric_parameters.b).toBe(given.b);
    }
    expect(writeOpwYaml(PARAMETERS)).toContain("[0.0, 0.0, deg(-90), 0.0, 0.0, 0.5]");
  });
});

describe("a key that would be lost", () => {
  const geometry = "opw_kinematics_geometric_parameters: { a1: 0, a2: 0, b: 0, c1: 1, c2: 1, c3: 1, c4: 1 }\n";
  const range = "{ from: [0, 0, 0, 0, 0, 0], to: [1, 1, 1, 1, 1, 1] }";

  it.each([
    [`${geometry}constraint: ${range}`, /line 2: .*the key constraint$/],
    [`${geometry}joint_limits: ${range}`, /joint_limits/],
    [`${geometry}constraints: ${range.replace("from", "form")}`, /got form/],
    [`${geometry}from: [0, 0, 0, 0, 0, 0]`, /the key from/],
    [`arm:\n  ${geometry}constraints: ${range}`, /top level/],
    [`${geometry}kinematics_joint_offsets: [0, 0, 1, 0, 0, 0]`, /got kinematics_joint_offsets/],
    [`${geometry}dofs: 5`, /dofs/],
  ])("is refused in %j", (text, message) => {
    expect(() => readOpwYaml(text)).toThrow(message);
  });

  it("is told from another program's key", () => {
    expect(readOpwYaml(`${geometry}kinematics_solver_timeout: 0.005\ndoc: an arm`)).toEqual(readOpwYaml(geometry));
  });
});
