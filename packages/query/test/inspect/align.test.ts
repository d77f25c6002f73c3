import { Isometry3, Mesh, Point3, samplePoissonDisk, UnitQuaternion } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { alignPoints, TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { at, boxMesh, bumpyTorus, expectNear, identity, randomVector, v } from "../support.js";

/** Samples of a mesh, spoiled and moved. `errorOf` is the worst misplacement, as a fraction of the size. */
function scanOf(
  mesh,
  { count = 2000, degrees = 10, shift = 0.05, outliers = 0, spread = 0.2, noise = 0, seed = 1 } = {},
) {
  const random = new Random(seed);
  const bounds = mesh.bounds();
  const size = bounds.extent().norm();
  const { points } = samplePoissonDisk(mesh, Math.sqrt((0.65 * mesh.area()) / count), { seed });
  const isOutlier = Array.from({ length: points.length / 3 }, () => random.uniform() < outliers);
  const spoiled = points.map(
    (value, i) => value + size * random.normal() * (isOutlier[Math.floor(i / 3)] ? spread : noise),
  );
  const turn = UnitQuaternion.fromAxisAngle(randomVector(random), (degrees * Math.PI) / 180);
  const motion = Isometry3.fromRotation(turn, bounds.center()).appendTranslation(
    randomVector(random)
      .normalize()
      .scale(shift * size),
  );
  const errorOf = ({ transform }) =>
    Math.max(...bounds.corners().map((corner) => transform.compose(motion).transformPoint(corner).distanceTo(corner))) /
    size;
  return { shape: new TriMesh(mesh), points: motion.transformPoints(spoiled), motion, errorOf, isOutlier, size };
}

function expectRecovery(mesh, scan, options = {}, tolerance = 1e-6) {
  const made = scanOf(mesh, scan);
  const result = alignPoints(made.shape, made.points, options);
  expect(made.errorOf(result)).toBeLessThan(tolerance);
  expect(result).toMatchObject({ converged: true, freeMotions: 0 });
  return { ...made, result };
}

describe.skipIf(!hasTestData)("the fandisk", () => {
  const fandisk = () => readMesh(readTestData("meshes", "fandisk.obj"));

  it.each([
    [1, 0.2],
    [2, 0.02],
    [3, 0.002],
    [4, 50],
  ])("aligns from 10° and 5%, with 10% outliers (seed %d, spread %d)", (seed, spread) => {
    const { result, isOutlier, size } = expectRecovery(fandisk(), { outliers: 0.1, seed, spread });
    expect([...result.inliers]).toEqual(isOutlier.map((flag) => +!flag));
    expect(result.rms).toBeLessThan(1e-9 * size);
  });

  it.each([1, 2, 3])("aligns from any pose by principal axes (seed %d)", (seed) => {
    expectRecovery(fandisk(), { degrees: 60 * seed, shift: 7, outliers: 0.1, seed }, { initial: "principalAxes" });
  });

  it("aligns a large noisy scan to well within its noise", () => {
    const { result, size } = expectRecovery(fandisk(), { count: 20_000, noise: 1e-3, outliers: 0.1 }, {}, 3e-4);
    expectNear(result.rms / size, 1e-3, 1.5e-4);
  });
});

it.each([
  [1e-3, 0],
  [1, 0],
  [1e3, 0],
  [1, 1e6],
])("aligns at scale %d and offset %d", (scale, offset) => {
  expectRecovery(
    bumpyTorus()
      .scale(scale)
      .transform(at(offset, offset, 0)),
    { outliers: 0.3, count: 1000 },
  );
});

it("keeps the thin sides of a plate, which alone hold it sideways", () => {
  const box = boxMesh(0, 1);
  const plate = new Mesh(
    box.vertices.map((value, i) => value * [10, 7, 0.3][i % 3]),
    box.faces,
  );
  expectRecovery(plate, { degrees: 3, shift: 0.02, outliers: 0.05, count: 4000 });
});

it("starts from a guess, or from principal axes", () => {
  const { shape, points, motion, errorOf } = scanOf(bumpyTorus(), { degrees: 150, shift: 3, count: 1000 });
  expect(errorOf(alignPoints(shape, points, { initial: at(0.05, 0, 0).compose(motion.inverse()) }))).toBeLessThan(1e-6);
  expect(errorOf(alignPoints(shape, points, { initial: "principalAxes" }))).toBeLessThan(1e-6);
});

it.each([1, 2, 3])("lets a small boss decide among the symmetries of a box (seed %d)", (seed) => {
  const mesh = boxMesh(0, 1).append(boxMesh(0, 0.2).transform(at(1, 0.1, 0.3)));
  expectRecovery(mesh, { degrees: 130, outliers: 0.1, seed }, { initial: "principalAxes" });
});

it("is plain least squares without a threshold", () => {
  const floor = new TriMesh(new Mesh([-9, -9, 0, 9, -9, 0, 0, 9, 0], [0, 1, 2]));
  const points = [1, 1, 1, -1, 1, 1, 1, -1, 1, -1, -1, 1, 0, 0, 6];
  const result = alignPoints(floor, points, { outlierThreshold: Infinity });
  expectNear(result.transform.translation, v(0, 0, -2), 1e-12);
  expectNear(result.rms, 2, 1e-12);
  expect(result).toMatchObject({ converged: true, freeMotions: 3 });
  expectNear(alignPoints(floor, points).transform.translation, v(0, 0, -1), 1e-9);
  expectNear(alignPoints(floor, [1, 2, 3]).transform.transformPoint(new Point3(1, 2, 3)), v(1, 2, 0), 1e-12);
});

it("does not claim to converge when it has not", () => {
  const { shape, points } = scanOf(bumpyTorus(), { count: 500 });
  const calls = [];
  const result = alignPoints(shape, points, { maxIterations: 2, onProgress: (...call) => calls.push(call) });
  expect(result).toMatchObject({ converged: false, iterations: 2 });
  expect(calls).toEqual([
    [1, 2],
    [2, 2],
  ]);
  const lost = alignPoints(shape, at(50, 0, 0).transformPoints(points), { maxDistance: 1 });
  expect(lost).toMatchObject({ converged: false, rms: Infinity, transform: identity });
});

it("refuses bad input", () => {
  const shape = new TriMesh(boxMesh(0, 1));
  expect(() => alignPoints(shape, [])).toThrow(InvalidValueError);
  for (const options of [
    { initial: "pca" },
    { initial: {} },
    { maxIterations: 0 },
    { tolerance: -1 },
    { outlierThreshold: 0 },
    { guess: identity },
  ]) {
    expect(() => alignPoints(shape, [0, 0, 0], options)).toThrow(InvalidValueError);
  }
});

describe("a thin plate", () => {
  const plate = new Mesh(
    boxMesh(-1, 1).vertices.map((x, i) => x * [50, 30, 0.5][i % 3]),
    boxMesh(-1, 1).faces,
  );
  const { points, normals } = samplePoissonDisk(plate, 0.9);
  const fromAbove = points.filter((_, i) => normals[i - (i % 3) + 2] > -0.5);

  it.each([
    ["from below", new Isometry3(v(1, 1, -4), UnitQuaternion.identity())],
    ["slanted through it", new Isometry3(v(1, 0, -0.5), UnitQuaternion.fromEuler(0.02, 0.15, 0.03))],
  ])("takes a scan of its top and rim to the top, %s", (_, motion) => {
    const { transform, converged } = alignPoints(new TriMesh(plate), motion.transformPoints(fromAbove));
    expect(converged).toBe(true);
    expect(transform.compose(motion).approxEquals(identity, { absolute: 1e-5 })).toBe(true);
  });

  it.each([1, -1])("leaves a flat patch on the side where it starts (%d)", (side) => {
    const random = new Random(1);
    const patch = Array.from({ length: 900 }, (_, i) =>
      i % 3 < 2 ? random.uniform(-20, 20) : side + random.normal() / 50,
    );
    expect(alignPoints(new TriMesh(plate), patch).transform.translation.z).toBeCloseTo(-0.5 * side, 1);
  });
});
