import { clamp, compareElements, Matrix, maximum, minimum, Vector } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { DTYPES, expectPaddingIntact, expectRows, forEveryMatrix, Operands, rowsOf, table } from "./support.js";

const OPERATIONS = { add: (x, y) => x + y, sub: (x, y) => x - y, mul: (x, y) => x * y, div: (x, y) => x / y };

function naive(f, a, b) {
  const [left, right] = [rowsOf(a), typeof b === "number" ? undefined : rowsOf(b)];
  const round = a.dtype === "float32" ? Math.fround : (x) => x;
  return table(a.rows, a.cols, (i, j) => round(f(left[i][j], right ? right[i][j] : b, i, j)));
}

describe.each(Object.entries(OPERATIONS))("%s", (name, f) => {
  test("into a new matrix, into out, and in place", () => {
    forEveryMatrix((a, operands) => {
      for (const b of [operands.matrix(a.rows, a.cols), operands.matrix(a.rows, a.cols, "packed"), 3]) {
        const expected = naive(f, a, b);
        expectRows(a[name](b), expected);
        const out = operands.matrix(a.rows, a.cols);
        expect(a[name](b, { out })).toBe(out);
        expectRows(out, expected);
        expectPaddingIntact(out);
        expectRows(a[`${name}InPlace`](b), expected);
      }
      expectPaddingIntact(a);
    });
  });

  test.each(DTYPES)("into an out that overlaps the operands, in %s", (dtype) => {
    const operands = new Operands(2, dtype);
    for (let trial = 0; trial < 200; trial++) {
      const whole = operands.matrix(7, 7);
      const [a, b, out] = [0, 1, 2].map(() => {
        const block = whole.block(operands.pick([0, 1]), operands.pick([0, 1]), 6, 6);
        return operands.pick([block, block, block.transpose(), block.slice({ step: -1 })]);
      });
      const expected = naive(f, a, b);
      expectRows(a[name](b, { out }), expected);
    }
  });

  test("in place, from a shifted array on the same buffer", () => {
    const data = Float64Array.from({ length: 17 }, (_, i) => i + 1);
    const [a, b] = [data.subarray(1), data.subarray(0, 16)].map((part) => Matrix.fromArray(part, 4, 4));
    const expected = naive(f, a, b);
    expectRows(a[`${name}InPlace`](b), expected);
  });

  test("on vectors", () => {
    const operands = new Operands(3);
    for (let length = 0; length < 30; length++) {
      const [x, y] = [operands.vector(length), operands.vector(length)];
      const expected = naive(f, x.asRow(), y.asRow());
      expectRows(x[name](y).asRow(), expected);
      expectRows(x[`${name}InPlace`](y).asRow(), expected);
    }
  });
});

test("a result is float32 only where every operand is", () => {
  const [single, double] = [Matrix.ones(4, 4, { dtype: "float32" }), Matrix.filled(4, 4, 1e-10)];
  expect([single.add(single), single.add(2), single.add(double), double.matmul(single)].map((a) => a.dtype)).toEqual([
    "float32",
    "float32",
    "float64",
    "float64",
  ]);
  expect(single.add(double).get(0, 0)).toBe(1 + 1e-10);
});

test("scale, negate, abs, lerp, map, zip and the ordering functions", () => {
  forEveryMatrix((a, operands) => {
    const b = operands.matrix(a.rows, a.cols);
    const mix = (x, y, i, j) => x - 2 * y + 10 * i + j;
    expectRows(a.scale(0.5), naive(OPERATIONS.mul, a, 0.5));
    expectRows(a.negate(), naive(OPERATIONS.mul, a, -1));
    expectRows(a.clone().negateInPlace().scaleInPlace(2), naive(OPERATIONS.mul, a, -2));
    expectRows(a.abs(), naive(Math.abs, a, 0));
    expectRows(
      a.lerp(b, 1.25),
      naive((x, y) => x + 1.25 * (y - x), a, b),
    );
    expectRows(
      minimum(a, b),
      naive((x, y) => Math.min(x, y), a, b),
    );
    expectRows(
      maximum(a, 2),
      naive((x) => Math.max(x, 2), a, 0),
    );
    expectRows(
      clamp(a, -1, 2),
      naive((x) => [-1, x, 2].sort((p, q) => p - q)[1], a, 0),
    );
    expectRows(
      a.clone().mapInPlace((x, i, j) => mix(x, 0, i, j)),
      naive(mix, a, 0),
    );
    expectRows(a.zip(b, mix), naive(mix, a, b));
    expectRows(a.clone().zipInPlace(b, mix), naive(mix, a, b));
  });
});

test("a vector's callbacks get its indices", () => {
  const v = Vector.from([5, 6]);
  expect(
    v
      .mapInPlace((x, i) => x + i)
      .zipInPlace(Vector.from([1, 2]), (x, y, i) => x * y + i)
      .toArray(),
  ).toEqual([5, 15]);
});

test("lerp is exact at both ends", () => {
  const [a, b] = [Vector.from([1e20, 0.1]), Vector.from([0.3, -1e20])];
  expect([a.lerp(b, 0).equals(a), a.lerp(b, 1).equals(b)]).toEqual([true, true]);
});

describe("comparison", () => {
  const close = (x, y, closeness, dtype) => Vector.from([x], { dtype }).approxEquals(Vector.from([y]), closeness);

  test("by absolute, relative and ULP bounds", () => {
    expect([close(0, 1e-13), close(0, 1e-11), close(1e9, 1e9 + 0.5), close(1e9, 1e9 + 2)]).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect([close(1, 1.5, { absolute: 0.5 }), close(0, 1e-300, { relative: 0.5 })]).toEqual([true, false]);
    expect([2, 3].map((ulps) => close(1, 1 + 3 * 2 ** -52, { ulps }))).toEqual([false, true]);
    expect([1, 2].map((ulps) => close(-5e-324, 5e-324, { ulps }))).toEqual([false, true]);
    expect([1, 2].map((ulps) => close(1, 1 + 2 ** -22, { ulps }, "float32"))).toEqual([false, true]);
    expect(close(0.1, 0.1, undefined, "float32")).toBe(true);
  });

  test("NaN is close to nothing, and an infinity only to itself", () => {
    const loose = { relative: 10, ulps: 10 };
    expect([close(NaN, NaN, loose), close(Infinity, Number.MAX_VALUE, loose), close(Infinity, Infinity)]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test("another shape or kind is unequal", () => {
    const a = Matrix.zeros(1, 2);
    for (const other of [a.transpose(), a.row(0), undefined, [[0, 0]]]) {
      expect([a.equals(other), a.approxEquals(other)]).toEqual([false, false]);
    }
  });

  test("the partial order", () => {
    const order = (values) => compareElements(Vector.from([1, 2]), Vector.from(values));
    expect(
      [
        [1, 2],
        [1, 3],
        [0, 2],
        [0, 3],
        [NaN, 2],
      ].map(order),
    ).toEqual([0, -1, 1, undefined, undefined]);
  });
});
