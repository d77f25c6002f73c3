import {
  correlation,
  covariance,
  Matrix,
  norms,
  operatorNorm,
  standardDeviation,
  Vector,
  variance,
} from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { columnsOf, errorOf, forEveryMatrix, rowsOf, table, total } from "./support.js";

const mean = (list) => total(list) / list.length;
const pNorm = (list, p) =>
  p === Infinity ? Math.max(0, ...list.map(Math.abs)) : total(list.map((x) => Math.abs(x) ** p)) ** (1 / p);
const coMoment = (x, y) => {
  const [xMean, yMean] = [mean(x), mean(y)];
  return total(x.map((value, i) => (value - xMean) * (y[i] - yMean)));
};

function expectNear(actual, expected, dtype = "float64") {
  const bound = dtype === "float64" ? 1e-12 : 2e-7;
  expect(actual).toHaveLength(expected.length);
  expect(actual.filter((x, i) => !(Math.abs(x - expected[i]) <= bound * Math.max(1, Math.abs(expected[i]))))).toEqual(
    [],
  );
}

test("sums, means, extremes and their positions, whole and by axis", () => {
  forEveryMatrix((a) => {
    const all = rowsOf(a).flat();
    expect([a.sum(), a.mean()]).toEqual([total(all), mean(all)]);
    for (const [per, lines] of [
      ["row", rowsOf(a)],
      ["column", columnsOf(a)],
    ]) {
      expect(a.sum({ per }).toArray()).toEqual(lines.map(total));
      if (a.isEmpty()) continue;
      expectNear(a.mean({ per }).toArray(), lines.map(mean), a.dtype);
      for (const [name, position] of [
        ["min", "argMin"],
        ["max", "argMax"],
      ]) {
        const where = (list) => list.indexOf(Math[name](...list));
        expect(a[name]()).toBe(Math[name](...all));
        expect(a[position]()).toEqual([Math.floor(where(all) / a.cols), where(all) % a.cols]);
        expect(a[name]({ per }).toArray()).toEqual(lines.map((line) => Math[name](...line)));
        expect(a[position]({ per })).toEqual(lines.map(where));
        expect([a.column(0)[name](), a.column(0)[position]()]).toEqual([
          Math[name](...columnsOf(a)[0]),
          where(columnsOf(a)[0]),
        ]);
      }
    }
    if (a.isSquare()) expect(a.trace()).toBe(total(rowsOf(a).map((row, i) => row[i])));
  });
});

test("dot products, norms and distances", () => {
  forEveryMatrix((a, operands) => {
    const b = operands.matrix(a.rows, a.cols);
    const [x, y] = [rowsOf(a).flat(), rowsOf(b).flat()];
    expect([a.dot(b), a.normSquared()]).toEqual([y, x].map((other) => total(x.map((value, i) => value * other[i]))));
    for (const p of [1, 2, 3.5, Infinity]) {
      expectNear(
        [a.norm(p), a.distanceTo(b, p)],
        [
          pNorm(x, p),
          pNorm(
            x.map((value, i) => value - y[i]),
            p,
          ),
        ],
      );
      expectNear(
        norms(a, { per: "column", p }).toArray(),
        columnsOf(a).map((line) => pNorm(line, p)),
        a.dtype,
      );
    }
    expect([operatorNorm(a, 1), operatorNorm(a, Infinity)]).toEqual(
      [columnsOf(a), rowsOf(a)].map((lines) => Math.max(0, ...lines.map((line) => pNorm(line, 1)))),
    );
  });
});

test("variances, covariances and correlations", () => {
  forEveryMatrix((a) => {
    if (a.rows < 3 || a.cols < 3) return;
    const all = rowsOf(a).flat();
    expectNear(
      [variance(a), standardDeviation(a, { normalization: "population" }) ** 2],
      [coMoment(all, all) / (all.length - 1), coMoment(all, all) / all.length],
    );
    for (const [per, lines] of [
      ["row", rowsOf(a)],
      ["column", columnsOf(a)],
    ]) {
      const count = lines[0].length;
      const moments = table(lines.length, lines.length, (i, j) => coMoment(lines[i], lines[j]));
      expectNear(
        variance(a, { per }).toArray(),
        moments.map((row, i) => row[i] / (count - 1)),
        a.dtype,
      );
      expectNear(
        covariance(a, { per }).toArray(),
        moments.flat().map((x) => x / (count - 1)),
        a.dtype,
      );
      expectNear(
        covariance(a, { per, normalization: "population" }).toArray(),
        moments.flat().map((x) => x / count),
        a.dtype,
      );
      if (moments.some((row, i) => row[i] === 0)) continue;
      const expected = moments.flatMap((row, i) => row.map((x, j) => x / Math.sqrt(moments[i][i] * moments[j][j])));
      expectNear(correlation(a, { per }).toArray(), expected, a.dtype);
    }
  });
});

describe("at the edges of the range", () => {
  test.each([1e300, 1e-300, 2 ** -1070, 3e307])("norms and angles of elements near %s", (scale) => {
    const v = Vector.from([3, 4]).scale(scale);
    const a = Matrix.fromDiagonal(v);
    expectNear(
      [v.norm(), a.norm(), v.distanceTo(Vector.zeros(2)), norms(v.asRow(), { per: "row" }).get(0)].map(
        (x) => x / scale,
      ),
      [5, 5, 5, 5],
    );
    expectNear(v.normalize().toArray(), [0.6, 0.8]);
    expectNear([v.angleTo(Vector.from([scale, 0]))], [Math.atan2(4, 3)]);
    expectNear([standardDeviation(Vector.from([1, 3, 5]).scale(scale)) / scale], [2]);
  });

  test("a norm or sum that overflows spoils neither a unit vector nor a mean", () => {
    const v = Vector.filled(4, 1.5e308);
    expect(v.clone().normalizeInPlace().toArray()).toEqual([0.5, 0.5, 0.5, 0.5]);
    expect([v.mean(), v.asColumn().mean({ per: "column" }).get(0)]).toEqual([1.5e308, 1.5e308]);
  });

  test("angles near 0 and π keep their digits", () => {
    const x = Vector.from([1, 0]);
    expect(x.angleTo(Vector.from([1, 3e-9])) / 3e-9).toBeCloseTo(1, 12);
    expect(Math.PI - x.angleTo(Vector.from([-1, 3e-9]))).toBeCloseTo(3e-9, 14);
  });

  test("a variance far from zero, and a long sum", () => {
    const v = Vector.from([1, 2, 3, 4, 5]).add(1e15);
    expect([variance(v), covariance(v.asColumn()).item()]).toEqual([2.5, 2.5]);
    expect(Math.abs(Vector.filled(1e6, 0.1).sum() - 1e5)).toBeLessThan(1e-9);
    expect(Vector.ones(2 ** 24 + 5, { dtype: "float32" }).sum()).toBe(2 ** 24 + 5);
  });

  test("NaN spreads, and is where the extreme is", () => {
    const v = Vector.from([1, NaN, 7, -2]);
    const block = Matrix.fromRows([
      [1, NaN, 0],
      [7, -2, 0],
    ]).block(0, 0, 2, 2);
    for (const x of [v.min(), v.max(), block.max(), v.norm(), v.norm(Infinity), v.mean(), variance(v)])
      expect(x).toBeNaN();
    expect([v.argMin(), v.argMax(), v.isFinite(), Vector.from([-Infinity]).max()]).toEqual([1, 1, false, -Infinity]);
    expect(
      correlation(
        Matrix.fromRows([
          [0.1, 1],
          [0.1, 2],
          [0.1, 4],
        ]),
      ).toArray(),
    ).toEqual([NaN, NaN, NaN, 1]);
  });

  test("what has no direction, extreme or spread is refused", () => {
    for (const values of [[0, 0], [1, Infinity], [NaN], []]) {
      expect(errorOf(() => Vector.from(values).normalize()).code).toBe("INVALID_VALUE");
      expect(Vector.from(values).tryNormalize()).toBeUndefined();
    }
    expect(Vector.from([1e-9]).tryNormalize({ tolerance: 1e-6 })).toBeUndefined();
    for (const call of [
      () => Vector.zeros(0).max(),
      () => Matrix.zeros(2, 0).argMin(),
      () => variance(Vector.ones(1)),
    ]) {
      expect(errorOf(call).code).toBe("SHAPE");
    }
  });
});
