import { readCollada, readGltf, readScene, writeGlb } from "@orthant/geometry/scenes";
import { loadCollisionMeshes } from "@orthant/kinematics/planning";
import { expandXacro, loadVisuals, readSrdf, readUrdf, readXacro, UrdfModel } from "@orthant/kinematics/urdf";
import { readOpwYaml, writeOpwYaml } from "@orthant/kinematics/yaml";
import { OrthantError } from "@orthant/linalg-core";
import { expect, it } from "vitest";

const shape = '<geometry><mesh filename="m"/></geometry>';
const urdf = `<robot><link name="a"><collision>${shape}</collision><visual>${shape}</visual></link></robot>`;
const including = '<robot><xacro:include filename="a"/></robot>';
const model = readUrdf(urdf);
const obj = () => "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
const gltf = '{ "asset": { "version": "2.0" } }';
const yaml = "opw_kinematics_geometric_parameters: { a1: 0, a2: 0, b: 0, c1: 1, c2: 1, c3: 1, c4: 1 }";

it.each([
  (junk) => readUrdf(junk),
  (junk) => readSrdf(junk, model),
  (junk) => readSrdf("<robot/>", junk),
  (junk) => readXacro(junk),
  (junk) => readXacro(urdf, { other: junk }),
  (junk) => expandXacro(urdf, { args: { a: junk } }),
  (junk) => readXacro(urdf, { path: junk }),
  (junk) => readXacro(including, { readFile: () => junk }),
  (junk) => readXacro(including, { readFile: () => Promise.reject(junk) }),
  (junk) => UrdfModel.fromJSON(junk),
  (junk) => model.chain({ tip: junk }),
  (junk) => loadVisuals(junk, obj),
  (junk) => loadVisuals(model, junk),
  (junk) => loadVisuals(model, obj, { gltfUpAxis: junk }),
  (junk) => loadCollisionMeshes(model, () => junk),
  (junk) => loadCollisionMeshes(model, () => Promise.reject(junk)),
  (junk) => loadCollisionMeshes(model, obj, { maxFaces: junk }),
  (junk) => readOpwYaml(junk),
  (junk) => readOpwYaml(yaml, { group: junk }),
  (junk) => writeOpwYaml(junk),
  (junk) => writeOpwYaml({ ...readOpwYaml(yaml), limits: junk }),
  (junk) => readCollada(junk),
  (junk) => readScene(junk),
  (junk) => readGltf(junk),
  (junk) => readGltf(gltf, { readFile: junk }),
  (junk) => writeGlb([junk]),
  (junk) => writeGlb([], { upAxis: junk }),
])("%s throws a typed error", async (call) => {
  for (const junk of [null, 1n, Symbol("junk"), Object.create(null), [Symbol("junk")]])
    await expect(async () => call(junk)).rejects.toThrow(OrthantError);
});
