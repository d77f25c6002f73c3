import { Aabb2, Aabb3, Plane3, Point2, Point3, Ray2, Ray3, Vector2, Vector3 } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(10);

describe.each([
  [2, Aabb2, Ray2, Point2, Vector2, sample.point2, sample.pose2],
  [3, Aabb3, Ray3, Point3, Vector3, sample.point3, sample.pose3],
])("in %d dimensions", (dimension, Aabb, Ray, Point, Vector, point, pose) => {
  const at = (...values) => Point.fromArray(values);
  const along = (...values) => Vector.fromArray(values);
  const box = new Aabb(at(0, 0, 0), at(2, 4, 6));
  const measure = (b) => (dimension === 2 ? b.area() : b.volume());

  test("a box has a center, sides and corners, and is built from any of them", () => {
    expect(box.center()).toEqual(at(1, 2, 3));
    expect(box.extent()).toEqual(along(2, 4, 6));
    expect(measure(box)).toBe(dimension === 2 ? 8 : 48);
    expect(box.corners()).toHaveLength(2 ** dimension);
    expect(box.corners()[2]).toEqual(at(0, 4, 0));
    expect(Aabb.fromPoints(box.corners())).toEqual(box);
    expect(Aabb.fromPoints(box.corners().flatMap((corner) => corner.toArray()))).toEqual(box);
    expect(Aabb.fromCenter(box.center(), box.extent())).toEqual(box);
    expect(Aabb.fromCenter(at(1, 1, 1), 2)).toEqual(new Aabb(at(0, 0, 0), at(2, 2, 2)));
  });

  test("a box grows, and shrinks no further than its middle", () => {
    expect(box.expand(1)).toEqual(new Aabb(at(-1, -1, -1), at(3, 5, 7)));
    expect(box.shrink(1.5)).toEqual(new Aabb(at(1, 1.5, 1.5), at(1, 2.5, 4.5)));
  });

  test("set operations agree with membership", () => {
    repeat(500, () => {
      const [a, b] = repeat(2, () => Aabb.fromPoints(repeat(3, point)));
      const p = point().scale(0.5);
      expect(a.intersection(b)?.containsPoint(p) ?? false).toBe(a.containsPoint(p) && b.containsPoint(p));
      expect(a.union(b)).toEqual(Aabb.fromPoints([...a.corners(), ...b.corners()]));
      expect(a.contains(b)).toBe(b.corners().every((corner) => a.containsPoint(corner)));
      const nearest = a.projectPoint(p);
      expect(a.containsPoint(nearest)).toBe(true);
      expect(a.corners().every((corner) => corner.sub(nearest).dot(p.sub(nearest)) <= 0)).toBe(true);
    });
    expect(box.intersects(new Aabb(box.max, at(9, 9, 9)))).toBe(true);
  });

  test("a box may be unbounded, but not empty", () => {
    const everything = Aabb.fromCenter(Point.origin(), Infinity);
    expect([everything.contains(box), measure(everything.expand(1))]).toEqual([true, Infinity]);
    expect(new Ray(point(), along(1, 0, 1)).intersectAabb(everything)).toEqual({ near: 0, far: Infinity });
    expect(() => everything.center()).toThrow(InvalidValueError);
    expect(() => new Aabb(box.max, box.min)).toThrow(InvalidValueError);
    expect(() => Aabb.fromPoints([])).toThrow(ShapeError);
    expect(() => Aabb.fromPoints([at(0, 0, 0), at(1, Number.NaN, 0)])).toThrow(/point 1/);
  });

  test("a ray's parameter is a distance", () => {
    const ray = new Ray(at(1, 1, 1), along(0, -5, 0));
    expect(ray.pointAt(3)).toEqual(at(1, -2, 1));
    expect(ray.projectPoint(at(7, -4, 2))).toEqual(at(1, -4, 1));
    expect(ray.projectPoint(at(7, 4, 2))).toEqual(ray.origin);
    expect(ray.reciprocalDirection()).toEqual(along(Number.MAX_VALUE, -1, Number.MAX_VALUE));
    expect(() => new Ray(ray.origin, Vector.zero())).toThrow(InvalidValueError);
  });

  test("a ray moves with a pose, and back", () => {
    const [ray, motion] = [new Ray(point(), point().toVector()), pose()];
    expectNear(ray.transform(motion).pointAt(2), motion.transformPoint(ray.pointAt(2)));
    expectNear(ray.transform(motion).inverseTransform(motion), ray);
  });

  test("the slab test handles rays inside, behind, along a side and cut short", () => {
    const hit = (origin, options) => new Ray(origin, Vector.unitX()).intersectAabb(box, options);
    expect(hit(at(-1, 1, 1))).toEqual({ near: 1, far: 3 });
    expect(hit(at(0.5, 1, 1))).toEqual({ near: 0, far: 1.5 });
    expect(hit(at(-1, 4, 0))).toEqual({ near: 1, far: 3 });
    expect(hit(at(2, 1, 1))).toEqual({ near: 0, far: 0 });
    expect(hit(at(-1, 1, 1), { maxDistance: 2 })).toEqual({ near: 1, far: 2 });
    expect(hit(at(-1, 1, 1), { maxDistance: 0.5 })).toBeUndefined();
    expect(hit(at(3, 1, 1))).toBeUndefined();
    expect(hit(at(-1, 4.000001, 1))).toBeUndefined();
  });

  test("a ray aimed at a corner hits, even if the box is a single point", () => {
    repeat(2000, () => {
      const [origin, corner] = [point().scale(10), point()];
      const span = new Ray(origin, corner.sub(origin)).intersectAabb(new Aabb(corner, corner));
      expectNear(span?.near ?? Number.NaN, origin.distanceTo(corner));
    });
  });
});

test("a ray meets a plane from either side, unless it is parallel or leaving", () => {
  const floor = new Plane3(Vector3.unitZ(), 1);
  const hit = (z, dx, dz) => new Ray3(new Point3(0, 0, z), new Vector3(dx, 0, dz)).intersectPlane(floor);
  expect([hit(5, 3, -4), hit(-1, 0, 1), hit(1, 1, 0)]).toEqual([5, 2, 0]);
  expect([hit(5, 1, 0), hit(-5, 1, 0), hit(5, 0, 1)]).toEqual([undefined, undefined, undefined]);
});
