import { flatten, Isometry3, Mesh } from "@orthant/geometry";
import { readMesh, readPoints, writeObj, writePly, writePoints, writeStl } from "@orthant/geometry/io";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { PLYLoader } from "three/addons/loaders/PLYLoader.js";
import { STLLoader } from "three/addons/loaders/STLLoader.js";
import { describe, expect, it } from "vitest";
import { cube, sheet, soup, torus } from "../mesh/shapes.js";

const PLY_FORMATS = ["binary", "binaryBigEndian", "ascii"];
const mesh = torus(7, 5);
const cloud = {
  points: mesh.vertices,
  normals: mesh.vertexNormals().map((x) => x + 0),
  colors: Uint8Array.from(mesh.vertices, (_, i) => 37 * i),
};

/** Each writer, with text of the user's, beside the loader of three.js for its format. */
const WRITERS = [
  ...["binary", "ascii"].map((format) => [
    `${format} STL`,
    (m, name) => writeStl(m, { format, name }),
    (file) => new STLLoader().parse(file.buffer),
  ]),
  ...PLY_FORMATS.map((format) => [
    `${format} PLY`,
    (m, comment) => writePly(m, { format, comment }),
    (file) => new PLYLoader().parse(file.buffer).toNonIndexed(),
  ]),
  ["OBJ", (m, name) => writeObj(m, { name }), (file) => new OBJLoader().parse(file).children[0].geometry],
];

describe.each(WRITERS)("%s", (format, write, loadWithThree) => {
  it("reads back", () => {
    const { vertices, faces } = soup(mesh);
    const expected = new Mesh(format === "binary STL" ? vertices.map(Math.fround) : vertices, faces);
    expect(soup(readMesh(write(mesh))).equals(expected)).toBe(true);
    expect(readMesh(write(new Mesh([], []))).faceCount).toBe(0);
  });

  it("opens in three.js", () => {
    expect(new Float32Array(loadWithThree(write(mesh)).attributes.position.array)).toEqual(
      new Float32Array(soup(mesh).vertices),
    );
  });

  it.each([
    "a\nv 9 9 9\r\nf 1 2 3",
    "x facet normal 0 0 1 endsolids",
    "end_header\nelement vertex 1",
    "C:\\parts\\",
    "月球\0".repeat(40),
    "",
  ])("keeps the text %j out of the data", (text) => {
    const file = write(cube(), text);
    expect(soup(readMesh(file)).equals(soup(cube()))).toBe(true);
    expect(loadWithThree(file).attributes.position.count).toBe(36);
  });

  it("refuses what is no mesh", () => {
    expect(() => write(undefined)).toThrow(InvalidValueError);
    expect(() => write(mesh, 7)).toThrow(InvalidValueError);
  });
});

describe("attributes", () => {
  it("STL holds each face's normal", () => {
    const { normal } = new STLLoader().parse(writeStl(mesh).buffer).attributes;
    expect(normal.array.filter((_, i) => i % 9 < 3)).toEqual(new Float32Array(mesh.faceNormals()));
  });

  it("OBJ holds normals and texture coordinates", () => {
    const patch = sheet(3, 2, (i, j) => [i, j, i * j]);
    const [normals, uv] = [patch.vertexNormals(), flatten(patch)];
    const { attributes } = new OBJLoader().parse(writeObj(patch, { normals, uv })).children[0].geometry;
    const byCorner = (list, size) =>
      Float32Array.from(Array.from(patch.faces).flatMap((v) => [...list.subarray(size * v, size * (v + 1))]));
    expect([attributes.normal.array, attributes.uv.array]).toEqual([byCorner(normals, 3), byCorner(uv, 2)]);
  });

  it.each(PLY_FORMATS)("%s PLY holds normals, colors and scalars", (format) => {
    const deviation = Array.from({ length: mesh.vertexCount }, (_, i) => i / 8);
    const file = writePly(cloud, { format, scalars: { deviation } });
    expect(readPoints(file)).toEqual({ ...cloud, scalars: { deviation: Float64Array.from(deviation) } });
    const loader = new PLYLoader();
    loader.setCustomPropertyNameMapping({ deviation: ["deviation"] });
    expect(Array.from(loader.parse(file.buffer).attributes.deviation.array)).toEqual(deviation);
    const single = readPoints(writePly(cloud, { format, dtype: "float32" })).points;
    expect(new Float32Array(single)).toEqual(new Float32Array(cloud.points));
  });

  it.each(["xyz", "csv"])("%s holds points, normals and colors exactly", (format) => {
    const { points, normals, colors } = cloud;
    for (const written of [{ points }, { points, normals }, { points, colors }, cloud]) {
      expect(readPoints(writePoints(written, { format }))).toEqual(written);
    }
  });
});

describe("writers", () => {
  it("refuse to round a distant model to float32", () => {
    const distant = mesh.transform(Isometry3.fromTranslation(6e6, 0, 0));
    expect(() => writeStl(distant)).toThrow(/move it to the origin/);
    expect(() => writePly(distant, { dtype: "float32" })).toThrow(/float64/);
    expect(() => writeStl(mesh.scale(1e39))).toThrow(InvalidValueError);
  });

  it("refuse bad attributes", () => {
    expect(() => writeObj(mesh, { uv: [0, 0] })).toThrow(ShapeError);
    expect(() => writePly(mesh, { colors: cloud.normals })).toThrow(InvalidValueError);
    expect(() => writePly({ points: [0, 0, 0] }, { scalars: { "a b": [1] } })).toThrow(InvalidValueError);
    expect(() => writePly({ points: [0, 0, 0] }, { scalars: { X: [1] } })).toThrow(InvalidValueError);
    expect(() => writePoints({ points: [0, 0, 0], normals: [0, 0, 2] })).toThrow(/csv/);
    expect(() => writePoints([0, 0, 0])).toThrow(InvalidValueError);
  });
});
