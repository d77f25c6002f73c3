import { InvalidValueError, joinBlocks, Matrix, Random, ShapeError, SingularMatrixError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import {
  eig,
  NoStabilizingSolutionError,
  solve,
  solveLyapunov,
  solveRiccati,
  solveSylvester,
} from "../../src/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  diagonalMatrix,
  epsilonOf,
  expectDigits,
  formulaMatrix,
  jordanBlock,
  orthogonallySimilar,
  randomMatrix,
  randomOrthogonal,
} from "../support/index.js";

const rows = (...lines) => Matrix.fromRows(lines);
const discrete = { time: "discrete" };
const TIMES = ["continuous", "discrete"];
const one = Matrix.identity(1);

/** The residual of a sum of terms, over their size and the rounding of X. */
const ratioOf = (x, size, residual) => residual.norm() / (size * x.norm() * (x.rows + x.cols) * epsilonOf(x.dtype));

it("agrees with SciPy 1.18's solvers of the same names in the first row", () => {
  const [a, b, c] = [1, 2, 3].map(formulaMatrix);
  const [q, inputs, r] = [c.matmul(c.transpose()), b.slice({}, { end: 2 }), diagonalMatrix([1, 2])];
  expectDigits(solveSylvester(a, b, c).row(0), [7.3276750226868, -2.0256959576236, 16.095768005673, 12.258683676658]);
  expectDigits(solveLyapunov(a, q).row(0), [-6.6410063805606, -3.0712185814597, 2.348551597076, -0.51053715517027]);
  expectDigits(
    solveLyapunov(a, q, discrete).row(0),
    [-5.8235324074602, -1.8551246400825, -1.1858078954103, 0.61375803326075],
  );
  expectDigits(
    solveRiccati(a, inputs, q, r).row(0),
    [2.0491151932275, -0.54036879294609, 0.2498811662999, 0.83592235242607],
  );
  expectDigits(
    solveRiccati(a, inputs, q, r, discrete).row(0),
    [5.7222849958316, -2.0892821674173, 0.28489458404641, 0.76940675189179],
  );
});

describe("solveSylvester and solveLyapunov", () => {
  it.each(CONFIGURATIONS)("leave a residual of rounding, in $dtype on $backend, $thresholds", ({ dtype, run }) => {
    for (const [m, n] of [
      [1, 1],
      [2, 3],
      [1, 6],
      [17, 9],
    ]) {
      const [a, b, c, q] = [
        [m, m],
        [n, n],
        [m, n],
        [m, m],
      ].map(([i, j], k) => converted(randomMatrix(i, j, m + k), dtype));
      const [x, y] = TIMES.map((time) => run(() => solveSylvester(a, b, c, { time })));
      const [u, v] = TIMES.map((time) => run(() => solveLyapunov(a, q, { time })));
      expect([x.dtype, v.dtype]).toEqual([dtype, dtype]);
      assertRatios(`${m}×${n}`, {
        sylvester: ratioOf(x, a.norm() + b.norm(), a.matmul(x).add(x.matmul(b)).sub(c)),
        stein: ratioOf(y, 1 + a.norm() * b.norm(), a.matmul(y).matmul(b).sub(y).add(c)),
        continuous: ratioOf(u, a.norm(), a.matmul(u).add(u.matmul(a.transpose())).add(q)),
        discrete: ratioOf(v, 1 + a.norm() ** 2, a.matmul(v).matmul(a.transpose()).sub(v).add(q)),
      });
    }
  });

  it.each(TIMES)("keep every element's digits whatever the units of the state, in %s time", (time) => {
    const d = [1e-9, 1, 1e7, 1e3];
    const [a, q] = [formulaMatrix(1), Matrix.identity(4)];
    const x = solveLyapunov(
      a.map((value, i, j) => (value * d[i]) / d[j]),
      q.map((value, i, j) => value * d[i] * d[j]),
      { time },
    );
    expect(x.equals(x.transpose())).toBe(true);
    expectDigits(x.map((value, i, j) => value / d[i] / d[j]).toArray(), solveLyapunov(a, q, { time }).toArray());
  });

  it.each([1e300, 1e-300])("follow a factor of %d", (scale) => {
    const operands = [1, 2, 3].map(formulaMatrix);
    expectDigits(
      solveSylvester(...operands.map((a) => a.scale(scale))).toArray(),
      solveSylvester(...operands).toArray(),
    );
  });

  it("name the eigenvalues that make an equation singular", () => {
    const [q, oscillator] = [Matrix.identity(2), rows([0, 1], [-1, 0])];
    expect(() => solveLyapunov(oscillator, q)).toThrow(/0 ± 1i and 0 ± 1i have sum 0/);
    expect(() => solveLyapunov(oscillator, q, discrete)).toThrow(/product 1/);
    expect(() => solveSylvester(orthogonallySimilar(diagonalMatrix([3, 1])), rows([-3]), Matrix.ones(2, 1))).toThrow(
      SingularMatrixError,
    );
  });
});

describe("solveRiccati", () => {
  it("solves the double integrator", () => {
    const x = solveRiccati(jordanBlock(2, 0), rows([0], [1]), Matrix.identity(2), one);
    expectDigits(x.toArray(), [Math.sqrt(3), 1, 1, Math.sqrt(3)], 1e-15);
  });

  it.each(TIMES)("stabilizes seeded plants in any units, in %s time", (time) => {
    const random = new Random(4);
    for (let trial = 0; trial < 12; trial++) {
      const [n, m] = [1 + random.integer(8), 1 + random.integer(3)];
      const [a, b, c] = [
        [n, n],
        [n, m],
        [2, n],
      ].map(([i, j], k) => randomMatrix(i, j, 10 * trial + k));
      const [q, r] = [c.transpose().matmul(c), Matrix.identity(m)];
      const x = solveRiccati(a, b, q, r, { time });
      const bx = b.transpose().matmul(x);
      const loop = a.sub(b.matmul(time === "discrete" ? solve(bx.matmul(b).add(r), bx.matmul(a)) : bx));
      const residual =
        time === "discrete" ? a.transpose().matmul(x).matmul(loop).sub(x) : a.transpose().matmul(x).add(x.matmul(loop));
      assertRatios(`trial ${trial}`, { residual: ratioOf(x, 1 + loop.norm() ** 2, residual.add(q)) });
      const { re, im } = eig(loop).values;
      expect(time === "discrete" ? re.zip(im, (p, s) => Math.hypot(p, s) - 1).max() : re.max()).toBeLessThan(0);

      const d = Array.from({ length: n }, () => 10 ** random.uniform(-7, 7));
      const scaled = [
        a.map((v, i, j) => (v * d[j]) / d[i]),
        b.map((v, i) => v / d[i]),
        q.map((v, i, j) => v * d[i] * d[j]),
      ];
      expectDigits(
        solveRiccati(...scaled, r, { time })
          .map((v, i, j) => v / d[i] / d[j])
          .toArray(),
        x.toArray(),
        1e-9,
      );
    }
  });

  it("gives the exact answers of badly scaled and degenerate problems", () => {
    const root = Math.sqrt(1 + 2e6);
    const coupled = solveRiccati(rows([0, 1e6], [0, 0]), rows([0], [1]), Matrix.identity(2), one);
    expect(coupled.approxEquals(rows([root / 1e6, 1], [1, root]), { relative: 1e-13 })).toBe(true);
    expectDigits([solveRiccati(rows([2]), rows([1e-10]), one, one).item()], [4e20]);
    expectDigits([solveRiccati(rows([2]), one, rows([0]), one).item()], [4]);
    expect(solveRiccati(rows([-1, 3], [0, -2]), Matrix.ones(2, 1), Matrix.zeros(2, 2), one).norm()).toBe(0);
    // A singular R, and a singular A.
    expectDigits(
      solveRiccati(rows([2, -1], [1, 0]), rows([1], [0]), diagonalMatrix([0, 1]), rows([0]), discrete).toArray(),
      [1, 0, 0, 1],
    );
    expectDigits(
      solveRiccati(jordanBlock(2, 0), rows([0], [1]), Matrix.identity(2), one, discrete).toArray(),
      [1, 0, 0, 2],
    );
  });

  it.each(TIMES)("throws where a mode on the boundary is not weighed or not reached, in %s time", (time) => {
    const edge = time === "discrete" ? 1 : 0;
    for (const mode of [rows([0, 1], [-1, 0]), jordanBlock(2, edge), diagonalMatrix([edge, -0.5])]) {
      for (const seed of [0, 1, 2, 3]) {
        const u = seed === 0 ? Matrix.identity(4) : randomOrthogonal(4, seed);
        const turned = (a) => u.matmul(a).matmul(u.transpose());
        const a = turned(
          joinBlocks([
            [mode, Matrix.zeros(2, 2)],
            [Matrix.zeros(2, 2), randomMatrix(2, 2, seed)],
          ]),
        );
        const [all, partial] = [Matrix.identity(4), turned(diagonalMatrix([0, 0, 1, 1]))];
        expect(() => solveRiccati(a, all, partial, all, { time })).toThrow(NoStabilizingSolutionError);
        expect(() => solveRiccati(a, partial, all, all, { time })).toThrow(NoStabilizingSolutionError);
      }
    }
    expect(() => solveRiccati(rows([2]), rows([0]), one, one, { time })).toThrow(
      expect.objectContaining({ code: "NO_STABILIZING_SOLUTION" }),
    );
  });

  it("checks its operands", () => {
    const [a, b] = [Matrix.identity(2), Matrix.ones(2, 1)];
    expect(() => solveRiccati(a, b.transpose(), a, one)).toThrow(ShapeError);
    expect(() => solveRiccati(a, b, rows([1, 1], [0, 1]), one)).toThrow(/Q to be symmetric/);
    expect(() => solveRiccati(a, b, a, rows([0]))).toThrow(SingularMatrixError);
    expect(() => solveRiccati(a, b.scale(NaN), a, one)).toThrow(InvalidValueError);
    expect(() => solveRiccati(a, b, a, one, { time: "sampled" })).toThrow(InvalidValueError);
    expect(solveRiccati(...[0, 0, 0, 0].map(() => Matrix.zeros(0, 0))).rows).toBe(0);
    expectDigits(solveRiccati(a.negate(), Matrix.zeros(2, 0), a, Matrix.zeros(0, 0)).toArray(), [0.5, 0, 0, 0.5]);
  });
});
