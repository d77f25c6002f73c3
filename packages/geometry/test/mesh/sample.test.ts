import { Mesh, samplePoissonDisk } from "@orthant/geometry";
import { InvalidValueError, LimitError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { cube, gap, sheet, torus, vertexOf } from "./shapes.js";

const listOf = (flat) => Array.from({ length: flat.length / 3 }, (_, i) => vertexOf(flat, i));
const nearest = (point, others) => others.reduce((least, other) => Math.min(least, gap(point, other)), Infinity);

describe("samplePoissonDisk", () => {
  it.each([
    ["a cube", cube(), 0.1],
    ["faces smaller than the radius", torus(60, 30), 0.5],
    ["a sliver", new Mesh([0, 0, 0, 30, 0, 0, 12, 1e-9, 0], [0, 1, 2]), 0.3],
    ["a mesh smaller than the radius", cube(), 100],
  ])("spaces its samples and covers %s", (_, mesh, radius) => {
    const points = listOf(samplePoissonDisk(mesh, radius, { seed: 1 }).points);
    expect(Math.min(...points.map((point, i) => nearest(point, points.slice(0, i))))).toBeGreaterThan(radius);
    const probes = [...listOf(mesh.vertices), ...listOf(samplePoissonDisk(mesh, radius / 2, { seed: 2 }).points)];
    expect(Math.max(...probes.map((probe) => nearest(probe, points)))).toBeLessThanOrEqual(2 * radius);
  });

  it("puts each sample on its face, with that face's normal", () => {
    const mesh = torus();
    const { points, normals, faces } = samplePoissonDisk(mesh, 0.3);
    const areas = mesh.faceAreas();
    faces.forEach((face, i) => {
      const corners = mesh.triangle(face).flatMap((corner) => corner.toArray());
      const fan = new Mesh([...corners, ...vertexOf(points, i)], [0, 1, 3, 1, 2, 3, 2, 0, 3]);
      expect(fan.area()).toBeCloseTo(areas[face], 13);
      expect(vertexOf(normals, i)).toEqual(mesh.faceNormal(face).toArray());
    });
    expect(faces.length).toBeGreaterThan(400);
  });

  it("is as dense on small faces as on large ones", () => {
    const graded = sheet(30, 30, (i, j) => [(i / 30) ** 4, j / 30, 0]);
    const points = listOf(samplePoissonDisk(graded, 0.015).points);
    expect(points.filter(([x]) => x < 0.5).length / points.length).toBeCloseTo(0.5, 1.7);
  });

  it("depends on the seed alone", () => {
    const sample = (seed) => samplePoissonDisk(cube(), 0.2, { seed });
    expect(sample(7)).toEqual(sample(7));
    expect(sample(7).points).not.toEqual(sample(8).points);
  });

  it("gives nothing where there is no area, and refuses a bad radius", () => {
    expect(samplePoissonDisk(new Mesh([0, 0, 0], [0, 0, 0]), 1).points).toHaveLength(0);
    expect(() => samplePoissonDisk(cube(), 0)).toThrow(InvalidValueError);
    expect(() => samplePoissonDisk(cube(), 1, { seed: 0.5 })).toThrow(InvalidValueError);
    expect(() => samplePoissonDisk(cube(), 1e-5)).toThrow(LimitError);
  });

  it("ends for a radius whose square overflows", () => {
    expect(samplePoissonDisk(cube(), 1e200).faces).toHaveLength(1);
  });
});
