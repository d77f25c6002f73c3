import {
  Homogeneous2,
  Homogeneous3,
  Isometry2,
  Isometry3,
  Rotation2,
  Rotation3,
  UnitDualQuaternion,
  UnitQuaternion,
} from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "./support/near.js";
import { repeat, sampler } from "./support/samples.js";

const sample = sampler(1);
const stretch = () => sample.random.uniform(0.5, 2);
const GROUPS = [
  [Rotation2, 2, () => Rotation2.fromAngle(sample.angle())],
  [Rotation3, 3, () => Rotation3.from(sample.rotation3())],
  [UnitQuaternion, 3, sample.rotation3],
  [Isometry2, 2, sample.pose2],
  [Isometry3, 3, sample.pose3],
  [UnitDualQuaternion, 3, () => UnitDualQuaternion.fromIsometry(sample.pose3())],
  [Homogeneous2, 2, () => Homogeneous2.fromIsometry(sample.pose2()).appendScaling({ x: stretch(), y: -stretch() })],
  [Homogeneous3, 3, () => Homogeneous3.fromIsometry(sample.pose3()).appendScaling({ x: stretch(), y: 1, z: -2 })],
];

describe.each(GROUPS.map((row) => [row[0].name, ...row]))("%s", (name, Group, dimension, next) => {
  const point = dimension === 2 ? sample.point2 : sample.point3;
  const vector = dimension === 2 ? sample.vector2 : sample.vector3;
  const forAll = (law) => repeat(1000, () => law(next(), next(), next()));

  test("is a group", () => {
    forAll((a, b, c) => {
      expectSameMap(a.compose(b).compose(c), a.compose(b.compose(c)));
      expectSameMap(a.compose(Group.identity()), a);
      expectSameMap(Group.identity().compose(a), a);
      expectSameMap(a.compose(a.inverse()), Group.identity());
      expectSameMap(a.inverse().compose(a), Group.identity());
      expectSameMap(a.compose(b).inverse(), b.inverse().compose(a.inverse()));
    });
  });

  test("applies the right factor first, and moves a vector as the difference of two points", () => {
    forAll((a, b) => {
      const [p, v] = [point(), vector()];
      expectNear(a.compose(b).transformPoint(p), a.transformPoint(b.transformPoint(p)));
      expectNear(a.transformVector(v), a.transformPoint(p.add(v)).sub(a.transformPoint(p)));
    });
  });

  test("compares exactly, or within a tolerance", () => {
    const a = next();
    expect([a.equals(a), a.approxEquals(a.inverse().inverse())]).toEqual([true, true]);
    const other = a.compose(repeat(5, next).reduce((x, y) => x.compose(y)));
    expect([a.equals(other), a.approxEquals(other)]).toEqual([false, false]);
    expect(a.approxEquals(other, { absolute: 1e6 })).toBe(true);
  });

  describe.each([
    ["transformPoints", "transformPoint"],
    ["transformVectors", "transformVector"],
  ])("%s", (batch, single) => {
    const map = next();
    const items = repeat(7, vector);
    const flat = items.flatMap((item) => item.toArray());
    const expected = items.map((item) => map[single](item));

    test("agrees with single calls, for any array and any out", () => {
      expect(map[batch](flat)).toBeInstanceOf(Float64Array);
      expectNear(map[batch](flat), expected);
      expect(map[batch]([])).toHaveLength(0);
      const out = new Float32Array(flat.length);
      expect(map[batch](Float32Array.from(flat), out)).toBe(out);
      expectNear(out, expected, 1e-5);
      expectNear(map[batch](new Int16Array(dimension).fill(2)), map[single]({ x: 2, y: 2, z: 2 }));
    });

    test.each([-4, -1, 0, 1, 4])("is right when out overlaps the input, %d elements on", (shift) => {
      const buffer = new Float64Array(flat.length + 8);
      buffer.set(flat, 4);
      const view = (start) => buffer.subarray(start, start + flat.length);
      expectNear(map[batch](view(4), view(4 + shift)), expected);
    });

    test("keeps a missing point from spoiling the others", () => {
      const result = map[batch]([Number.NaN, ...flat.slice(1)]);
      expect(result[0]).toBeNaN();
      expectNear(result.subarray(dimension), expected.slice(1));
    });

    test("refuses partial points, objects and an unfit out, before writing", () => {
      const out = new Float64Array(flat.length + dimension);
      expect(() => map[batch](flat.slice(1))).toThrow(ShapeError);
      expect(() => map[batch](flat, out)).toThrow(ShapeError);
      expect(() => map[batch](items)).toThrow(InvalidValueError);
      expect(() => map[batch](flat, new Int32Array(flat.length))).toThrow(InvalidValueError);
      expect(out.every((value) => value === 0)).toBe(true);
    });
  });

  if (name.startsWith("Homogeneous")) return;

  test("keeps lengths, and transforms backwards without the inverse", () => {
    forAll((a) => {
      const [p, v] = [point(), vector()];
      expectNear(a.transformVector(v).norm(), v.norm());
      expectNear(a.inverseTransformPoint(a.transformPoint(p)), p);
      expectNear(a.inverseTransformVector(a.transformVector(v)), v);
      if (!a.translation) return;
      expectNear(a.transformDirection(v), a.transformVector(v.normalize()));
      expectNear(a.inverseTransformDirection(a.transformVector(v)), v.normalize());
    });
  });

  test("has powers that add", () => {
    forAll((a) => {
      const [s, t] = [sample.random.uniform(-2, 2), sample.random.uniform(-2, 2)];
      expectSameMap(a.pow(s).compose(a.pow(t)), a.pow(s + t));
      expectSameMap(a.pow(0), Group.identity());
      expectSameMap(a.pow(1), a);
      expectSameMap(a.pow(-1), a.inverse());
      expectSameMap(a.pow(3), a.compose(a).compose(a));
    });
  });

  test("finds the way to another, and follows it evenly", () => {
    forAll((a, step) => {
      // Composing makes the step between the two, rather than each of them, a hard angle.
      const b = a.compose(step);
      const towards = (t) => (a.sclerp ? a.sclerp(b, t) : a.slerp(b, t));
      expectSameMap((a.isometryTo ? a.isometryTo(b) : a.rotationTo(b)).compose(a), b);
      expectSameMap(towards(0), a);
      expectSameMap(towards(1), b);
      const third = a.inverse().compose(towards(1 / 3));
      expectSameMap(third.compose(third).compose(third), step);
      expect(Math.abs((third.rotation ?? third).angle())).toBeLessThan(Math.PI / 3 + 1e-12);
    });
  });
});
