import * as api from "@orthant/autodiff";
import {
  checkGradient,
  customUnary,
  grad,
  hessian,
  jacobian,
  jvp,
  stopGradient,
  valueAndGrad,
} from "@orthant/autodiff";
import { levenbergMarquardt } from "@orthant/autodiff/linalg";
import { OrthantError } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectClose, expectTypedError, vector } from "../support.js";

describe("valueAndGrad", () => {
  it("mirrors nested parameters and their dtypes, and passes further arguments on", () => {
    const params = { layers: [{ w: vector(1, 2).toDType("float32") }], bias: 3, idle: vector(5) };
    const result = valueAndGrad(({ layers, bias }, x) => layers[0].w.mul(x).sum().mul(bias))(params, vector(10, 20));
    const { layers, bias, idle } = result.grad;
    expect([result.value, layers[0].w.toArray(), bias.item(), idle.toArray()]).toEqual([150, [30, 60], 50, [0]]);
    expect([layers[0].w.dtype, bias.dtype]).toEqual(["float32", "float64"]);
  });

  it("gives gradients that can be written to separately", () => {
    const [a, b, c] = grad(([p, q, r]) => p.add(q).square().sum().add(r.sum()))([
      vector(1, 1),
      vector(1, 1),
      vector(1, 1),
    ]);
    a.fill(0);
    c.addInPlace(1);
    expect([a, b, c].map((g) => g.toArray())).toEqual([
      [0, 0],
      [4, 4],
      [2, 2],
    ]);
  });

  it("is unaffected by a function that changes its inputs as it runs", () => {
    const [x, buffer] = [vector(1, 2), vector(1, 1)];
    const f = (v) => {
      const first = v.square().mul(buffer);
      x.fill(0);
      return first.add(v.mul(buffer.fill(10))).sum();
    };
    expect(grad(f)(x).toArray()).toEqual([12, 14]);
  });

  it("gives a float32 scalar a float32 gradient amid float64 steps", () => {
    const slope = grad((x) => x.mul(Tensor.scalar(3)).square())(Tensor.scalar(2, { dtype: "float32" }));
    expect([slope.dtype, slope.item()]).toEqual(["float32", 36]);
  });

  it("takes empty tensors", () => {
    expect(valueAndGrad((x) => x.exp().sum())(Tensor.zeros({ i: 0, j: 2 })).grad.shape).toEqual({ i: 0, j: 2 });
    expect(jacobian((x) => x.exp())(Tensor.zeros({ i: 0 })).shape).toEqual({ i: 0, "i'": 0 });
  });

  it("treats a tensor that outlives its call as a constant", () => {
    let kept = vector();
    grad((x) => {
      kept = x.mul(2);
      return kept.sum();
    })(vector(1, 2));
    expect(kept.add(1).toVector("i").toArray()).toEqual([3, 5]);
    expect(grad((x) => x.mul(kept).sum())(vector(0, 0)).toArray()).toEqual([2, 4]);
    expect(new api.Tape().variable(kept).toArray()).toEqual([2, 4]);
  });

  it("sees through a tape that the function started", () => {
    const f = (x) => new api.Tape().variable(x).square();
    expect([grad(f)(3).item(), jacobian(f)(3).item(), jvp(f)(3, 1).tangent.item()]).toEqual([6, 6, 6]);
  });

  it("keeps nested derivatives apart", () => {
    expect(grad((x) => x.mul(grad((y) => x.add(y))(1)))(1).item()).toBe(1);
    expect(grad((x) => x.mul(grad((y) => x.mul(y))(2)))(3).item()).toBe(6);
    expect(jvp((x) => x.mul(jvp((y) => x.add(y))(1, 1).tangent))(1, 1).tangent.item()).toBe(1);
    expect(grad(grad(grad((x) => x.sin())))(1).item()).toBeCloseTo(-Math.cos(1), 15);
    expect(grad(grad((x) => x.square().mul(stopGradient({ x }).x)))(5).item()).toBe(10);
  });

  it("names what is wrong", () => {
    expectTypedError(() => grad((x) => x)(vector(1, 2)), "SHAPE", /{ i: 2 }; reduce/);
    expectTypedError(() => grad((x) => x.item())(1), "INVALID_VALUE", /item\(\)/);
    expectTypedError(() => jacobian((x) => [x.item()])(1), "INVALID_VALUE", /item\(\)/);
    expectTypedError(() => grad((p) => p.n.sum())({ n: vector(1).toDType("int32") }), "INVALID_VALUE", /params\.n/);
    expectTypedError(() => jvp((p) => p.a)({ a: 1 }, { b: 1 }), "SHAPE", /params\.a/);
    const loop = {};
    loop.self = loop;
    expectTypedError(() => grad((x) => x)(loop), "LIMIT");
  });
});

describe("jacobian and hessian", () => {
  it.each([1, 3, 20])("recover a linear map of %i outputs, in either direction", (rows) => {
    const map = Tensor.random({ out: rows, a: 2, b: 3 }, { seed: rows });
    const found = jacobian(({ x }) => ({ y: map.contract(x, "a", "b") }))({ x: Tensor.ones({ a: 2, b: 3 }), idle: 1 });
    expect(found.y.x.dims).toEqual(["out", "a'", "b'"]);
    expect(found.y.x.toArray()).toEqual(map.toArray());
    expect(found.y.idle.equals(Tensor.zeros({ out: rows }))).toBe(true);
  });

  it("give every block of second derivatives", () => {
    const h = hessian(({ v, s }) => v.square().sum().mul(s.square()))({ v: vector(1, 2), s: 3 });
    expect([h.v.v, h.v.s, h.s.v, h.s.s].map((block) => [block.dims, block.toArray()])).toEqual([
      [
        ["i", "i'"],
        [18, 0, 0, 18],
      ],
      [["i"], [12, 24]],
      [["i'"], [12, 24]],
      [[], [10]],
    ]);
  });

  it("match the known Hessian of log-sum-exp, and can be differentiated", () => {
    const x = vector(0.3, -1, 2);
    const p = x.softmax();
    expectClose(
      hessian((v) => v.logSumExp())(x),
      Tensor.fromDiagonal(p, "i", "i'").sub(p.mul(p.rename({ i: "i'" }))),
      1e-15,
    );
    expect(grad((v) => jacobian((u) => u.pow(3))(v).sum())(vector(1, 2)).toArray()).toEqual([6, 12]);
    expectTypedError(() => jacobian(jacobian((v) => v))(x), "SHAPE", /rename/);
  });
});

describe("checkGradient", () => {
  it("passes right gradients, in float32 and beside a large offset too", () => {
    const w = vector(0.5, -2);
    expect(checkGradient(({ w }) => w.tanh().square().sum(), { w: w.toDType("float32") }).passed).toBe(true);
    expect(checkGradient((v) => v.sin().sum().add(1e7), w).passed).toBe(true);
    expect(w.toArray()).toEqual([0.5, -2]);
  });

  it.each([1, 1e-12])("finds an error of 0.1%% in a function of size %d", (size) => {
    const flawed = customUnary({ value: Math.sin, derivative: (x) => Math.cos(x) * (x > 0.9 ? 1.001 : 1) });
    const check = checkGradient(({ a, b }) => a.sum().add(flawed(b).sum()).mul(size), {
      a: vector(1),
      b: vector(0, 1),
    });
    expect(check).toMatchObject({ passed: false, worst: { path: "params.b", index: { i: 1 } } });
    expect(check.error).toBeCloseTo(0.001 * Math.cos(1), 6);
  });

  it("fails on NaN", () => {
    expect(checkGradient((x) => x.sqrt(), -1)).toMatchObject({ passed: false, error: Infinity });
  });
});

it("answers any argument from plain JavaScript with a result or a typed error", () => {
  const junk = [
    undefined,
    null,
    "i",
    Number.NaN,
    2,
    [],
    [null],
    {},
    { i: 1 },
    () => 1,
    (x) => x,
    vector(1),
    vector("a"),
  ];
  const bound = (object, names) => names.map((name) => [name, (...args) => object()[name](...args)]);
  const calls = [
    ...Object.entries({ ...api, levenbergMarquardt }).map(([name, f]) => [
      name,
      /^[A-Z]/.test(name) ? (...args) => new f(...args) : f,
    ]),
    ...bound(() => new api.Tape(), ["variable", "constant", "gradient", "jacobian"]),
    ...bound(() => new api.Adam(), ["step"]),
    ...[api.Adam, api.Sgd, api.Dual].flatMap((kind) => bound(() => kind, ["fromJSON"])),
  ];
  const failures = new Set();
  for (const [name, call] of calls) {
    for (const args of junk.flatMap((a) =>
      junk.flatMap((b) => [
        [a, b],
        [a, b, null],
        [a, b, "i"],
      ]),
    )) {
      try {
        const result = call(...args);
        if (typeof result === "function") result(args[1], args[2]);
      } catch (error) {
        if (!(error instanceof OrthantError)) failures.add(`${name}: ${error.message}`);
      }
    }
  }
  expect([...failures]).toEqual([]);
});

it("refuses JavaScript's own arithmetic on tensors and dual numbers, and still prints them", () => {
  for (const misuse of [(x) => x * 2, (x) => Math.sin(x), (x) => (x > 0 ? 1 : -1)]) {
    expectTypedError(() => grad((x) => x.mul(misuse(x)))(3), "INVALID_VALUE", /operator/);
    expectTypedError(() => misuse(new api.Dual(3, 1)), "INVALID_VALUE", /operator/);
  }
  for (const value of [Tensor.scalar(3), new api.Dual(3, 1)]) expect(`${value}`).toBe(value.toString());
});

it("scales the even cotangent of a sum, through broadcasts and in either mode", () => {
  const grid = Tensor.ones({ j: 3, i: 2 }, { dtype: "float32" });
  const f = (x) => x.add(grid).mul(6).div(4).sum();
  const x = Tensor.from({ i: 2 }, [1, 2], { dtype: "float32" });
  const gradient = grad(f)(x);
  expect([gradient.toArray(), gradient.dtype]).toEqual([[4.5, 4.5], "float32"]);
  expect(jvp((s) => f(x.add(s)))(0, 1).tangent.item()).toBe(9);
  const scaled = grad((v) => v.mul(3).sum())(x);
  scaled.set({ i: 0 }, 0);
  expect(scaled.toArray()).toEqual([0, 3]);
});
