import { Point2, Point3, Vector2, Vector3 } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";

describe.each([
  ["Point2", Point2, Vector2, 2],
  ["Point3", Point3, Vector3, 3],
])("%s", (_, Point, Vector, dimension) => {
  const point = (...values) => Point.fromArray(values);
  const vector = (...values) => Vector.fromArray(values);

  test("a point and a vector make a point, and two points a vector", () => {
    const p = point(1, 2, 3);
    expect(p.add(vector(3, 4, 5))).toStrictEqual(point(4, 6, 8));
    expect(p.addScaled(vector(3, 4, 5), -1)).toStrictEqual(point(-2, -2, -2));
    expect(p.sub(point(0, 5, 1))).toStrictEqual(vector(1, -3, 2));
    expect(p.sub(Point.origin())).toStrictEqual(p.toVector());
    expect(p.scale(-1)).toStrictEqual(p.negate());
    expect(p.lerp(point(5, 6, 7), 0.25)).toStrictEqual(point(2, 3, 4));
    expect(p.distanceTo(point(4, 6, 3))).toBe(5);
    expect([p.isFinite(), point(0, Number.NaN, 0).isFinite()]).toEqual([true, false]);
  });

  test("homogeneous coordinates may have any scale but zero", () => {
    const p = point(1, 2, 3);
    expect(Point.fromHomogeneous(p.toHomogeneous().scale(-4))).toStrictEqual(p);
    expect(() => Point.fromHomogeneous(p.toHomogeneous().scale(0))).toThrow(InvalidValueError);
  });

  test("is read from the middle of a flat array", () => {
    expect(Point.fromArray(Float32Array.of(9, 1, 2, 3), 1).toArray()).toEqual([1, 2, 3].slice(0, dimension));
    expect(() => Point.fromArray([1, 2, 3], 2)).toThrow(ShapeError);
  });
});

test("a point less a vector is a point, which divides and spreads", () => {
  expect(new Point3(4, 6, 9).subVector({ x: 1, y: 0, z: 0 }).div(3)).toStrictEqual(new Point3(1, 2, 3));
  expect([...new Point2(4, 49).subVector({ x: 4, y: 0 }).div(49)]).toEqual([0, 1]);
});
