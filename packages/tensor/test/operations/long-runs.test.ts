// Above a length, tensors leave their own loops for SIMD kernels.
import { Random } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";

/** The length of a chunk. */
const LONG_RUN = 4096;
const ARITHMETIC = { add: (x, y) => x + y, sub: (x, y) => x - y, mul: (x, y) => x * y, div: (x, y) => x / y };
const total = (values) => values.reduce((sum, x) => sum + x, 0);

describe.each(["float64", "float32"])("long runs in %s", (dtype) => {
  const round = dtype === "float32" ? Math.fround : (x) => x;
  const random = new Random(1);
  /** Small integers, whose sums are exact in any order. The view starts inside its storage. */
  const integers = (shape) =>
    Tensor.fromFunction({ spare: 2, ...shape }, () => random.integer(19) - 9, { dtype }).select({ spare: 1 });

  it.each([LONG_RUN - 1, LONG_RUN, 5 * LONG_RUN + 3])("round each of %i results once", (length) => {
    const [a, b] = [integers({ i: length }), integers({ i: length })];
    const [x, y] = [Array.from(a.toArray()), Array.from(b.toArray())];
    for (const [name, exact] of Object.entries(ARITHMETIC)) {
      const expected = x.map((value, i) => round(exact(value, y[i])));
      expect(Array.from(a[name](b).toArray())).toEqual(expected);
      expect(Array.from(a.clone()[`${name}InPlace`](b).toArray())).toEqual(expected);
      expect(Array.from(a[name](0.1).toArray())).toEqual(x.map((value) => round(exact(value, round(0.1)))));
    }
  });

  it.each([
    [3, LONG_RUN + 5],
    [LONG_RUN + 5, 3],
    [70, 300],
  ])("reduce %i × %i along either dimension", (rows, cols) => {
    const a = integers({ row: rows, col: cols });
    for (const [dim, kept, count] of [
      ["col", "row", rows],
      ["row", "col", cols],
    ]) {
      const lanes = Array.from({ length: count }, (_, k) => Array.from(a.select({ [kept]: k }).toArray()));
      expect(Array.from(a.sum(dim).toArray())).toEqual(lanes.map(total));
      expect(Array.from(a.max(dim).toArray())).toEqual(lanes.map((lane) => Math.max(...lane)));
      expect(Array.from(a.min(dim).toArray())).toEqual(lanes.map((lane) => Math.min(...lane)));
    }
  });

  it.each([0, LONG_RUN, 2 * LONG_RUN])("pass on a NaN at %i", (place) => {
    const a = Tensor.fromFunction({ i: 2 * LONG_RUN + 1 }, ({ i }) => (i === place ? Number.NaN : i), { dtype });
    for (const reduction of ["sum", "max", "min"]) expect(a[reduction]().item()).toBeNaN();
  });
});
