import { concatenate, stack, Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import {
  at,
  awkward,
  counting,
  expectElements,
  expectRefusal,
  forSeeds,
  pick,
  randomShape,
  shuffled,
  someOf,
} from "../../test/support.js";

describe("views", () => {
  it("show the right elements of any layout", () => {
    forSeeds(150, (random) => {
      const shape = { ...randomShape(random), a: 5 };
      const t = awkward(random, shape);
      const { a, b, ...rest } = shape;
      expectElements(t.rename({ a: "b", b: "z" }), { b: a, z: b, ...rest }, (i) => at(t, { ...i, a: i.b, b: i.z }));
      expectElements(t.transpose("a", "b"), { a: b, b: a, ...rest }, (i) => at(t, { ...i, a: i.b, b: i.a }));
      expectElements(t.range({ a: { start: -2, step: -2 } }), { ...shape, a: 2 }, (i) =>
        at(t, { ...i, a: 3 - 2 * i.a }),
      );
      expectElements(t.mask({ a: [1, 3] }), { ...shape, a: 3 }, (i) => at(t, { ...i, a: [0, 3, 4][i.a] }));
      expectElements(t.mask({ a: { step: 3 }, b: [0, 1] }), { ...shape, a: 3, b: b - 1 }, (i) =>
        at(t, { ...i, a: [1, 2, 4][i.a], b: i.b + 1 }),
      );
      expectElements(t.select({ a: -1, b: 0 }), rest, (i) => at(t, { ...i, a: 4, b: 0 }));
      expectElements(t.diagonal("a", "b"), { a: b, ...rest }, (i) => at(t, { ...i, b: i.a }));
      expectElements(t.expand("e").broadcast({ f: 2 }), { ...shape, e: 1, f: 2 }, (i) => at(t, i));
      const order = shuffled(random, t.dims);
      expect(t.reorder(...order).dims).toEqual(order);
      expectElements(t.reorder(...order), shape, (i) => at(t, i));
      expect(t.reshape({ p: t.size / 5, q: 5 }).toArray()).toEqual([...t.entries()].map(([, value]) => value));
      expect([...t.clone().data]).toEqual(t.toArray());
    });
  });

  it.each([
    ["rename", (t) => t.rename({ x: "z" }), [0, 1, 2, 3, 4, 5, 6, 7]],
    ["range", (t) => t.range({ x: [1, 3] }), [1, 2, 5, 6]],
    ["mask", (t) => t.mask({ x: [1, 2] }), [0, 2, 3, 4, 6, 7]],
    ["select of a mask", (t) => t.mask({ x: [1, 2] }).select({ y: 1 }), [4, 6, 7]],
    ["reshape", (t) => t.reshape({ i: 8 }).range({ i: [3, 5] }), [3, 4]],
    ["transpose", (t) => t.transpose("y", "x").select({ y: 1 }), [1, 5]],
    ["diagonal", (t) => t.diagonal("y", "x").expand("z"), [0, 5]],
  ])("write through %s", (_, view, touched) => {
    const t = Tensor.zeros({ y: 2, x: 4 });
    view(t).addInPlace(1);
    expect(t.toArray().flatMap((value, i) => (value === 1 ? [i] : []))).toEqual(touched);
  });

  it("refuse writes where they are broadcast", () => {
    const wide = counting({ x: 5 }).broadcast({ y: 2 });
    for (const t of [wide, wide.mask({ x: [1, 2] })]) {
      const writes = [
        () => t.set({ x: 0, y: 0 }, 1),
        () => t.fill(1),
        () => t.addInPlace(1),
        () => t.copyFrom(t),
        () => t.mapInPlace((x) => x),
        () => t.indexBy("x", "y").set(0, 0, 1),
      ];
      for (const write of writes) expectRefusal(write, "INVALID_VALUE", /broadcast/);
    }
  });

  it("tell their order in memory, and give access in a chosen order", () => {
    const t = counting({ a: 2, b: 3 });
    expect(t.reorder("b", "a").memoryOrder()).toEqual(["a", "b"]);
    expect(
      counting({ a: 5 })
        .mask({ a: [1, 2] })
        .memoryOrder(),
    ).toBeUndefined();
    expect(t.expand("z", { before: "b" }).dims).toEqual(["a", "z", "b"]);
    t.indexBy("b", "a").set(0, 1, 9);
    expect([t.indexBy("b", "a").get(2, 1), t.get({ a: 1, b: 0 })]).toEqual([5, 9]);
    expect(Array.from(t.slices("b"), (column) => column.toArray())).toEqual([
      [0, 9],
      [1, 4],
      [2, 5],
    ]);
  });
});

describe("joining and gathering", () => {
  it("agree with indexing, for any layout", () => {
    forSeeds(100, (random) => {
      const shape = randomShape(random);
      const [t, u] = [awkward(random, shape), awkward(random, shape).reorder("d", "c", "b", "a")];
      expectElements(concatenate([t, u], "b"), { ...shape, b: 2 * shape.b }, (i) =>
        at(i.b < shape.b ? t : u, { ...i, b: i.b % shape.b }),
      );
      expectElements(stack([t, u], "s"), { s: 2, ...shape }, (i) => at([t, u][i.s], i));
      const list = [0, shape.c - 1, 0];
      expectElements(t.gather("c", list), { ...shape, c: 3 }, (i) => at(t, { ...i, c: list[i.c] }));
      const picks = awkward(random, someOf(random, { a: shape.a, d: shape.d, e: 2 }), {
        draw: () => random.integer(shape.c),
      });
      expectElements(t.gather("c", picks), { ...pick(shape, (dim) => dim !== "c"), ...picks.shape }, (i) =>
        at(t, { ...i, c: at(picks, i) }),
      );
    });
  });

  it("take arbitrary values, and refuse mismatches", () => {
    const words = Tensor.from({ i: 2 }, ["a", "b"]);
    expect(concatenate([words, words.gather("i", [1])], "i").toArray()).toEqual(["a", "b", "b"]);
    expectRefusal(() => stack([words, counting({ i: 2 })], "s"), "INVALID_VALUE");
    expectRefusal(() => stack([counting({ i: 3 }), counting({ i: 2 })], "s"), "SHAPE");
    expectRefusal(() => words.gather("i", [2]), "SHAPE");
    expectRefusal(() => words.gather("i", [0.5]), "INVALID_VALUE");
  });
});

describe("map and zip", () => {
  it("pass indices, broadcast by name and change the dtype", () => {
    const t = counting({ y: 2, x: 2 }).reorder("x", "y");
    expect(t.map((value, { x, y }) => `${x}${y}:${value}`).toArray()).toEqual(["00:0", "01:2", "10:1", "11:3"]);
    expect(t.zip(Tensor.from({ y: 2 }, ["a", "b"]), (n, s, { x }) => s.repeat(n) + x).toArray()).toEqual([
      "0",
      "bb0",
      "a1",
      "bbb1",
    ]);
    expect(t.toDType("float32").map((value) => value / 2).dtype).toBe("float32");
  });

  it("work in place on overlapping views, and change nothing on failure", () => {
    const t = counting({ i: 2, j: 2 });
    expect(t.zipInPlace(t.transpose("i", "j"), (a, b) => a - b).toArray()).toEqual([0, -1, 1, 0]);
    expect(t.mapInPlace((value, { i }) => value + i).toArray()).toEqual([0, -1, 2, 1]);
    expectRefusal(() => t.mapInPlace((value) => (value > 1 ? "x" : 7)), "INVALID_VALUE");
    expect(t.toArray()).toEqual([0, -1, 2, 1]);
    const line = counting({ i: 5 });
    line.range({ i: [1, 5] }).copyFrom(line.range({ i: [0, 4] }));
    line.range({ i: [1, 5] }).addInPlace(line.range({ i: [0, 4] }));
    expect(line.toArray()).toEqual([0, 0, 1, 3, 5]);
  });
});

it("each view and join has the derivative of its value", () => {
  expectRules(
    (x, y) => {
      const parts = x
        .rename({ a: "p" })
        .reorder("c", "p", "b")
        .range({ c: { step: -1 } })
        .mask({ c: [1, 2] });
      const square = Tensor.fromDiagonal(parts.expand("e", { before: "p" }).select({ b: 0 }), "p", "q");
      const picked = square.diagonal("p", "q").broadcast({ f: 2 }).gather("c", [2, 0, 2]).clone();
      return concatenate([stack([y, picked.sum("e", "f")], "s"), Tensor.ones({ c: 3, s: 1, p: 3 })], "s");
    },
    [
      { a: 3, b: 2, c: 4 },
      { p: 3, c: 3 },
    ],
  );
});
