import { InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hessenberg } from "../../src/hessenberg/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  generalMatrices,
  layoutsOf,
  orthogonalityRatio,
  randomMatrix,
  residualRatio,
} from "../support/index.js";

function check(label, a) {
  const { q: implicit, h } = hessenberg(a);
  const q = implicit.toMatrix();
  expect(h.toRows().every((row, i) => row.every((x, j) => j >= i - 1 || x === 0))).toBe(true);
  expect([h.dtype, q.dtype, q.get(0, 0)]).toEqual([a.dtype, a.dtype, 1]);
  assertRatios(label, {
    residual: residualRatio(a, q, h, q.transpose()),
    implicit: residualRatio(a, implicit.apply(h), q.transpose()),
    orthogonality: orthogonalityRatio(q),
  });
}

describe.each(CONFIGURATIONS)("hessenberg in $dtype on $backend, $thresholds", ({ dtype, thresholds, run }) => {
  it.each(thresholds === "lowered" ? [6, 19] : [1, 2, 3])("reduces every family of order %i", (n) => {
    for (const [name, a] of generalMatrices(n, n, dtype)) run(() => check(name, a));
  });

  it("reduces a matrix of several panels", () => {
    const n = thresholds === "lowered" ? 32 : 131;
    run(() => check("random", converted(randomMatrix(n, n), dtype)));
  });
});

describe("hessenberg", () => {
  it("takes an empty matrix and any layout", () => {
    const { q, h } = hessenberg(Matrix.zeros(0, 0));
    expect([q.toMatrix().rows, h.rows]).toEqual([0, 0]);
    const a = randomMatrix(5, 5);
    for (const [, view] of layoutsOf(a)) expect(hessenberg(view).h.equals(hessenberg(a).h)).toBe(true);
  });

  it.each([0, 1, 2, 4])("forms the first %i columns of Q", (count) => {
    const { q } = hessenberg(randomMatrix(6, 6));
    expect(q.leadingColumns(count).approxEquals(q.toMatrix().block(0, 0, 6, count))).toBe(true);
  });

  it("refuses bad input", () => {
    expect(() => hessenberg(Matrix.zeros(2, 3))).toThrow(ShapeError);
    expect(() => hessenberg(Matrix.filled(2, 2, Number.NaN))).toThrow(InvalidValueError);
    expect(() => hessenberg([[1]])).toThrow(InvalidValueError);
  });
});
