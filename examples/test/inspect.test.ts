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
function reportOn(scan, moreRows = "") {
  const files = scan ? [join(folder, "part.stl"), join(folder, "scan.xyz")] : [];
  if (scan) {
    writeFileSync(files[0], writeStl(samplePart()));
    writeFileSync(files[1], writePoints({ points: scan }) + moreRows);
  }
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  run(files);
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
});

it("finds a user's scan in any pose", () => {
  const pose = new Isometry3(new Vector3(500, -200, 40), UnitQuaternion.fromEuler(2, 1, -2));
  expect(reportOn(pose.transformPoints(samplePoissonDisk(samplePart(), 4).points))).not.toMatch(/warning|NOT/);
  expect(Math.max(...deviation(new TriMesh(samplePart()), written().points).map(Math.abs))).toBeLessThan(1e-4);
});

it("warns of a scan in other units", () => {
  expect(reportOn(samplePoissonDisk(samplePart().scale(25.4), 250).points)).toMatch(/poor fit.*same units/);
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
