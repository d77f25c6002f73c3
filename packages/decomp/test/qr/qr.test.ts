import { InvalidValueError, Matrix, ShapeError, SingularMatrixError, Vector } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { pivotedQr, qr } from "../../src/qr/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  epsilonOf,
  generalMatrices,
  graded,
  layoutsOf,
  matrixOf,
  maxDifference,
  orthogonalityRatio,
  product,
  randomMatrix,
  residualRatio,
  solveRatio,
  spectrum,
  withSingularValues,
} from "../support/index.js";

function checkFactors(label, a, factors) {
  const { r } = factors;
  const k = Math.min(a.rows, a.cols);
  const [thin, full] = [factors.thinQ(), factors.fullQ()];
  expect([r.rows, r.cols, thin.cols, full.cols, r.dtype, thin.dtype]).toEqual([k, a.cols, k, a.rows, a.dtype, a.dtype]);
  expect(r.toRows().every((row, i) => row.slice(0, i).every((x) => x === 0))).toBe(true);
  assertRatios(label, {
    thin: residualRatio(a, thin, r),
    full: residualRatio(a, full, factors.fullR()),
    orthogonality: orthogonalityRatio(full),
  });
}

function checkPivoted(label, a) {
  const factors = pivotedQr(a);
  checkFactors(label, factors.p.permuteColumns(a), factors);
  // Each pivot was the longest column left, as far as downdated norms can tell.
  const { r } = factors;
  const slack = 1 + 10 * Math.sqrt(epsilonOf(a.dtype));
  const underflow = a.dtype === "float32" ? 1e-42 : 1e-320;
  const isGreedy = r
    .diagonal()
    .toArray()
    .every((pivot, i) => {
      const rest = r.block(i, i, r.rows - i, r.cols - i);
      return [...rest.eachColumn()].every((column) => column.norm() <= slack * Math.abs(pivot) + underflow);
    });
  expect(isGreedy, label).toBe(true);
}

describe.each(CONFIGURATIONS)("qr in $dtype on $backend, $thresholds", ({ dtype, thresholds, run }) => {
  it.each(
    thresholds === "lowered"
      ? [
          [17, 17],
          [21, 8],
          [8, 21],
        ]
      : [
          [1, 1],
          [5, 1],
          [1, 5],
          [3, 3],
        ],
  )("factors every family at %i×%i", (m, n) => {
    for (const [name, a] of generalMatrices(m, n, dtype)) {
      run(() => {
        checkFactors(name, a, qr(a));
        checkPivoted(`${name}, pivoted`, a);
      });
    }
  });

  it("factors across the block edges", () => {
    for (const [m, n] of thresholds === "lowered"
      ? [
          [30, 29],
          [11, 40],
        ]
      : [
          [49, 48],
          [131, 130],
          [60, 135],
        ]) {
      const a = converted(randomMatrix(m, n), dtype);
      run(() => {
        checkFactors(`${m}×${n}`, a, qr(a));
        const pivoted = pivotedQr(a);
        assertRatios("pivoted", { residual: residualRatio(pivoted.p.permuteColumns(a), pivoted.thinQ(), pivoted.r) });
      });
    }
  });

  it.each([qr, pivotedQr])("solves square, tall and wide systems with %o", (factor) => {
    const solve = (a, b) => run(() => factor(a).solve(b));
    const [square, tall, wide] = [
      [14, 14],
      [20, 9],
      [9, 20],
    ].map(([m, n]) => converted(withSingularValues(m, n, spectrum("geometric", Math.min(m, n), 10)), dtype));
    const [b14, b20, b9] = [14, 20, 9].map((m) => converted(randomMatrix(m, 3, 5), dtype));
    const fitted = solve(tall, b20);
    // The shortest solution is the one in the row space.
    const shortest = converted(product(wide.transpose(), b9), dtype);
    assertRatios("solve", {
      square: solveRatio(square, solve(square, b14), b14),
      normalEquations: residualRatio(converted(product(tall.transpose(), b20), dtype), tall.transpose(), tall, fitted),
      wide: residualRatio(shortest, solve(wide, converted(product(wide, shortest), dtype))),
    });
  });
});

describe.each([qr, pivotedQr])("%o", (factor) => {
  it.each([
    [0, 0],
    [0, 3],
    [3, 0],
  ])("takes an empty %i×%i matrix", (m, n) => {
    const factors = factor(Matrix.zeros(m, n));
    expect(factors.fullQ().equals(Matrix.identity(m))).toBe(true);
    expect([factors.r.rows, factors.r.cols, factors.thinQ().rows, factors.fullR().rows]).toEqual([0, n, m, m]);
    expect(factors.solve(Vector.ones(m)).toArray()).toEqual(new Array(n).fill(0));
  });

  it("gives the same factors for every layout, and changes none", () => {
    const a = randomMatrix(7, 5);
    for (const [, view] of layoutsOf(a)) {
      expect(factor(view).r.equals(factor(a).r)).toBe(true);
      expect(view.equals(a)).toBe(true);
    }
  });

  it("solves when the matrix and the right-hand side are at either end of the range", () => {
    const a = randomMatrix(6, 4);
    const b = randomMatrix(6, 1, 2);
    const x = factor(a).solve(b);
    for (const [left, right] of [
      [1e300, 1e300],
      [1e-300, 1e-300],
      [1e300, 1],
      [1e-150, 1e150],
    ]) {
      const scaled = factor(a.scale(left)).solve(b.scale(right));
      expect(scaled.scale(left / right).approxEquals(x)).toBe(true);
    }
  });

  it("does not take small units for a loss of rank", () => {
    const a = graded(randomMatrix(9, 4), 1, 1e-40);
    const x = Vector.from([1, 1e13, 1e27, 1e40]);
    expect(factor(a).solve(a.matmul(x)).approxEquals(x, { relative: 1e-12 })).toBe(true);
  });

  it("refuses to solve below full rank, and names the remedy", () => {
    for (const rows of [
      [
        [1, 2],
        [2, 4],
      ],
      [
        [1, 1],
        [1, 1],
        [1, 1],
      ],
      [
        [1, 2, 3],
        [2, 4, 6],
      ],
      [[0]],
    ]) {
      const solve = () => factor(Matrix.fromRows(rows)).solve(Vector.ones(rows.length));
      expect(solve).toThrow(SingularMatrixError);
      expect(solve).toThrow(/lstsq/);
    }
  });

  it("is not disturbed by changes to the r that it gave out", () => {
    const factors = factor(
      Matrix.fromRows([
        [2, 0, 0],
        [0, 4, 0],
      ]),
    );
    factors.r.fill(0);
    expect(factors.solve(Vector.from([2, 8])).approxEquals(Vector.from([1, 2, 0]))).toBe(true);
  });

  it("shows no field but its factors", () => {
    const factors = pivotedQr(randomMatrix(3, 2));
    expect(Object.keys(factors).sort()).toEqual(["p", "q", "r"]);
    expect(Object.keys(factors.q).sort()).toEqual(["dtype", "size"]);
  });

  it("refuses bad input", () => {
    for (const bad of [Number.NaN, Infinity])
      expect(() =>
        factor(
          Matrix.fromRows([
            [1, 2],
            [bad, 4],
          ]),
        ),
      ).toThrow(/at \(1, 0\)/);
    for (const bad of [undefined, [[1]], Vector.ones(2)]) expect(() => factor(bad)).toThrow(InvalidValueError);
    expect(() => factor(Matrix.identity(2)).solve(Vector.ones(3))).toThrow(ShapeError);
    expect(() => factor(Matrix.identity(2)).solve([1, 2])).toThrow(InvalidValueError);
  });
});

describe("qr", () => {
  it("factors the exchange matrix as itself times the identity, up to signs", () => {
    const a = Matrix.fromRows([
      [0, 1],
      [1, 0],
    ]);
    expect(maxDifference(qr(a).fullQ().abs(), a)).toBe(0);
    expect(maxDifference(qr(a).r.abs(), Matrix.identity(2))).toBe(0);
  });

  it("stays thin for 100,000 rows", () => {
    const a = matrixOf(100_000, 3, (i, j) => (i / 100_000) ** j);
    const factors = qr(a);
    expect(factors.thinQ().matmul(factors.r).approxEquals(a, { absolute: 1e-10 })).toBe(true);
    expect(factors.solve(a.column(1)).approxEquals(Vector.from([0, 1, 0]), { absolute: 1e-10 })).toBe(true);
  });
});

describe("pivotedQr", () => {
  it("reveals the rank, at a tolerance of the caller's choice", () => {
    const factors = pivotedQr(withSingularValues(12, 8, [1, 1, 1, 1e-6, 1e-6, 0, 0, 0]));
    expect([factors.rank(), factors.rank({ tolerance: 1e-3 })]).toEqual([5, 3]);
    expect([pivotedQr(Matrix.zeros(3, 2)).rank(), pivotedQr(Matrix.zeros(0, 2)).rank()]).toEqual([0, 0]);
    expect(() => factors.rank({ tolerance: -1 })).toThrow(InvalidValueError);
  });
});
