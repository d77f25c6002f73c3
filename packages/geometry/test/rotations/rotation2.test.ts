import { Matrix2, Rotation2, Vector2 } from "@orthant/geometry";
import { expect, test } from "vitest";
import { expectNear, expectSameMap } from "../support/near.js";
import { HARD_ANGLES, repeat, sampler } from "../support/samples.js";

const sample = sampler(5);

test("converts to and from angles, matrices and pairs of vectors", () => {
  for (const angle of HARD_ANGLES.concat(repeat(100, sample.angle))) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const rotation = Rotation2.fromAngle(angle);
    expectNear(rotation.toMatrix(), [cos, -sin, sin, cos]);
    expectNear(rotation.angle(), Math.atan2(sin, cos), 1e-15 * Math.abs(angle));
    expectSameMap(Rotation2.fromMatrix(rotation.toMatrix()), rotation);
    expectSameMap(Rotation2.fromHomogeneous(rotation.toHomogeneous()), rotation);
    expectSameMap(Rotation2.from({ cos: 9 * cos, sin: 9 * sin }).renormalize(), rotation);
    const from = sample.vector2();
    expectSameMap(Rotation2.between(from, rotation.transformVector(from).scale(1e200)), rotation);
  }
});

test("takes the shorter way, with a sign, and a half turn counter-clockwise", () => {
  expectNear(Rotation2.fromAngle(3).angleTo(-3), 2 * Math.PI - 6);
  expectNear(Rotation2.fromAngle(1).angleTo(0.25), -0.75);
  expectNear(Rotation2.fromAngle(3).slerp(-3, 0.5), [-1, 0]);
  for (const from of [Vector2.unitX(), Vector2.unitY(), new Vector2(-1, 0), new Vector2(3, -7)]) {
    expectNear(Rotation2.between(from, from.negate(), { fraction: 0.5 }).angle(), Math.PI / 2);
  }
});

test("no angle is nearer to a matrix than nearestTo", () => {
  const matrices = [Matrix2.zero(), new Matrix2(1, 0, 0, -1), ...repeat(50, () => new Matrix2(...sample.flat(4)))];
  for (const matrix of matrices) {
    const distance = (rotation) => rotation.toMatrix().sub(matrix).norm();
    const scanned = Math.min(...repeat(629, (i) => distance(Rotation2.fromAngle(i / 100))));
    expect(distance(Rotation2.nearestTo(matrix))).toBeLessThanOrEqual(scanned + 1e-14);
  }
});

test("refuses scale, reflection and translation", () => {
  expect(() => Rotation2.fromMatrix(new Matrix2(2, 0, 0, 2))).toThrow(/scale or shear/);
  expect(() => Rotation2.fromMatrix(new Matrix2(0, 1, 1, 0))).toThrow(/reflection/);
  expect(() => Rotation2.fromHomogeneous({ elements: [1, 0, 0, 0, 1, 0, 5, 0, 1] })).toThrow(/last column/);
});
