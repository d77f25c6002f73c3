// Blocks that fill a tile, or exceed it in length, in width, or in both.
import { Random } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { FLOATS } from "../../test/exact.js";
import { awkward } from "../../test/support.js";

const BLOCKS = [
  [1, 16385, 1],
  [300, 61, 1],
  [7, 130, 21],
  [2, 5500, 3],
  [1, 9, 2051],
  [1, 2, 16400],
];

describe.each(FLOATS.flatMap((dtype) => ["wasm-simd", "js"].map((backend) => [dtype, backend])))(
  "%s on %s",
  (dtype, backend) => {
    it.each(BLOCKS)("reduces the middle of %i × %i × %i", (outer, middle, inner) => {
      const random = new Random(middle + dtype.length + backend.length);
      // Sums of small integers are exact in any order.
      const draw = () => (random.integer(30000) ? random.integer(1999) - 999 : Number.NaN);
      const t = awkward(random, { outer, middle, inner }, { dtype, draw });
      const flat = t.reorder("outer", "inner", "middle").toArray();
      const lanes = Array.from({ length: outer * inner }, (_, k) => flat.slice(k * middle, (k + 1) * middle));
      const expected = {
        sum: (lane) => lane.reduce((sum, x) => sum + x, 0),
        max: (lane) => Math.max(...lane),
        min: (lane) => Math.min(...lane),
        argMax: (lane) => lane.findIndex(Object.is.bind(null, Math.max(...lane))),
      };
      for (const [name, f] of Object.entries(expected)) {
        expect(
          withBackend(backend, () => t[name]("middle"))
            .toArray()
            .join(),
          name,
        ).toBe(lanes.map(f).join());
      }
    });

    it("passes on NaN and the infinities from any place", () => {
      for (const shape of [{ i: 203 }, { i: 41, j: 5 }]) {
        for (const place of [0, 7, 40]) {
          for (const odd of [Number.NaN, Infinity, -Infinity]) {
            const t = Tensor.fromFunction(shape, ({ i }) => (i === place ? odd : -1), { dtype });
            const first = (name) => withBackend(backend, () => t[name]("i")).toArray()[0];
            expect(["sum", "max", "min"].map(first)).toEqual([odd, Math.max(odd, -1), Math.min(odd, -1)]);
          }
        }
      }
    });

    it("keeps the error of a long sum within its bound, along either dimension", () => {
      const [count, tenth] = [2 ** 17, Tensor.scalar(0.1, { dtype })];
      for (const shape of [{ i: count }, { i: count, j: 2 }]) {
        const [sum] = withBackend(backend, () => tenth.broadcast(shape).clone().sum("i")).toArray();
        expect(Math.abs(sum / (count * tenth.item()) - 1)).toBeLessThanOrEqual(
          dtype === "float32" ? 0 : 128 * 2 ** -53,
        );
      }
    });
  },
);
