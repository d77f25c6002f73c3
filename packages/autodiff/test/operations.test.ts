import {
  customBinary,
  customUnary,
  fromScalars,
  grad,
  hessian,
  jvp,
  mapScalars,
  softmaxCrossEntropy,
  toScalars,
} from "@orthant/autodiff";
import { concatenate, contract, stack, Tensor, where } from "@orthant/tensor";
import { attention, conv, layerNorm, maxPool, meanPool } from "@orthant/tensor/nn";
import { describe, expect, it } from "vitest";
import { expectClose, expectDerivatives, expectTypedError, vector } from "./support.js";

const GRID = { a: 3, b: 2 };
const BOX = { a: 3, b: 2, c: 3 };
const words = (text) => text.split(" ");

describe("derivatives agree with central differences", () => {
  it.each(
    words("negate abs square exp expm1 sin cos atan sinh cosh tanh relu sigmoid softplus sign floor ceil round clone"),
  )("%s", (name) => expectDerivatives((x) => x[name](), [GRID]));
  it.each(words("sqrt log log1p tan asin acos"))("%s", (name) =>
    expectDerivatives((x) => x[name](), [GRID], { domain: [0.2, 0.8] }),
  );

  it.each(words("add sub mul div pow atan2 minimum maximum"))("%s", (name) => {
    const options = { domain: [0.5, 2], seeds: 5 };
    for (const other of [{ b: 2, a: 3 }, { c: 2, b: 2 }, {}])
      expectDerivatives((x, y) => x[name](y), [GRID, other], options);
    expectDerivatives((x, y) => y[name](x), [GRID, { b: 2 }], options);
    expectDerivatives((x) => x[name](1.25), [GRID], options);
    const whole = Tensor.from({ b: 2 }, [1, 3], { dtype: "int32" });
    expectDerivatives((x) => x[name](whole).add(whole[name](x)), [GRID], options);
  });

  it.each(words("sum mean variance min max norm logSumExp softmax logSoftmax"))("%s", (name) => {
    for (const dims of [[], ["b"], ["c", "a"]]) expectDerivatives((x) => x[name](...dims), [BOX], { seeds: 5 });
  });

  it.each(
    words("negate abs square sqrt exp expm1 log log1p sin cos tan asin acos atan sinh cosh tanh relu sigmoid softplus"),
  )("%s of a scalar", (name) => expectDerivatives((x) => x[name]().mul(x), [{}], { domain: [0.2, 0.8], seeds: 3 }));

  it.each(words("add sub mul div pow atan2 maximum"))("%s of scalars, among tensors", (name) => {
    const f = (x, y, v) =>
      x[name](y)
        .mul(y[name](1.5))
        .add(v.select({ b: 0 })[name](x))
        .mul(v.mul(y));
    expectDerivatives(f, [{}, {}, { b: 2 }], { domain: [0.5, 1.5], seeds: 5 });
  });

  const picks = Tensor.from({ b: 2, k: 2 }, [2, 2, 0, 1]);
  it.each(
    Object.entries({
      rename: (x) => x.rename({ a: "b", b: "a" }),
      reorder: (x) => x.reorder("c", "a", "b"),
      transpose: (x) => x.transpose("a", "b"),
      range: (x) => x.range({ a: [1, 3], c: { step: -2 } }),
      mask: (x) => x.mask({ a: [1, 2], c: [0, 1] }),
      select: (x) =>
        x
          .select({ a: -1 })
          .mul(x.select({ b: 0 }))
          .add(x),
      slices: (x) => [...x.slices("a")].reduce((p, q) => p.mul(q)),
      expand: (x) => x.expand("e", { before: "b" }),
      broadcast: (x) => x.broadcast({ e: 2 }),
      reshape: (x) => x.reshape({ c: 2, p: 9 }),
      flatten: (x) => x.flatten(["c", "a"], "p").unflatten("p", { q: 1, r: 9 }),
      windows: (x) => x.windows("a", { lag: 2 }).windows("c", { step: 2 }, { dilation: 2 }),
      meanPool: (x) => meanPool(x, { a: 2, c: 2 }, { padding: "same" }),
      maxPool: (x) => maxPool(x, { a: 2, c: 2 }, { stride: 1, padding: { c: 1 } }),
      layerNorm: (x) => layerNorm(x, ["a", "c"], { epsilon: 0.1 }),
      diagonal: (x) => x.diagonal("c", "a"),
      fromDiagonal: (x) => Tensor.fromDiagonal(x, "b", "e"),
      "gather of a list": (x) => x.gather("a", [2, 0, 2, 2]),
      "gather by a tensor": (x) => x.gather("c", picks),
      toDType: (x) => x.toDType("float64"),
      clamp: (x) => x.clamp(-1, 0.5),
      "whole powers": (x) => x.pow(0).add(x.pow(1)).add(x.pow(2)).add(x.pow(3)),
      covariance: (x) => x.covariance("a", "c", { normalization: "population" }),
      "joins with constants": (x) => concatenate([Tensor.ones(BOX), x, x], "b"),
      "class indices": (x) => softmaxCrossEntropy(x, Tensor.from({ b: 2, a: 3 }, [0, 1, 2, 2, 1, 0]), "c"),
    }),
  )("%s", (_, f) => expectDerivatives(f, [BOX], { seeds: 5 }));

  it.each([
    ["where", (x, y) => where(x.gt(0), y, x.square()), [GRID, { c: 2 }]],
    ["where with a number", (x) => where(x.gt(0), 2, x), [GRID]],
    ["concatenate", (x, y) => concatenate([x, y], "a"), [GRID, { b: 2, a: 1 }]],
    ["stack", (x, y) => stack([x, y, x], "s"), [GRID, { b: 2, a: 3 }]],
    ["matrix product", (x, y) => x.contract(y, "b"), [GRID, { c: 2, b: 2 }]],
    ["matrix times vector", (x, y) => x.contract(y, "a"), [GRID, { a: 3 }]],
    ["batched product", (x, y) => x.contract(y, "c"), [BOX, { c: 3, d: 2, b: 2 }]],
    ["double contraction", (x, y) => x.contract(y, "c", "a"), [BOX, { c: 3, d: 2, a: 3 }]],
    ["inner and outer products", (x, y) => x.contract(x, "a").contract(y), [GRID, { c: 2 }]],
    ["several products", (x, y) => contract([x, y, x], "a", "b"), [GRID, { c: 2, b: 2 }]],
    [
      "conv",
      (x, y) => conv(x, y, { over: { a: "k" }, channel: "b", padding: 1, stride: 2 }),
      [GRID, { k: 2, b: 2, f: 2 }],
    ],
    ["attention", (x, y) => attention(x, y, y, { feature: "b", source: "s", causal: "a" }), [GRID, { s: 2, b: 2 }]],
    ["softmaxCrossEntropy", (x, y) => softmaxCrossEntropy(x, y, "a"), [GRID, { b: 2, a: 3 }]],
    [
      "mapScalars",
      (x, y) => mapScalars(x, (e, { a }) => (a === 1 ? 3 : e.item() > 0 ? e.mul(y) : e.exp())),
      [GRID, {}],
    ],
    [
      "scalars and back",
      (x) =>
        fromScalars(
          { k: 6 },
          toScalars(x).map((e, k, all) => e.mul(all[5 - k])),
        ),
      [GRID],
    ],
  ])("%s", (_, f, shapes) => expectDerivatives(f, shapes));
});

describe("custom operations", () => {
  const cube = customUnary({ name: "cube", value: (x) => x ** 3, derivative: (x) => 3 * x * x });
  const wave = customBinary({
    value: (x, y) => x * Math.sin(y),
    derivativeByX: (_, y) => Math.sin(y),
    derivativeByY: (x, y) => x * Math.cos(y),
  });

  it("have first derivatives in both modes", () => {
    expectDerivatives(cube, [GRID], { order: 1 });
    expectDerivatives(wave, [GRID, { c: 2, a: 3 }], { order: 1 });
    expectDerivatives((x) => wave(2, x).add(wave(x, 1)), [GRID], { order: 1 });
    expect(wave(vector(1).toDType("float32"), 2).dtype).toBe("float32");
  });

  it("have the second derivatives that they are given, and no third", () => {
    const smooth = customUnary({ value: (x) => x ** 3, derivative: (x) => 3 * x * x, secondDerivative: (x) => 6 * x });
    expectDerivatives(smooth, [GRID]);
    const definition = {
      value: (x, y) => x * x * Math.sin(y),
      derivativeByX: (x, y) => 2 * x * Math.sin(y),
      derivativeByY: (x, y) => x * x * Math.cos(y),
      secondDerivativeByX: (_, y) => 2 * Math.sin(y),
    };
    const rest = {
      secondDerivativeByXY: (x, y) => 2 * x * Math.cos(y),
      secondDerivativeByY: (x, y) => -x * x * Math.sin(y),
    };
    expectDerivatives(customBinary({ ...definition, ...rest }), [GRID, { c: 2, a: 3 }]);
    expectDerivatives((x) => customBinary(definition)(x, 1), [GRID], { seeds: 2 });
    expectTypedError(() => grad(grad((x) => customBinary(definition)(x, x)))(1), "INVALID_VALUE", /secondDerivativeBy/);
    expectTypedError(() => grad(grad(grad(smooth)))(1), "INVALID_VALUE", /first and second derivatives only/);
  });

  it("refuse a second derivative and a faulty definition", () => {
    expectTypedError(
      () => hessian((x) => cube(x).sum())(vector(1)),
      "INVALID_VALUE",
      /^cube: .*first derivatives only/,
    );
    expectTypedError(() => customUnary({ value: Math.sin }), "INVALID_VALUE", /derivative/);
    expectTypedError(() => customUnary({ value: () => "1", derivative: () => 1 })(vector(1)), "INVALID_VALUE");
  });
});

describe("hard cases", () => {
  const slopes = (f, ...values) => grad((x) => f(x).sum())(vector(...values)).toArray();

  it("gives 0 for x² through pow at 0", () => {
    expect(slopes((x) => x.pow(2), 0)).toEqual([0]);
    expect(slopes((x) => x.pow(Tensor.scalar(2)), 0)).toEqual([0]);
    expect(grad(([x, y]) => x.pow(y))([0, 2]).map((g) => g.item())).toEqual([0, 0]);
    expect(jvp((x) => x.pow(Tensor.scalar(2)))(0, 1).tangent.item()).toBe(0);
    expect([slopes((x) => x.pow(0), 0), slopes((x) => x.pow(1), 0), slopes((x) => x.pow(3), -2)]).toEqual([
      [0],
      [1],
      [12],
    ]);
  });

  it("sums the gradient of a matrix that is broadcast over a batch", () => {
    const a = Tensor.from({ batch: 2, i: 2, k: 2 }, [1, 2, 3, 4, 5, 6, 7, 8]);
    const b = Tensor.from({ k: 2, j: 2 }, [1, 0, 0, 1]);
    expect(grad((p) => p.a.contract(p.b, "k").sum())({ a, b }).b.toArray()).toEqual([16, 16, 20, 20]);
  });

  it("picks a finite derivative at each kink", () => {
    for (const name of ["relu", "abs", "norm"]) expect(slopes((x) => x[name](), 0, 0)).toEqual([0, 0]);
    expect(slopes((x) => x.max(), 2, 1, 2)).toEqual([0.5, 0, 0.5]);
    expect(slopes((x) => x.maximum(x), 1)).toEqual([1]);
    expect(slopes((x) => x.clamp(0, 1), -1, 0, 1, 2)).toEqual([0, 1, 1, 0]);
  });

  it("stays finite for extreme inputs", () => {
    expect(slopes((x) => x.softplus().add(x.sigmoid()).add(x.tanh()), -1000, 1000)).toEqual([0, 1]);
    expect(slopes((x) => x.logSumExp(), 1000, 1000, -Infinity)).toEqual([0.5, 0.5, 0]);
    expect(slopes((x) => x.norm(), 3 * 2 ** 600, 4 * 2 ** 600)).toEqual([0.6, 0.8]);
    for (const targets of [vector(0, 1, 0), Tensor.scalar(1)]) {
      expect(softmaxCrossEntropy(vector(1000, 0, -Infinity), targets, "i").item()).toBe(1000);
      expectClose(
        vector(...slopes((x) => softmaxCrossEntropy(x, targets, "i"), 1000, 0, -Infinity)),
        vector(1, -1, 0),
        0,
      );
    }
  });
});

it("softmaxCrossEntropy averages over the other dimensions, and checks its targets", () => {
  const logits = Tensor.from({ batch: 2, k: 2 }, [0, 0, 0, Math.log(3)]);
  const expected = (Math.log(2) + Math.log(4 / 3)) / 2;
  expect(softmaxCrossEntropy(logits, Tensor.identity({ k: 2, batch: 2 }), "k").item()).toBeCloseTo(expected, 15);
  expect(softmaxCrossEntropy(logits, Tensor.from({ batch: 2 }, [0, 1]), "k").item()).toBeCloseTo(expected, 15);
  expectTypedError(() => softmaxCrossEntropy(logits, Tensor.from({ batch: 2 }, [0, 2]), "k"), "SHAPE");
  expectTypedError(() => softmaxCrossEntropy(logits, Tensor.zeros({ row: 2 }), "k"), "SHAPE", /targets/);
  expectTypedError(() => softmaxCrossEntropy(logits, logits, "class"), "SHAPE", /"class"/);
});
