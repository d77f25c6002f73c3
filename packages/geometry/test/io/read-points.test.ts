import { readPoints } from "@orthant/geometry/io";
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
