import { Mesh } from "@orthant/geometry";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { deviationStatistics, TriMesh, wallThickness } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { at, boxMesh, randomPose } from "../support.js";

describe("wallThickness", () => {
  const hollow = boxMesh(0, 10).append(
    boxMesh(0, 1)
      .scale({ x: 8, y: 6, z: 9 })
      .transform(at(1, 2, 0.5))
      .reverse(),
  );
  const rounded = (values) => Array.from(values, (value) => +value.toFixed(7));

  it("measures each wall of a hollow box, from either side and in any pose", () => {
    const pose = randomPose(new Random(1), 1e6);
    const part = new TriMesh(hollow.transform(pose));
    expect(new Set(rounded(wallThickness(part)))).toEqual(new Set([0.5, 1, 2]));
    const points = pose.transformPoints([-3, 5, 5, 5, 2.1, 5, 5, 5, 9.9, 0.5, 1, 10]);
    expect(rounded(wallThickness(part, { points }))).toEqual([1, 2, 0.5, 10]);
    expect(rounded(wallThickness(part, { points, maxDistance: 1.5 }))).toEqual([1, Infinity, 0.5, Infinity]);
  });

  it("gives no number for what is no wall", () => {
    const sheets = new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1], [0, 1, 2, 3, 4, 5, 0, 0, 1]);
    expect([...wallThickness(new TriMesh(sheets))]).toEqual([Infinity, Number.NaN, Number.NaN]);
  });
});

describe("deviationStatistics", () => {
  const values = [3, -1, 0, 2, 6];

  it("summarizes, with both limits within the band", () => {
    expect(deviationStatistics(values, { lower: 0, upper: 3 })).toEqual({
      count: 5,
      mean: 2,
      standardDeviation: Math.sqrt(7.5),
      rms: Math.sqrt(10),
      min: -1,
      max: 6,
      minIndex: 1,
      maxIndex: 4,
      p5: expect.closeTo(-0.8, 12),
      median: 2,
      p95: expect.closeTo(5.4, 12),
      below: 1,
      within: 3,
      above: 1,
      passed: false,
    });
    expect(deviationStatistics(values, 6).passed).toBe(true);
    expect(deviationStatistics(values, { lower: -Infinity, upper: 3, maxOutside: 0.2 }).passed).toBe(true);
  });

  it.each([
    [[], 1],
    [[Number.NaN], 1],
    [values, -1],
    [values, undefined],
    [values, { lower: 1, upper: 0 }],
    [values, { lower: 0, upper: 1, maxOutside: 5 }],
  ])("refuses %j with %j", (deviations, band) => {
    expect(() => deviationStatistics(deviations, band)).toThrow(InvalidValueError);
  });
});
