import { levenbergMarquardt } from "@orthant/autodiff/linalg";
import { Matrix, Random } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectTypedError, vector } from "../support.js";

const close = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));
const numbers = (params) => Object.values(params).map((tensor) => tensor.item());

describe.each(["dense", "sparse"])("a fit with a %s Jacobian", (jacobian) => {
  const x = vector(0, 1, 2);
  const fitLine = (y, options, at = x) =>
    levenbergMarquardt(({ a, b }) => at.mul(b).add(a).sub(y), { a: 0, b: 0 }, { jacobian, ...options });

  it("has the textbook covariance, whole or in part", () => {
    const fit = fitLine(vector(0, 2, 1));
    expect(
      fit.covariance().approxEquals(
        Matrix.fromRows([
          [1.25, -0.75],
          [-0.75, 0.75],
        ]),
      ),
    ).toBe(true);
    expect(fit.covariance([1]).toRows()).toEqual([close([0.75])]);
    expectTypedError(() => fit.covariance([2]), "SHAPE");
    expectTypedError(() => fit.covariance(1), "INVALID_VALUE");
  });

  it("weights by known errors, and takes its uncertainties from them", () => {
    const mean = levenbergMarquardt((m) => ({ near: m.sub(vector(1, 3)), far: m.sub(10) }), 0, {
      jacobian,
      sigma: { near: vector(1, 0.5), far: 2 },
    });
    expect([mean.params.item(), mean.standardErrors.item()]).toEqual(close([15.5 / 5.25, 5.25 ** -0.5]));
    const exact = fitLine(vector(1, 3), { sigma: 0.1 }, vector(0, 1));
    expect(numbers(exact.standardErrors)).toEqual(close([0.1, 0.1 * Math.SQRT2]));
    for (const sigma of [0, -1, Infinity, "1"]) expectTypedError(() => fitLine(x, { sigma }), "INVALID_VALUE");
  });

  it("keeps the other standard errors at an active bound", () => {
    const fit = fitLine(vector(0, 2, 1), { upper: { a: 0 } });
    expect(numbers(fit.params)).toEqual(close([0, 0.8]));
    expect(numbers(fit.standardErrors)).toEqual([Number.NaN, ...close([Math.sqrt(0.18)])]);
    expect(fit.covariance().toRows()).toEqual([close([0, 0]), close([0, 0.18])]);
  });

  it("has no uncertainties where the parameters are not determined", () => {
    const fit = levenbergMarquardt(({ a, b }) => x.sub(a.mul(0.3).add(b)), { a: 5, b: 1 }, { jacobian });
    expect([fit.converged, fit.standardErrors, fit.covariance()]).toEqual([true, undefined, undefined]);
  });

  // SciPy's least_squares, with f_scale 0.5 and tolerances of 1e-15. Its cost is half of ours.
  it.each([
    ["huber", 1.14931507, 1.98219178, 22.97534247],
    ["softL1", 1.16699233, 1.98260504, 22.7050231],
    ["cauchy", 1.05182732, 1.99185186, 2.1672905],
  ])("minimizes the %s loss", (loss, a, b, cost) => {
    const at = vector(0, 1, 2, 3, 4, 5, 6, 7);
    const y = vector(1.1, 2.8, 5.3, 30, 8.9, 11.2, 12.7, 15.1);
    const fit = fitLine(y, { loss, lossScale: 0.5 }, at);
    expect([fit.converged, ...numbers(fit.params), fit.cost]).toEqual([true, ...close([a, b, cost], 6)]);
    expect(fit.residualNorm).toBeCloseTo(at.mul(fit.params.b).add(fit.params.a).sub(y).norm().item(), 10);
  });

  it("refuses unknown choices", () => {
    for (const options of [{ loss: "soft_l1" }, { loss: "toString" }, { lossScale: 0 }, { jacobian: "auto" }]) {
      expectTypedError(() => fitLine(x, options), "INVALID_VALUE");
    }
  });
});

it.each(["huber", "softL1", "cauchy"])(
  "the standard error under the %s loss is the scatter of repeated fits",
  (loss) => {
    const random = new Random(1);
    const fits = Array.from({ length: 150 }, () => {
      const y = Tensor.fromFunction({ i: 100 }, ({ i }) => random.normal(0, i % 10 ? 1 : 100));
      return levenbergMarquardt((m) => m.sub(y), 0, { loss, lossScale: 1.5, tolerance: 1e-3 });
    });
    const rms = (pick) => Math.hypot(...fits.map((fit) => pick(fit).item())) / Math.sqrt(fits.length);
    expect(Math.abs(rms((fit) => fit.standardErrors) / rms((fit) => fit.params) - 1)).toBeLessThan(0.15);
  },
);
