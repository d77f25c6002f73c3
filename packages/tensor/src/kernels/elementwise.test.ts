// Operands of every layout, in runs that end inside, at and past a chunk.
import { withBackend } from "@orthant/linalg-core/kernels";
import { Tensor, where } from "@orthant/tensor";
import { describe, expect, it, vi } from "vitest";
import { awkward, forSeeds, someOf } from "../../test/support.js";

const SHAPES = [
  { a: 4096 },
  { a: 4097 },
  { a: 3, b: 2731 },
  { a: 701, b: 3, c: 5 },
  { a: 2, b: 4099 },
  { a: 13, b: 13 },
];

describe.each([["wasm-simd"], ["js"]])("on the %s backend", (backend) => {
  it("reads any operand where it lies", () => {
    forSeeds(36, (random, seed) => {
      const shape = SHAPES[seed % SHAPES.length];
      const draw = () => random.integer(19) - 9;
      const [a, b, c] = [shape, someOf(random, shape), someOf(random, shape)].map((own) =>
        awkward(random, own, { dtype: ["float64", "float32", "float32", "int32"][random.integer(4)], draw }),
      );
      const [x, y, z] = [a, b, c].map((t) =>
        t
          .broadcast(shape)
          .reorder(...a.dims)
          .toArray(),
      );
      const expectAll = (t, f) =>
        expect(
          t
            .reorder(...a.dims)
            .toArray()
            .findIndex((value, i) => value !== f(i)),
        ).toBe(-1);
      withBackend(backend, () => {
        expectAll(b.sub(a), (i) => y[i] - x[i]);
        expectAll(a.ge(b), (i) => x[i] >= y[i]);
        expectAll(where(c.gt(0), a, b), (i) => (z[i] > 0 ? x[i] : y[i]));
        if (!a.layout.isBroadcast()) expectAll(a.mulInPlace(b).addInPlace(2), (i) => x[i] * y[i] + 2);
      });
    });
  });

  it("allocates nothing of full size but the result", () => {
    const [row, column] = [Tensor.ones({ x: 5000 }), Tensor.ones({ y: 40 })];
    const lengths = [];
    const construct = (Type, given) => {
      if (given[0] > 1e5 || given[0]?.length > 1e5) lengths.push(given[0]);
      return new Type(...given);
    };
    vi.stubGlobal("Float64Array", new Proxy(Float64Array, { construct }));
    try {
      withBackend(backend, () => {
        const grid = row.broadcast({ y: 40 });
        where(column.gt(0), row, column);
        expect([grid.sum().item(), grid.max("x").size, grid.lt(column).size]).toEqual([2e5, 40, 2e5]);
      });
    } finally {
      vi.unstubAllGlobals();
    }
    expect(lengths).toEqual([2e5]);
  });
});
