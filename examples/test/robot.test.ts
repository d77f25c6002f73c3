import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readOpwYaml } from "@orthant/kinematics/yaml";
import { ParseError } from "@orthant/linalg-core";
import { readCsv } from "@orthant/linalg-core/io";
import { afterAll, describe, expect, it, vi } from "vitest";
import { hasTestData, testDataPath } from "#test-data";
import { run } from "../robot.js";

const folder = mkdtempSync(join(tmpdir(), "orthant-robot-"));
vi.stubEnv("ORTHANT_OUTPUT", folder);
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

async function printed(...files) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  try {
    await run(files);
    return log.mock.calls.join("\n");
  } finally {
    log.mockRestore();
  }
}

function saved(text) {
  writeFileSync(join(folder, "given.urdf"), text);
  return join(folder, "given.urdf");
}

describe("the robot step", () => {
  it("solves the sample arm and takes it around the box", async () => {
    expect(await printed()).toMatch(/OPW +yes.*\n[\s\S]*solution +0.9, 0.5, 0, 0, 0.7, 0\n[\s\S]*torques +peaks/);
    expect(readOpwYaml(readFileSync(join(folder, "opw_parameters.yaml"))).c2).toBe(0.5);
    const { matrix, columns } = readCsv(readFileSync(join(folder, "path.csv")));
    const timed = readCsv(readFileSync(join(folder, "trajectory.csv")));
    expect(timed.columns.slice(0, 2)).toEqual(["time", "joint_1"]);
    expect(timed.matrix.get(timed.matrix.rows - 1, 1)).toBeCloseTo(0.9, 9);
    expect(columns[0]).toBe("joint_1");
    expect(matrix.rows).toBeGreaterThan(2);
    expect([matrix.get(0, 0), matrix.get(matrix.rows - 1, 0)]).toEqual([-0.9, expect.closeTo(0.9, 9)]);
  });

  it("copes with a robot that cannot move, and refuses what is none", async () => {
    expect(await printed(saved('<robot><link name="rock"/></robot>'))).toMatch(/nothing moves/);
    await expect(printed(saved("a,b\n1,2"))).rejects.toThrow(ParseError);
  });

  it.skipIf(!hasTestData).each([
    [
      "abb_irb2400_support/urdf/irb2400.xacro",
      /OPW +yes[\s\S]*link_4 with link_6[\s\S]*waypoints[\s\S]*torques +unknown/,
    ],
    ["ur_description/urdf/ur5.urdf", /OPW +no.*not spherical.*\nUR +yes[\s\S]*meshes +left out[\s\S]*torques +peaks/],
    ["franka_description/robots/panda.urdf", /7 joints[\s\S]*waypoints/],
    ["urdf_tutorial/urdf/06-flexible.urdf", /path +none found/],
  ])("runs on %s", async (file, expected) => {
    expect(await printed(testDataPath("robots", "packages", file))).toMatch(expected);
  });
});
