import { Curve2, convexHull2, Point2 } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { expectNear } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(14);
const ANGLES = repeat(40, (i) => (2 * Math.PI * i) / 40);
const outwards = ANGLES.map((angle) => new Point2(Math.cos(angle), Math.sin(angle)));
const star = outwards.map((p, i) => p.scale(i % 4 ? 1 : 1.5));

test("the normal points out of a counter-clockwise loop", () => {
  const square = new Curve2([0, 0, 2, 0, 2, 2, 0, 2], { closed: true });
  expectNear([square.atLength(1).normal, square.atLength(3).surfacePoint], [0, -1, 2, 1, 1, 0]);
  expect([square.signedArea(), square.reverse().signedArea()]).toEqual([4, -4]);
  expect(square.transform({ translation: { x: 1e12, y: 1e12 }, rotation: 0 }).signedArea()).toBe(4);
  expect(Array.from(square.convexHull())).toEqual([0, 1, 2, 3]);
});

test.each([true, false])("the hull or the normals settle the winding (closed: %s)", (closed) => {
  for (const order of [(list) => list, (list) => [...list].reverse()]) {
    const area = (options) => Math.sign(new Curve2(order(star), { closed, ...options }).signedArea());
    expect([area({ winding: "counterclockwise" }), area({ winding: "clockwise" })]).toEqual([1, -1]);
    const mostlyOutwards = order(outwards).map((normal, i) => (i % 5 ? normal : normal.negate()));
    expect([area({ normals: mostlyOutwards }), area({ normals: mostlyOutwards.map((n) => n.negate()) })]).toEqual([
      1, -1,
    ]);
  }
});

test("refuses unclear winding", () => {
  expect(() => new Curve2(star, { winding: "ccw" })).toThrow(InvalidValueError);
  expect(() => new Curve2(star, { winding: "clockwise", normals: outwards })).toThrow(InvalidValueError);
  expect(() => new Curve2(star, { normals: outwards.slice(1) })).toThrow(ShapeError);
});

test("lifts into the plane z = 0", () => {
  const lifted = new Curve2([1, 2, 3, 4, 0, 9], { closed: true }).toCurve3();
  expect([Array.from(lifted.points), lifted.isClosed]).toEqual([[1, 2, 0, 3, 4, 0, 0, 9, 0, 1, 2, 0], true]);
});

test("a hull turns left at each corner and has every point on its left, among repeats and collinear runs", () => {
  repeat(200, () => {
    const points = repeat(30, () => new Point2(sample.random.integer(6), sample.random.integer(6)));
    const hull = Array.from(convexHull2(points), (index) => points[index]);
    hull.forEach((a, i) => {
      const edge = hull[(i + 1) % hull.length].sub(a);
      expect(edge.perp(hull[(i + 2) % hull.length].sub(a))).toBeGreaterThan(0);
      expect(points.every((p) => edge.perp(p.sub(a)) >= 0)).toBe(true);
    });
  });
});

test("a hull is exact for degenerate and nearly collinear points", () => {
  const hull = (points) => Array.from(convexHull2(points));
  expect([hull([]), hull([1, 1, 1, 1]), hull([1, 1, 2, 2, 0, 0])]).toEqual([[], [0], [2, 1]]);
  expect(hull([0.5, 0.5 + 2 ** -53, 12, 12, 24, 24])).toEqual([0, 1, 2]);
  expect(hull([0.5 + 2 ** -53, 0.5, 12, 12, 24, 24])).toEqual([0, 2, 1]);
});
