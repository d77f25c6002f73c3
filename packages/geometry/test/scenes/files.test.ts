import { Mesh } from "@orthant/geometry";
import { writeStl } from "@orthant/geometry/io";
import { readScene, writeGlb } from "@orthant/geometry/scenes";
import { OrthantError, Random } from "@orthant/linalg-core";
import { expect, it, vi } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { boundsOf, CORNERS, collada, FACES, gltf } from "./samples.js";

const mesh = new Mesh(CORNERS, FACES);

it.skipIf(!hasTestData)("reads the public scenes as pycollada and trimesh do, and writes them back", async () => {
  const { files } = JSON.parse(new TextDecoder().decode(readTestData("scenes/expected.json")));
  expect(files.length).toBeGreaterThan(7);
  for (const { file, faces, area, min, max } of files) {
    const scene = await readScene(readTestData("scenes", file));
    const size = Math.max(...max.map((value, i) => value - min[i]));
    for (const { mesh } of [scene, await readScene(await writeGlb(scene))]) {
      expect(mesh.faceCount, file).toBe(faces);
      expect(Math.abs(mesh.area() / area - 1), file).toBeLessThan(1e-5);
      const misses = boundsOf(mesh).map((value, i) => Math.abs(value - [...min, ...max][i]));
      expect(Math.max(...misses) / size, file).toBeLessThan(1e-5);
    }
  }
});

it("tells formats apart by content", async () => {
  const stl = writeStl(mesh);
  stl.set(Buffer.from("<?xml "));
  for (const input of [
    stl,
    collada(),
    Buffer.from(`\ufeff${collada()}`, "utf16le"),
    Buffer.from(`\ufeff ${gltf()}`),
    await writeGlb(mesh),
  ])
    expect((await readScene(input)).mesh.volume()).toBeCloseTo(1 / 6, 14);
});

it("gives a scene or a typed error for cut and damaged files", async () => {
  const random = new Random(3);
  const pick = (count) => Math.floor(random.uniform(0, count));
  const attempt = (input) =>
    readScene(input).then(
      (scene) => expect(scene.mesh.vertices.every(Number.isFinite)).toBe(true),
      (error) => expect(error, error.stack).toBeInstanceOf(OrthantError),
    );
  for (const file of [Buffer.from(collada()), Buffer.from(gltf()), await writeGlb(mesh)]) {
    for (let i = 0; i < 200; i++) {
      const damaged = Uint8Array.from(file);
      damaged[pick(file.length)] = i % 2 ? pick(256) : 48 + pick(10);
      await attempt(i % 5 ? damaged : damaged.subarray(0, pick(file.length)));
    }
  }
  // Each value of the JSON in turn becomes one of the wrong kind.
  const whole = JSON.parse(gltf({ nodes: [{ mesh: 0, children: [] }], materials: [{}], extensionsRequired: [] }));
  const visit = async (holder) => {
    for (const [key, value] of Object.entries(holder)) {
      for (const wrong of [null, undefined, -1, 0.5, "x", [], {}]) {
        holder[key] = wrong;
        await attempt(JSON.stringify(whole));
      }
      holder[key] = value;
      if (typeof value === "object") await visit(value);
    }
  };
  await visit(whole);
});

it("reads COLLADA and STL where the glTF library is missing, and asks for it only for glTF", async () => {
  vi.resetModules();
  vi.doMock("@gltf-transform/core", () => Promise.reject(new Error("not installed")));
  const scenes = await import("@orthant/geometry/scenes");
  for (const input of [collada(), writeStl(mesh)]) expect((await scenes.readScene(input)).mesh.faceCount).toBe(4);
  await expect(scenes.readScene(gltf())).rejects.toThrow(/@gltf-transform\/core.*install it/);
});
