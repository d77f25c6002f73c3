import { grad } from "@orthant/autodiff";
import { cholesky, det, inverse, logDet, solve } from "@orthant/autodiff/linalg";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectClose, expectDerivatives, expectTypedError } from "../support.js";

const dominant = (a) => a.add(Tensor.identity({ i: 3, j: 3 }).mul(3));
const options = { domain: [-0.8, 0.8], seeds: 5 };

describe.each([
  { i: 3, j: 3 },
  { j: 3, batch: 2, i: 3 },
])("derivatives by matrices of shape %j", (shape) => {
  it.each(
    Object.entries({
      inverse,
      cholesky,
      det: (a, i, j) => det(a, i, j).div(10),
      logDet: (a, i, j) => logDet(a.negate(), i, j).logAbs,
    }),
  )("%s", (_, f) => expectDerivatives((a) => f(dominant(a), "i", "j"), [shape], options));

  it.each([{ i: 3 }, { side: 2, i: 3 }, { i: 3, batch: 2 }])("solve for %j", (right) => {
    expectDerivatives((a, b) => solve(dominant(a), b, "i", "j"), [shape, right], options);
    const fixed = dominant(Tensor.random(shape, { seed: 1 }));
    expectDerivatives((b) => solve(fixed, b, "i", "j"), [right], options);
    expectDerivatives((a) => solve(dominant(a), Tensor.ones(right), "i", "j"), [shape], options);
  });
});

it("gives cofactors as the gradient of a singular determinant", () => {
  const a = Tensor.from({ i: 3, j: 3 }, [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expectClose(grad((m) => det(m, "i", "j"))(a), Tensor.from({ i: 3, j: 3 }, [-3, 6, -3, 6, -12, 6, -3, 6, -3]), 1e-13);
  expect(grad((m) => det(m, "i", "j"))(Tensor.zeros({ i: 1, j: 1 })).item()).toBe(1);
  expectTypedError(() => grad((m) => logDet(m, "i", "j").logAbs)(a), "SINGULAR_MATRIX");
});
