import { contract, Tensor } from "@orthant/tensor";
import { expect, it } from "vitest";
import { expectRules } from "../../test/rules.js";
import {
  at,
  awkward,
  expectElements,
  expectRefusal,
  forSeeds,
  indicesOf,
  pick,
  randomShape,
  someOf,
} from "../../test/support.js";
import { planProducts } from "./contract-many.js";

it("agrees with the sum of all products", () => {
  forSeeds(80, (random, seed) => {
    const shape = randomShape(random);
    const tensors = Array.from({ length: 1 + (seed % 11) }, () =>
      awkward(random, someOf(random, someOf(random, shape))),
    );
    const all = Object.assign({}, ...tensors.map((tensor) => tensor.shape));
    const summed = Object.keys(all).filter(() => random.integer(2));
    const kept = pick(all, (dim) => !summed.includes(dim));
    const result = contract(tensors, ...summed);
    expect(result.dims).toEqual(Object.keys(kept));
    const term = (index) => tensors.reduce((product, tensor) => product * at(tensor, index), 1);
    const inner = indicesOf(pick(all, (dim) => summed.includes(dim)));
    expectElements(result, kept, (i) => inner.reduce((sum, j) => sum + term({ ...i, ...j }), 0), 1e-12);
  });
});

/** The multiplications of a chain of matrices with these sides, in the order chosen for it. */
function costOfChain(sides) {
  const names = sides.map((_, k) => `d${k}`);
  const sizes = Object.fromEntries(names.map((name, k) => [name, sides[k]]));
  let cost = 0;
  const visit = (tree) => {
    if (typeof tree === "number") return [tree, tree + 1];
    const ends = tree.flatMap(visit);
    cost += [...new Set(ends)].reduce((product, k) => product * sides[k], 1);
    return ends.filter((k) => ends.indexOf(k) === ends.lastIndexOf(k));
  };
  visit(
    planProducts(
      names.slice(1).map((name, k) => [names[k], name]),
      sizes,
      names.slice(1, -1),
    ),
  );
  return cost;
}

it("finds the cheapest order of a chain", () => {
  forSeeds(20, (random) => {
    const sides = Array.from({ length: 7 }, () => 2 + random.integer(40));
    const best = (i, j) =>
      j - i < 2
        ? 0
        : Math.min(
            ...sides
              .slice(i + 1, j)
              .map((side, k) => best(i, i + 1 + k) + best(i + 1 + k, j) + sides[i] * side * sides[j]),
          );
    expect(costOfChain(sides)).toBeLessThanOrEqual(best(0, 6));
  });
});

it("passes a vector through a long chain, and multiplies no two matrices", () => {
  expect(costOfChain([...Array(20).fill(100), 1])).toBe(19 * 100 * 100);
});

it("refuses sizes that differ, and a name that no tensor has", () => {
  const [a, b] = [Tensor.ones({ i: 2 }), Tensor.ones({ i: 3 })];
  expectRefusal(() => contract([a, a, b], "i"), "SHAPE", /"i", got 2 and 3/);
  expectRefusal(() => contract([a, a], "j"), "SHAPE", /"j"/);
  expectRefusal(() => contract([]), "INVALID_VALUE");
});

it("has the derivatives of its value", () => {
  expectRules(
    (...tensors) => contract(tensors, "j", "k", "m"),
    [
      { i: 2, j: 3 },
      { j: 3, k: 4, m: 2 },
      { k: 4, j: 3 },
    ],
  );
});
