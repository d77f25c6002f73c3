import { Curve2, Curve3, Point2, Point3, Vector2, Vector3 } from "@orthant/geometry";
import { InvalidValueError, LimitError, ShapeError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(13);

function distanceToSegment(p, a, b) {
  const along = b.sub(a);
  return a.addScaled(along, Math.max(0, Math.min(1, p.sub(a).dot(along) / along.normSquared()))).distanceTo(p);
}

describe.each([
  ["Curve2", Curve2, Point2, Vector2, 2, sample.pose2],
  ["Curve3", Curve3, Point3, Vector3, 3, sample.pose3],
])("%s", (_, Curve, Point, Vector, dimension, pose) => {
  /** Points of the xy plane in 2D, and of the xz plane in 3D. */
  const lift = (pairs) => pairs.flatMap((value, i) => (dimension === 3 && i % 2 ? [0, value] : [value]));
  const curveOf = (pairs, options?) => new Curve(lift(pairs), options);
  const vertices = (curve) => repeat(curve.pointCount, (i) => Point.fromArray(curve.points, i * dimension));
  const point = () => Point.fromArray(sample.flat(3));
  const walk = (count, closed) => {
    let here = Point.origin();
    const step = () => {
      here = here.addScaled(point().toVector(), 0.2);
      return here;
    };
    return new Curve(repeat(count, step), { closed });
  };
  const scan = (points, p) => Math.min(...points.slice(1).map((end, i) => distanceToSegment(p, points[i], end)));
  const elbow = curveOf([0, 0, 3, 0, 3, 4]);
  const square = curveOf([0, 0, 1, 0, 1, 1, 0, 1], { closed: true });

  describe("construction", () => {
    test("copies, merges repeated points, and keeps the very last", () => {
      const given = Float64Array.from(lift([0, 0, 0, 0, 1, 0, 1, 0.01, 2, 0, 2.01, 0]));
      const curve = new Curve(given, { tolerance: 0.1 });
      given.fill(9);
      expectNear(curve.points, lift([0, 0, 1, 0, 2.01, 0]), 0);
    });

    test("is closed if its ends meet, unless told otherwise", () => {
      const loop = [0, 0, 1, 0, 0, 1, 1e-14, 0];
      expect([curveOf(loop), curveOf(loop, { closed: false }), elbow, square].map((c) => c.isClosed)).toEqual([
        true,
        false,
        false,
        true,
      ]);
      expectNear(curveOf(loop).points, lift([0, 0, 1, 0, 0, 1, 0, 0]), 0);
      expect([square.pointCount, square.length()]).toEqual([5, 4]);
    });

    test.each([1e-200, 1e200])("works at scale %d", (scale) => {
      const curve = new Curve(elbow.points.map((value) => value * scale));
      const query = Point.fromArray(lift([5 * scale, scale]));
      expectNear([curve.length(), curve.atClosest(query).lengthAlong], [7 * scale, 4 * scale], 1e-14 * scale);
      expect([1, 3].map((tolerance) => curve.simplify(tolerance * scale).pointCount)).toEqual([3, 2]);
    });

    test("refuses what is no curve", () => {
      expect(() => curveOf([1, 1])).toThrow(ShapeError);
      expect(() => curveOf([1, 1, 1, 1])).toThrow(/single point/);
      expect(() => curveOf([0, 0, 1, Number.NaN])).toThrow(/point 1/);
      expect(() => curveOf([0, 0, 1, 1], { tolerance: -1 })).toThrow(InvalidValueError);
    });
  });

  describe("stations", () => {
    const summary = ({ point, direction, index, lengthAlong }) => [point, direction, index, lengthAlong];

    test("by length, fraction and end", () => {
      expectNear(summary(elbow.atStart()), [lift([0, 0, 1, 0]), 0, 0]);
      expectNear(summary(elbow.atLength(3)), [lift([3, 0, 0, 1]), 1, 3]);
      expectNear(summary(elbow.atFraction(0.5)), [lift([3, 0.5, 0, 1]), 1, 3.5]);
      expectNear(summary(elbow.atEnd()), [lift([3, 4, 0, 1]), 1, 7], 0);
      expectNear(elbow.atLength(5).directionPoint, lift([3, 2, 0, 1]));
      expect(elbow.atLength(7 + 1e-15).lengthAlong).toBe(7);
      for (const length of [-0.001, 7.001, Number.NaN]) expect(() => elbow.atLength(length)).toThrow(InvalidValueError);
      expect(() => elbow.atFraction(1.1)).toThrow(InvalidValueError);
    });

    test.each([2, 3, 4, 17, 500])("the closest of %d points is the one that a scan finds", (count) => {
      for (const curve of [walk(count, false), walk(count, true)]) {
        const points = vertices(curve);
        for (const p of repeat(100, () => point().scale(2)).concat(points.slice(0, 20))) {
          const station = curve.atClosest(p);
          expectNear(station.point.distanceTo(p), scan(points, p));
          expectNear(curve.atLength(station.lengthAlong).point, station.point);
        }
      }
    });

    test("a closest point reads few of 30,000 vertices", () => {
      const wave = curveOf(repeat(30_000, (i) => [i / 3e3, Math.sin(i / 3e3)]).flat());
      let reads = 0;
      const counted = new Proxy(wave.points, {
        get(target, key) {
          reads++;
          return target[key];
        },
      });
      const watched = Object.assign(Object.create(Curve.prototype), wave, { points: counted });
      watched.atClosest(point());
      reads = 0;
      repeat(100, () => watched.atClosest(point().scale(5)));
      expect(reads / 100).toBeGreaterThan(17);
      expect(reads / 100).toBeLessThan(1000);
    });

    test("extreme points and bounds", () => {
      expect(elbow.extremePoint(Vector.unitX()).index).toBe(1);
      expectNear(elbow.extremePoint(Vector.fromArray(lift([-1, 1]))).point, lift([3, 4]));
      const from = { point: Point.fromArray(lift([9, 1])), normal: Vector.fromArray(lift([0, 2])) };
      expect(elbow.extremeDistance(from)).toBe(3);
      expectNear(elbow.bounds(), lift([0, 0, 3, 4]));
    });
  });

  describe("resample", () => {
    test("by count, spacing and maximum spacing", () => {
      expectNear(elbow.resample({ count: 3 }).points, lift([0, 0, 3, 0.5, 3, 4]));
      expectNear(elbow.resample({ spacing: 3 }).points, lift([0, 0, 3, 0, 3, 3, 3, 4]));
      expect(elbow.resample({ maxSpacing: 3 }).approxEquals(elbow.resample({ count: 4 }))).toBe(true);
      expect(elbow.resample({ spacing: 100 }).pointCount).toBe(2);
      expect(square.resample({ count: 5 }).equals(square)).toBe(true);
    });

    test("leaves no sliver where the spacing divides the length but for rounding", () => {
      const line = curveOf([0, 0, 0.1 + 0.2, 0]);
      expect([line.resample({ spacing: 0.1 }).pointCount, line.resample({ maxSpacing: 0.1 }).pointCount]).toEqual([
        4, 4,
      ]);
    });

    test("refuses an unclear or endless request", () => {
      for (const request of [{}, { count: 1 }, { count: 2.5 }, { spacing: 0 }, { count: 3, spacing: 1 }, 5]) {
        expect(() => elbow.resample(request)).toThrow(InvalidValueError);
      }
      expect(() => elbow.resample({ spacing: 1e-12 })).toThrow(LimitError);
    });
  });

  describe("simplify", () => {
    test.each([false, true])("leaves every vertex within the tolerance (closed: %s)", (closed) => {
      const curve = walk(300, closed);
      for (const tolerance of [0.05, 0.5, 1e3]) {
        const simple = curve.simplify(tolerance);
        const kept = vertices(simple);
        expect(Math.max(...vertices(curve).map((p) => scan(kept, p)))).toBeLessThanOrEqual(tolerance);
        expect([simple.isClosed, kept[0], kept.at(-1)]).toEqual([closed, curve.atStart().point, curve.atEnd().point]);
        expect(simple.pointCount).toBeLessThan(curve.pointCount);
      }
    });

    test("keeps corners and turning points, and nothing else", () => {
      expect(square.resample({ spacing: 0.125 }).simplify(1e-9).equals(square)).toBe(true);
      const arch = curveOf([0, 0, 0, 1, 2, 1, 2, 0]);
      expect(arch.resample({ spacing: 0.125 }).simplify(1e-9).equals(arch)).toBe(true);
      expect(curveOf([0, 0, 5, 0, 2, 0]).simplify(0.1).pointCount).toBe(3);
    });

    test("keeps exactly the corners of a raster path, on which plain splitting is quadratic", () => {
      const corners = curveOf(repeat(20_000, (i) => [i >> 1, (i + 1) & 2]).flat());
      expect(corners.resample({ spacing: 0.5 }).simplify(0.01).equals(corners)).toBe(true);
    });
  });

  describe("cuts", () => {
    test("trim and between", () => {
      expectNear(elbow.trim({ start: 1, end: 2 }).points, lift([1, 0, 3, 0, 3, 2]));
      expectNear(elbow.trim({ end: 4 }).points, lift([0, 0, 3, 0]));
      expectNear(elbow.between(4, 5).points, lift([3, 1, 3, 2]));
      expect(square.between(0, 4).isClosed).toBe(false);
      expect(() => elbow.between(5, 4)).toThrow(/open curve/);
      expect(() => elbow.trim({ start: 4, end: 3 })).toThrow(InvalidValueError);
      expect(() => square.between(1, 1)).toThrow(/different places/);
    });

    test("wrap past the start of a closed curve", () => {
      expectNear(square.between(3.5, 0.5).points, lift([0, 0.5, 0, 0, 0.5, 0]));
      expectNear(square.between(3, 0).points, lift([0, 1, 0, 0]));
      expectNear(square.between(4, 1).points, lift([0, 0, 1, 0]));
      const loop = walk(30, true);
      repeat(200, () => {
        const [a, b] = repeat(2, () => sample.random.uniform(0, loop.length()));
        const piece = loop.between(a, b);
        expectNear(piece.length() + loop.between(b, a).length(), loop.length());
        expectNear(piece.atFraction(0.5).point, loop.atLength((a + piece.length() / 2) % loop.length()).point);
      });
    });

    test("a control length chooses the side", () => {
      for (const [a, b] of [
        [0.5, 1.5],
        [1.5, 0.5],
      ]) {
        expect(square.betweenThrough(a, b, 1).equals(square.between(0.5, 1.5))).toBe(true);
        expect(square.betweenThrough(a, b, 0.1).equals(square.between(1.5, 0.5))).toBe(true);
      }
      expect(() => elbow.betweenThrough(1, 2, 5)).toThrow(/open curve/);
    });
  });

  test("reverse and transform keep lengths and closure", () => {
    for (const curve of [walk(20, false), walk(20, true)]) {
      const motion = pose();
      const [reversed, moved] = [curve.reverse(), curve.transform(motion)];
      expectNear(reversed.atFraction(0.3).point, curve.atFraction(0.7).point);
      expectNear(moved.atFraction(0.3).point, motion.transformPoint(curve.atFraction(0.3).point));
      expect([reversed.isClosed, moved.isClosed, reversed.equals(curve)]).toEqual([
        curve.isClosed,
        curve.isClosed,
        false,
      ]);
    }
  });
});
