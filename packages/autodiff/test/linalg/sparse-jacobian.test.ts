import { customUnary, grad, jacobian, stopGradient } from "@orthant/autodiff";
import { cholesky, det, inverse, levenbergMarquardt, rotateVectors, solve } from "@orthant/autodiff/linalg";
import { applyOperation, concatenate, stack, Tensor, where } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { sparseDifferentiator } from "../../src/linalg/sparse/jacobian.js";
import { expectTypedError, vector } from "../support.js";

const random = (shape, seed) => Tensor.random(shape, { seed }).add(0.5);
const start = random({ n: 4, i: 3, j: 3 }, 1);
const definite = (x) => x.contract(x.rename({ i: "k" }), "j").add(Tensor.identity({ i: 3, k: 3 }));
const reverse = (x) => x.range({ n: { step: -1 } });
/** An operation of a user's own, which says nothing of what it mixes. */
const reversal = {
  name: "reversal",
  evaluate: ([x]) => reverse(x).clone(),
  reads: () => [],
  pullBack: reverse,
  pushForward: ([tangent]) => reverse(tangent),
};

const FUNCTIONS = {
  "element-wise functions": (x) => x.sin().mul(x.exp()).div(x.pow(x)).atan2(2).maximum(x.mul(0.3)),
  broadcasts: (x) =>
    random({ m: 2, j: 3 }, 2)
      .mul(x.select({ n: 1 }))
      .sub(x.select({ i: 0, j: 2 })),
  views: (x) => x.transpose("i", "j").mul(reverse(x)).reorder("j", "n", "i").reshape({ a: 6, b: 6 }).diagonal("a", "b"),
  "masks and diagonals": (x) => Tensor.fromDiagonal(x.mask({ n: [1, 2] }).sum("j"), "i", "k").exp(),
  gathers: (x) =>
    x
      .gather("n", [3, 3, 0, 1])
      .mul(x)
      .gather("i", Tensor.from({ j: 3 }, [2, 0, 2])),
  joins: (x) => stack([concatenate([x, start, x.square()], "i"), concatenate([start, reverse(x), x], "i")], "s"),
  reductions: (x) => x.norm("i").mul(x.max("n", "i")).add(x.mean()).add(x.variance("j").sum("i")),
  softmax: (x) =>
    x
      .softmax("i")
      .add(x.logSumExp("j"))
      .add(x.logSoftmax("n", "i", "j")),
  contractions: (x) => definite(x).mul(x.contract(random({ n: 4, i: 3, j: 3, m: 40 }, 3).floor(), "n", "i", "j")),
  "linear algebra": (x) =>
    cholesky(definite(x), "i", "k")
      .add(inverse(definite(x), "i", "k"))
      .mul(det(x, "i", "j")),
  solves: (x) => solve(definite(x), x.select({ j: 0 }), "i", "k"),
  rotations: (x) => rotateVectors(x, reverse(x), "j"),
  "a branch that is NaN": (x) => where(x.gt(1), x.sub(1).sqrt(), stopGradient(x)),
  "custom operations": (x) => applyOperation(reversal, [customUnary({ value: Math.sin, derivative: Math.cos })(x)]),
  "an inner gradient": (x) => grad((y) => y.mul(x).sin().mul(reverse(y)).sum())(x),
  "nothing at all": (x) =>
    concatenate(
      [
        x
          .range({ n: [0, 0] })
          .sum("n")
          .expand("n"),
        x,
      ],
      "n",
    ),
};

/** By columns, with the number of stored entries. */
function sparseJacobian(f, x) {
  return sparseDifferentiator(x.size)([x], ([variable], derivativesOf) => {
    const found = derivativesOf([f(variable)]).jacobian;
    const columns = Array.from({ length: x.size }, (_, j) => found.times(new Float64Array(x.size).fill(1, j, j + 1)));
    return { columns, count: found.entries[0].length };
  });
}

describe("a sparse Jacobian", () => {
  it.each(Object.keys(FUNCTIONS))("equals the dense one through %s", (name) => {
    const f = FUNCTIONS[name];
    const rows = f(start).size;
    const dense = jacobian(f)(start)
      .reorder(...f(start).dims, "n'", "i'", "j'")
      .reshape({ row: rows, col: start.size });
    const { columns } = sparseJacobian(f, start);
    const found = Tensor.fromFunction({ row: rows, col: start.size }, ({ row, col }) => columns[col][row]);
    expect(found.approxEquals(dense, { absolute: 1e-10, relative: 1e-10 })).toBe(true);
  });

  it("has only the entries that the code implies, and keeps those that are zero for now", () => {
    const x = Tensor.zeros({ n: 50, i: 2 });
    expect(
      sparseJacobian(
        (v) =>
          v
            .range({ n: { start: 1 } })
            .mul(v.range({ n: [0, -1] }))
            .sum("i"),
        x,
      ).count,
    ).toBe(4 * 49);
  });

  it("fits 20,000 unknowns, and gives their uncertainties", () => {
    // A walk of measured steps from a measured start: the variance of place k is k + 1 times that of one measurement.
    const steps = Tensor.random({ i: 19_999 }, { seed: 1 });
    const f = (x) => [
      x.select({ i: 0 }),
      x
        .range({ i: { start: 1 } })
        .sub(x.range({ i: [0, -1] }))
        .sub(steps)
        .sinh(),
    ];
    const fit = levenbergMarquardt(f, Tensor.zeros({ i: 20_000 }), { jacobian: "sparse", sigma: 2 });
    expect([fit.converged, fit.params.get({ i: 19_999 })]).toEqual([true, expect.closeTo(steps.sum().item(), 6)]);
    expect(fit.standardErrors.get({ i: 9999 })).toBeCloseTo(200, 4);
    expect(fit.covariance([99, 5000]).get(0, 1)).toBeCloseTo(400, 4);
  });

  it("follows a pattern that changes with the parameters", () => {
    const f = (x) => {
      const partner = x.get({ i: 0 }) > 1 ? 2 : 1;
      return [x.sub(vector(4, 0, 0)), x.select({ i: 0 }).sub(x.select({ i: partner }))];
    };
    const fit = levenbergMarquardt(f, vector(0, 0, 0), { jacobian: "sparse" });
    expect(fit.params.approxEquals(vector(8 / 3, 0, 4 / 3), { absolute: 1e-9 })).toBe(true);
  });

  it("converges where the whole may shift and turn freely", () => {
    const truth = Tensor.random({ node: 60, axis: 2 }, { seed: 1 });
    const lengths = (x) =>
      [1, 2, 3, 7].map((gap) =>
        x
          .range({ node: { start: gap } })
          .sub(x.range({ node: [0, -gap] }))
          .norm("axis"),
      );
    const measured = lengths(truth).map((length, seed) => length.add(Tensor.random(length.shape, { seed }).mul(0.01)));
    const f = (x) => lengths(x).map((length, k) => length.sub(measured[k]));
    const [sparse, dense] = ["sparse", "dense"].map((kind) => levenbergMarquardt(f, truth, { jacobian: kind }));
    expect([sparse.converged, sparse.standardErrors, sparse.cost / dense.cost]).toEqual([
      true,
      undefined,
      expect.closeTo(1, 8),
    ]);
  });

  it("refuses a residual of so many parameters that the normal equations would be dense", () => {
    const fit = () => levenbergMarquardt((x) => x.sum().sub(1), Tensor.zeros({ i: 40_000 }), { jacobian: "sparse" });
    expectTypedError(fit, "LIMIT", /too many parameters/);
  });
});
