import { Isometry3, Mesh } from "@orthant/geometry";
import { readGltf, writeGlb } from "@orthant/geometry/scenes";
import { InvalidValueError, LimitError, ParseError } from "@orthant/linalg-core";
import { Box3 } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { describe, expect, it } from "vitest";
import { BUFFER, boundsOf, CORNERS, close, FACES, gltf } from "./samples.js";

const read = (changes, options) => readGltf(gltf(changes), options);
const [POSITIONS, INDICES] = JSON.parse(gltf()).accessors;
const primitive = (more) => [{ primitives: [{ attributes: { POSITION: 0 }, ...more }] }];

describe("readGltf", () => {
  it("places instances, with shear and mirrors", async () => {
    const { mesh, parts } = await read({
      nodes: [
        { translation: [0, 0, 3], rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2], children: [1, 2] },
        { name: "mirrored", mesh: 0, scale: [-2, 1, 1] },
        { mesh: 0, matrix: [1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 1, 0, 5, 0, 0, 1] },
      ],
    });
    expect(parts.map((part) => boundsOf(part.mesh))).toEqual([close([-1, -2, 3, 0, 0, 4]), close([-1, 5, 3, 0, 7, 4])]);
    expect([parts[0].name, mesh.volume()]).toEqual(["mirrored", expect.closeTo(3 / 6, 12)]);
  });

  it("reads strips, fans, sparse and normalized accessors", async () => {
    expect(Array.from((await read({ meshes: primitive({ mode: 5 }) })).mesh.faces)).toEqual([0, 1, 2, 1, 3, 2]);
    expect(Array.from((await read({ meshes: primitive({ mode: 6 }) })).mesh.faces)).toEqual([0, 1, 2, 0, 2, 3]);
    // The third vertex takes the fourth's place.
    const indices = { bufferView: 1, byteOffset: 2, componentType: 5123 };
    const sparse = { count: 1, indices, values: { bufferView: 0, byteOffset: 36 } };
    expect(boundsOf((await read({ accessors: [{ ...POSITIONS, sparse }, INDICES] })).mesh)).toEqual([0, 0, 0, 1, 0, 1]);
    const packed = { bufferView: 1, componentType: 5122, type: "VEC3", count: 4, normalized: true };
    expect((await read({ accessors: [packed, INDICES] })).mesh.bounds().max.z).toBe(3 / 32767);
  });

  it("asks for outside buffers, and for no image", async () => {
    const changes = { buffers: [{ byteLength: 72, uri: "my%20part.bin" }], images: [{ uri: "a.png" }] };
    const asked = [];
    const { mesh } = await read(changes, { readFile: async (name) => asked.push(name) && BUFFER });
    expect([asked, mesh.faceCount]).toEqual([["my part.bin"], 4]);
    await expect(read(changes)).rejects.toThrow(/readFile option, to read my%20part.bin/);
    await expect(read(changes, { readFile: () => BUFFER.subarray(0, 60) })).rejects.toThrow(
      /24 bytes in buffer view 1/,
    );
  });

  it.each([
    [{ asset: { version: "1.0" } }, /asset.version/],
    [{ extensionsRequired: ["KHR_draco_mesh_compression"] }, /KHR_draco/],
    [{ nodes: [{ mesh: 1 }] }, /one of the meshes/],
    [{ nodes: [{ mesh: 0, scale: [1, 1] }] }, /scale/],
    [{ accessors: [{ ...POSITIONS, count: 5 }, INDICES] }, /60 bytes/],
    [{ accessors: [{ ...POSITIONS, count: 3 }, INDICES] }, /indices below 3/],
    [{ meshes: primitive({ mode: 1 }) }, /points and lines/],
  ])("refuses %j", async (changes, message) => {
    await expect(read(changes)).rejects.toThrow(ParseError);
    await expect(read(changes)).rejects.toThrow(message);
  });

  it("stops at the limits", async () => {
    await expect(read({ nodes: [{ children: [0] }] })).rejects.toThrow(LimitError);
    await expect(
      read({ accessors: [{ ...POSITIONS, bufferView: undefined, count: 2 ** 40 }, INDICES] }),
    ).rejects.toThrow(LimitError);
    await expect(read({}, { maxFaces: 3 })).rejects.toThrow(LimitError);
  });
});

describe("writeGlb", () => {
  const mesh = new Mesh(CORNERS, FACES);

  it("keeps names, colors, and a small part far from the origin", async () => {
    const far = mesh.scale(1 / 1024).transform(Isometry3.fromTranslation(5e6, 0, 0));
    const vertexColors = Uint8Array.from({ length: 12 }, (_, i) => 23 * i);
    const { parts } = await readGltf(
      await writeGlb([
        { name: '"é"', mesh: far, color: [0.2, 0.5, 1, 0.5] },
        { mesh, vertexColors },
        { mesh: new Mesh([], []) },
      ]),
    );
    expect(parts.map((part) => boundsOf(part.mesh))).toEqual([boundsOf(far), boundsOf(mesh)]);
    expect(parts[0]).toMatchObject({ name: '"é"', color: close([0.2, 0.5, 1, 0.5]) });
    const reds = Array.from(parts[1].mesh.faces, (vertex) => parts[1].vertexColors[3 * vertex]);
    expect(reds).toEqual(FACES.map((vertex) => vertexColors[3 * vertex]));
    expect((await readGltf(await writeGlb([]))).parts).toEqual([]);
  });

  it("gives what three.js shows upright, in the same color", async () => {
    const tall = mesh.transform(Isometry3.fromTranslation(0, 0, 7));
    const bytes = await writeGlb([{ mesh: tall, color: [0.2, 0.4, 0.6, 1] }], { upAxis: "z" });
    const { scene } = await new GLTFLoader().parseAsync(bytes.slice().buffer, "");
    expect(new Box3().setFromObject(scene).max.toArray()).toEqual(close([1, 8, 0]));
    expect(scene.getObjectByProperty("isMesh", true).material.color.getHexString()).toBe("336699");
  });

  it.each([[null], [[{}]], [[{ mesh, color: [255, 0, 0, 1] }]], [[{ mesh, vertexColors: [0] }]], [mesh.scale(1e300)]])(
    "refuses what it cannot write (%#)",
    async (source) => {
      await expect(writeGlb(source)).rejects.toThrow(InvalidValueError);
    },
  );
});
