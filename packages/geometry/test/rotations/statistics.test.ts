import * as g from "@orthant/geometry";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";

const { UnitQuaternion } = g;

describe("the mean of rotations", () => {
  test("is that of SciPy's Rotation.mean, whatever the signs and the weights' scale", () => {
    const expected = UnitQuaternion.fromXyzw(
      ...[-0.32864697327924547, -0.24205259951273828, -0.684313396551745, -0.6042490226085031],
    );
    const [a, b, c] = [
      [0.1, 0.2, 0.3],
      [1, -0.5, 2],
      [-2, 0.4, 0.9],
    ].map((angles) => UnitQuaternion.fromEuler(...angles));
    const rotations = [a, g.Vector4.from(b).negate(), g.Rotation3.from(c)];
    for (const scale of [1, 8e307]) {
      const weights = [1, 2, 0.5].map((weight) => weight * scale);
      expect(g.meanRotation3(rotations, { weights }).angleTo(expected)).toBeLessThan(1e-14);
    }
  });

  test("in the plane crosses the seam at π", () => {
    expect(g.meanRotation2([3, -3.1]).angle()).toBeCloseTo(Math.PI - 0.05, 14);
  });

  test("is refused where there is none", () => {
    const halfTurns = [UnitQuaternion.identity(), UnitQuaternion.fromEuler(Math.PI, 0, 0)];
    expect(() => g.meanRotation3(halfTurns)).toThrow(/cancel/);
    expect(g.meanRotation3(halfTurns, { weights: [1.001, 1] }).angle()).toBeLessThan(1e-11);
    expect(() => g.meanRotation2([0, 2, 4].map((third) => (third * Math.PI) / 3))).toThrow(/cancel/);
    expect(() => g.meanRotation3([])).toThrow(ShapeError);
    expect(() => g.meanRotation2([1], { weights: [1, 1] })).toThrow(ShapeError);
    for (const options of [{ weights: [0] }, { weights: [-1] }, { weights: [1n] }, { weight: [1] }])
      expect(() => g.meanRotation2([1], options)).toThrow(InvalidValueError);
  });
});

describe("random values", () => {
  /** Kolmogorov and Smirnov's statistic, which exceeds 1.95 once in a thousand trials. */
  const misfit = (values, cumulative) =>
    Math.sqrt(values.length) *
    Math.max(
      ...values.toSorted((a, b) => a - b).map((value, i) => Math.abs(cumulative(value) - (i + 0.5) / values.length)),
    );

  test("are uniform", () => {
    const random = new Random(1);
    const bounds = { min: { x: -3, y: 2, z: 0 }, max: { x: 5, y: 2, z: 1 } };
    const poses = Array.from({ length: 4000 }, () => g.randomIsometry3(random, { bounds }));
    const fixed = UnitQuaternion.fromEuler(1, 2, 3);
    const misfits = [
      misfit(
        poses.map(({ rotation }) => rotation.angleTo(fixed)),
        (angle) => (angle - Math.sin(angle)) / Math.PI,
      ),
      misfit(
        poses.map((pose) => pose.transformVector(g.Vector3.unitX()).z),
        (z) => (z + 1) / 2,
      ),
      misfit(
        poses.map(({ translation }) => translation.x),
        (x) => (x + 3) / 8,
      ),
      misfit(
        poses.map(() => g.randomIsometry2(random).rotation.angle()),
        (angle) => angle / (2 * Math.PI) + 0.5,
      ),
    ];
    expect(Math.max(...misfits)).toBeLessThan(1.95);
    expect(poses.every(({ translation }) => translation.y === 2)).toBe(true);
  });

  test.each([g.randomRotation2, g.randomRotation3, g.randomIsometry2, g.randomIsometry3])(
    "follow the seed (%#)",
    (draw) => {
      expect([draw(5).equals(draw(new Random(5))), draw(5).equals(draw(6))]).toEqual([true, false]);
      for (const junk of [undefined, 1n, Symbol("junk"), Object.create(null)])
        expect(() => draw(junk)).toThrow(InvalidValueError);
    },
  );
});
