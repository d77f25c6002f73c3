import { inspect } from "node:util";
import * as geometry from "@orthant/geometry";
import { OrthantError, ParseError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { repeat, sampler } from "./support/samples.js";
import { NAMED_VALUES } from "./support/values.js";

const throughText = (value) => value.constructor.fromJSON(JSON.parse(JSON.stringify(value)));

describe.each(NAMED_VALUES)("%s", (name, value) => {
  const { fromJSON } = value.constructor;
  const json = value.toJSON();
  const field = json.data ? "data" : "points";

  test("comes back from JSON bit for bit", () => {
    expect(throughText(value)).toStrictEqual(value);
  });

  test("refuses another type, a later version and damaged numbers", () => {
    expect(() => fromJSON({ ...json, type: "Other" })).toThrow(ParseError);
    expect(() => fromJSON({ ...json, version: 2 })).toThrow(/newer release/);
    expect(() => fromJSON({ ...json, [field]: json[field].slice(1) })).toThrow(OrthantError);
    expect(() => fromJSON({ ...json, [field]: [null, ...json[field].slice(1)] })).toThrow(ParseError);
  });

  test("prints under its name", () => {
    for (const text of [String(value), inspect(value)]) {
      expect(text.startsWith(name)).toBe(true);
      expect(text).not.toMatch(/\[object|undefined/);
    }
  });

  if (!value.equals) return;

  test("equals its copy, and nothing with one number changed", () => {
    expect([value.equals(throughText(value)), value.approxEquals(throughText(value))]).toEqual([true, true]);
    json[field].forEach((number, i) => {
      // Moving one end of a closed curve would add a vertex.
      if (json.closed && (i < 2 || i >= json.points.length - 2)) return;
      const changed = fromJSON({ ...json, [field]: json[field].with(i, Number(number) + 1e-7) });
      const verdicts = [value.equals(changed), value.approxEquals(changed, { absolute: 1e-5 })];
      expect(verdicts).toEqual([false, true]);
    });
  });
});

test("values that normalize themselves do not drift through JSON", () => {
  const sample = sampler(15);
  repeat(1000, () => {
    const pose = sample.pose3().compose(sample.pose3());
    const values = [
      pose,
      sample.pose2().compose(sample.pose2()),
      geometry.UnitDualQuaternion.fromIsometry(pose),
      new geometry.Plane3(sample.vector3(), 3),
      new geometry.Ray2(sample.point2(), sample.vector2()),
    ];
    for (const value of values) expect(JSON.stringify(throughText(value))).toBe(JSON.stringify(value));
  });
});

test("non-finite numbers and negative zero survive", () => {
  const point = new geometry.Point3(Number.NaN, -Infinity, -0);
  const box = geometry.Aabb2.fromCenter({ x: 0, y: 0 }, Infinity);
  expect([throughText(point), throughText(box)]).toStrictEqual([point, box]);
});

// Users have stored these. A row may be added, but never changed.
test.each([
  ["Point3", [1, 2, 3], (p) => [p.x, p.z], [1, 3]],
  ["Matrix2", [1, 2, 3, 4], (m) => m.m01, 2],
  ["Rotation2", [0, 1], (r) => r.sin, 1],
  ["Rotation3", [0, -1, 0, 1, 0, 0, 0, 0, 1], (r) => r.matrix.m10, 1],
  ["UnitQuaternion", [0, 0.6, 0, 0.8], (q) => [q.y, q.w], [0.6, 0.8]],
  ["Isometry2", [5, 6, 0, 1], (m) => [m.translation.y, m.rotation.sin], [6, 1]],
  ["Isometry3", [5, 6, 7, 0, 0.6, 0, 0.8], (m) => [m.translation.z, m.rotation.w], [7, 0.8]],
  ["UnitDualQuaternion", [0, 0, 0, 1, 2, 0, 0, 0], (q) => q.translation.x, 4],
  ["Homogeneous2", [1, 0, 5, 0, 1, 6, 0, 0, 1], (h) => h.matrix.m02, 5],
  ["Aabb2", [1, 2, 3, 4], (box) => box.max.x, 3],
  ["Ray3", [1, 2, 3, 0, 1, 0], (ray) => ray.pointAt(1).y, 3],
  ["Plane3", [0, 0, 1, 4], (plane) => plane.offset, 4],
  ["Arc2", [1, 2, 3, 4, 5], (arc) => [arc.radius, arc.startAngle, arc.sweep], [3, 4, 5]],
  ["SvdBasis2", [1, 2, 0, 1, 5, 3, 4, 0], (basis) => [basis.largest().y, basis.singularValues.y], [1, 6]],
])("version 1 of %s keeps its meaning", (type, data, read, expected) => {
  const { constructor: Class } = Object.fromEntries(NAMED_VALUES)[type];
  expect(read(Class.fromJSON({ type, version: 1, data }))).toEqual(expected);
});

test("version 1 of a curve keeps its meaning", () => {
  const stored = { type: "Curve2", version: 1, points: [0, 0, 3, 0, 3, 4, 0, 0], closed: true, tolerance: 0 };
  expect(geometry.Curve2.fromJSON(stored).length()).toBe(12);
});
