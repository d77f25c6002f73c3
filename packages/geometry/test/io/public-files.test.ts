import { Mesh } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";

const FILES = `tray_bottom_ascii.STL multibody.stl halfdonut_mixed_case.stl moon_utf8_name.stl featuretype.STL
  angle_block.STL halfdonut_trailing_byte.stl xyz_cube_colour.stl fandisk.obj negative_indices.obj concave_polygon.obj
  hemisphere.obj face.obj bunny.ply platonic_shelf_big_endian.ply fuze.ply`.split(/\s+/);

const expectations = () => JSON.parse(new TextDecoder().decode(readTestData("meshes", "expected.json"))).files;

describe.skipIf(!hasTestData)("public mesh files", () => {
  it("are all covered", () => {
    expect(Object.keys(expectations()).sort()).toEqual([...FILES, "points_agisoft.xyz"].sort());
  });

  it.each(FILES)("%s agrees with its published figures", (name) => {
    const expected = expectations()[name];
    const mesh = readMesh(readTestData("meshes", name), { tolerance: 0 });
    expect([mesh.vertexCount, mesh.faceCount]).toEqual([expected.distinctVertices, expected.triangles]);
    const { min, max } = mesh.bounds();
    expect({ min: min.toArray().map((x) => x + 0), max: max.toArray().map((x) => x + 0) }).toEqual(expected.bbox);
    expect(mesh.area() / (expected.polygonArea ?? expected.area)).toBeCloseTo(1, 11);
    expect(mesh.volume() / expected.signedVolume).toBeCloseTo(1, 11);
    expect(mesh.isWatertight()).toBe(expected.watertight);
    expect(mesh.topology()).toMatchObject({
      boundaryEdgeCount: expected.boundaryEdges,
      nonManifoldEdgeCount: expected.nonManifoldEdges,
      collapsedFaceCount: expected.collapsedFaces,
      unusedVertexCount: expected.unusedDistinctVertices,
      eulerCharacteristic: expected.eulerCharacteristic,
      isConsistentlyWound: expected.noRepeatedDirectedEdge,
    });
    if (expected.watertight || expected.disk) {
      expect(mesh.patches()).toHaveLength(expected.components);
      expect(mesh.boundaryLoops()).toHaveLength(expected.boundaryComponents);
    }
    if (!expected.weldedWithTolerance) expect(readMesh(readTestData("meshes", name)).equals(mesh)).toBe(true);
  });

  it.each(["featuretype.STL", "angle_block.STL"])("%s is watertight by default, at any scale", (name) => {
    const [welded] = expectations()[name].weldedWithTolerance;
    const mesh = readMesh(readTestData("meshes", name));
    expect([mesh.vertexCount, mesh.isWatertight()]).toEqual([welded.distinctVertices, true]);
    expect(mesh.topology().eulerCharacteristic).toBe(welded.eulerCharacteristic);
    const open = readMesh(readTestData("meshes", name), { tolerance: 0 });
    for (const tolerance of [1e-12, 1e-6]) {
      expect(new Mesh(open.vertices, open.faces, { tolerance }).vertexCount).toBe(welded.distinctVertices);
    }
  });
});
