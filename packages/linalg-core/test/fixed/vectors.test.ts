import {
  InvalidValueError,
  Random,
  ShapeError,
  UnitVector2,
  UnitVector3,
  UnitVector4,
  Vector2,
  Vector3,
  Vector4,
} from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";

const random = new Random(1);
const gap = (a, b) => Math.hypot(...a.toArray().map((value, i) => value - b.toArray()[i]));

describe.each([
  [2, Vector2, UnitVector2],
  [3, Vector3, UnitVector3],
  [4, Vector4, UnitVector4],
])("Vector%d", (size, Vector, UnitVector) => {
  const of = (...values) => Vector.fromArray([...values, 0, 0, 0]);
  const next = () => Vector.fromArray(Array.from({ length: size }, () => random.normal()));

  test.each([
    ["add", (a, b) => a + b],
    ["sub", (a, b) => a - b],
    ["mul", (a, b) => a * b],
    ["div", (a, b) => a / b],
    ["min", Math.min],
    ["max", Math.max],
    ["addScaled", (a, b) => a + b * 0.25],
    ["lerp", (a, b) => a * 0.75 + b * 0.25],
    ["negate", (a) => -a],
    ["abs", Math.abs],
  ])("%s works component by component", (method, each) => {
    for (let trial = 0; trial < 10; trial++) {
      const [a, b] = [next(), next()];
      expect(a[method]({ ...b }, 0.25).toArray()).toEqual(a.toArray().map((value, i) => each(value, b.toArray()[i])));
    }
  });

  test("dot products, lengths and projections", () => {
    const [a, b] = [next(), next()];
    expect(a.dot(b)).toBe(
      a
        .mul(b)
        .toArray()
        .reduce((sum, value) => sum + value),
    );
    expect(a.normSquared()).toBe(a.dot(a));
    expect(a.distanceTo(b)).toBeCloseTo(gap(a, b), 14);
    expect(gap(a.projectOnto(b), b.scale(a.dot(b) / b.dot(b)))).toBeLessThan(1e-14);
    expect([a.lerp(b, 0), a.lerp(b, 1)]).toEqual([a, b]);
  });

  test.each([5e-324, 1e-300, 1e-160, 1, 1e160, 3e307])("neither overflows nor underflows at %d", (scale) => {
    const vector = of(3 * scale, -4 * scale);
    expect(vector.norm() / scale).toBeCloseTo(5, 14);
    expect(gap(vector.normalize(), of(0.6, -0.8))).toBeLessThan(1e-15);
  });

  test("only a finite, non-zero vector has a direction", () => {
    for (const vector of [Vector.zero(), of(1, Number.NaN), of(Infinity)]) {
      expect(vector.tryNormalize()).toBeUndefined();
      expect(() => vector.normalize()).toThrow(InvalidValueError);
    }
    expect([of(2).tryNormalize({ tolerance: 2 }), of(2).tryNormalize({ tolerance: 1.9 })]).toStrictEqual([
      undefined,
      Vector.unitX(),
    ]);
    expect(UnitVector.from(of(0, -7)).negate()).toStrictEqual(Vector.unitY());
    expect([of(1).isFinite(), of(1, Infinity).isFinite()]).toEqual([true, false]);
  });

  test("angles keep their digits near 0 and π", () => {
    expect(of(2).angleTo(of(1, 1e-12)) / 1e-12).toBeCloseTo(1, 14);
    expect(of(2).angleTo(of(-1, 1e-9))).toBeCloseTo(Math.PI - 1e-9, 14);
  });

  test("slerp moves at constant speed and arrives, at every angle", () => {
    const nudges = [0, ...Array.from({ length: 17 }, (_, k) => 10 ** -k)];
    for (const angle of nudges.flatMap((nudge) => [nudge, Math.PI - nudge])) {
      for (let trial = 0; trial < 20; trial++) {
        const [from, other] = [next().normalize(), next()];
        const roughly = other.sub(other.projectOnto(from));
        const across = roughly.sub(roughly.projectOnto(from)).normalize();
        const to = from.scale(Math.cos(angle)).addScaled(across, Math.sin(angle));
        const between = from.slerp(to, 0.25);
        expect(between).toBeInstanceOf(UnitVector);
        expect(gap(from.slerp(to, 1), to)).toBeLessThan(1e-12);
        expect(from.angleTo(between)).toBeCloseTo(angle / 4, 12);
        expect(between.angleTo(to)).toBeCloseTo((3 * angle) / 4, 12);
      }
    }
  });

  test("approxEquals takes an absolute or a relative bound", () => {
    expect([of(1e6).approxEquals(of(1e6 + 1e-4)), of(1).approxEquals(of(1, 1e-11))]).toEqual([true, false]);
    expect(of(1e6).approxEquals(of(1e6 + 1e-4), { absolute: 1e-5 })).toBe(false);
    expect(of(1e-20).approxEquals(of(2e-20), { relative: 0.1 })).toBe(false);
    expect([of(Infinity).approxEquals(of(Infinity)), of(Infinity).approxEquals(of(1))]).toEqual([true, false]);
    expect(of(Number.NaN).approxEquals(of(Number.NaN))).toBe(false);
  });

  test("round-trips through JSON and flat arrays, and refuses what is no vector", () => {
    const odd = of(Number.NaN, -0, -Infinity);
    expect(Vector.fromJSON(JSON.parse(JSON.stringify(odd)))).toStrictEqual(odd);
    expect(Vector.fromArray(Float32Array.of(9, 1, 2, 3, 4), 1)).toStrictEqual(of(1, 2, 3, 4));
    expect(() => Vector.fromArray([1])).toThrow(ShapeError);
    expect(() => new Vector(1, "2", 3, 4)).toThrow(InvalidValueError);
    expect(() => odd.add([1, 2, 3, 4])).toThrow(InvalidValueError);
  });
});

test("swizzles pick components by name", () => {
  expect(new Vector4(1, 2, 3, 4).swizzle("wzx")).toStrictEqual(new Vector3(4, 3, 1));
  expect(new Vector3(1, 2, 3).swizzle("zy")).toStrictEqual(new Vector2(3, 2));
  expect(new Vector2(1, 2).swizzle("yyxy")).toStrictEqual(new Vector4(2, 2, 1, 2));
  for (const pattern of ["x", "xz", "xyxyx"])
    expect(() => new Vector2(1, 2).swizzle(pattern)).toThrow(InvalidValueError);
});

test("cross products are right-handed", () => {
  const [a, b] = [new Vector3(1, 2, 3), new Vector3(-4, 5, 7)];
  expect(a.cross(b)).toEqual(new Vector3(-1, -19, 13));
  expect(a.crossMatrix().matmul(b)).toEqual(a.cross(b));
  for (const v of [a, b, Vector3.unitX(), Vector3.unitY(), Vector3.unitZ()]) {
    expect(v.anyPerpendicular().dot(v)).toBeCloseTo(0, 14);
  }
});

test("perp and signed angles are counter-clockwise", () => {
  expect(new Vector2(2, 1).perp({ x: 3, y: 4 })).toBe(5);
  expect(Vector2.unitX().perpendicular()).toStrictEqual(Vector2.unitY());
  expect(new Vector2(2, 1).perpendicular()).toStrictEqual(new Vector2(-1, 2));
  expect(Vector2.unitY().signedAngleTo({ x: 3, y: 0 })).toBe(-Math.PI / 2);
  expect(Vector2.unitY().signedAngleTo({ x: 0, y: -1 })).toBe(Math.PI);
});
