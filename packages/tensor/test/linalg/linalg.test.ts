import { Tensor } from "@orthant/tensor";
import { cholesky, det, inverse, logDet, solve } from "@orthant/tensor/linalg";
import { describe, expect, it } from "vitest";
import { at, awkward, expectElements, expectRefusal, forSeeds, shuffled, someOf } from "../support.js";

const eye = Tensor.identity({ i: 3, j: 3 });
const close = { absolute: 1e-12 };

function matrices(random) {
  const shape = Object.fromEntries(shuffled(random, Object.entries({ ...someOf(random, { batch: 2 }), i: 3, j: 3 })));
  return awkward(random, shape).add(eye.mul(7));
}

describe("tensor/linalg", () => {
  it("solves with batches and right-hand sides broadcast by name", () => {
    forSeeds(60, (random) => {
      const a = matrices(random);
      const b = awkward(random, { ...someOf(random, { batch: 2, side: 2 }), i: 3, ...someOf(random, { row: 3 }) });
      const back = a.contract(solve(a, b, "i", "j"), "j");
      expectElements(back, { ...a.sum("j").shape, ...b.shape }, (index) => at(b, index), 1e-14);
    });
  });

  it("inverts, and factors positive definite matrices", () => {
    forSeeds(40, (random) => {
      const a = matrices(random);
      const product = a.rename({ j: "k" }).contract(inverse(a, "i", "j").rename({ i: "k" }), "k");
      expect(product.approxEquals(eye.broadcast(a.shape), close)).toBe(true);
      const gram = (m) => m.rename({ j: "k" }).contract(m.rename({ i: "j", j: "k" }), "k");
      const l = cholesky(gram(a), "i", "j");
      expect(gram(l).approxEquals(gram(a), close)).toBe(true);
      expect(l.select({ i: 0, j: 2 }).abs().max().item()).toBe(0);
    });
  });

  it("gives determinants as the rule of Sarrus does", () => {
    forSeeds(40, (random) => {
      const a = awkward(random, { i: 3, batch: 2, j: 3 });
      const expected = ({ batch }) => {
        const e = (i, j) => a.get({ batch, i, j: j % 3 });
        return [0, 1, 2].reduce((sum, j) => sum + e(0, j) * (e(1, j + 1) * e(2, j + 2) - e(1, j + 2) * e(2, j + 1)), 0);
      };
      const { sign, logAbs } = logDet(a, "i", "j");
      expectElements(det(a, "i", "j"), { batch: 2 }, expected, 1e-14);
      expectElements(logAbs.exp().mul(sign), { batch: 2 }, expected, 1e-14);
    });
  });

  it("keeps float32, widens integers, and takes empty shapes", () => {
    const of = (dtype) => Tensor.from({ i: 2, j: 2 }, [2, 0, 0, 4], { dtype });
    expect([inverse(of("float32"), "i", "j").dtype, det(of("float32"), "i", "j").dtype]).toEqual([
      "float32",
      "float32",
    ]);
    expect(solve(of("int32"), Tensor.ones({ i: 2 }, { dtype: "int32" }), "i", "j").toArray()).toEqual([0.5, 0.25]);
    expect(det(Tensor.zeros({ i: 0, j: 0 }), "i", "j").item()).toBe(1);
    expect(inverse(Tensor.zeros({ batch: 0, i: 2, j: 2 }), "i", "j").size).toBe(0);
  });

  it("names what is wrong", () => {
    const ones = Tensor.ones({ i: 2, j: 2 });
    expectRefusal(() => inverse(ones, "i", "j"), "SINGULAR_MATRIX");
    expectRefusal(() => cholesky(ones.negate(), "i", "j"), "NOT_POSITIVE_DEFINITE");
    expectRefusal(() => det(Tensor.ones({ i: 2, j: 3 }), "i", "j"), "SHAPE");
    expectRefusal(() => solve(ones, ones, "i", "j"), "SHAPE", /rename/);
    expectRefusal(() => solve(ones, Tensor.ones({ i: 3 }), "i", "j"), "SHAPE");
  });
});
