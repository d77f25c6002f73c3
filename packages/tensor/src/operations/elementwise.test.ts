import { Tensor, where } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import {
  at,
  awkward,
  counting,
  expectElements,
  expectRefusal,
  forSeeds,
  randomShape,
  someOf,
} from "../../test/support.js";

const SAME_AS_MATH = "abs sqrt exp expm1 log log1p sin cos tan asin acos atan sinh cosh tanh sign floor ceil round";
const UNARY = {
  ...Object.fromEntries(SAME_AS_MATH.split(" ").map((name) => [name, Math[name]])),
  negate: (x) => -x,
  square: (x) => x * x,
  relu: (x) => (x + Math.abs(x)) / 2,
  sigmoid: (x) => (1 + Math.tanh(x / 2)) / 2,
  softplus: (x) => Math.log(1 + Math.exp(x)),
};
const BINARY = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  mul: (x, y) => x * y,
  div: (x, y) => x / y,
  pow: (x, y) => x ** y,
  atan2: Math.atan2,
  minimum: Math.min,
  maximum: Math.max,
  eq: (x, y) => x === y,
  ne: (x, y) => x !== y,
  lt: (x, y) => x < y,
  le: (x, y) => x <= y,
  gt: (x, y) => x > y,
  ge: (x, y) => x >= y,
};
const DTYPES = ["float64", "float32", "int32"];

function operand(random, shape) {
  const dtype = DTYPES[random.integer(3)];
  return awkward(random, someOf(random, shape), {
    dtype,
    draw: () => (random.integer(9) - 4) / (dtype === "int32" ? 1 : 2),
  });
}
const toleranceOf = (tensor) => (tensor.dtype === "float32" ? 1e-7 : 1e-15);

describe("element-wise operations", () => {
  it.each(Object.entries(UNARY))("%s agrees with the function of numbers", (name, f) => {
    forSeeds(25, (random) => {
      const t = operand(random, randomShape(random, 0));
      const result = t[name]();
      expectElements(result, t.shape, (i) => f(at(t, i)), toleranceOf(result));
    });
  });

  it.each(Object.entries(BINARY))("%s broadcasts by name", (name, f) => {
    forSeeds(80, (random, seed) => {
      const shape = randomShape(random, seed % 10 ? 1 : 0);
      const [a, b] = [operand(random, shape), seed % 4 ? operand(random, shape) : random.integer(7) / 2 - 1];
      const result = a[name](b);
      expect(result.dims).toEqual(Object.keys({ ...a.shape, ...b.shape }));
      expectElements(result, { ...a.shape, ...b.shape }, (i) => f(at(a, i), at(b, i)), toleranceOf(result));
    });
  });

  it.each(["add", "sub", "mul", "div"])("%sInPlace matches the copying form", (name) => {
    forSeeds(60, (random) => {
      const shape = randomShape(random);
      const [target, other] = [awkward(random, shape), operand(random, shape).abs().add(1)];
      if (target.layout.isBroadcast()) return;
      const expected = target[name](other);
      expect(target[`${name}InPlace`](other).equals(expected)).toBe(true);
    });
  });

  it("chooses, clamps and combines conditions", () => {
    forSeeds(80, (random) => {
      const shape = randomShape(random);
      const [a, b, c] = [0, 1, 2].map(() => operand(random, shape));
      expectElements(where(c.gt(0), a, b), { ...c.shape, ...a.shape, ...b.shape }, (i) => at(at(c, i) > 0 ? a : b, i));
      expectElements(a.clamp(-0.5, 1), a.shape, (i) => Math.min(Math.max(at(a, i), -0.5), 1));
      expectElements(a.gt(0).and(b.gt(0)), { ...a.shape, ...b.shape }, (i) => at(a, i) > 0 && at(b, i) > 0);
      expectElements(a.gt(0).or(b.gt(0).not()), { ...a.shape, ...b.shape }, (i) => at(a, i) > 0 || at(b, i) <= 0);
    });
    expect(Tensor.from({ i: 2 }, ["a", "b"]).eq("b").toArray()).toEqual([false, true]);
  });

  it("takes a number against many elements", () => {
    const t = counting({ i: 5000 });
    expect(t.ge(1000).sum().item()).toBe(4000);
    expect(t.minimum(4100).toArray()).toEqual(t.toArray().map((x) => Math.min(x, 4100)));
  });

  it("promotes to the widest dtype, and never wraps an integer round", () => {
    const [double, single, whole] = DTYPES.map((dtype) => Tensor.ones({ i: 1 }, { dtype }));
    const results = [
      single.add(double),
      single.add(whole),
      single.mul(0.1),
      whole.add(1),
      whole.add(0.5),
      whole.div(1),
      whole.clamp(0, Infinity),
    ];
    expect(results.map((t) => t.dtype)).toEqual([
      "float64",
      "float32",
      "float32",
      "int32",
      "float64",
      "float64",
      "int32",
    ]);
    expectRefusal(() => whole.mul(2 ** 30).mul(4), "INVALID_VALUE", /fits int32/);
    expectRefusal(() => whole.divInPlace(2), "INVALID_VALUE");
  });

  it("keeps the memory order of its operand", () => {
    expect(counting({ a: 2, b: 3 }).reorder("b", "a").exp().memoryOrder()).toEqual(["a", "b"]);
  });

  it("stays finite at extremes, and passes NaN on", () => {
    const t = Tensor.from({ i: 3 }, [-1000, 1000, Number.NaN]);
    expect([t.softplus(), t.sigmoid(), t.relu()].map((u) => u.toArray())).toEqual([
      [0, 1000, Number.NaN],
      [0, 1, Number.NaN],
      [0, 1000, Number.NaN],
    ]);
  });

  it("refuses one name with two sizes, even where one is 1", () => {
    expectRefusal(() => counting({ x: 3 }).add(counting({ x: 1 })), "SHAPE", /{ x: 3 } and { x: 1 }/);
    expectRefusal(() => counting({ x: 3 }).addInPlace(counting({ y: 1 })), "SHAPE");
  });

  it("compares whole tensors by name", () => {
    const t = counting({ a: 2, b: 2 });
    expect([t.equals(t.reorder("b", "a")), t.equals(t.transpose("a", "b")), t.equals(t.rename({ a: "c" }))]).toEqual([
      true,
      false,
      false,
    ]);
    expect([
      t.approxEquals(t.add(1e-13)),
      t.approxEquals(t.add(1e-3)),
      t.approxEquals(t.add(1e-3), { absolute: 0.01 }),
    ]).toEqual([true, false, true]);
  });
});
