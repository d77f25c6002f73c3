import { Tensor } from "@orthant/tensor";
import { layerNorm } from "@orthant/tensor/nn";
import { expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import { expectRefusal } from "../../test/support.js";

it("gives a mean of the offset and a deviation of the scale, far from the origin too", () => {
  const x = Tensor.random({ a: 3, n: 2, b: 4 }, { seed: 1 }).add(1e4);
  const [scale, offset] = [Tensor.from({ n: 2 }, [2, 3]), Tensor.from({ n: 2 }, [-1, 5])];
  const y = layerNorm(x, ["a", "b"], { scale, offset, epsilon: 0 });
  expect(y.dims).toEqual(x.dims);
  expect(y.mean("a", "b").approxEquals(offset)).toBe(true);
  expect(y.variance("a", "b", { normalization: "population" }).approxEquals(scale.square())).toBe(true);
});

it("gives zeros for equal elements, and keeps float32", () => {
  const y = layerNorm(Tensor.filled({ i: 3 }, 7, { dtype: "float32" }), "i");
  expect([y.toArray(), y.dtype]).toEqual([[0, 0, 0], "float32"]);
});

it("has the derivatives of its value", () => {
  expectRules((x, scale, offset) => layerNorm(x, "i", { scale, offset }), [{ n: 2, i: 5 }, { i: 5 }, { i: 5 }]);
});

it("refuses no dimension, a stray one and a negative epsilon", () => {
  const x = Tensor.ones({ i: 3 });
  expectRefusal(() => layerNorm(x, []), "INVALID_VALUE");
  expectRefusal(() => layerNorm(x, "i", { scale: Tensor.ones({ j: 3 }) }), "SHAPE");
  expectRefusal(() => layerNorm(x, "i", { epsilon: -1 }), "INVALID_VALUE");
});
