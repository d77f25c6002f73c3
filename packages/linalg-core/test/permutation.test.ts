import { Matrix, Permutation, Vector } from "@orthant/linalg-core";
import { expect, test } from "vitest";
import { errorOf, expectRows, forEveryMatrix, naiveProduct, rowsOf, throughJson } from "./dense/support.js";

test("acts as its matrix does, also in place", () => {
  forEveryMatrix((a, operands) => {
    const [p, q] = [a.rows, a.cols].map((size) => Permutation.random(size, { seed: operands.random.integer(99) }));
    const x = operands.vector(a.rows);
    const image = naiveProduct(p.toMatrix(), x.asColumn());
    expectRows(p.permuteVector(x).asColumn(), image);
    expectRows(p.permuteVector(x, { out: x }).asColumn(), image);
    const byRows = naiveProduct(p.toMatrix(), a);
    expectRows(p.permuteRows(a), byRows);
    expectRows(p.permuteRows(a, { out: a }), byRows);
    const byColumns = naiveProduct(a, q.toMatrix().transpose());
    expectRows(q.permuteColumns(a), byColumns);
    expectRows(q.permuteColumns(a, { out: a }), byColumns);
  });
});

test("composes, inverts and has the parity of its inversions", () => {
  for (let seed = 0; seed < 60; seed++) {
    const [p, q] = [seed, seed + 100].map((own) => Permutation.random(seed % 12, { seed: own }));
    expectRows(p.compose(q).toMatrix(), naiveProduct(p.toMatrix(), q.toMatrix()));
    expectRows(p.inverse().toMatrix(), rowsOf(p.toMatrix().transpose()));
    expect(p.compose(p.inverse()).isIdentity()).toBe(true);
    const inversions = p.toArray().flatMap((x, i, all) => all.slice(i).filter((y) => y < x)).length;
    expect([p.parity(), p.det()]).toEqual(inversions % 2 === 0 ? ["even", 1] : ["odd", -1]);
    expect(Permutation.fromJSON(throughJson(p)).equals(p)).toBe(true);
  }
});

test("swaps, in turn or one at a time", () => {
  const p = Permutation.fromSwaps(4, [2, 2, 3]);
  expect([p.toArray(), p.get(2), p.isIdentity()]).toEqual([[2, 0, 3, 1], 3, false]);
  expect(Permutation.identity(4).swap(0, 2).swap(1, 2).swap(2, 3).equals(p)).toBe(true);
  expect([p.equals(p.inverse()), String(p)]).toEqual([false, "Permutation 4 [2, 0, 3, 1]"]);
  expect(p.toJSON()).toEqual({ type: "Permutation", version: 1, indices: [2, 0, 3, 1] });
});

test("shuffles without bias", () => {
  const counts = new Map();
  for (let seed = 0; seed < 6000; seed++) {
    const key = Permutation.random(3, { seed }).toArray().join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  expect([...counts.values()].filter((count) => Math.abs(count - 1000) < 120)).toHaveLength(6);
});

test("a million elements need no more than their indices", () => {
  const p = Permutation.random(1e6, { seed: 1 });
  expect([p.compose(p).det(), p.indices.byteLength]).toEqual([1, 4e6]);
});

test("refuses what is no permutation, or does not fit", () => {
  const p = Permutation.identity(2);
  expect(errorOf(() => Permutation.from([0, 0])).message).toContain("0 twice");
  expect(errorOf(() => Permutation.fromJSON({ ...p.toJSON(), indices: [1, 1] })).code).toBe("PARSE");
  for (const call of [
    () => Permutation.from([1, 2]),
    () => p.compose(Permutation.identity(3)),
    () => p.permuteVector(Vector.zeros(3)),
    () => p.permuteColumns(Matrix.zeros(2, 3)),
  ]) {
    expect(errorOf(call).code).toBe("SHAPE");
  }
});
