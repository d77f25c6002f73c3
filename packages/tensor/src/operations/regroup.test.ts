import { describe, expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import { at, awkward, counting, expectElements, expectRefusal, forSeeds, randomShape } from "../../test/support.js";

describe("flatten and unflatten", () => {
  it("follow names, however the elements lie", () => {
    forSeeds(60, (random) => {
      const shape = randomShape(random);
      const t = awkward(random, shape);
      const flat = t.flatten(["d", "b"], "b");
      expect(flat.dims).toEqual(["a", "b", "c"]);
      expectElements(flat, { a: shape.a, b: shape.d * shape.b, c: shape.c }, (i) =>
        at(t, { ...i, d: Math.floor(i.b / shape.b), b: i.b % shape.b }),
      );
      expect(flat.unflatten("b", { d: shape.d, b: shape.b }).equals(t)).toBe(true);
    });
  });

  it("are views where the strides allow", () => {
    const t = counting({ a: 2, b: 3, c: 4 });
    expect(t.flatten(["b", "c"], "p").data).toBe(t.data);
    expect(t.reorder("c", "b", "a").unflatten("c", { p: 2, q: 2 }).data).toBe(t.data);
    expect(t.flatten([], "p").shape).toEqual({ a: 2, b: 3, c: 4, p: 1 });
  });

  it("refuse a name twice, and a shape of another size", () => {
    const t = counting({ a: 2, b: 6 });
    expectRefusal(() => t.flatten(["a"], "b"), "SHAPE", /flatten.*"b" twice/);
    expectRefusal(() => t.flatten(["a", "a"], "p"), "SHAPE", /"a" twice/);
    expectRefusal(() => t.flatten("a", "p"), "INVALID_VALUE");
    expectRefusal(() => t.unflatten("b", { p: 4 }), "SHAPE", /6 elements of { b: 6 }, got { p: 4 }/);
  });
});

describe("windows", () => {
  it("slide with a stride and a dilation", () => {
    forSeeds(60, (random) => {
      const [size, stride, dilation] = [0, 1, 2].map(() => 1 + random.integer(3));
      const t = awkward(random, { a: 2, time: 9, b: 3 });
      const count = Math.floor((8 - (size - 1) * dilation) / stride) + 1;
      expectElements(
        t.windows("time", { lag: size }, { stride, dilation }),
        { a: 2, time: count, lag: size, b: 3 },
        (i) => at(t, { ...i, time: i.time * stride + i.lag * dilation }),
      );
    });
  });

  it("take writes only where they do not overlap", () => {
    const t = counting({ time: 4 });
    expectRefusal(() => t.windows("time", { lag: 2 }).fill(0), "INVALID_VALUE", /overlapping/);
    t.windows("time", { lag: 2 }, { stride: 2 }).select({ lag: 1 }).fill(9);
    expect(t.toArray()).toEqual([0, 9, 2, 9]);
  });

  it("refuse a window that does not fit", () => {
    const t = counting({ time: 4 });
    expectRefusal(() => t.windows("time", { lag: 3 }, { dilation: 2 }), "SHAPE", /spans 5/);
    expectRefusal(() => t.windows("time", { lag: 0 }), "INVALID_VALUE");
    expectRefusal(() => t.windows("time", { lag: 2 }, { step: 2 }), "INVALID_VALUE", /step/);
    expectRefusal(() => t.windows("time", { lag: 2, other: 2 }), "SHAPE");
  });
});

it("each has the derivative of its value", () => {
  const f = (x) =>
    x
      .flatten(["c", "a"], "p")
      .windows("p", { lag: 3 }, { stride: 2 })
      .unflatten("p", { u: 1, v: 5 })
      .reshape({ all: 30 });
  expectRules(f, [{ a: 3, b: 2, c: 4 }]);
});
