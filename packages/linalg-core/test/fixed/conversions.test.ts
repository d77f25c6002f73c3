import { InvalidValueError, Vector2, Vector3, Vector4 } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";

describe.each([
  [Vector2, [3, 4]],
  [Vector3, [3, 4, 12]],
  [Vector4, [3, 4, 12, 84]],
])("%o", (Fixed, values) => {
  const v = new Fixed(...values);

  it("is iterable", () => expect([...v]).toEqual(values));

  it("divides by a number, without rounding its reciprocal", () => {
    expect(v.div(49).toArray()).toEqual(values.map((x) => x / 49));
    expect(v.scale(1e-320).div(1e-320).x).toBe(3);
  });

  it("reports that opposite directions have no shorter arc", () => {
    const from = v.normalize();
    const near = from.negate().add(Fixed.unitX().scale(1e-6));
    expect(from.trySlerp(v.negate(), 0.5)).toBeUndefined();
    expect(from.trySlerp(near, 0.5)).toEqual(from.slerp(near, 0.5));
    expect(from.trySlerp(near, 0.5, { tolerance: 1e-3 })).toBeUndefined();
    expect(() => from.trySlerp(near, 0.5, { epsilon: 1 })).toThrow(InvalidValueError);
  });
});

it("marks a direction by a last homogeneous coordinate of 0", () => {
  expect([new Vector2(1, 2).toHomogeneous(), new Vector3(1, 2, 3).toHomogeneous()]).toEqual([
    new Vector3(1, 2, 0),
    new Vector4(1, 2, 3, 0),
  ]);
  expect(Vector2.fromHomogeneous({ x: 1, y: 2, z: 0 })).toEqual(new Vector2(1, 2));
  expect(Vector3.fromHomogeneous({ x: 1, y: 2, z: 3, w: -0 })).toEqual(new Vector3(1, 2, 3));
  expect(() => Vector2.fromHomogeneous({ x: 1, y: 2, z: 1 })).toThrow(InvalidValueError);
  expect(() => Vector3.fromHomogeneous({ x: 1, y: 2, z: 3, w: 1 })).toThrow(InvalidValueError);
});
