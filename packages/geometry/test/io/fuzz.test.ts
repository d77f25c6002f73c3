import { readMesh, readPoints, writePcd, writePly, writeStl } from "@orthant/geometry/io";
import { ParseError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { CSV, errorOf, OBJ, PLY, STL, XYZ } from "./samples.js";

const TRIALS = Number(process.env.ORTHANT_FUZZ_TRIALS ?? 1000);
const WORDS = [
  ...'\n\r\0 #\\/-,.;"e',
  "-1",
  "0",
  "4294967296",
  "1e308",
  "1e999",
  "nan",
  "list",
  "end_header",
  "\xff\xfe",
  "\nf 1 3 2 4 1 5 2\n",
];

const pyramid = readMesh(OBJ);
const FILES = Object.entries({
  OBJ,
  "text STL": STL,
  "text PLY": PLY,
  XYZ,
  CSV,
  "binary STL": writeStl(pyramid),
  ...Object.fromEntries(
    ["ascii", "binary", "compressed"].map((format) => [
      `${format} PCD`,
      writePcd({ points: pyramid.vertices, colors: Array(15).fill(9) }, { format }),
    ]),
  ),
  "little-endian PLY": writePly(pyramid, { normals: pyramid.vertexNormals() }),
  "big-endian PLY": writePly(pyramid, { format: "binaryBigEndian", dtype: "float32" }),
}).map(([name, file]) => [name, Buffer.from(file)]);

function mutate(bytes, random) {
  const at = random.integer(bytes.length + 1);
  const word = Buffer.from(WORDS[random.integer(WORDS.length)], "latin1");
  const copied = bytes.subarray(random.integer(bytes.length + 1)).subarray(0, 40);
  const [inserted, removed] = [
    [Buffer.from([random.integer(256)]), 1],
    [word, word.length],
    [word, random.integer(3)],
    [copied, 0],
    [Buffer.alloc(0), 1 + random.integer(30)],
  ][random.integer(5)];
  return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
}

const isPlacedParseError = (error) => error instanceof ParseError && (error.line >= 1 || error.byteOffset >= 0);

describe.each(FILES)("%s", (_, original) => {
  it("gives finite data or a ParseError with the place, however it is damaged", () => {
    const random = new Random(1);
    const faults = [];
    for (let trial = 0; trial < TRIALS; trial++) {
      let bytes = original;
      for (let left = 1 + random.integer(3); left > 0; left--) bytes = mutate(bytes, random);
      for (const read of [() => readMesh(bytes).vertices, () => readPoints(bytes).points]) {
        const error = errorOf(() => expect(read().every(Number.isFinite)).toBe(true));
        if (error && !isPlacedParseError(error)) faults.push(`trial ${trial}: ${error}`);
      }
    }
    expect(faults.slice(0, 5)).toEqual([]);
  });
});

// The other formats have no count or closing line by which to tell.
describe.each(FILES.filter(([name]) => /STL|PLY/.test(name)))("%s", (name, original) => {
  it("is refused wherever it is cut short", () => {
    const end =
      name === "text STL" ? STL.indexOf("endsolid") + 8 : name === "text PLY" ? PLY.length - 1 : original.length;
    const lengths = Array.from({ length: end }, (_, length) => length);
    expect(
      lengths.filter((length) => !isPlacedParseError(errorOf(() => readMesh(original.subarray(0, length))))),
    ).toEqual([]);
  });
});
