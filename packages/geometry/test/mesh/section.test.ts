import { Mesh, Plane3, section, Vector3 } from "@orthant/geometry";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import {
  cellsOf,
  cube,
  gap,
  randomPose,
  randomVector,
  sheet,
  soup,
  torus,
  turnFaces,
  vertexOf,
  voxels,
} from "./shapes.js";

const plane = (x, y, z, offset) => new Plane3(new Vector3(x, y, z), offset);
const totalLength = (curves) => curves.reduce((sum, curve) => sum + curve.length(), 0);

/** Seen from above. */
function signedArea({ points }) {
  let sum = 0;
  for (let a = points.length - 3, b = 0; b < points.length; a = b, b += 3)
    sum += points[a] * points[b + 1] - points[a + 1] * points[b];
  return sum / 2;
}

describe("section", () => {
  it("cuts a cube through its vertices in one loop", () => {
    const curves = section(cube(), plane(1, -1, 0, 0));
    expect(curves.map((curve) => curve.isClosed)).toEqual([true]);
    expect(curves[0].length()).toBeCloseTo(2 + 2 * Math.SQRT2, 14);
  });

  it.each([1.5, 2])("gives an open curve on an open sheet, at x = %s", (x) => {
    const curves = section(sheet(4, 3), plane(1, 0, 0, x));
    expect(curves.map((curve) => [curve.isClosed, curve.length()])).toEqual([[false, 3]]);
  });

  it("gives the rim of a sheet that ends on the plane or lies in it", () => {
    expect(section(sheet(4, 3), plane(1, 0, 0, 0)).map((curve) => curve.length())).toEqual([3]);
    expect(section(sheet(4, 3), plane(0, 0, 1, 0)).map(signedArea)).toEqual([12]);
  });

  it("gives nothing for a miss, or where a vertex or a ridge only touches", () => {
    for (const touching of [plane(0, 0, 1, 2), plane(1, 1, 1, 0), plane(1, 1, 0, 0)])
      expect(section(cube(), touching)).toEqual([]);
    expect(section(new Mesh([], []), plane(0, 0, 1, 0))).toEqual([]);
  });

  it.each([0, 0.5, 1])("runs around outlines and against holes, at z = %s", (z) => {
    const frame = voxels(cellsOf([3, 3, 1], (x, y) => x !== 1 || y !== 1));
    expect(
      section(frame, plane(0, 0, 1, z))
        .map(signedArea)
        .sort(),
    ).toEqual([-1, 9]);
  });

  it("encloses exactly the cells that touch a level, in random blocks", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 150; trial++) {
      const cells = cellsOf([4, 4, 2], () => random.uniform() < 0.6);
      for (const z of [0, 0.5, 1, 2]) {
        const touching = new Set(cells.filter((cell) => Math.abs(cell[2] + 0.5 - z) <= 0.5).map(([x, y]) => 4 * x + y));
        const curves = section(voxels(cells), plane(0, 0, 1, z));
        expect(
          curves.every((curve) => curve.isClosed),
          `trial ${trial} at ${z}`,
        ).toBe(true);
        expect(
          curves.reduce((sum, curve) => sum + signedArea(curve), 0),
          `trial ${trial} at ${z}`,
        ).toBe(touching.size);
      }
    }
  });

  it("has the length that cutting each face alone gives, and lies in the plane", () => {
    const random = new Random(2);
    const mesh = torus();
    for (let trial = 0; trial < 30; trial++) {
      const knife = Plane3.fromPointAndNormal(randomVector(random).scale(0.5), randomVector(random));
      let expected = 0;
      for (let face = 0; face < mesh.faceCount; face++) {
        const hits = mesh.triangle(face).flatMap((from, i, corners) => {
          const to = corners[(i + 1) % 3];
          const [a, b] = [knife.signedDistanceTo(from), knife.signedDistanceTo(to)];
          return a * b < 0 ? [from.lerp(to, a / (a - b)).toArray()] : [];
        });
        if (hits.length > 0) expected += gap(...hits);
      }
      const curves = section(mesh, knife);
      expect(totalLength(curves)).toBeCloseTo(expected, 11);
      for (const curve of curves) {
        expect(curve.isClosed).toBe(true);
        for (let i = 0; i < curve.pointCount; i++) {
          expect(knife.signedDistanceTo(new Vector3(...vertexOf(curve.points, i)))).toBeCloseTo(0, 14);
        }
      }
    }
  });

  it("passes through vertices that rounding has moved off the plane", () => {
    const random = new Random(3);
    for (let trial = 0; trial < 50; trial++) {
      const pose = randomPose(random);
      const cut = (knife) => section(cube().transform(pose), knife.transform(pose));
      expect(totalLength(cut(plane(1, -1, 0, 0)))).toBeCloseTo(2 + 2 * Math.SQRT2, 12);
      expect(cut(plane(0, 0, 1, 1)).map((curve) => curve.length())).toEqual([expect.closeTo(4, 12)]);
    }
  });

  it.each([0, 0.3])("joins across unwelded seams and wrongly wound faces, at z = %s", (z) => {
    const expected = totalLength(section(torus(), plane(0, 0, 1, z)));
    const turned = turnFaces(torus(), (face) => face % 7 === 0);
    for (const mesh of [soup(torus()), turned, soup(turned)]) {
      const curves = section(mesh, plane(0, 0, 1, z));
      expect(curves.map((curve) => curve.isClosed)).toEqual([true, true]);
      expect(totalLength(curves)).toBeCloseTo(expected, 12);
    }
  });

  it("outlines a soup that lies in the plane, and keeps a sheet with two sides", () => {
    expect(section(soup(sheet(4, 3)), plane(0, 0, 1, 0)).map(signedArea)).toEqual([12]);
    for (const x of [1.5, 2]) {
      expect(totalLength(section(sheet(4, 3).append(sheet(4, 3).reverse()), plane(1, 0, 0, x)))).toBe(6);
    }
  });

  it("takes a tolerance, and refuses bad arguments", () => {
    expect(totalLength(section(cube(), plane(0, 0, 1, 1.001), { tolerance: 0.01 }))).toBe(4);
    expect(() => section(cube(), { normal: [0, 0, 1], offset: 0 })).toThrow(InvalidValueError);
    expect(() => section(undefined, plane(0, 0, 1, 0))).toThrow(InvalidValueError);
    expect(() => section(cube(), plane(0, 0, 1, 0), { tolerance: Number.NaN })).toThrow(InvalidValueError);
  });
});

it("takes plain objects for poses and planes", () => {
  const wall = new Mesh([0, 0, 0, 4, 0, 0, 0, 0, 2], [0, 1, 2]);
  const raised = wall.transform({ translation: { x: 0, y: 0, z: 10 }, rotation: { x: 0, y: 0, z: 0, w: 2 } });
  expect(section(raised, { normal: { x: 0, y: 0, z: 2 }, offset: 22 })[0].length()).toBe(2);
});

it("is not swayed by a far vertex that no face uses", () => {
  const wall = new Mesh([3.4e38, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 2], [1, 2, 3]);
  expect(section(wall, new Plane3(Vector3.unitZ(), 1)).map((curve) => curve.length())).toEqual([2]);
});
