import { InvalidValueError, Matrix, NotPositiveDefiniteError, outer, ShapeError, Vector } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { cholesky, choleskyDowndate, choleskyInsert, choleskyRemove, choleskyUpdate, ldlt } from "../../src/index.js";
import {
  assertRatios,
  converted,
  DTYPES,
  extremeScales,
  residualRatio,
  solveRatio,
  spectrum,
  withEigenvalues,
} from "../support/index.js";

function expectFactorOf(a, factor) {
  const { l } = factor;
  assertRatios(`order ${a.rows}`, {
    residual: residualRatio(a, l, l.transpose()),
    solve: solveRatio(a, factor.solve(a), a),
  });
  expect(l.dtype).toBe(a.dtype);
  expect(l.toRows().every((row, i) => row[i] > 0 && row.slice(i + 1).every((x) => x === 0))).toBe(true);
}

it.each(DTYPES)("each change gives the factor of the changed %s matrix, and leaves the old one", (dtype) => {
  for (const [n, scale] of [[1, 1], [2, 1], [12, 1], ...extremeScales(dtype).map((extreme) => [5, extreme])]) {
    const a = converted(withEigenvalues(spectrum("geometric", n, 1e3)), dtype, scale);
    const factor = cholesky(a);
    const x = Vector.random(n, { seed: n, dtype }).scale(Math.sqrt(scale));
    const larger = a.add(outer(x, x));
    expectFactorOf(larger, choleskyUpdate(factor, x));
    expectFactorOf(a, choleskyDowndate(cholesky(larger), x));
    for (let index = 0; index < n; index++) {
      const others = Array.from({ length: n }, (_, i) => i).filter((i) => i !== index);
      const smaller = a.selectRows(others).selectColumns(others);
      expectFactorOf(smaller, choleskyRemove(factor, index));
      expectFactorOf(a, choleskyInsert(cholesky(smaller), index, a.column(index)));
    }
    expectFactorOf(a, factor);
  }
});

it("refuses a change that loses definiteness, and operands that do not fit", () => {
  const factor = cholesky(Matrix.identity(2));
  expect(() => choleskyDowndate(factor, Vector.from([1, 0]))).toThrow(NotPositiveDefiniteError);
  for (const [index, column] of [
    [0, [1, 2, 0]],
    [2, [2, 0, 1]],
  ]) {
    expect(() => choleskyInsert(factor, index, Vector.from(column))).toThrow(NotPositiveDefiniteError);
  }
  expect(() => choleskyUpdate(factor, Vector.ones(3))).toThrow(ShapeError);
  expect(() => choleskyRemove(factor, 2)).toThrow(ShapeError);
  expect(() => choleskyUpdate(factor, Vector.from([NaN, 0]))).toThrow(InvalidValueError);
  for (const other of [undefined, Matrix.identity(2), ldlt(Matrix.identity(2))]) {
    expect(() => choleskyUpdate(other, Vector.ones(2))).toThrow(InvalidValueError);
  }
});
