import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Isometry3, samplePoissonDisk, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { readPoints, writePoints, writeStl } from "@orthant/geometry/io";
import { deviation, TriMesh } from "@orthant/query";
import { afterAll, expect, it, vi } from "vitest";
import { run } from "../inspect.js";
import { samplePart } from "../sample-part.js";

const folder = mkdtempSync(join(tmpdir(), "orthant-inspect-"));
vi.stubEnv("ORTHANT_OUTPUT", folder);
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

/** What the step prints for the sample part and this scan of it, or for its own scan. */
function reportOn(scan, moreRows = "", moreWords = []) {
  const files = scan ? [join(folder, "part.stl"), join(folder, "scan.xyz")] : [];
  if (scan) {
    writeFileSync(files[0], writeStl(samplePart()));
    writeFileSync(files[1], writePoints({ points: scan }) + moreRows);
  }
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  run([...files, ...moreWords]);
  const text = log.mock.calls.join("\n");
  log.mockRestore();
  return text;
}

const written = () => readPoints(readFileSync(join(folder, "deviation.ply")));

it("aligns its sample to within the noise, and colors the dent blue", () => {
  const text = reportOn();
  expect(text).toMatch(/alignment +converged/);
  expect(text).toMatch(/rms 0\.01/);
  expect(text).not.toMatch(/warning/);
  const [red, , blue] = written().colors;
  expect(blue).toBeGreaterThan(red + 100);
  expect(written().scalars.deviation[0]).toBeLessThan(-0.3);
  const report = readFileSync(join(folder, "inspection.csv"), "utf8");
  expect(report).toMatch(/^quantity,value\nverdict,fail\ntolerance,0.1\n/);
  expect(report).toMatch(/^above,0$/m);
});

it("finds a user's scan in any pose", () => {
  const pose = new Isometry3(new Vector3(500, -200, 40), UnitQuaternion.fromEuler(2, 1, -2));
  expect(reportOn(pose.transformPoints(samplePoissonDisk(samplePart(), 4).points))).not.toMatch(/warning|NOT/);
  expect(Math.max(...deviation(new TriMesh(samplePart()), written().points).map(Math.abs))).toBeLessThan(1e-4);
});

it("warns of a scan in other units", () => {
  expect(reportOn(samplePoissonDisk(samplePart().scale(25.4), 250).points)).toMatch(
    /poor fit.*same units.*by 0.0394.*PASS/s,
  );
});

it("passes a good part despite strays, against a given tolerance", () => {
  const text = reportOn(samplePoissonDisk(samplePart(), 2).points, "20 0 -1\n300 0 0\n", ["0,05"]);
  expect(text).toMatch(/without 2 lone strays.*±0.05: 0 points below.*verdict +PASS/s);
  expect(() => reportOn([0, 0, 0], "", ["tight"])).toThrow(/a tolerance above 0/);
});

it("passes over a scan's missing returns", () => {
  const { points } = samplePoissonDisk(samplePart(), 4);
  const text = reportOn(points, "nan nan nan\n");
  expect(text).toContain(`${points.length / 3} points`);
  expect(text).not.toMatch(/warning|NOT/);
});

it("names a mesh without area, and a scan without returns", () => {
  const file = join(folder, "line.obj");
  writeFileSync(file, "v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n");
  expect(() => run([file])).toThrow(/without area/);
  expect(() => reportOn([], "nan nan nan\n")).toThrow(/no point with coordinates/);
});
