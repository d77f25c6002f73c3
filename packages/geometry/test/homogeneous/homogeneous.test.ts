import { Homogeneous2, Homogeneous3, Matrix3, Point2, Point3 } from "@orthant/geometry";
import { InvalidValueError, SingularMatrixError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { repeat, sampler } from "../support/samples.js";

const sample = sampler(8);
const LENS = { fovY: Math.PI / 2, aspect: 2, near: 1, far: 9 };

describe.each([
  ["Homogeneous2", Homogeneous2, Point2, 2, sample.pose2, sample.point2, sample.vector2],
  ["Homogeneous3", Homogeneous3, Point3, 3, sample.pose3, sample.point3, sample.vector3],
])("%s", (_, Homogeneous, Point, dimension, pose, point, vector) => {
  /** Mild enough that no sampled point lands near infinity. */
  const projective = () => {
    const rows = pose().toHomogeneous().toRows();
    rows[dimension] = [...vector().scale(0.01).toArray(), 2];
    return new Homogeneous(rows);
  };

  test("append acts after, and prepend before, also under perspective", () => {
    repeat(200, () => {
      const [h, p, v, { rotation }] = [projective(), point(), vector(), pose()];
      const steps = [
        ["Translation", v, (q) => q.add(v)],
        ["Scaling", v, (q) => Point.from(q.toVector().mul(v))],
        ["Scaling", 1.5, (q) => q.scale(1.5)],
        ["Rotation", rotation, (q) => rotation.transformPoint(q)],
      ];
      for (const [name, argument, apply] of steps) {
        expectNear(h[`append${name}`](argument).transformPoint(p), apply(h.transformPoint(p)));
        expectNear(h[`prepend${name}`](argument).transformPoint(p), h.transformPoint(apply(p)));
      }
    });
  });

  test("scales and turns about a center", () => {
    const [center, v, factors, { rotation }] = [point(), vector(), vector(), pose()];
    expectNear(Homogeneous.fromScaling(factors, center).transformPoint(center.add(v)), center.add(v.mul(factors)));
    const turned = Homogeneous.fromRotation(rotation, center).transformPoint(center.add(v));
    expectNear(turned, center.add(rotation.transformVector(v)));
  });

  test("divides points by w, singly and in batches, and leaves vectors to the linear part", () => {
    const [h, points, v] = [projective(), repeat(5, point), vector()];
    const flat = Float64Array.from(points.flatMap((p) => p.toArray()));
    const expected = points.map((p) => Point.fromHomogeneous(h.matrix.matmul(p.toHomogeneous())));
    expect(h.isAffine()).toBe(false);
    expectNear(h.transformPoints(flat, flat), expected);
    expectNear(h.inverse().transformPoints(flat), points);
    expectNear(h.transformVector(v), h.linear().matmul(v));
  });

  test("the inverse of an affine transform is exactly affine, and a flattening has none", () => {
    repeat(100, () => {
      expect(Homogeneous.fromIsometry(pose()).appendScaling(vector()).tryInverse().isAffine()).toBe(true);
    });
    const flattening = Homogeneous.fromScaling({ x: 1, y: 0, z: 1 }).compose(pose());
    expect(flattening.tryInverse()).toBeUndefined();
    expect(() => flattening.inverse()).toThrow(SingularMatrixError);
  });

  test("inverts a tiny scale far from the origin", () => {
    const h = Homogeneous.fromIsometry(pose()).appendScaling(1e-9).appendTranslation({ x: 1e12, y: -3e12, z: 2e12 });
    expectNear(h.inverse().linear().matmul(h.linear()), Homogeneous.identity().linear());
  });

  test("converts to an isometry only if it is rigid, and to columns and back", () => {
    const [rigid, h] = [pose(), projective()];
    expectSameMap(Homogeneous.fromIsometry(rigid).toIsometry(), rigid);
    expect(() => Homogeneous.fromScaling(2).toIsometry()).toThrow(/scale or shear/);
    expect(Homogeneous.fromColumnMajor(h.toColumnMajor()).equals(h)).toBe(true);
    expectNear(h.toColumnMajor(new Float32Array((dimension + 1) ** 2)), h.matrix.transpose(), 1e-6);
  });
});

test("a shear comes from its linear part", () => {
  const shear = Homogeneous3.fromLinear(new Matrix3(1, 2, 0, 0, 1, 0, 0, 0, 1), { x: 0, y: 0, z: 5 });
  expectNear(shear.transformPoint({ x: 1, y: 1, z: 1 }), [3, 1, 6], 0);
});

test.each([
  ["webgl", -1],
  ["webgpu", 0],
])("projections take the view volume to the %s clip box", (clipSpace, start) => {
  const perspective = Homogeneous3.perspective({ ...LENS, clipSpace });
  expectNear(perspective.transformPoints([-2, -1, -1, 18, 9, -9]), [-1, -1, start, 1, 1, 1]);
  const endless = Homogeneous3.perspective({ ...LENS, far: Infinity, clipSpace });
  expectNear(endless.transformPoints([0, 0, -1, 0, 0, -1e15]), [0, 0, start, 0, 0, 1]);
  const parallel = Homogeneous3.orthographic({ left: 1, right: 5, bottom: 7, top: 2, near: -3, far: 4, clipSpace });
  expectNear(parallel.transformPoints([1, 7, 3, 5, 2, -4]), [-1, -1, start, 1, 1, 1]);
});

test("a point in the camera's own plane is refused alone, and is not finite in a batch", () => {
  const camera = Homogeneous3.perspective(LENS);
  expect(() => camera.transformPoint({ x: 1, y: 1, z: 0 })).toThrow(/infinity/);
  const projected = camera.transformPoints([1, 1, 0, 0, 0, -1]);
  expect(Array.from(projected, Number.isFinite)).toEqual([false, false, false, true, true, true]);
});

test.each([{ fovY: 60 }, { aspect: 0 }, { near: 0 }, { far: 0.5 }, { far: Number.NaN }, { clipSpace: "vulkan" }])(
  "perspective refuses %o",
  (change) => {
    expect(() => Homogeneous3.perspective({ ...LENS, ...change })).toThrow(InvalidValueError);
  },
);

test("orthographic refuses a flat box", () => {
  const box = { left: 1, right: 1, bottom: 0, top: 1, near: 0, far: 1 };
  expect(() => Homogeneous3.orthographic(box)).toThrow(/left and right to differ/);
});
