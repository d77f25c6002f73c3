import { Random } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { EXACT, FLOATS, fixed, ulpsOff } from "../../test/exact.js";
import { expectRules } from "../../test/rules.js";

describe.each(FLOATS)("softmax in %s", (dtype) => {
  /** Along the last dimension in memory, along another, and without SIMD. */
  const everyWay = (x) => [
    x.softmax("k"),
    x.reorder("k", "row").clone().softmax("k").reorder("row", "k"),
    withBackend("js", () => x.softmax("k")),
  ];

  it.each([
    [200, 1, 5],
    [30, 7, 3],
    [10, 35, dtype === "float32" ? 60 : 400],
    [2, 601, 1],
  ])("of %i rows of %i is within 4 ulps, and the distance below the peak", (row, k, spread) => {
    const random = new Random(k);
    const x = Tensor.fromFunction({ row, k }, () => random.uniform(-spread, spread), { dtype });
    const rows = Array.from(x.slices("row"), (slice) => slice.toArray());
    const exact = rows.flatMap((values) => EXACT.softmax(values.map(fixed)));
    const distances = x.max("k").sub(x).toArray();
    for (const y of everyWay(x)) {
      expect(
        Math.max(...y.toArray().map((got, i) => ulpsOff(got, exact[i], dtype) - distances[i])),
      ).toBeLessThanOrEqual(4);
    }
  });

  it("keeps each row's infinities and NaN to that row", () => {
    const { NaN: none } = Number;
    const rows = [
      [
        [-Infinity, 3e38, 3e38],
        [0, 0.5, 0.5],
      ],
      [
        [-Infinity, -Infinity, -Infinity],
        [none, none, none],
      ],
      [
        [0, -0, -3e38],
        [0.5, 0.5, 0],
      ],
      [
        [1, none, 2],
        [none, none, none],
      ],
      [
        [1e-40, 0, -Infinity],
        [0.5, 0.5, 0],
      ],
      [
        [Infinity, 1, 2],
        [none, 0, 0],
      ],
    ];
    const repeated = (side) => Array.from({ length: 20 }, () => rows.flatMap((row) => row[side])).flat();
    for (const y of everyWay(Tensor.from({ row: 120, k: 3 }, repeated(0), { dtype })))
      expect(y.toArray()).toEqual(repeated(1));
  });

  it("takes a row that is longer than the scratch memory", () => {
    const length = 2 ** 22;
    const y = Tensor.scalar(7, { dtype }).broadcast({ k: length }).softmax();
    expect([y.min().item(), y.max().item()]).toEqual([1 / length, 1 / length]);
  });
});

it.each(["softmax", "logSoftmax", "logSumExp"])("%s has the derivative of its value", (name) => {
  for (const dims of [["a"], ["b"], []]) expectRules((x) => x[name](...dims), [{ a: 20, b: 10 }]);
});
