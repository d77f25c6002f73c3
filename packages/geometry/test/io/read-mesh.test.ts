import { Mesh } from "@orthant/geometry";
import { readMesh, readPoints, writePly, writeStl } from "@orthant/geometry/io";
import { InvalidValueError, LimitError, ParseError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { soup, torus } from "../mesh/shapes.js";
import { errorOf, OBJ, PLY, RESAVINGS, STL } from "./samples.js";

const measures = (mesh) => [mesh.vertexCount, mesh.faceCount, mesh.area(), mesh.volume(), mesh.isWatertight()];
const PYRAMID = [5, 6, 96, 48, true];
const binaryStl = () => Buffer.from(writeStl(readMesh(STL)));
const binaryPly = () => Buffer.from(writePly(readMesh(PLY)));

function patched(bytes, change) {
  change(bytes);
  return bytes;
}

describe.each([
  ["STL", STL],
  ["OBJ", OBJ],
  ["PLY", PLY],
])("text %s", (_, text) => {
  it.each(RESAVINGS)("reads the same with %s", (_, resave) => {
    expect(measures(readMesh(resave(text)))).toEqual(PYRAMID);
  });

  it("reads decimal commas", () => {
    expect(readMesh(text.replaceAll(".5", ",5")).equals(readMesh(text))).toBe(true);
  });
});

describe("STL", () => {
  it.each([
    ["end solid", STL.replace("endsolid", "end solid")],
    ["no name", STL.replaceAll(" pyramid", "")],
    ["a name of keywords", STL.replaceAll("pyramid", "solid facet vertex #2")],
    ["two solids", STL.replace("endfacet\n", "endfacet\nendsolid a\nsolid b\n")],
    ["undefined normals", STL.replaceAll("0 0 0", "-1.#IND00 nan -nan(ind)")],
    ["a single line", STL.replaceAll("\n", " ")],
    ["a binary header that begins with solid", patched(binaryStl(), (bytes) => bytes.write("solid part\nfacet"))],
    [
      "that header and a trailing byte",
      Buffer.concat([patched(binaryStl(), (bytes) => bytes.write("solid ")), Buffer.from("\n")]),
    ],
    ["zero padding", Buffer.concat([binaryStl(), Buffer.alloc(500)])],
  ])("is read with %s", (_, file) => {
    expect(measures(readMesh(file))).toEqual(PYRAMID);
  });

  it.each([1e-9, 1, 1e9])("welds rounding noise at scale %s, unless told otherwise", (scale) => {
    const random = new Random(1);
    const { vertices, faces } = soup(torus());
    const noisy = new Mesh(
      vertices.map((x) => scale * (x + random.uniform(-1e-12, 1e-12))),
      faces,
    );
    const file = writeStl(noisy, { format: "ascii" });
    expect(readMesh(file).topology()).toEqual(torus().topology());
    expect(readMesh(file, { tolerance: 0 }).equals(noisy)).toBe(true);
  });

  it("keeps fine detail beside a stray vertex", () => {
    const mesh = torus().append(new Mesh([1e20, 0, 0, 0, 1e20, 0, 0, 0, 1e20], [0, 1, 2]));
    expect(readMesh(writeStl(mesh)).vertexCount).toBe(mesh.vertexCount);
  });
});

describe("OBJ", () => {
  it.each([
    ["texture and normal numbers", OBJ.replace("f 1 2 5", "vt 0 0\nvn 0 0 1\nf 1/1/1 2//1 5/1")],
    ["negative numbers", OBJ.replace("f 1 2 5", "f -5 -4 -1")],
    ["a face before its vertices", `f 4 1 5\n${OBJ.replace("f 4 1 5\n", "")}`],
    ["continued lines and comments", OBJ.replace("f 1 4 3 2", "f 1 4 \\\r\n 3 2 # base")],
    ["weights and colors", OBJ.replace("4.5", "4.5 1").replaceAll("0.5", "0.5 1 0 0")],
    ["groups, lines and materials", OBJ.replace("f 2", "g side\nusemtl v\ns off\nl 1 2\nf 2")],
  ])("is read with %s", (_, file) => {
    expect(measures(readMesh(file))).toEqual(PYRAMID);
  });

  it("keeps vertices as they are numbered, unless given a tolerance", () => {
    const file = `${OBJ}v 0 0 4.5\nf 1 5 6\n`;
    const counts = (options) => measures(readMesh(file, options)).slice(0, 2);
    expect([{}, { tolerance: 0 }, { dropDegenerate: true }].map(counts)).toEqual([
      [6, 7],
      [5, 7],
      [6, 6],
    ]);
  });

  it("gives concave faces their true area from any first corner, in any plane", () => {
    const comb = [
      [0, 0],
      [2, 0],
      [5, 0],
      [5, 3],
      [4, 3],
      [4, 1],
      [3, 1],
      [3, 3],
      [2, 3],
      [2, 1],
      [1, 1],
      [1, 3],
      [0, 3],
    ];
    for (const place of [(x, y) => [x, y, 7], (x, y) => [1, y, x], (x, y) => [0.6 * x, -y, 0.8 * x]]) {
      for (let first = 0; first < comb.length; first++) {
        const lines = comb.map((corner) => `v ${place(...corner).join(" ")}\n`).join("");
        const mesh = readMesh(`${lines}f ${comb.map((_, i) => ((first + i) % comb.length) + 1).join(" ")}`);
        expect(mesh.area()).toBeCloseTo(11, 12);
        expect([mesh.faceCount, mesh.topology().boundaryEdgeCount]).toEqual([11, 13]);
        expect(Math.min(...mesh.faceAreas())).toBeGreaterThan(0.1);
      }
    }
  });

  it("refuses a concave face of very many corners", () => {
    const star = Array.from({ length: 20_002 }, (_, i) => [Math.cos, Math.sin].map((f) => (1 + (i % 2)) * f(i / 3200)));
    const file = `${star.map(([x, y]) => `v ${x} ${y} 0\n`).join("")}f ${star.map((_, i) => i + 1).join(" ")}`;
    expect(() => readMesh(file)).toThrow(LimitError);
  });

  it("rounds every number as the language does", () => {
    const random = new Random(2);
    const words = Array.from({ length: 6000 }, (_, i) => {
      const value = random.normal() * 10 ** (random.integer(i % 2 ? 20 : 600) - (i % 2 ? 10 : 310));
      return i % 3 ? value.toPrecision(1 + random.integer(21)) : value.toExponential(random.integer(17));
    });
    const file = words.map((word, i) => (i % 3 ? ` ${word}` : `\nv ${word}`)).join("");
    expect(Array.from(readPoints(file).points)).toEqual(words.map(Number));
  });
});

describe("PLY", () => {
  it.each([
    [
      "other elements",
      PLY.replace("element face", "element edge 1\nproperty list uchar short ends\nelement face").replace(
        "4.5\n",
        "4.5\n2 0 1\n",
      ),
    ],
    [
      "other spellings",
      PLY.replaceAll("float", "float64").replace("uchar int vertex_indices", "uint8 uint32 vertex_index"),
    ],
    [
      "triangle strips",
      PLY.replace("face 5", "tristrips 1").replace(/4 0 3 2 1.*/s, "14 3 2 0 1 4 2 -1 4 2 3 -1 3 0 4\n"),
    ],
  ])("is read with %s", (_, file) => {
    expect(measures(readMesh(file))).toEqual(PYRAMID);
  });

  it.each(["\n", "\r\n"])("reads every binary type in both byte orders, after the line end %j", (lineEnd) => {
    const types = {
      char: "Int8",
      uchar: "Uint8",
      short: "Int16",
      ushort: "Uint16",
      int: "Int32",
      uint: "Uint32",
      float: "Float32",
      double: "Float64",
    };
    for (const [type, name] of Object.entries(types)) {
      for (const order of ["little", "big"]) {
        const size = Number(name.match(/\d+/)[0]) / 8;
        // The body begins with the byte of a line feed.
        const values = [10, 99, type.startsWith("u") ? 200 : -100, 3];
        const body = new DataView(new ArrayBuffer(4 * size));
        for (const [i, value] of values.entries()) body[`set${name}`](i * size, value, order === "little");
        const properties = ["z", "quality", "x", "y"].map((property) => `property ${type} ${property}`);
        const header = [
          "ply",
          `format binary_${order}_endian 1.0`,
          "element vertex 1",
          ...properties,
          "end_header",
          "",
        ];
        const file = Buffer.concat([Buffer.from(header.join(lineEnd)), Buffer.from(body.buffer)]);
        expect(Array.from(readPoints(file).points)).toEqual([values[2], 3, 10]);
      }
    }
  });
});

describe("a bad file", () => {
  it.each([
    ["STL cut within a facet", STL.slice(0, STL.indexOf(" endloop")), { line: 6 }, /cut short/],
    ["STL cut between facets", STL.replace("endsolid pyramid\n", ""), { line: 43 }, /endsolid/],
    ["STL with a short vertex", STL.replace("-3 3 0.5", "-3 3"), { line: 5 }, /z coordinate/],
    ["STL with infinity", STL.replace("4.5", "1.#INF"), { line: 20 }, /1.#INF/],
    ["binary STL cut short", binaryStl().subarray(0, 300), { byteOffset: 284 }, /6 triangles .* bytes for 4/],
    [
      "binary STL with a huge count",
      patched(binaryStl(), (bytes) => bytes.writeUInt32LE(2 ** 32 - 1, 80)),
      { byteOffset: 384 },
      /4294967295/,
    ],
    [
      "binary STL with a low count",
      patched(binaryStl(), (bytes) => bytes.writeUInt32LE(2, 80)),
      { byteOffset: 184 },
      /count is wrong/,
    ],
    [
      "binary STL with NaN",
      patched(binaryStl(), (bytes) => bytes.writeFloatLE(Number.NaN, 146)),
      { byteOffset: 146 },
      /triangle 1/,
    ],
    ["binary STL as a string", binaryStl().toString(), { line: 1 }, /decoded as text/],
    ["OBJ with vertex 0", OBJ.replace("f 1 2 5", "f 0 1 4"), { line: 10 }, /from 1/],
    ["OBJ with a missing vertex", OBJ.replace("f 1 2 5", "f 1 2 4294967297"), { line: 10 }, /up to 5/],
    ["OBJ cut within a face", OBJ.slice(0, -3), { line: 13 }, /three or more/],
    ["OBJ cut before its faces", OBJ.slice(0, OBJ.indexOf("f 1")), { line: 1 }, /only 5 vertices/],
    ["OBJ with a damaged vertex", OBJ.replace("v 3 3", "v3 3"), { line: 6 }, /"v3"/],
    ["OBJ with a wrapped line", OBJ.replace("f 1 4 3 2", "f 1 4 3\n2"), { line: 10 }, /statement/],
    ["text with a zero byte", Buffer.from(STL.replace("4.5", "4\0")), { byteOffset: STL.indexOf("4.5") + 1 }, /zero/],
    ["text with an early zero byte", Buffer.from(OBJ.replace("stone", "\0")), { byteOffset: 17 }, /zero/],
    ["OBJ with both decimal marks", OBJ.replace("4.5", "4,5"), { line: 8 }, /both/],
    ["OBJ with an overflow", OBJ.replace("4.5", "1e999"), { line: 8 }, /finite/],
    ["OBJ with a free-form surface", `${OBJ}surf 0 1 0 1 1 2 3 4\n`, { line: 14 }, /free-form/],
    ["PLY with a huge count", PLY.replace("vertex 5", "vertex 4000000000"), { line: 10 }, /4000000000 vertex/],
    ["PLY with a low count", PLY.replace("face 5", "face 4"), { line: 20 }, /end of the file/],
    ["PLY with a missing vertex", PLY.replace("3 3 0 4", "3 3 0 5"), { line: 20 }, /\[0, 5\)/],
    ["PLY with an unknown type", PLY.replace("float y", "real y"), { line: 6 }, /"real"/],
    ["PLY without z", PLY.replace("float z", "float w"), { line: 10 }, /x, y and z/],
    ["binary PLY cut short", binaryPly().subarray(0, -1), { byteOffset: binaryPly().length - 13 }, /cut short/],
    ["a table", "1 2 3\n4 5 6\n", { line: 1 }, /readPoints/],
    ["a path", "parts/bracket.stl", { line: 1 }, /path/],
    ["nothing", new Uint8Array(0), { line: 1 }, /empty/],
    ["a STEP file", "ISO-10303-21;\nHEADER;", { byteOffset: 0 }, /STEP/],
    ["a 3MF file", Buffer.from("PK\x03\x04\x14\0\0\0"), { byteOffset: 0 }, /ZIP/],
  ])("gets a ParseError with the place: %s", (_, file, place, message) => {
    const error = errorOf(() => readMesh(file));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ ...place, message: expect.stringMatching(message) });
  });

  it("is told from a bad argument", () => {
    for (const input of [undefined, 7, [1, 2], Promise.resolve()])
      expect(() => readMesh(input)).toThrow(InvalidValueError);
    expect(() => readMesh(OBJ, { format: "fbx" })).toThrow(InvalidValueError);
    for (const [file, format] of [
      [OBJ, "stl"],
      [OBJ, "ply"],
      [STL, "obj"],
      ["", "stl"],
      ["", "obj"],
    ]) {
      expect(() => readMesh(file, { format })).toThrow(ParseError);
    }
  });
});
