import { readMesh, readPoints, writePcd, writePly } from "@orthant/geometry/io";
import { InvalidValueError, ParseError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { errorOf, RESAVINGS } from "./samples.js";

const plain = (value) =>
  ArrayBuffer.isView(value)
    ? Array.from(value)
    : Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
const read = (file, options) => plain(readPoints(file, options));
const text = (bytes) => new TextDecoder().decode(bytes);

describe("a table's header", () => {
  it.each([
    ["Y,X,H", [2, 1, 3]],
    ["N,E,Z", [2, 1, 3]],
    ["Hochwert,Rechtswert,Höhe", [2, 1, 3]],
    ["z_scan,x_scan,y_scan", [2, 3, 1]],
    ["Y1,X1,Z1", [2, 1, 3]],
    ["V1,V2,V3", [1, 2, 3]],
    ["lon,lat,alt", [1, 2, 3]],
    ["Länge,Breite,Tiefe", [1, 2, 3]],
    ["Easting,Northing,Level", [1, 2, 3]],
    ["x,y,value", [1, 2, 3]],
    ["x_meas,y_meas,z_corr", [1, 2, 3]],
    ["横,纵,高", [1, 2, 3]],
    ["u,v,w", [1, 2, 3]],
  ])("%s decides the columns", (header, points) => {
    expect(read(`${header}\n1,2,3\n`)).toEqual({ points });
  });

  it.each([
    "time,x,y",
    "n,x,z",
    "x,y,intensity",
    "lat,lon,alt",
    "r,theta,phi",
    "r,g,b",
    "Nord,Ost,Höhe",
    "y_meas,x_meas,z_corr",
  ])("%s asks for columns", (header) => {
    expect(() => readPoints(`${header}\n1,2,3\n`)).toThrow(/columns option/);
    expect(read(`${header}\n1,2,3\n`, { columns: [1, 2, 0] })).toEqual({ points: [2, 3, 1] });
  });

  it.each(["x,y,u,v", "x,y,w,h"])("%s has no z", (header) => {
    expect(() => readPoints(`${header}\n1,2,3,4\n`)).toThrow(/columns option/);
  });

  it("is told from a title of three words", () => {
    expect(read("my first scan\n1 2 3\n")).toEqual({ points: [1, 2, 3] });
    expect(() => readPoints("time x y\n1 2 3\n")).toThrow(/columns option/);
  });
});

it.each([
  ["an alpha", "0.5 1.5 2.5 200 100 50 255\n"],
  ["an alpha and normals", "0.5 1.5 2.5 200 100 50 255 0 0.6 0.8\n"],
  ["normals and an alpha", "0.5 1.5 2.5 0 0 1 200 100 50 255\n"],
  ["an alpha and a label", "0.5 1.5 2.5 200 100 50 255 3\n"],
  ["a constant class", "0.5 1.5 2.5 200 100 50 2\n0.5 1.5 2.5 9 80 50 2\n"],
  ["an intensity", "0.5 1.5 2.5 17 200 100 50\n"],
  ["an intensity and normals", "0.5 1.5 2.5 17 200 100 50 0 0.6 0.8\n"],
])("finds the colors beside %s", (_, file) => {
  expect(read(file).colors.slice(0, 3)).toEqual([200, 100, 50]);
});

it("takes PTS by its own order, and the colors that it is given", () => {
  expect(read("1\n0.5 1.5 2.5 200 100 50 255\n").colors).toEqual([100, 50, 255]);
  const columns = { points: [0, 1, 2], colors: [3, 4, 5] };
  expect(read("0.5 1.5 2.5 200 100 50 7\n", { columns }).colors).toEqual([200, 100, 50]);
});

describe("litter in mesh files", () => {
  const obj = "v 0 0 0 1 1 1\nv 1 0 0 nan nan nan\nv 0 1 0 1 0 0\nf 1 2\nf 1 2 3\nf\n";
  const ply = text(writePly(readMesh(obj, { dropDegenerate: true }), { format: "ascii" }));

  it.each([obj, `${ply.replace("face 1", "face 2")}2 0 1\n`])("is left out on request (%#)", (file) => {
    expect(Array.from(readMesh(file, { dropDegenerate: true }).faces)).toEqual([0, 1, 2]);
    expect(() => readMesh(file)).toThrow(/got 2; .*dropDegenerate/);
  });

  it("makes an unknown color black", () => {
    expect(read(obj).colors).toEqual([255, 255, 255, 0, 0, 0, 255, 0, 0]);
  });
});

describe("other formats", () => {
  const dxf = "  0\nSECTION\n  2\nENTITIES\n  0\nSOLID\n 10\n0.0\n  0\nENDSEC\n  0\nEOF\n";

  it.each([dxf, `999\nby a plotter\n${dxf}`.replaceAll("\n", "\r\n"), Buffer.from(`\ufeff${dxf}`, "utf16le")])(
    "names DXF (%#)",
    (file) => {
      expect(() => readMesh(file)).toThrow(/expected STL, OBJ or PLY, got a DXF file/);
    },
  );

  it("takes no text for STL by the word solid alone", () => {
    expect(() => readMesh("IndexedFaceSet {\n solid TRUE\n}")).toThrow(/expected STL, OBJ or PLY/);
  });
});

const random = new Random(1);
const CLOUD = {
  points: Array.from({ length: 900 }, (_, i) => (i < 450 ? Math.fround(random.normal()) : i % 3)),
  normals: Array.from({ length: 900 }, (_, i) => +(i % 3 === 2)),
  colors: Array.from({ length: 900 }, () => random.integer(256)),
  scalars: { Deviation: Array.from({ length: 300 }, (_, i) => (i === 7 ? Number.NaN : i / 4)) },
};

describe("colors", () => {
  it.each([0, 128, 255])("are all %i after an intensity that varies", (gray) => {
    const file = [10, 90].map((intensity) => `0.5 1 2 ${intensity} ${gray} ${gray} ${gray}\n`).join("");
    expect(read(file).colors).toEqual(new Array(6).fill(gray));
  });

  it("are black where a PCD file has nan", () => {
    expect(read("FIELDS x y z rgb\nPOINTS 1\nDATA ascii\n1 2 3 nan\n").colors).toEqual([0, 0, 0]);
  });
});

describe("scalars", () => {
  const timed = { points: [0, 0, 0, 1, 1, 1], scalars: { time: [1.7e9 + 0.25, 1.7e9 + 0.5] } };

  it("of a file stay behind when its cloud is spread with fewer points", () => {
    const points = [1, 1, 1];
    expect(read(writePly({ ...readPoints(writePly(timed)), points }))).toEqual({ points });
    expect(() => writePly({ ...timed, points })).toThrow(/expected 1 numbers in time/);
  });

  it("keep time stamps beside float32 points", () => {
    expect(read(writePcd(timed))).toEqual(timed);
  });

  it.each(["binary", "binaryBigEndian", "ascii"])("survive %s PLY, twice", (format) => {
    expect(read(writePly(readPoints(writePly(CLOUD, { format }))))).toEqual(CLOUD);
  });

  it("keep odd names apart, give way to the caller's, and follow dropped points", () => {
    const cloud = { points: [0, 0, 0, 7, 7, 7], scalars: { "a (mm)": [1, 2], "a [mm]": [3, 4], t: [5, 6] } };
    const file = text(writePly(cloud, { format: "ascii", scalars: { T: [8, 9] } })).replace("0 0 0", "nan 0 0");
    expect(read(file, { nonFinite: "drop" }).scalars).toEqual({ a__mm_: [2], a__mm__: [4], T: [9] });
  });
});

describe("PCD", () => {
  it.each(["binary", "compressed", "ascii"])("reads back %s", (format) => {
    expect(read(writePcd(CLOUD, { format, dtype: "float64" }))).toEqual(CLOUD);
    expect(read(writePcd(CLOUD, { format })).points.map(Math.fround)).toEqual(CLOUD.points);
    expect(read(writePcd({ points: [] }, { format }))).toEqual({ points: [] });
  });

  const small = { points: [1.5, 2, 3, 1.5, 2, 4], colors: [255, 0, 0, 0, 51, 255] };
  const header =
    "VERSION 0.7\nFIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 1 1 1 1\nWIDTH 2\nHEIGHT 1\nPOINTS 2\n";

  // The bodies are what Open3D wrote for these points.
  it.each([
    ["ascii", Buffer.from("1.5 2 3 2.341805152e-38\n1.5 2 4 1.865268386e-41\n")],
    ["binary", Buffer.from("0000c03f00000040000040400000ff000000c03f0000004000008040ff330000", "hex")],
    [
      "binary_compressed",
      Buffer.from("1c00000020000000040000c03f0060030100408003004020070080200305ff00ff330000", "hex"),
    ],
  ])("reads another program's %s", (data, body) => {
    expect(read(Buffer.concat([Buffer.from(`${header}DATA ${data}\n`), body]))).toEqual(small);
  });

  it.each(RESAVINGS)("reads ASCII the same with %s", (_, resave) => {
    expect(read(resave(text(writePcd(small, { format: "ascii" }))))).toEqual(small);
  });

  it("minds a header that was pasted or damaged", () => {
    const file = text(writePcd(small, { format: "ascii" }));
    expect(read(file.replace("FIELDS ", "FIELDS\xa0"))).toEqual(small);
    expect(() => readPoints(file.replace("FIELDS", "FELDS"))).toThrow(/FIELDS line/);
  });

  it("passes over padding and lists, and minds missing points", () => {
    const head =
      "FIELDS x _ y z h ring\nSIZE 4 1 4 4 4 2\nTYPE F U F F F U\nCOUNT 1 4 1 1 2 1\nPOINTS 2\nDATA binary\n";
    const record = (x) => [Buffer.from(Float32Array.of(x, 9, 2, 3, 9, 9).buffer), Buffer.from([7, 1])];
    const file = Buffer.concat([Buffer.from(head), ...record(Number.NaN), ...record(1), Buffer.alloc(99)]);
    expect(read(file, { nonFinite: "drop" })).toEqual({ points: [1, 2, 3], scalars: { ring: [263] } });
    expect(() => readPoints(file)).toThrow(/pass nonFinite/);
    expect(() => readMesh(file)).toThrow(/readPoints/);
  });

  it.each(["binary", "compressed"])("refuses %s wherever it is cut short", (format) => {
    const file = writePcd(small, { format });
    const isRefused = (length) => errorOf(() => readPoints(file.subarray(0, length))) instanceof ParseError;
    expect([...file.keys()].filter((length) => !isRefused(length))).toEqual([]);
  });

  it("refuses coordinates that float32 would ruin", () => {
    expect(() => writePcd({ points: [5e6 + 0.1, 0, 0, 5e6, 0, 0] })).toThrow(InvalidValueError);
  });
});
