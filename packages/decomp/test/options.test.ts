import { InvalidValueError, Matrix, Vector } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { eig, eigh, lstsq, nullSpace, pinv, pivotedQr, polar, rank, schur, svd } from "../src/index.js";

const a = Matrix.identity(3);
const calls = [
  ...[eig, eigh, nullSpace, pinv, polar, rank, schur, svd].map((f) => [f.name, (options) => f(a, options)]),
  ["lstsq", (options) => lstsq(a, Vector.ones(3), options)],
  ["PivotedQr.rank", (options) => pivotedQr(a).rank(options)],
];

describe.each(calls)("the options of %s", (name, call) => {
  it("refuse an unknown name, and list the known ones", () => {
    expect(() => call({ rcond: 1e-6 })).toThrow(new RegExp(`^${name}: .*tolerance.*rcond`));
  });

  it.each([1e-6, null, "thin", [[]]])("refuse %o in their place", (options) => {
    expect(() => call(options)).toThrow(InvalidValueError);
  });
});
