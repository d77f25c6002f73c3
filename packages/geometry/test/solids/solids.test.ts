import { Curve2, Isometry3, Mesh, Point2 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { decimate, difference, intersection, offsetOutline, union } from "@orthant/geometry/solids";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { cube, randomPose, sheet, soup, torus, turnFaces } from "../mesh/shapes.js";

const moved = (mesh, x, y = x, z = x) => mesh.transform(Isometry3.fromTranslation(x, y, z));
const volumesOf = (a, b) => Promise.all([union, difference, intersection].map(async (f) => (await f(a, b)).volume()));

describe("booleans", () => {
  it.each([
    [1, 0, 13],
    [1e-9, 0, 13],
    [1, 1e7, 7],
  ])("keep float64 precision at scale %d and offset %d", async (scale, offset, digits) => {
    const pose = randomPose(new Random(1));
    const [a, b] = [cube(), moved(cube(), 0.3)].map((mesh) => moved(mesh.transform(pose).scale(scale), offset));
    const volumes = await volumesOf(a, b);
    for (const [i, expected] of [1.657, 0.657, 0.343].entries())
      expect(volumes[i] / scale ** 3).toBeCloseTo(expected, digits);
  });

  it("join at shared faces, leave cavities, and may leave nothing", async () => {
    const joined = await union(cube().scale(0.1), moved(cube().scale(0.1), 0.1, 0, 0));
    expect(joined.area()).toBeCloseTo(0.1, 14);
    const hollow = await difference(cube().scale(3), moved(cube(), 1));
    expect([hollow.volume(), hollow.patches().length]).toEqual([26, 2]);
    expect((await difference(cube(), cube())).faceCount).toBe(0);
    expect(await volumesOf(cube(), new Mesh([], []))).toEqual([1, 1, 0]);
  });

  it.skipIf(!hasTestData)("conserve the volume of CAD parts", async () => {
    const [a, block] = ["featuretype.STL", "angle_block.STL"].map((name) => readMesh(readTestData("meshes", name)));
    const b = moved(block, 0.1, 0.1, 0.9);
    const [either, onlyA, both] = await volumesOf(a, b);
    expect(both).toBeGreaterThan(0.1);
    expect(either + both).toBeCloseTo(a.volume() + b.volume(), 6);
    expect(onlyA + both).toBeCloseTo(a.volume(), 6);
    expect((await difference(a, b)).isWatertight()).toBe(true);
  });

  it.each([
    [soup(cube()), /second mesh .* open edges/],
    [cube().reverse(), /inside out/],
    [turnFaces(cube(), (face) => face === 0), /winding/],
    [undefined, /a Mesh/],
  ])("name what is no solid (%#)", async (mesh, message) => {
    await expect(union(cube(), mesh)).rejects.toThrow(message);
  });
});

describe("decimate", () => {
  it("comes down to a count with the given vertices, far from the origin", async () => {
    const fine = moved(torus(96, 48), 1e8);
    const { mesh, error } = await decimate(fine, { faceCount: 1000 });
    expect([mesh.faceCount, mesh.isWatertight()]).toEqual([1000, true]);
    expect(mesh.volume() / fine.volume()).toBeCloseTo(1, 1);
    const known = new Set(fine.vertices);
    expect(mesh.vertices.every((value) => known.has(value))).toBe(true);
    expect((await decimate(fine, { maxError: error / 4 })).mesh.faceCount).toBeGreaterThan(2000);
  });

  it("keeps a boundary on request", async () => {
    const { mesh } = await decimate(sheet(9, 9), { faceCount: 2 });
    expect([mesh.faceCount, mesh.area()]).toEqual([2, 81]);
    expect((await decimate(sheet(9, 9), { maxError: 1e-3, keepBoundary: true })).mesh.boundaryLoops()[0]).toHaveLength(
      36,
    );
  });
});

describe("offsetOutline", () => {
  const square = (low, high) => new Curve2([low, low, high, low, high, high, low, high], { closed: true });
  const areasOf = async (...call) =>
    (await offsetOutline(...call)).map((curve) => +curve.signedArea().toFixed(8)).sort();

  it("grows outlines, shrinks holes, and lets parts vanish", async () => {
    const frame = [square(0, 9), square(3, 6).reverse()];
    expect(await areasOf(frame, 1, { join: "miter" })).toEqual([-1, 121]);
    expect(await areasOf(square(0, 9).reverse(), -1)).toEqual([49]);
    expect(await areasOf(frame, -2)).toEqual([]);
    expect(await areasOf(square(0, 9), 0)).toEqual([81]);
  });

  it("keeps to the tolerance at any scale", async () => {
    const small = square(5, 5 + 1e-6);
    const [{ points }] = await offsetOutline(small, 1e-7, { tolerance: 1e-11 });
    for (let at = 2; at < points.length; at += 2) {
      const [from, to] = [Point2.fromArray(points, at - 2), Point2.fromArray(points, at)];
      expect(Math.abs(small.signedDistance(to) - 1e-7)).toBeLessThan(1e-14);
      expect(1e-7 - small.signedDistance(from.lerp(to, 0.5))).toBeLessThan(1e-11);
    }
  });

  it.each([
    () => offsetOutline(new Curve2([0, 0, 1, 1]), 1),
    () => offsetOutline(square(0, 1), Number.NaN),
    () => offsetOutline(square(0, 1), 1, { join: "bevel" }),
    () => decimate(cube(), {}),
    () => decimate(cube(), { ratio: 0.5 }),
  ])("refuses bad input (%#)", async (call) => {
    await expect(call()).rejects.toThrow(InvalidValueError);
  });
});
