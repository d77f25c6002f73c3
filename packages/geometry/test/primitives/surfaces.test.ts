import { Aabb2, Arc2, Circle2, Plane3, Point2, Point3, Sphere3, SurfacePoint2, SurfacePoint3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(11);

describe("Plane3", () => {
  test("is the set where normal · p = offset, for a normal of any length", () => {
    const plane = new Plane3({ x: 0, y: 3, z: 4 }, 10);
    expectNear(plane, [0, 0.6, 0.8, 2]);
    expectNear(plane.signedDistanceTo({ x: 9, y: 3, z: 4 }), 3);
    expectNear(plane.reverse().signedDistanceTo({ x: 9, y: 3, z: 4 }), -3);
    expectNear(plane.projectPoint({ x: 9, y: 3, z: 4 }), [9, 1.2, 1.6]);
  });

  test("keeps distances when moved with its points", () => {
    repeat(100, () => {
      const [plane, pose, p] = [
        Plane3.fromPointAndNormal(sample.point3(), sample.vector3()),
        sample.pose3(),
        sample.point3(),
      ];
      expectNear(plane.transform(pose).signedDistanceTo(pose.transformPoint(p)), plane.signedDistanceTo(p));
    });
  });

  test("refuses collinear and repeated points", () => {
    const at = (t) => new Point3(t, 2 * t, 3 * t);
    expect(() => Plane3.fromPoints(at(1), at(2), at(-7))).toThrow(/collinear/);
    expect(() => Plane3.fromPoints(at(1), at(1), sample.point3())).toThrow(/collinear/);
  });

  test("refuses points that are collinear but for the rounding of their coordinates", () => {
    repeat(200, () => {
      const [start, direction] = [sample.point3().scale(1000), sample.vector3()];
      expect(() => Plane3.fromPoints(...[0, 0.1, 0.7].map((t) => start.addScaled(direction, t)))).toThrow(/collinear/);
      const [first, step] = [sample.point2().scale(1000), sample.vector2()];
      expect(() => Circle2.fromPoints(...[0, 0.1, 0.7].map((t) => first.addScaled(step, t)))).toThrow(/collinear/);
    });
  });
});

describe("Circle2 and Sphere3", () => {
  test("measure themselves and points", () => {
    const circle = new Circle2({ x: 1, y: 2 }, 10);
    expectNear([circle.length(), circle.area(), circle.bounds()], [20 * Math.PI, 100 * Math.PI, -9, -8, 11, 12]);
    expectNear([circle.signedDistanceTo({ x: 4, y: 6 }), circle.projectPoint({ x: 4, y: 6 })], [-5, 7, 10]);
    expectNear(circle.projectPoint(circle.center), [11, 2]);
    const sphere = new Sphere3({ x: 1, y: 2, z: 3 }, 3);
    expectNear([sphere.area(), sphere.volume(), sphere.bounds()], [36 * Math.PI, 36 * Math.PI, -2, -1, 0, 4, 5, 6]);
    expectNear(
      [sphere.signedDistanceTo({ x: 3, y: 6, z: 7 }), sphere.projectPoint({ x: 3, y: 6, z: 7 })],
      [3, 2, 4, 5],
    );
    const [flat, pose] = [sample.pose2(), sample.pose3()];
    expectNear(circle.transform(flat), [flat.transformPoint(circle.center), 10]);
    expectNear(sphere.transform(pose), [pose.transformPoint(sphere.center), 3]);
    expect(() => new Circle2(circle.center, -1)).toThrow(InvalidValueError);
    expect(() => new Sphere3(sphere.center, -1)).toThrow(InvalidValueError);
  });

  test.each([1, 1e-200, 1e200])("three points give their circle at scale %d", (scale) => {
    const circle = new Circle2(sample.point2().scale(scale), 2 * scale);
    expectNear(Circle2.fromPoints(...[0.3, 5, 2].map((angle) => circle.pointAtAngle(angle))), circle, 1e-12 * scale);
  });
});

describe("Arc2", () => {
  const arcs = repeat(100, () => new Arc2(sample.point2(), 2, 3 * sample.angle(), 1.9 * sample.angle()));
  const trace = (arc) => repeat(2001, (i) => arc.pointAtFraction(i / 2000));

  test("runs from its start through its sweep", () => {
    const arc = new Arc2({ x: 1, y: 0 }, 2, Math.PI, -Math.PI / 2);
    expectNear([arc.startPoint(), arc.endPoint(), arc.length(), arc.bounds()], [-1, 0, 1, 2, Math.PI, -1, 0, 1, 2]);
    expect([2, 2 - 4 * Math.PI, 1, -2].map((angle) => arc.containsAngle(angle))).toEqual([true, true, false, false]);
    expect(() => new Arc2(Point2.origin(), 1, 0, 90)).toThrow(/radians/);
    expectNear(new Arc2(Point2.origin(), 1, 0.3, -2 * Math.PI).bounds(), [-1, -1, 1, 1]);
  });

  test("contains the angles of both its ends", () => {
    for (const arc of arcs) {
      const ends = [arc.startAngle, arc.startAngle + arc.sweep];
      expect(ends.every((angle) => arc.containsAngle(angle) && arc.reverse().containsAngle(angle))).toBe(true);
    }
  });

  test("has the box and the nearest points of a dense trace", () => {
    for (const arc of arcs) {
      const [points, p] = [trace(arc), sample.point2()];
      expectNear(arc.bounds(), Aabb2.fromPoints(points), 1e-5);
      const gap = Math.min(...points.map((point) => point.distanceTo(p))) - arc.projectPoint(p).distanceTo(p);
      expect(gap > -1e-12 && gap < 3e-3).toBe(true);
    }
  });

  test("is reversed, moved, and rebuilt from three of its points", () => {
    for (const arc of arcs) {
      const pose = sample.pose2();
      expectNear(arc.reverse().pointAtFraction(0.2), arc.pointAtFraction(0.8));
      expectNear(arc.transform(pose).pointAtFraction(0.2), pose.transformPoint(arc.pointAtFraction(0.2)));
      if (Math.abs(arc.sweep) < 0.3) continue;
      const rebuilt = Arc2.fromPoints(arc.startPoint(), arc.pointAtFraction(0.4), arc.endPoint());
      expectNear([rebuilt.sweep, rebuilt.pointAtFraction(0.7)], [arc.sweep, arc.pointAtFraction(0.7)]);
    }
  });
});

describe("surface points", () => {
  test.each([
    ["SurfacePoint2", new SurfacePoint2({ x: 1, y: 1 }, { x: 0, y: 2 }), new Point2(6, -2), sample.pose2()],
    [
      "SurfacePoint3",
      new SurfacePoint3({ x: 1, y: 1, z: 1 }, { x: 0, y: 2, z: 0 }),
      new Point3(4, -2, 5),
      sample.pose3(),
    ],
  ])("%s splits an offset into along and across its normal", (_, surface, p, pose) => {
    expect([surface.scalarProjection(p), surface.reverse().scalarProjection(p), surface.planarDistance(p)]).toEqual([
      -3, 3, 5,
    ]);
    expect(surface.projectPoint(p)).toEqual(surface.pointAt(-3));
    expect(surface.pointAt(-3).y).toBe(-2);
    expectNear(surface.scale(-2).scalarProjection(p.scale(-2)), -6);
    expectNear(surface.transform(pose).scalarProjection(pose.transformPoint(p)), -3);
  });

  test("turn and step sideways in the plane, and give a tangent plane in space", () => {
    const surface = new SurfacePoint2({ x: 1, y: 1 }, { x: 0, y: 1 });
    expectNear(surface.rotateNormal(Math.PI / 2), [1, 1, -1, 0]);
    expectNear(surface.shiftOrthogonal(2), [3, 1, 0, 1]);
    expectNear(new SurfacePoint3({ x: 1, y: 2, z: 3 }, { x: 0, y: 0, z: -4 }).toPlane(), [0, 0, -1, -3]);
  });
});
