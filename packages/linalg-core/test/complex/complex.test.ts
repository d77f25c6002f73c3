import {
  InvalidValueError,
  Matrix,
  Matrix2,
  OrthantError,
  ParseError,
  ShapeError,
  Vector,
  Vector2,
} from "@orthant/linalg-core";
import { Complex, ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
import { complexField, GenericMatrix, matricesOver } from "@orthant/linalg-core/generic";
import { describe, expect, test } from "vitest";

const slow = matricesOver(complexField);
const generic = (z) => GenericMatrix.fromRows(ComplexMatrix.from(z).toRows());
const random = (rows, cols, seed, dtype) => ComplexMatrix.random(rows, cols, { seed, dtype, distribution: "normal" });
const expectSame = (z, expected, absolute = 1e-13) =>
  expect(z.approxEquals(ComplexMatrix.fromRows(expected.toRows()), { absolute })).toBe(true);

describe.each([
  ["float64", 1e-13],
  ["float32", 1e-4],
])("in %s", (dtype, absolute) => {
  const [a, b] = [random(12, 9, 1, dtype), random(9, 12, 2, dtype).transpose()];

  test.each(["add", "sub", "mul", "div"])(
    "%s is that of each pair of elements, with complex and real operands",
    (name) => {
      for (const other of [b, b.re, { re: b.im, im: b.re }])
        expectSame(a[name](other), slow[name](generic(a), generic(other)), absolute);
      for (const [scalar, value] of [
        [2, new Complex(2)],
        [{ re: 1, im: -3 }, new Complex(1, -3)],
      ]) {
        expectSame(
          a[name](scalar),
          generic(a).map((x) => x[name](value)),
          absolute,
        );
      }
      expect([a[name](b).dtype, a[name](b.re.clone({ dtype: "float64" })).im.dtype]).toEqual([dtype, "float64"]);
    },
  );

  test("products are those of the definition", () => {
    for (const other of [b.adjoint(), b.re.transpose()]) {
      expectSame(a.matmul(other), slow.matmul(generic(a), generic(other)), absolute);
      expectSame(a.premultiply(other), slow.matmul(generic(other), generic(a)), absolute);
    }
    expect(a.matmul(b.row(3)).approxEquals(a.matmul(b.transpose()).column(3))).toBe(true);
    expect(a.matmul(b.row(3).re).dtype).toBe(dtype);
    expectSame(a.adjoint(), slow.adjoint(generic(a)), 0);
    expect(a.dot(b).approxEquals(slow.dot(generic(a), generic(b)), { absolute })).toBe(true);
    expect(a.matmul(a.adjoint()).trace().re / a.norm() ** 2).toBeCloseTo(1, 5);
  });

  test("interleaved arrays and JSON hold every element", () => {
    const data = b.toInterleaved();
    expect([data[2], data[3], data.BYTES_PER_ELEMENT]).toEqual([
      b.re.get(0, 1),
      b.im.get(0, 1),
      b.re.data.BYTES_PER_ELEMENT,
    ]);
    expect(ComplexMatrix.fromInterleaved(data, 9, 12, { order: "column" }).equals(b.transpose())).toBe(true);
    ComplexVector.fromInterleaved(data).set(1, { re: NaN, im: -0 });
    const odd = ComplexMatrix.fromInterleaved(data, 12, 9);
    expect(ComplexMatrix.fromJSON(JSON.parse(JSON.stringify(odd))).toInterleaved()).toEqual(data);
    expect(ComplexVector.fromJSON(JSON.parse(JSON.stringify(odd.row(0)))).toInterleaved()).toEqual(data.slice(0, 18));
  });
});

test("views write through, and parts that were one matrix come apart", () => {
  const zeros = Matrix.zeros(3, 3);
  const z = ComplexMatrix.from({ re: zeros, im: zeros });
  z.diagonal().fill({ re: 1, im: 2 });
  z.block(0, 1, 1, 2)
    .transpose()
    .column(0)
    .copyFrom(Vector.from([3, 4]));
  z.slice({ step: -1 }).row(0).slice({ end: 1 }).set(0, { re: 0, im: 5 });
  expect([zeros.toArray(), z.im.toArray()]).toEqual([
    [1, 3, 4, 0, 1, 0, 0, 0, 1],
    [2, 0, 0, 0, 2, 0, 5, 0, 2],
  ]);
});

test("an out may overlap the operands", () => {
  const z = random(3, 3, 1);
  for (const call of [
    (x, options) => x.matmul(x, options),
    (x, options) => x.mul(x.transpose(), options),
    (x, options) => x.add({ re: x.im, im: x.re }, options),
  ]) {
    const out = z.clone();
    expect(call(out, { out })).toBe(out);
    expect(out.equals(call(z))).toBe(true);
  }
  const swapped = z.clone();
  expect(swapped.copyFrom({ re: swapped.im, im: swapped.re }).equals({ re: z.im, im: z.re })).toBe(true);
});

test.each([1, 1e300, 1e-300])("norms and quotients hold at a scale of %d", (scale) => {
  const z = ComplexVector.from([
    { re: 3, im: 4 },
    { re: 0, im: -12 },
  ]).scale(scale);
  expect(
    Vector.from([z.norm(), z.norm(1), z.norm(Infinity)])
      .div(scale)
      .approxEquals(Vector.from([13, 17, 12])),
  ).toBe(true);
  expect(z.div(z).approxEquals(ComplexVector.from([1, 1]))).toBe(true);
  expect([z.normalize().norm().toFixed(14), z.angle().get(1)]).toEqual(["1.00000000000000", -Math.PI / 2]);
});

test("takes fixed-size values where it only reads", () => {
  const z = random(2, 2, 1, "float32");
  expect(z.matmul(Matrix2.identity()).equals(z)).toBe(true);
  expect(z.matmul(new Vector2(0, 1))).toEqual(z.column(1).clone());
  expect(z.sub(Matrix2.identity()).dtype).toBe("float32");
  expect(ComplexMatrix.from(Matrix2.identity()).equals(ComplexMatrix.identity(2))).toBe(true);
});

test("prints aligned rows", () => {
  const z = ComplexMatrix.fromRows([
    [1, { re: Math.PI, im: -2 }],
    [{ re: -10, im: 0.5 }, 0],
  ]);
  expect(z.toString({ precision: 3 })).toBe("ComplexMatrix 2×2 float64\n[    1+0i, 3.14-2i]\n[-10+0.5i,    0+0i]");
  expect(String(z.row(1))).toBe("ComplexVector 2 float64 [-10+0.5i, 0+0i]");
});

test("refuses what does not fit", () => {
  const z = random(2, 3, 1);
  for (const call of [
    () => z.matmul(z),
    () => z.add(z.transpose()),
    () => ComplexMatrix.from({ re: z.re, im: z.im.transpose() }),
    () => ComplexVector.fromInterleaved([1]),
    () => ComplexMatrix.fromRows([[1], []]),
  ]) {
    expect(call).toThrow(ShapeError);
  }
  for (const call of [
    () => z.scale(z),
    () => z.sum({ per: "row" }),
    () => z.toInterleaved({ order: "column" }),
    () => ComplexMatrix.from(z, { copy: true }),
    () => z.add(1, { out: z.re }),
    () => z.add(1, { into: z }),
    () => ComplexMatrix.from(z.row(0)),
    () => z.scale(0).normalize(),
    () => new ComplexMatrix(),
  ]) {
    expect(call).toThrow(InvalidValueError);
  }
  for (const value of [undefined, null, "1", {}, { re: 1 }, Symbol()]) {
    for (const call of [
      ComplexMatrix.from,
      ComplexVector.from,
      (x) => z.mul(x),
      (x) => z.matmul(x),
      (x) => z.set(0, 0, x),
      (x) => z.dot(x),
    ]) {
      expect(() => call(value)).toThrow(OrthantError);
    }
  }
  for (const damage of [{ im: [1] }, { version: 2 }, { dtype: "complex128" }, { rows: 1e9 }]) {
    expect(() => ComplexMatrix.fromJSON({ ...z.toJSON(), ...damage })).toThrow(ParseError);
  }
});
