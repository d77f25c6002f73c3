// An element that does not reach the result has a derivative of 0, whatever was computed from it.
import { customUnary, grad, hessian, jacobian, jvp, mapScalars, softmaxCrossEntropy } from "@orthant/autodiff";
import { Tensor, where } from "@orthant/tensor";
import { conv, layerNorm } from "@orthant/tensor/nn";
import { describe, expect, it } from "vitest";
import { expectClose, vector } from "./support.js";

const cubeRoot = customUnary({
  value: (x) => x ** (1 / 3),
  derivative: (x) => x ** (-2 / 3) / 3,
  secondDerivative: (x) => (-2 * x ** (-5 / 3)) / 9,
});
const pair = Tensor.from({ j: 2 }, [1, 2]);
const matrix = Tensor.from({ j: 2, k: 2 }, [1, 2, 3, 4]);
const rows = (x) => x.sqrt().mul(pair);

/** Each is smooth above 0, and is undefined, infinite or infinitely steep at −1 or at 0. */
const BRANCHES = {
  ...Object.fromEntries(
    "square exp expm1 log log1p sin cos tan asin acos atan sinh cosh tanh sigmoid softplus abs relu"
      .split(" ")
      .map((name) => [`${name} of a root`, (x) => x.sqrt()[name]()]),
  ),
  ...Object.fromEntries(
    "mul div pow atan2 maximum minimum".split(" ").map((name) => [name, (x) => x.sqrt()[name](x.log().add(5))]),
  ),
  ...Object.fromEntries(
    "sum mean variance norm max min logSumExp".split(" ").map((name) => [name, (x) => rows(x)[name]("j")]),
  ),
  sqrt: (x) => x.sqrt(),
  "x log x": (x) => x.mul(x.log()),
  "sin x / x": (x) => x.sin().div(x),
  "a fractional power": (x) => x.pow(0.3),
  "an overflow": (x) => x.mul(-800).exp(),
  softmax: (x) => rows(x).softmax("j").select({ j: 0 }),
  logSoftmax: (x) => rows(x).logSoftmax("j").select({ j: 0 }),
  layerNorm: (x) => layerNorm(rows(x), "j", { epsilon: 1 }).select({ j: 0 }),
  covariance: (x) => rows(x).mul(matrix).covariance("j", "k").sum("k", "k'"),
  "a product of matrices": (x) => rows(x).contract(x.log().mul(matrix), "j").sum("k"),
  "an inner product": (x) => rows(x).contract(rows(x), "j"),
  conv: (x) => conv(rows(x), x.log().mul(pair).rename({ j: "k" }), { over: { j: "k" } }).sum("j"),
  "a custom operation": cubeRoot,
  "scalar code": (x) => mapScalars(x, (e) => e.sqrt().mul(e.log())),
};

describe("the branch that where passes over", () => {
  it.each(Object.entries(BRANCHES))("may hold %s", (name, branch) => {
    const f = (x) => where(x.gt(0), branch(x), 0);
    const total = (x) => f(x).sum();
    const [x, good] = [vector(-1, 0, 0.25), vector(0.25)];
    const slope = grad((v) => branch(v).sum())(good).item();
    const bend = hessian((v) => branch(v).sum())(good).item();
    const diagonal = (value) => Tensor.fromDiagonal(vector(0, 0, value), "i", "i'");
    expectClose(grad(total)(x), vector(0, 0, slope), 1e-14, "reverse");
    expectClose(jvp(f)(x, vector(1, 1, 1)).tangent, vector(0, 0, slope), 1e-14, "forward");
    expectClose(jacobian(f)(x), diagonal(slope), 1e-14, "Jacobian");
    expectClose(hessian(total)(x), diagonal(bend), 1e-13, "Hessian");
    expectClose(grad((v) => grad(total)(v).sum())(x), vector(0, 0, bend), 1e-13, "reverse over reverse");
    if (name === "scalar code") return;
    // Long enough for the SIMD kernels.
    const many = (t) => t.broadcast({ copy: 70 }).flatten(["copy", "i"], "i");
    expectClose(grad(total)(many(x)), many(vector(0, 0, slope)), 1e-13, "SIMD");
  });

  it("may hold rows of data with gaps, which a weight meets", () => {
    const data = Tensor.from({ row: 2, j: 2 }, [1, 2, Number.NaN, Infinity]);
    const isKnown = Tensor.from({ row: 2 }, [true, false]);
    expect(grad((w) => where(isKnown, data.contract(w, "j"), 0).sum())(matrix).toArray()).toEqual([1, 1, 2, 2]);
    expect(grad((w) => where(isKnown, data.mul(w), 0).sum())(pair).toArray()).toEqual([1, 2]);
    expect(grad((w) => data.contract(w, "j").sum())(matrix).toArray()).toEqual([
      Number.NaN,
      Number.NaN,
      Infinity,
      Infinity,
    ]);
  });
});

it("what is chosen keeps its NaN and its infinity", () => {
  const [f, x] = [(v) => where(v.lt(1), v.sqrt(), 0), vector(-1, 0)];
  expect(grad((v) => f(v).sum())(x).toArray()).toEqual([Number.NaN, Infinity]);
  expect(jvp(f)(x, vector(1, 1)).tangent.toArray()).toEqual([Number.NaN, Infinity]);
  expect(jacobian(f)(x).toArray()).toEqual([Number.NaN, 0, 0, Infinity]);
});

it("select, clamp and maximum pass over elements too", () => {
  expect(grad((x) => x.sqrt().select({ i: 1 }))(vector(-1, 4)).toArray()).toEqual([0, 0.25]);
  for (const f of [(x) => x.log().clamp(-5, 5), (x) => x.log().maximum(-5), (x) => x.sub(1).relu().sqrt()]) {
    expect([grad(f)(0).item(), jvp(f)(0, 1).tangent.item()].map(Math.abs)).toEqual([0, 0]);
  }
});

describe("logSumExp", () => {
  const none = vector(-Infinity, -Infinity);

  it("is flat where every element is −∞", () => {
    const f = (x) => x.logSumExp();
    expect(grad(f)(none).toArray()).toEqual([0, 0]);
    expect(jvp(f)(none, vector(1, 2)).tangent.item()).toBe(0);
    expect(hessian(f)(none).abs().toArray()).toEqual([0, 0, 0, 0]);
  });

  it("leaves the other rows their derivatives", () => {
    const x = Tensor.from({ row: 2, i: 2 }, [-Infinity, -Infinity, 3, 3]);
    expect(grad((v) => v.logSumExp("i").logSumExp())(x).toArray()).toEqual([0, 0, 0.5, 0.5]);
    expect(
      grad((v) => softmaxCrossEntropy(v.logSumExp("i"), Tensor.scalar(1), "row"))(x)
        .abs()
        .max()
        .item(),
    ).toBe(0);
  });
});
