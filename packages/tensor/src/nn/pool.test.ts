import { Tensor } from "@orthant/tensor";
import { maxPool, meanPool } from "@orthant/tensor/nn";
import { expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import { at, awkward, expectElements, expectRefusal, forSeeds, indicesOf } from "../../test/support.js";

it("pools the elements of each window, without the padding", () => {
  forSeeds(40, (random) => {
    const dtype = ["float64", "float32", "int32"][random.integer(3)];
    const t = awkward(random, { n: 2, y: 7, x: 6 }, { dtype, draw: () => -1 - random.integer(50) });
    const [stride, dilation, padding] = [1 + random.integer(3), 1 + random.integer(2), random.integer(2)];
    const count = (length, window) => Math.floor((length + 2 * padding - (window - 1) * dilation - 1) / stride) + 1;
    const under = (i) =>
      indicesOf({ y: 3, x: 2 })
        .map((k) => ({
          n: i.n,
          y: i.y * stride + k.y * dilation - padding,
          x: i.x * stride + k.x * dilation - padding,
        }))
        .filter(({ y, x }) => y >= 0 && y < 7 && x >= 0 && x < 6)
        .map((index) => at(t, index));
    const [shape, options] = [
      { n: 2, y: count(7, 3), x: count(6, 2) },
      { stride, dilation, padding },
    ];
    const peaks = maxPool(t, { y: 3, x: 2 }, options);
    expect([peaks.dims, peaks.dtype]).toEqual([t.dims, dtype]);
    expectElements(peaks, shape, (i) => Math.max(...under(i)));
    const average = (i) => under(i).reduce((a, b) => a + b) / under(i).length;
    expectElements(meanPool(t, { y: 3, x: 2 }, options), shape, average, dtype === "float32" ? 1e-7 : 1e-15);
  });
});

it("tiles by default, and drops a remainder unless it is padded", () => {
  const t = Tensor.from({ t: 5 }, [1, 3, 2, 6, 9]);
  expect([maxPool(t, { t: 2 }).toArray(), meanPool(t, { t: 2 }, { padding: "same" }).toArray()]).toEqual([
    [3, 6],
    [2, 4, 9],
  ]);
});

it.each([maxPool, meanPool])("%o has the derivative of its value, and refuses what has none", (pool) => {
  // Step by step, differences cannot be taken of the −∞ with which maxPool pads.
  const padding = pool === maxPool ? 0 : 1;
  expectRules((x) => pool(x, { y: 3, x: 2 }, { stride: 2, padding }), [{ y: 5, x: 4, c: 2 }]);
  const t = Tensor.ones({ t: 4 });
  expectRefusal(() => pool(t, { t: 2 }, { padding: 2 }), "SHAPE", /only padding/);
  expectRefusal(() => pool(t, { t: 5 }), "SHAPE", /spans 5/);
  expectRefusal(() => pool(t, { u: 2 }), "SHAPE", /"u"/);
  expectRefusal(() => pool(t, { t: 2 }, { strides: 1 }), "INVALID_VALUE", /strides/);
});
