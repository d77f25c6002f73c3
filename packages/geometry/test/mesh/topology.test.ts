import { FaceSelection, Isometry3, Mesh } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { cube, moebiusStrip, sheet, torus, turnFaces, voxels } from "./shapes.js";

const keyOf = (a, b) => String([Math.min(a, b), Math.max(a, b)]);
const edgesOf = (loop) => Array.from(loop, (vertex, i) => keyOf(vertex, loop[(i + 1) % loop.length]));

describe("topology", () => {
  it("describes a sphere, a torus and a disk", () => {
    expect(cube().topology()).toMatchObject({ edgeCount: 18, eulerCharacteristic: 2, isConsistentlyWound: true });
    expect(torus().topology()).toMatchObject({ eulerCharacteristic: 0, boundaryLoopCount: 0, patchCount: 1 });
    expect(sheet(3, 2).topology()).toMatchObject({
      eulerCharacteristic: 1,
      boundaryEdgeCount: 10,
      boundaryLoopCount: 1,
    });
    expect([cube(), torus(), sheet(3, 2)].map((mesh) => mesh.isWatertight())).toEqual([true, true, false]);
  });

  it("finds the edge that two cubes share", () => {
    const mesh = voxels([
      [0, 0, 0],
      [1, 1, 0],
    ]);
    expect(mesh.topology()).toMatchObject({ nonManifoldEdgeCount: 1, boundaryEdgeCount: 0, patchCount: 1 });
    expect(mesh.isWatertight()).toBe(false);
  });

  it("agrees with a tally of edges on random triangles", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 300; trial++) {
      const faces = Array.from({ length: 3 * (1 + random.integer(14)) }, () => random.integer(8));
      const mesh = new Mesh(new Float64Array(24), faces);
      const triples = Array.from({ length: faces.length / 3 }, (_, face) => faces.slice(3 * face, 3 * face + 3));
      const proper = triples.filter((triple) => new Set(triple).size === 3);
      const tally = new Map();
      for (const key of proper.flatMap(edgesOf)) tally.set(key, (tally.get(key) ?? 0) + 1);
      const boundary = [...tally.keys()].filter((key) => tally.get(key) === 1);
      expect(mesh.topology()).toMatchObject({
        edgeCount: tally.size,
        boundaryEdgeCount: boundary.length,
        nonManifoldEdgeCount: [...tally.values()].filter((count) => count > 2).length,
        collapsedFaceCount: triples.length - proper.length,
        unusedVertexCount: 8 - new Set(proper.flat()).size,
      });
      const loops = mesh.boundaryLoops();
      for (const loop of loops) expect(new Set(loop).size).toBe(loop.length);
      expect(
        loops
          .flatMap(edgesOf)
          .filter((key) => tally.get(key) === 1)
          .sort(),
      ).toEqual(boundary.sort());
      expect(mesh.patches().reduce((sum, patch) => sum + patch.faceCount, 0)).toBe(proper.length);
    }
  });
});

describe("boundaryLoops", () => {
  it("runs counter-clockwise around a sheet, and clockwise around its hole", () => {
    const frame = FaceSelection.all(sheet(3, 3)).remove([8, 9]).toMesh();
    const areaWithin = (loop) =>
      Array.from(loop).reduce((sum, vertex, i) => {
        const [a, b] = [3 * vertex, 3 * loop[(i + 1) % loop.length]];
        return sum + (frame.vertices[a] * frame.vertices[b + 1] - frame.vertices[a + 1] * frame.vertices[b]) / 2;
      }, 0);
    expect(frame.boundaryLoops().map(areaWithin)).toEqual([9, -1]);
  });

  it("keeps loops apart that touch at a vertex", () => {
    const bowTie = new Mesh(new Float64Array(15), [0, 1, 2, 0, 3, 4]);
    expect(bowTie.boundaryLoops().map((loop) => Array.from(loop))).toEqual([
      [0, 1, 2],
      [0, 3, 4],
    ]);
  });
});

describe("patches", () => {
  it("are joined by edges, not by vertices", () => {
    const patches = voxels([
      [0, 0, 0],
      [1, 1, 1],
      [5, 0, 0],
      [6, 0, 0],
    ]).patches();
    expect(patches.map((patch) => [patch.vertexCount, patch.volume()])).toEqual([
      [8, 1],
      [8, 1],
      [12, 2],
    ]);
  });
});

describe("windConsistently", () => {
  it("turns a mended solid outward, even where most faces pointed in", () => {
    const mended = turnFaces(torus(), (face) => face % 5 !== 1).windConsistently();
    expect(mended.topology().isConsistentlyWound).toBe(true);
    expect(mended.volume()).toBeCloseTo(torus().volume(), 11);
  });

  it("follows most faces of an open surface", () => {
    const normals = turnFaces(sheet(3, 3), (face) => face < 2)
      .windConsistently()
      .faceNormals();
    expect(normals).toEqual(sheet(3, 3).faceNormals());
  });

  it("leaves a cavity facing inward", () => {
    const hollow = cube()
      .scale(3)
      .append(
        cube()
          .reverse()
          .transform(Isometry3.fromTranslation(1, 1, 1)),
      );
    expect(hollow.windConsistently().volume()).toBe(26);
  });

  it("refuses a one-sided surface", () => {
    expect(() => moebiusStrip().windConsistently()).toThrow(/two sides/);
  });
});
