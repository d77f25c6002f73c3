import { withBackend } from "@orthant/linalg-core/kernels";
import { contract, Tensor } from "@orthant/tensor";
import { conv } from "@orthant/tensor/nn";
import { describe, expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import { at, awkward, expectElements, expectRefusal, forSeeds, indicesOf, shuffled } from "../../test/support.js";

const vector = (dim, ...values) => Tensor.from({ [dim]: values.length }, values);
const over = { y: "ky", x: "kx" };

describe("conv", () => {
  it("agrees with its definition in one to three dimensions", () => {
    forSeeds(60, (random, seed) => {
      const along = ["x", "y", "z"].slice(0, 1 + (seed % 3));
      const each = (f) => Object.fromEntries(along.map((dim) => [dim, f(dim)]));
      const [stride, dilation, window] = [3, 2, 2].map((most) => each(() => 1 + random.integer(most)));
      const [length, padding] = [each(() => 3 + random.integer(2)), each(() => [random.integer(3), random.integer(2)])];
      const some = (dim) => (random.integer(3) ? { [dim]: 1 + random.integer(2) } : {});
      const [batch, group, channel, filter] = ["n", "g", "c", "f"].map(some);
      const taps = Object.fromEntries(along.map((dim) => [`k${dim}`, window[dim]]));
      const dtype = ["float64", "float32", "int32"][random.integer(3)];
      const make = (shape) =>
        awkward(random, Object.fromEntries(shuffled(random, Object.entries(shape))), {
          dtype,
          draw: () => random.integer(9) - 4,
        });
      const [x, w] = [
        make({ ...batch, ...group, ...length, ...channel }),
        make({ ...taps, ...group, ...channel, ...filter }),
      ];
      const options = { over: each((dim) => `k${dim}`), channel: channel.c && "c", stride, dilation, padding };
      const y = withBackend(seed % 2 ? "js" : "wasm-simd", () => conv(x, w, options));

      const counts = each(
        (d) =>
          Math.floor((length[d] + padding[d][0] + padding[d][1] - (window[d] - 1) * dilation[d] - 1) / stride[d]) + 1,
      );
      const inner = indicesOf({ ...taps, ...channel });
      const term = (i, k) => {
        const place = each((d) => i[d] * stride[d] + k[`k${d}`] * dilation[d] - padding[d][0]);
        const isInside = along.every((d) => place[d] >= 0 && place[d] < length[d]);
        return isInside ? at(x, { ...i, ...k, ...place }) * at(w, { ...i, ...k }) : 0;
      };
      expect([y.dims, y.dtype]).toEqual([
        [...x.dims.filter((d) => d !== "c"), ...Object.keys(filter)],
        dtype === "float32" ? dtype : "float64",
      ]);
      expectElements(
        y,
        { ...batch, ...group, ...counts, ...filter },
        (i) => inner.reduce((sum, k) => sum + term(i, k), 0),
        1e-15,
      );
    });
  });

  it("agrees with windows on images that span several tiles", () => {
    const x = Tensor.random({ n: 5, y: 40, x: 37, c: 9 }, { seed: 1 });
    const w = Tensor.random({ ky: 3, kx: 2, c: 9, f: 5 }, { seed: 2 });
    const expected = contract([x.windows("y", { ky: 3 }).windows("x", { kx: 2 }), w], "ky", "kx", "c");
    expect(conv(x, w, { over, channel: "c" }).approxEquals(expected)).toBe(true);
  });

  it("does not flip the kernel, and puts the odd element of the same padding after", () => {
    const run = (options) =>
      conv(vector("t", 1, 2, 3, 4), vector("k", 1, 10), { over: { t: "k" }, ...options }).toArray();
    expect([run({}), run({ padding: "same" }), run({ padding: "same", stride: 3 })]).toEqual([
      [21, 32, 43],
      [21, 32, 43, 4],
      [21, 4],
    ]);
  });

  it("takes an empty batch, and no channels", () => {
    const run = (n, c) =>
      conv(Tensor.ones({ n, t: 3, c }), Tensor.ones({ k: 2, c }), { over: { t: "k" }, channel: "c" }).toArray();
    expect([run(0, 2), run(1, 0)]).toEqual([[], [0, 0]]);
  });

  it("has the derivatives of its value", () => {
    for (const [c, options] of [
      [3, { padding: 1 }],
      [9, { stride: { y: 2 }, dilation: 2, padding: "same" }],
      [1, { stride: 3 }],
    ]) {
      expectRules(
        (x, w) => conv(x, w, { over, channel: "c", ...options }),
        [
          { c, n: 2, g: 2, y: 5, x: 6 },
          { f: 2, ky: 2, kx: 3, c, g: 2 },
        ],
      );
    }
    expectRules(
      (x, w) => conv(x, w, { over, channel: "c", padding: 1 }),
      [
        { n: 3, y: 40, x: 37, c: 12 },
        { ky: 3, kx: 3, c: 12, f: 2 },
      ],
    );
  });

  it.each([
    [{ over: { y: "ky", z: "kx" } }, "SHAPE", /"z"/],
    [{ over: { y: "ky", x: "ky" } }, "SHAPE", /"ky" twice/],
    [{ over, channel: "c" }, "SHAPE", /one size for "c"/],
    [{ over, strides: 2 }, "INVALID_VALUE", /strides/],
    [undefined, "INVALID_VALUE", /over/],
  ])("refuses %j for a kernel with other channels", (options, code, message) => {
    expectRefusal(
      () => conv(Tensor.ones({ y: 4, x: 4, c: 2 }), Tensor.ones({ ky: 3, kx: 3, c: 3 }), options),
      code,
      message,
    );
  });

  it.each([
    [{ dilation: 2 }, "SHAPE", /4 elements of "y".*spans 5/],
    [{ stride: 0 }, "INVALID_VALUE", /stride/],
    [{ stride: { z: 2 } }, "INVALID_VALUE", /stride along y, x, got "z"/],
    [{ padding: "full" }, "INVALID_VALUE", /padding/],
    [{ padding: -1 }, "SHAPE", /padding/],
    [{ padding: 1e6 }, "LIMIT", /elements/],
    [{ over: {} }, "INVALID_VALUE", /one or more/],
  ])("refuses %j", (options, code, message) => {
    expectRefusal(
      () => conv(Tensor.ones({ y: 4, x: 4 }), Tensor.ones({ ky: 3, kx: 3 }), { over, ...options }),
      code,
      message,
    );
  });
});
