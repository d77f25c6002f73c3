import { Tensor } from "@orthant/tensor";
import { attention } from "@orthant/tensor/nn";
import { expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import { at, awkward, expectElements, expectRefusal, forSeeds, indicesOf } from "../../test/support.js";

const names = { feature: "f", source: "s" };
const SHAPES = [
  { h: 2, t: 3, f: 4 },
  { f: 4, s: 5, h: 2 },
  { s: 5, v: 2, h: 2 },
];
const sum = (terms) => terms.reduce((a, b) => a + b, 0);

it("agrees with its definition, with and without masks", () => {
  forSeeds(24, (random, seed) => {
    const [q, k, v] = SHAPES.map((shape) => awkward(random, shape));
    const mask = seed % 2 ? Tensor.fromFunction({ s: 5, t: 3 }, () => random.integer(3) === 0) : undefined;
    const [causal, scale] = [seed % 3 ? undefined : "t", seed % 4 ? undefined : 3];
    const expected = (i) => {
      const seen = indicesOf({ s: 5 })
        .map((s) => ({ ...i, ...s }))
        .filter((j) => (!mask || at(mask, j)) && (!causal || j.s <= j.t + 2));
      const weights = seen.map((j) =>
        Math.exp((scale ?? 0.5) * sum(indicesOf({ f: 4 }).map((f) => at(q, { ...j, ...f }) * at(k, { ...j, ...f })))),
      );
      return sum(seen.map((j, n) => (weights[n] / sum(weights)) * at(v, j)));
    };
    expectElements(attention(q, k, v, { ...names, mask, causal, scale }), { h: 2, t: 3, v: 2 }, expected, 1e-13);
  });
});

it("ignores whatever a hidden source holds, and keeps float32", () => {
  const junk = Tensor.from({ s: 2, f: 1 }, [7, Number.NaN], { dtype: "float32" });
  const query = Tensor.ones({ f: 1 }, { dtype: "float32" });
  const y = attention(query, junk, junk, { ...names, mask: Tensor.from({ s: 2 }, [true, false]) });
  expect([y.toArray(), y.dtype]).toEqual([[7], "float32"]);
});

it("has the derivatives of its value", () => expectRules((q, k, v) => attention(q, k, v, names), SHAPES));

it("refuses queries that have the source's name, and a mask with other dimensions", () => {
  const [q, k, v] = SHAPES.map((shape) => Tensor.ones(shape));
  expectRefusal(() => attention(k, k, v, names), "SHAPE", /rename/);
  expectRefusal(() => attention(q, k, v, { ...names, mask: Tensor.filled({ z: 2 }, true) }), "SHAPE");
  expectRefusal(() => attention(q, k, v, { ...names, causal: true }), "SHAPE");
  expectRefusal(() => attention(q, k, v, { ...names, dropout: 0.1 }), "INVALID_VALUE");
});
