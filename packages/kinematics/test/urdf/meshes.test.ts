import { Isometry3, Mesh } from "@orthant/geometry";
import { writeStl } from "@orthant/geometry/io";
import { readGltf, writeGlb } from "@orthant/geometry/scenes";
import { CollisionScene, loadCollisionMeshes } from "@orthant/kinematics/planning";
import { loadVisuals, readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError } from "@orthant/linalg-core";
import { Ball } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { hasTestData } from "#test-data";
import { near, readPackaged, robotFile, serialUrdf } from "../support.js";

const solid = new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
const corners = Array.from(solid.faces, (vertex) => Array.from(solid.vertices.subarray(3 * vertex, 3 * vertex + 3)));
const unshared = new Mesh(corners.flat(), [...corners.keys()]);
const files = {
  "a.stl": writeStl(solid),
  "a.obj": `${corners.map((corner) => `v ${corner.join(" ")}\n`).join("")}f 1 2 3\nf 4 5 6\nf 7 8 9\nf 10 11 12\n`,
  "a.dae": `<COLLADA><asset><unit meter="0.001"/><up_axis>Y_UP</up_axis></asset><library_geometries><geometry><mesh>
    <source id="p"><float_array>${corners
      .flat()
      .map((value) => 1000 * value)
      .join(" ")}</float_array>
    <technique_common><accessor stride="3"/></technique_common></source><vertices><input semantic="POSITION" source="#p"/></vertices>
    <triangles count="4"><input semantic="VERTEX"/><p>${unshared.faces.join(" ")}</p></triangles></mesh></geometry></library_geometries></COLLADA>`,
  "a.glb": await writeGlb([0, 1, 2, 3].map((face) => ({ mesh: unshared.subset([face]), color: [1, 0, 0, 1] }))),
};
const readFile = (name) => files[name];
const modelOf = (tag, shape, more = "") =>
  readUrdf(serialUrdf([["continuous", ""]], ["", `<${tag}><geometry>${shape}</geometry>${more}</${tag}>`]));

describe("loadCollisionMeshes", () => {
  it.each(Object.keys(files))("gives a solid with an inside from %s", async (name) => {
    const model = modelOf("collision", `<mesh filename="${name}"/>`);
    const obstacles = { ball: { shape: new Ball(0.05), pose: Isometry3.fromTranslation(0.2, 0.2, 0.2) } };
    const scene = new CollisionScene(model, { meshes: await loadCollisionMeshes(model, readFile), obstacles });
    expect([scene.isFree([0]), scene.isFree([Math.PI])]).toEqual([false, true]);
  });

  it("turns glTF upright on request, and finds its buffers beside it", async () => {
    const glb = Buffer.from(files["a.glb"]);
    const end = 20 + glb.readUInt32LE(12);
    const json = JSON.parse(glb.subarray(20, end));
    json.buffers[0].uri = "../data/a.bin";
    const stored = {
      "package://arm/meshes/a.gltf": JSON.stringify(json),
      "package://arm/data/a.bin": glb.subarray(end + 8),
    };
    const model = modelOf("collision", '<mesh filename="package://arm/meshes/a.gltf"/>');
    const [mesh] = (await loadCollisionMeshes(model, (name) => stored[name], { gltfUpAxis: "y" })).values();
    expect(mesh.bounds().min.toArray()).toEqual(near([0, -1, 0]));
    await expect(loadCollisionMeshes(model, readFile, { up: "y" })).rejects.toThrow(InvalidValueError);
    await expect(loadCollisionMeshes(model, () => "<COLLADA>")).rejects.toThrow(/a.gltf: readCollada: line 1/);
    await expect(loadCollisionMeshes(model, () => "<COLLADA/>")).rejects.toThrow(
      /expected faces in .*a.gltf, got none/,
    );
  });
});

describe.each([
  ["collision", loadCollisionMeshes, (meshes) => [...meshes.values()].map(({ faceCount }) => faceCount), [0, 4]],
  ["visual", loadVisuals, (visuals) => visuals.get("l1").map(({ mesh }) => mesh.faceCount), [4]],
])("a missing %s mesh", (tag, load, faceCountsOf, expected) => {
  const shapes = ["lost.stl", "a.stl"].map(
    (name) => `<${tag}><geometry><mesh filename="${name}"/></geometry></${tag}>`,
  );
  const model = readUrdf(serialUrdf([["continuous", ""]], ["", shapes.join("")]));

  it("is left out only if onMissing hears of it", async () => {
    const missing = [];
    expect(faceCountsOf(await load(model, readFile, { onMissing: (name) => missing.push(name) }))).toEqual(expected);
    expect(missing).toEqual(["lost.stl"]);
    await expect(load(model, readFile)).rejects.toThrow(/lost.stl, got nothing/);
    await expect(load(model, readFile, { onMissing: true })).rejects.toThrow(InvalidValueError);
  });

  it("is not one whose reading fails", async () => {
    const failing = () => Promise.reject(new Error("no access"));
    await expect(load(model, failing, { onMissing: () => {} })).rejects.toThrow(/no access/);
  });
});

describe("loadVisuals", () => {
  const BLUE = '<origin xyz="0 0 5"/><material><color rgba="0 0 1 1"/></material>';
  const partsOf = async (shape) => (await loadVisuals(modelOf("visual", shape, BLUE), readFile)).get("l1");

  it.each([
    ['<box size="1 2 3"/>', 6, 6.5],
    ['<sphere radius="1"/>', (4 / 3) * Math.PI, 6],
    ['<cylinder radius="1" length="4"/>', 4 * Math.PI, 7],
    ['<capsule radius="1" length="4"/>', (16 / 3) * Math.PI, 8],
    ['<mesh filename="a.stl" scale="-1 2 3"/>', 1, 8],
  ])("makes a placed, colored solid of %s", async (shape, volume, top) => {
    const [{ mesh, color, name }] = await partsOf(shape);
    expect([name, color, mesh.isWatertight(), mesh.bounds().max.z]).toEqual(["l1", [0, 0, 1, 1], true, top]);
    expect(Math.abs(mesh.volume() / volume - 1)).toBeLessThan(0.02);
  });

  it("keeps a file's own colors", async () => {
    expect((await partsOf('<mesh filename="a.glb"/>'))[0].color).toEqual([1, 0, 0, 1]);
  });

  it.skipIf(!hasTestData)(
    "puts the IRB 2400's visuals where its collision meshes are, and into a GLB file",
    async () => {
      const model = readUrdf(robotFile("packages/abb_irb2400_support/urdf/irb2400.urdf"));
      const [visuals, meshes] = [
        await loadVisuals(model, readPackaged),
        await loadCollisionMeshes(model, readPackaged),
      ];
      for (const { name, collisions } of model.links.filter((link) => link.collisions.length > 0)) {
        const drawn = visuals
          .get(name)
          .map(({ mesh }) => mesh)
          .reduce((all, mesh) => all.append(mesh))
          .bounds();
        expect(
          drawn.center().distanceTo(meshes.get(collisions[0].geometry.filename).bounds().center()),
          name,
        ).toBeLessThan(0.1 * drawn.extent().norm());
      }
      const poses = model.linkPoses();
      const parts = [...visuals].flatMap(([link, list]) =>
        list.map((part) => ({ ...part, mesh: part.mesh.transform(poses.get(link)) })),
      );
      expect((await readGltf(await writeGlb(parts))).mesh.bounds().max.x).toBeCloseTo(0.94, 2);
    },
  );
});
