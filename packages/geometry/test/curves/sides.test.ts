import { Circle2, Curve2, Point2, Ray2, Vector2 } from "@orthant/geometry";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";

const random = new Random(1);
const square = new Curve2([0, 0, 2, 0, 2, 2, 0, 2], { closed: true });
const placesOf = (stations) => stations.map(({ point }) => point.toArray().map((x) => +x.toFixed(12) + 0));
const star = (count, x = 0) =>
  new Curve2(
    Array.from({ length: count }, (_, i) =>
      new Circle2({ x, y: 0 }, random.uniform(0.2, 3)).pointAtAngle((2 * Math.PI * i) / count),
    ),
    { closed: true },
  );
const segmentsOf = ({ points, pointCount }) =>
  Array.from({ length: pointCount - 1 }, (_, i) => [
    Point2.fromArray(points, 2 * i),
    Point2.fromArray(points, 2 * i + 2),
  ]);
const crosses = ([a, b], [c, d]) =>
  b.sub(a).perp(c.sub(a)) * b.sub(a).perp(d.sub(a)) < 0 && d.sub(c).perp(a.sub(c)) * d.sub(c).perp(b.sub(c)) < 0;

describe("sides", () => {
  it("is right beyond a sharp corner, wherever the curve starts", () => {
    for (const points of [
      [0, 0, 10, 0, 0, 1],
      [10, 0, 0, 1, 0, 0],
    ]) {
      const wedge = new Curve2(points, { closed: true });
      expect(wedge.signedDistance({ x: 11, y: -0.5 })).toBeCloseTo(1.118033989, 9);
      expect(wedge.signedDistance({ x: 11, y: 0.05 })).toBeGreaterThan(1);
      expect(wedge.reverse().signedDistance({ x: 11, y: -0.5 })).toBeCloseTo(-1.118033989, 9);
    }
  });

  it("agrees with counting crossings on a spiky star", () => {
    const curve = star(60);
    for (let i = 0; i < 500; i++) {
      const point = new Point2(random.uniform(-3, 3), random.uniform(-3, 3));
      const isInside = segmentsOf(curve).filter((edge) => crosses(edge, [point, new Point2(9, 8)])).length % 2 === 1;
      expect([curve.containsPoint(point), curve.signedDistance(point) < 0]).toEqual([isInside, isInside]);
    }
  });

  it("counts the boundary in, and takes an open curve's sides from its ends", () => {
    expect([-1, 0, 1, 2, 3].map((x) => +square.reverse().containsPoint({ x, y: 2 })).join("")).toBe("01110");
    expect(square.signedDistance({ x: 2, y: 2 })).toBe(0);
    const stroke = new Curve2([0, 0, 1, 0]);
    expect([4, -4].map((y) => stroke.signedDistance({ x: 4, y }))).toEqual([-5, 5]);
    expect(() => stroke.containsPoint({ x: 0, y: 0 })).toThrow(InvalidValueError);
  });
});

describe("intersections", () => {
  const line = (x, y, dx, dy) => placesOf(square.intersectLine(new Ray2({ x, y }, new Vector2(dx, dy))));
  const circle = (x, y, radius) => placesOf(square.intersectCircle({ center: { x, y }, radius }));
  const curve = (...points) => placesOf(square.intersectCurve(new Curve2(points)).map(([own]) => own));

  it("gives corners, touches and shared stretches once", () => {
    expect(line(1, 1, -1, -1).join(" ")).toBe("2,2 0,0");
    expect(line(1, -1, -1, 1).join(" ")).toBe("0,0");
    expect(line(9, 2, 1, 0).join(" ")).toBe("0,2 2,2");
    expect(circle(1, 1, 1).join(" ")).toBe("1,0 2,1 1,2 0,1");
    expect(circle(1, 1, Math.SQRT2).join(" ")).toBe("0,0 2,0 2,2 0,2");
    expect(circle(1, 1, 0.5)).toEqual([]);
    expect(curve(-1, -1, 1, 1, 2, 1, 3, 1).join(" ")).toBe("0,0 2,1");
    expect(curve(1, 0, 5, 0).join(" ")).toBe("1,0 2,0");
    expect(square.intersectCurve(square)).toHaveLength(4);
  });

  it("finds what brute force finds", () => {
    const [a, b] = [star(80), star(50, 1)];
    const countAcross = (others) =>
      segmentsOf(a).flatMap((edge) => others.filter((other) => crosses(edge, other))).length;
    const pairs = a.intersectCurve(b);
    expect(pairs).toHaveLength(countAcross(segmentsOf(b)));
    expect(Math.max(...pairs.map(([own, theirs]) => own.point.distanceTo(theirs.point)))).toBeLessThan(1e-13);
    expect(a.intersectLine({ origin: { x: 0, y: 1 }, direction: { x: 9, y: 1 } })).toHaveLength(
      countAcross([[new Point2(-9, 0), new Point2(9, 2)]]),
    );
    const round = new Circle2({ x: 0.5, y: 0.3 }, 1.2);
    const polygon = new Curve2(Array.from({ length: 2001 }, (_, i) => round.pointAtAngle((Math.PI * i) / 1000)));
    const stations = a.intersectCircle(round);
    expect(stations).toHaveLength(a.intersectCurve(polygon).length);
    expect(Math.max(...stations.map(({ point }) => Math.abs(round.signedDistanceTo(point))))).toBeLessThan(1e-13);
  });
});
