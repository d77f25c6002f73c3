// Sizes on both sides of each threshold: 256, 512 and 1024 elements, a pairwise block, a chunk and a tile's height.
import { Matrix, standardDeviation, Vector, variance } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { describe, expect, test } from "vitest";
import { BACKENDS, columnsOf, DTYPES, expectPaddingIntact, LAYOUTS, Operands, rowsOf, total } from "./support.js";

const LENGTHS = [255, 256, 511, 512, 519, 2048, 2049, 8192, 8193, 20_011];
const SHAPES = [
  [7, 73],
  [16, 32],
  [7, 200],
  [8, 128],
  [33, 31],
  [35, 31],
  [131, 129],
  [9, 2051],
  [3001, 3],
];
const OPERATIONS = { add: (x, y) => x + y, sub: (x, y) => x - y, mul: (x, y) => x * y, div: (x, y) => x / y };

/** Exact for small integers, up to the last division. */
const varianceOf = (list) =>
  (list.length * total(list.map((x) => x * x)) - total(list) ** 2) / (list.length * (list.length - 1));

function expectSame(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  expect(actual.findIndex((x, i) => !Object.is(x, expected[i]))).toBe(-1);
}

function expectNear(actual, expected, bound) {
  expect(actual).toHaveLength(expected.length);
  expect(actual.findIndex((x, i) => !(Math.abs(x - expected[i]) <= bound * expected[i]))).toBe(-1);
}

describe.each(BACKENDS.flatMap((backend) => DTYPES.map((dtype) => [backend, dtype])))("%s, %s", (backend, dtype) => {
  const check = (name, body) => test(name, () => withBackend(backend, body));
  const round = dtype === "float32" ? Math.fround : (x) => x;
  const bound = dtype === "float32" ? 2e-7 : 1e-12;

  /** A view into a longer array, between elements that would spoil any reduction. */
  function run(length, f) {
    const whole = Vector.fromFunction(length + 6, (i) => (i < 3 || i >= length + 3 ? NaN : f(i - 3)), { dtype });
    return whole.slice({ start: 3, end: length + 3 });
  }

  check("reductions of every layout, whole and by axis", () => {
    const operands = new Operands(1, dtype);
    for (const [rows, cols] of SHAPES) {
      for (const layout of LAYOUTS) {
        const a = operands.matrix(rows, cols, layout);
        const all = rowsOf(a).flat();
        const squares = total(all.map((x) => x * x));
        expect([a.sum(), a.normSquared(), a.norm()]).toEqual([total(all), squares, Math.sqrt(squares)]);
        expectNear([variance(a)], [varianceOf(all)], 1e-12);
        for (const [per, lines] of Object.entries({ row: rowsOf(a), column: columnsOf(a) })) {
          expectSame(a.sum({ per }).toArray(), lines.map(total));
          expectSame(
            a.min({ per }).toArray(),
            lines.map((line) => Math.min(...line)),
          );
          expectNear(variance(a, { per }).toArray(), lines.map(varianceOf), bound);
        }
      }
    }
  });

  check("an extreme, a NaN or an infinity is found wherever it is", () => {
    for (const length of LENGTHS) {
      const v = run(length, () => 1);
      for (const at of [...Array(17).keys(), length >> 1, length - 17, length - 2, length - 1]) {
        const reductions = (x) => [v.set(at, x).max(), v.min(), v.sum()];
        expect(reductions(3)).toEqual([3, 1, length + 2]);
        expect(reductions(-3)).toEqual([1, -3, length - 4]);
        expect([...reductions(NaN), v.norm(), variance(v)]).toEqual([NaN, NaN, NaN, NaN, NaN]);
        expect([...reductions(-Infinity), v.norm()]).toEqual([1, -Infinity, -Infinity, Infinity]);
        v.set(40, Infinity);
        expect(reductions(-Infinity)).toEqual([Infinity, -Infinity, NaN]);
        v.set(40, 1).set(at, 1);
      }
    }
  });

  check("the first of two zeros is the extreme, and a sum of zeros is positive", () => {
    for (const length of LENGTHS) {
      for (const zero of [0, -0]) {
        const among = (other) => run(length, (i) => (i < 21 ? other : i === 21 ? zero : -zero));
        expect([among(-1).max(), among(1).min()]).toEqual([zero, zero]);
        expect(run(length, () => zero).sum()).toBe(0);
      }
    }
    expectSame(Matrix.filled(40, 40, -0, { dtype }).sum({ per: "column" }).toArray(), Array(40).fill(0));
  });

  check("a long sum is pairwise, and in float64", () => {
    const count = 2 ** 20;
    expectNear([Vector.filled(count, 0.1, { dtype }).sum()], [count * round(0.1)], 4e-15);
  });

  check("a column that is not finite leaves its neighbors alone", () => {
    const a = Matrix.fromFunction(301, 35, (i, j) => (i % 2) * j, { dtype });
    const expected = columnsOf(a);
    a.set(300, 0, NaN).set(7, 20, Infinity);
    const spoiled = (f, at20) => expected.map((line, j) => (j === 0 ? NaN : j === 20 ? at20 : round(f(line))));
    expectSame(a.sum({ per: "column" }).toArray(), spoiled(total, Infinity));
    const variances = variance(a, { per: "column" }).toArray();
    expect(variances.map(Number.isNaN)).toEqual(spoiled(varianceOf, NaN).map(Number.isNaN));
  });

  check("norms and deviations at huge and tiny scales, and far from zero", () => {
    const a = Matrix.fromFunction(100, 36, (i) => (i % 2 ? 3 : -3), { dtype });
    const normalization = "population";
    const deviations = (m) => [
      standardDeviation(m, { normalization }),
      ...standardDeviation(m, { per: "column", normalization }),
    ];
    for (const scale of dtype === "float64" ? [2 ** 1000, 2 ** -1000] : [2 ** 120, 2 ** -120]) {
      expectNear([a.scale(scale).norm()], [180 * scale], 1e-14);
      expectNear(deviations(a.scale(scale)), Array(37).fill(3 * scale), 1e-14);
    }
    expectSame(deviations(a.add(dtype === "float64" ? 1e15 : 1e7)), Array(37).fill(3));
  });

  check("arithmetic rounds each float64 result once", () => {
    const special = [NaN, Infinity, -Infinity, 0, -0, 1e-310, 1e-42, 1e38, 1e308];
    for (const length of LENGTHS) {
      const a = run(length, (i) => special[i % 23] ?? Math.sin(i));
      const b = run(length, (i) => special[i % 19] ?? Math.cos(i));
      const [x, y] = [a.toArray(), b.toArray()];
      for (const [name, f] of Object.entries(OPERATIONS)) {
        expectSame(
          a[name](b).toArray(),
          x.map((value, i) => round(f(value, y[i]))),
        );
        for (const number of [0.1, -0])
          expectSame(
            a[name](number).toArray(),
            x.map((value) => round(f(value, number))),
          );
      }
    }
  });

  check("arithmetic in place keeps to its view, with any layout and type of operand", () => {
    const operands = new Operands(2, dtype);
    for (const [rows, cols] of [
      [7, 73],
      [19, 27],
      [131, 129],
    ]) {
      for (const layout of LAYOUTS) {
        const a = operands.matrix(rows, cols, layout);
        for (const other of DTYPES) {
          const b = Matrix.random(rows, cols, { seed: 3, dtype: other });
          const expected = rowsOf(a)
            .flat()
            .map((x, i) => round(x - b.data[i]));
          expectSame(rowsOf(a.subInPlace(b)).flat(), expected);
        }
        expectPaddingIntact(a);
      }
    }
  });

  check("an output that overlaps an input gives the right answer", () => {
    const v = Vector.fromFunction(20_001, (i) => i, { dtype });
    const [head, tail] = [v.slice({ end: 20_000 }), v.slice({ start: 1 })];
    expectSame(
      tail.addInPlace(head).toArray(),
      Array.from({ length: 20_000 }, (_, i) => 2 * i + 1),
    );
    expect(v.get(0)).toBe(0);
  });
});
