import { readMesh, readPoints, writePly } from "@orthant/geometry/io";
import { ParseError, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { CSV, errorOf, OBJ, PLY, POINTS, RESAVINGS, STL, XYZ } from "./samples.js";

const read = (file, options) =>
  Object.fromEntries(Object.entries(readPoints(file, options)).map(([key, list]) => [key, Array.from(list)]));

describe("readPoints", () => {
  describe.each([
    ["XYZ", XYZ],
    ["CSV", CSV],
  ])("of %s", (_, text) => {
    it.each(RESAVINGS)("reads the same with %s", (_, resave) => {
      expect(read(resave(text))).toEqual({ points: POINTS });
    });
  });

  it("gives the vertices of mesh files", () => {
    expect([read(OBJ), read(PLY)]).toEqual([{ points: POINTS }, { points: POINTS }]);
    expect(read(STL).points).toHaveLength(15);
  });

  it.each([
    ["semicolons and decimal commas", "X;Y;Z\n1,5;2;3\n4;5;6,25\n"],
    ["spaces and decimal commas", "1,5 2,0 3,0\n4,0 5,0 6,25\n"],
    ["names in another order, with units", "Z [mm],id,X [mm],Y [mm]\n3,1,1.5,2\n6.25,2,4,5\n"],
    ["a column of labels", "name,x,y,z\nbore,1.5,2,3\nslot,4,5,6.25\n"],
    ["labels and no header", "P1 1.5 2 3\nP2 4 5 6.25\n"],
    ["labels that look like OBJ or STL", "name x y z\nv 1.5 2 3\nsolid 4 5 6.25\n"],
    ["surveyors' names", "Point,Northing,Easting,Elevation\n1,2,1.5,3\n2,5,4,6.25\n"],
    ["three names of any kind", "a,b,c\n1.5,2,3\n4,5,6.25\n"],
    ["a header in a comment", "//X Y Z Intensity\n1.5 2 3 0.5\n4 5 6.25 0.7\n"],
    ["a count of points first", "2\n1.5 2 3 -80\n4 5 6.25 12\n"],
    ["quotes and empty rows", '"x","y","z"\n"1.5","2","3"\n,,\n"4","5","6.25"\n,,\n'],
  ])("reads a table with %s", (_, file) => {
    expect(read(file)).toEqual({ points: [1.5, 2, 3, 4, 5, 6.25] });
  });

  it("finds normals and colors by name, or by their values", () => {
    const [points, normals, colors] = [
      [1.5, 2, 3],
      [0, 0.6, -0.8],
      [255, 7, 0],
    ];
    expect(read("1.5 2 3 0 0.6 -0.8\n")).toEqual({ points, normals });
    expect(read("1.5 2 3 255 7 0\n")).toEqual({ points, colors });
    expect(read("1.5 2 3 255 7 0 0 0.6 -0.8\n")).toEqual({ points, normals, colors });
    expect(read("1.5 2 3 0 0.6 -0.8 255 7 0\n")).toEqual({ points, normals, colors });
    expect(read("R,G,B,Nx,Ny,Nz,X,Y,Z\n255,7,0,0,0.6,-0.8,1.5,2,3\n")).toEqual({ points, normals, colors });
    expect(read("v 1.5 2 3 1 0.0275 0\nvn 0 0.6 -0.8\n")).toEqual({ points, normals, colors });
    expect(read("# x y z\n1.5 2 3 nan nan nan\n1.5 2 3 0 0.6 -0.8\n").normals).toEqual([0, 0, 0, ...normals]);
  });

  it("takes the columns that it is given", () => {
    const file = "id,a,b,c\n1,7,8,9\n";
    expect([read(file, { columns: ["c", "a", "b"] }), read(file, { columns: [1, 2, 3] })]).toEqual([
      { points: [9, 7, 8] },
      { points: [7, 8, 9] },
    ]);
    expect(() => read(file, { columns: [0, 1] })).toThrow(ShapeError);
  });

  it.each([
    ["a short row", "1 2 3\n4 5 6\n7 8\n", 3, /3 cells/],
    ["a word among numbers", "x,y,z\n1,2,3\n4,five,6\n", 3, /"five"/],
    ["NaN", "1 2 3\n4 NaN 6\n", 2, /finite/],
    ["text between coordinates", "1 n/k 3 4\n2 n/k 5 6\n", 1, /side by side/],
    ["two columns", "1 2\n3 4\n", 1, /2 columns/],
    ["a column that may number the points", "1 0.5 2 3\n2 4.5 5 6\n", 1, /columns: \[0, 1, 2\] or \[1, 2, 3\]/],
    ["unknown names", "a,b,c,d\n1,2,3,4\n", 1, /columns option/],
    ["two candidates for x", "x (nominal),x (actual),y,z\n1,2,3,4\n", 1, /could both be x/],
    ["fewer points than declared", "3\n1 2 3\n4 5 6\n", 1, /3 points/],
    ["a path", "scans/2024-01.xyz", 1, /path/],
    ["nothing", "", 1, /empty/],
  ])("names the line and the cause for %s", (_, file, line, message) => {
    const error = errorOf(() => readPoints(file));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ operation: "readPoints", line, message: expect.stringMatching(message) });
  });

  it.skipIf(!hasTestData)("keeps the precision of surveyed coordinates", () => {
    const expected = JSON.parse(new TextDecoder().decode(readTestData("meshes", "expected.json"))).files[
      "points_agisoft.xyz"
    ];
    const { points, normals, colors } = read(readTestData("meshes", "points_agisoft.xyz"));
    expect([points.length, normals, colors.length]).toEqual([300, undefined, 300]);
    for (let axis = 0; axis < 3; axis++) {
      const values = points.filter((_, i) => i % 3 === axis);
      expect([Math.min(...values), Math.max(...values)]).toEqual([expected.bbox.min[axis], expected.bbox.max[axis]]);
      expect(values.reduce((sum, x) => sum + x) / 100).toBeCloseTo(expected.centroid[axis], 7);
    }
  });
});

describe("readPoints of a scan with missing returns", () => {
  const whole = { points: [1.5, 2, 3, 7, 7, 7, 4, 5, 6], colors: [1, 2, 3, 0, 0, 0, 4, 5, 6] };
  const asciiPly = new TextDecoder().decode(writePly(whole, { format: "ascii" }));
  const binaryPly = writePly(whole);
  new DataView(binaryPly.buffer, binaryPly.byteOffset).setFloat64(binaryPly.length - 2 * 27, Number.NaN, true);

  it.each([
    ["a table", "1.5 2 3 1 2 3\nnan nan nan nan nan nan\n4 5 6 4 5 6\n"],
    ["a table with infinities", "1.5 2 3 1 2 3\n-inf 0 inf 0 0 0\n4 5 6 4 5 6\n"],
    ["empty cells", "n,x,y,z,r,g,b\n0,1.5,2,3,1,2,3\n1,,,,,,\n2,4,5,6,4,5,6\n"],
    ["ASCII PLY", asciiPly.replace("7 7 7", "NaN -inf nan")],
    ["ASCII PLY from Windows", asciiPly.replace("7 7 7", "-nan(ind) 1.#QNAN0 -1.#INF")],
    ["binary PLY", binaryPly],
  ])("refuses, drops or keeps them in %s", (_, file) => {
    expect(() => readPoints(file)).toThrow(/pass nonFinite: "drop"/);
    expect(read(file, { nonFinite: "drop" })).toEqual({ points: [1.5, 2, 3, 4, 5, 6], colors: [1, 2, 3, 4, 5, 6] });
    const kept = read(file, { nonFinite: "keep" });
    expect(kept.colors).toEqual(whole.colors);
    expect([0, 3, 6].map((at) => Number.isFinite(kept.points[at]))).toEqual([true, false, true]);
  });

  it("finds the columns below many rows without a point", () => {
    expect(read(`n,z,y,x\n${"0,,,\n".repeat(700)}1,3,2,1.5\n`, { nonFinite: "drop" }).points).toEqual([1.5, 2, 3]);
  });

  it("leaves readMesh strict, and silent on an option that it lacks", () => {
    expect(() => readMesh(binaryPly)).toThrow(/finite x in vertex 1, got NaN$/);
  });
});

describe("readPoints of other programs' headers", () => {
  const pcd = (data, points = 2) =>
    `# .PCD v0.7\nVERSION 0.7\nFIELDS tag x y z normal_x normal_y normal_z\nSIZE 4 4 4 4 4 4 4\nTYPE F F F F F F F\n` +
    `COUNT 2 1 1 1 1 1 1\nWIDTH 2\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS ${points}\nDATA ${data}\n` +
    "9 9 1.5 2 3 0 0 1\n9 9 4 5 6 1 0 0\n";
  const expected = { points: [1.5, 2, 3, 4, 5, 6], normals: [0, 0, 1, 1, 0, 0] };

  it.each(["\n", "\r\n", "\r"])("follows PCD's fields, and CloudCompare's count, with line end %j", (end) => {
    expect(read(pcd("ascii").replaceAll("\n", end))).toEqual(expected);
    expect(read(["//X,Y,Z,Nx,Ny,Nz", "2", "1.5,2,3,0,0,1", "4,5,6,1,0,0"].join(end))).toEqual(expected);
  });

  it.each([
    [pcd("ascii", 3), /line 10: expected the 3 points/],
    [pcd("binary_compressed"), /binary PCD/],
    ["//X Y Z\n3\n1 2 3\n", /line 2: expected the 3 points/],
    ["COFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n", /OFF file/],
    ["# vtk DataFile Version 3.0\nscan\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n0 0 0 1 0 0\n0 1 0 1 1 0\n", /VTK/],
  ])("refuses what it would misread (%#)", (file, cause) => {
    expect(() => readPoints(file)).toThrow(cause);
  });
});
