import { Curve2, Isometry2, Mesh, Point3, Rotation2, samplePoissonDisk, Vector2 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { alignPoints, alignToCurve, deviation, guessUnitScale, TriMesh } from "@orthant/query";
import { alignClouds } from "@orthant/query/cloud";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { at, boxMesh, bumpyTorus, randomPose, randomVector } from "../support.js";

/** The share of a mesh's surface that lies farthest in a random direction, with noise and 5% strays, moved anywhere. */
function scanOf(mesh, seed, { share = 1 / 3, count = 9000, noise = 5e-4, pose = undefined } = {}) {
  const random = new Random(seed);
  const size = mesh.bounds().extent().norm();
  const { points } = samplePoissonDisk(mesh, Math.sqrt((0.62 * mesh.area()) / count), { seed });
  const view = randomVector(random);
  const seen = Array.from({ length: points.length / 3 }, (_, i) => Point3.fromArray(points, 3 * i))
    .sort((a, b) => view.dot(a.sub(b)))
    .slice(0, (share * points.length) / 3);
  const motion = pose ?? randomPose(random, size);
  const spoiled = seen.map((point) => point.add(randomVector(random, size * (random.uniform() < 0.05 ? 0.2 : noise))));
  const errorOf = (transform) =>
    Math.max(...seen.map((point) => transform.transformPoint(motion.transformPoint(point)).distanceTo(point))) / size;
  return { points: motion.transformPoints(spoiled.flatMap((point) => point.toArray())), errorOf };
}

const brick = () => boxMesh(0, 1).scale({ x: 3, y: 2, z: 1 });

describe("a search", () => {
  it.skipIf(!hasTestData).each(["fandisk.obj", "featuretype.STL"])("finds a third of %s", (name) => {
    const mesh = readMesh(readTestData("meshes", name));
    const { points, errorOf } = scanOf(mesh, 1);
    const calls = [];
    const result = alignPoints(new TriMesh(mesh), points, {
      initial: "search",
      onProgress: (...call) => calls.push(call),
    });
    expect(errorOf(result.transform)).toBeLessThan(5e-4);
    expect(result).toMatchObject({ converged: true, ambiguous: false, doubts: [], alternatives: [], unitScale: 1 });
    expect(calls.length).toBeGreaterThan(50);
    expect(calls.every(([done], i) => i === 0 || done > calls[i - 1][0])).toBe(true);
    expect(calls.at(-1)).toEqual([500, 500]);
  });

  it("gives the four poses of a brick, and one when a boss breaks the symmetry", () => {
    const { points, errorOf } = scanOf(brick(), 1, { share: 1, count: 3000 });
    const { transform, alternatives, doubts } = alignPoints(new TriMesh(brick()), points, { initial: "search" });
    expect([alternatives.length, doubts]).toEqual([3, ["alternatives"]]);
    expect(Math.min(...[transform, ...alternatives].map(errorOf))).toBeLessThan(1e-3);

    const bossed = brick().append(boxMesh(0, 0.2).transform(at(0.5, 0.3, 1)));
    const scan = scanOf(bossed, 1, { share: 1, count: 3000 });
    const result = alignPoints(new TriMesh(bossed), scan.points, { initial: "search" });
    expect([scan.errorOf(result.transform) < 1e-3, result.ambiguous]).toEqual([true, false]);
  });

  it("copes with next to nothing", () => {
    const line = new TriMesh(new Mesh([0, 0, 0, 1, 0, 0, 2, 0, 0], [0, 1, 2]));
    for (const points of [[1, 2, 3], Array(30).fill(1), [0, 0, 0, 1, 0, 0, 2, 0, 0]]) {
      expect(alignPoints(line, points, { initial: "search" }).ambiguous).toBe(true);
      expect(alignClouds(points, points, { initial: "search" }).ambiguous).toBe(true);
    }
  });
});

describe("doubts", () => {
  const mesh = bumpyTorus();
  const part = new TriMesh(mesh);

  it.each([1, 2, 3])("come with each wrong fit of a partial scan (seed %d)", (seed) => {
    const { points, errorOf } = scanOf(mesh, seed, { count: 2400 });
    for (const initial of [undefined, "principalAxes"]) {
      const { transform, ambiguous } = alignPoints(part, points, { initial, maxIterations: 30 });
      expect(ambiguous || errorOf(transform) < 2e-3).toBe(true);
    }
  });

  it.each([1000, 25.4, 1 / 25.4, 1e-3, 1])("suggest the factor %d", (factor) => {
    const points = scanOf(mesh, 1, { count: 1500 }).points.map((value) => value / factor);
    expect(guessUnitScale(part, points)).toBe(factor);
    const { unitScale, doubts } = alignPoints(part, points, { maxIterations: 10 });
    expect([unitScale, doubts.includes("units")]).toEqual([factor, factor !== 1]);
  });
});

it("reports of a large scan what its exact distances are", () => {
  const mesh = bumpyTorus();
  const part = new TriMesh(mesh);
  const { points, errorOf } = scanOf(mesh, 1, { share: 1, count: 24_000, pose: at(0.1, 0, 0.1) });
  const { transform, rms, inliers, ambiguous } = alignPoints(part, points);
  const kept = deviation(part, transform.transformPoints(points)).filter((_, i) => inliers[i]);
  expect(rms / Math.sqrt(kept.reduce((sum, value) => sum + value * value, 0) / kept.length)).toBeCloseTo(1, 3);
  expect([errorOf(transform) < 5e-5, ambiguous]).toEqual([true, false]);
});

describe("alignClouds", () => {
  const mesh = bumpyTorus();
  const whole = samplePoissonDisk(mesh, Math.sqrt(mesh.area() / 15_000), { seed: 9 });

  it("refines a guess, with the target's normals or without", () => {
    const { points, errorOf } = scanOf(mesh, 1, { share: 0.6, count: 4000, pose: at(0.1, -0.1, 0.05) });
    for (const target of [whole, whole.points]) {
      const result = alignClouds(target, points);
      expect(errorOf(result.transform)).toBeLessThan(5e-4);
      expect(result).toMatchObject({ converged: true, ambiguous: false });
    }
  });

  it("joins two noisy scans that overlap in part, from any pose", () => {
    const first = scanOf(mesh, 2, { share: 0.8, pose: at(0, 0, 0) });
    const { points, errorOf } = scanOf(mesh, 3, { share: 0.6 });
    const result = alignClouds(first.points, points, { initial: "search" });
    expect(errorOf(result.transform)).toBeLessThan(1e-3);
    expect(result).toMatchObject({ converged: true, ambiguous: false });
  });

  it("refuses bad input", () => {
    expect(() => alignClouds([], [0, 0, 0])).toThrow(ShapeError);
    expect(() => alignClouds({ points: [0, 0, 0], normals: [] }, [0, 0, 0])).toThrow(ShapeError);
    expect(() => alignClouds([0, 0, 0], [0, 0, 0], { seed: 0.5 })).toThrow(InvalidValueError);
  });
});

describe("alignToCurve", () => {
  const profile = new Curve2([0, 0, 8, 0, 8, 1, 5, 1.5, 4, 4, 2, 3, 0, 6], { closed: true });
  const isUndone = ({ transform }, motion, absolute) =>
    transform.compose(motion).approxEquals(Isometry2.identity(), { absolute });

  it("refines a guess exactly", () => {
    const motion = new Isometry2(new Vector2(30, 0.2), Rotation2.fromAngle(0.05));
    const points = motion.transformPoints(profile.resample({ count: 99 }).points);
    const result = alignToCurve(profile, points, { initial: Isometry2.fromTranslation(-30, -1) });
    expect(isUndone(result, motion, 1e-9)).toBe(true);
    expect(result).toMatchObject({ converged: true, freeMotions: 0, ambiguous: false });
  });

  it.each([1, 2])("finds a noisy third from any pose (seed %d)", (seed) => {
    const random = new Random(seed);
    const motion = new Isometry2(new Vector2(9, -7), Rotation2.fromAngle(2 * seed));
    const { points } = profile.between(6 * seed, 6 * seed + 9).resample({ count: 150 });
    const traced = motion.transformPoints(points.map((x, i) => x + random.normal(0, i % 40 ? 0.003 : 2)));
    const result = alignToCurve(profile, traced, { initial: "search" });
    expect([isUndone(result, motion, 0.01), result.ambiguous]).toEqual([true, false]);
  });

  it("tells of a slide along a line, and refuses a curve in space", () => {
    expect(alignToCurve(profile, [1, 0.1, 2, 0.1, 3, 0.1])).toMatchObject({ freeMotions: 1, ambiguous: true });
    expect(() => alignToCurve(profile.toCurve3(), [0, 0])).toThrow(InvalidValueError);
  });
});
