import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import {
  at,
  awkward,
  counting,
  expectElements,
  expectRefusal,
  forSeeds,
  indicesOf,
  pick,
  randomShape,
  shuffled,
  someOf,
} from "../../test/support.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const REDUCTIONS = {
  sum,
  mean,
  variance: (values) => mean(values.map((x) => (x - mean(values)) ** 2)),
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  norm: (values) => Math.hypot(...values),
  logSumExp: (values) => Math.log(sum(values.map(Math.exp))),
};

function lane(t, dims, index) {
  return indicesOf(pick(t.shape, (dim) => dims.includes(dim))).map((inner) => at(t, { ...index, ...inner }));
}

describe("reductions", () => {
  it.each(Object.entries(REDUCTIONS))("%s agrees with a loop", (name, f) => {
    forSeeds(80, (random, seed) => {
      const t = awkward(random, randomShape(random), { dtype: seed % 3 ? "float64" : "float32" });
      const given = shuffled(random, t.dims).slice(random.integer(5));
      const dims = given.length ? given : t.dims;
      const result = name === "variance" ? t.variance(...given, { normalization: "population" }) : t[name](...given);
      expect(result.dtype).toBe(t.dtype);
      expectElements(
        result,
        pick(t.shape, (dim) => !dims.includes(dim)),
        (i) => f(lane(t, dims, i)),
        seed % 3 ? 1e-13 : 1e-6,
      );
    });
  });

  it("finds the first extreme, normalizes and counts", () => {
    forSeeds(80, (random) => {
      const t = awkward(random, randomShape(random), { draw: () => random.integer(3) });
      const [dim] = shuffled(random, t.dims);
      const rest = pick(t.shape, (other) => other !== dim);
      const along = (i) => lane(t, [dim], i);
      expectElements(t.argMax(dim), rest, (i) => along(i).indexOf(Math.max(...along(i))));
      expectElements(t.argMin(dim), rest, (i) => along(i).indexOf(Math.min(...along(i))));
      expectElements(t.softmax(dim), t.shape, (i) => Math.exp(at(t, i)) / sum(along(i).map(Math.exp)), 1e-15);
      expectElements(t.logSoftmax(dim), t.shape, (i) => at(t, i) - REDUCTIONS.logSumExp(along(i)), 1e-14);
      expectElements(t.gt(0).any(dim), rest, (i) => along(i).some(Boolean));
      expectElements(t.gt(0).all(dim), rest, (i) => along(i).every(Boolean));
    });
  });

  it("sums pairwise, along and across memory", () => {
    const tenths = Tensor.filled({ i: 1e6, j: 2 }, 0.1);
    expect(Math.abs(tenths.sum().item() - 2e5)).toBeLessThan(1e-9);
    expect(Math.abs(tenths.sum("i").get({ j: 1 }) - 1e5)).toBeLessThan(1e-9);
    expect(tenths.toDType("float32").mean().item()).toBe(Math.fround(0.1));
    expect(counting({ i: 1001, j: 3 }).sum("i").toArray()).toEqual([1501500, 1502501, 1503502]);
  });

  it("survives large offsets and extreme magnitudes", () => {
    const of = (...values) => Tensor.from({ i: values.length }, values);
    expect(
      of(1e9 + 1, 1e9 + 2, 1e9 + 3)
        .variance("i")
        .item(),
    ).toBe(1);
    for (const scale of [2 ** 600, 2 ** -600]) expect(of(3, 4).mul(scale).norm().item()).toBe(5 * scale);
    expect(of(1000, 1000, -Infinity).softmax().toArray()).toEqual([0.5, 0.5, 0]);
    expect([of(1000, 0), of(-Infinity), of(Infinity, 0)].map((t) => t.logSumExp().item())).toEqual([
      1000,
      -Infinity,
      Infinity,
    ]);
    expect([of(1, Number.NaN, 3).max().item(), of(1, Number.NaN, 3).argMin("i").item()]).toEqual([Number.NaN, 1]);
  });

  it("treats empty dimensions as NumPy does", () => {
    const empty = Tensor.zeros({ i: 0, j: 2 });
    expect([empty.sum("i"), empty.mean("i"), empty.norm("i"), empty.max("j")].map((t) => t.toArray())).toEqual([
      [0, 0],
      [Number.NaN, Number.NaN],
      [0, 0],
      [],
    ]);
    expectRefusal(() => Tensor.ones({ i: 1 }).variance(), "SHAPE", /2 or more/);
    expectRefusal(() => empty.variance("j", { normalization: "n" }), "INVALID_VALUE");
    expectRefusal(() => empty.max("i"), "SHAPE");
  });

  it("gives covariances under a primed name", () => {
    const t = Tensor.from({ sample: 3, x: 2 }, [1, 6, 2, 4, 3, 2]);
    expect(t.covariance("sample", "x").toMatrix("x", "x'").toRows()).toEqual([
      [1, -2],
      [-2, 4],
    ]);
    expect(t.covariance("sample", "x").diagonal("x", "x'").approxEquals(t.variance("sample"))).toBe(true);
  });
});

describe("contract", () => {
  it("agrees with a loop for any names, layouts and dtypes", () => {
    forSeeds(400, (random, seed) => {
      const shape = seed % 20 ? randomShape(random, seed % 7 ? 1 : 0) : { a: 19, b: 2, c: 17, d: 21 };
      const [x, y] = [0, 1].map(() =>
        awkward(random, someOf(random, shape), {
          dtype: ["float64", "float32", "int32"][random.integer(3)],
          draw: () => random.integer(9) - 4,
        }),
      );
      const dims = x.dims.filter((dim) => y.dims.includes(dim) && random.integer(3) > 0);
      const left = pick({ ...x.shape, ...y.shape }, (dim) => !dims.includes(dim));
      const result = x.contract(y, ...dims);
      expect(result.dims).toEqual(Object.keys(left));
      const inner = indicesOf(pick(shape, (dim) => dims.includes(dim)));
      expectElements(result, left, (i) => sum(inner.map((k) => at(x, { ...i, ...k }) * at(y, { ...i, ...k }))));
    });
  });

  it("refuses a dimension that one side lacks", () => {
    expectRefusal(() => counting({ i: 2, k: 2 }).contract(counting({ j: 2 }), "k"), "SHAPE", /"k"/);
    expectRefusal(() => counting({ k: 2 }).contract(counting({ k: 3 }), "k"), "SHAPE");
  });
});

it.each("sum mean variance min max norm".split(" "))("%s has the derivative of its value", (name) => {
  for (const dims of [["a"], ["b"], []]) expectRules((x) => x[name](...dims), [{ a: 20, b: 10 }]);
});
