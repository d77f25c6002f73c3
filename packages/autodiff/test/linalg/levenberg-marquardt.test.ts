import { levenbergMarquardt } from "@orthant/autodiff/linalg";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { expectTypedError, vector } from "../support.js";

const decay = (x, rate) => x.mul(rate).negate().exp();
const bell = (x, height, center, width) => decay(x.sub(center).div(width).square(), 1).mul(height);
const polynomial = (x, coefficients) => coefficients.reduceRight((sum, c) => x.mul(sum).add(c));
const cycle = (x, period, c, s) => {
  const angle = x.mul(2 * Math.PI).div(period);
  return angle.cos().mul(c).add(angle.sin().mul(s));
};
const saturation = (b, x) => decay(x, b[1]).sub(1).mul(b[0]).negate();
const peaks = (b, x) =>
  decay(x, b[1])
    .mul(b[0])
    .add(bell(x, b[2], b[3], b[4]))
    .add(bell(x, b[5], b[6], b[7]));
const cubics = (b, x) => polynomial(x, b.slice(0, 4)).div(polynomial(x, [1, ...b.slice(4)]));
const decays = (b, x) => [0, 2, 4].map((k) => decay(x, b[k + 1]).mul(b[k])).reduce((p, q) => p.add(q));

const NIST_MODELS = {
  BoxBOD: saturation,
  Chwirut2: (b, x) => decay(x, b[0]).div(polynomial(x, b.slice(1))),
  DanWood: (b, x) => x.pow(b[1]).mul(b[0]),
  ENSO: (b, x) =>
    b[0]
      .add(cycle(x, 12, b[1], b[2]))
      .add(cycle(x, b[3], b[4], b[5]))
      .add(cycle(x, b[6], b[7], b[8])),
  Eckerle4: (b, x) => bell(x, b[0].div(b[1]), b[2], b[1].mul(Math.SQRT2)),
  Gauss1: peaks,
  Gauss3: peaks,
  Hahn1: cubics,
  Lanczos1: decays,
  Lanczos3: decays,
  MGH09: (b, x) =>
    polynomial(x, [0, b[1], 1])
      .mul(b[0])
      .div(polynomial(x, [b[3], b[2], 1])),
  MGH17: (b, x) => b[0].add(decay(x, b[3]).mul(b[1])).add(decay(x, b[4]).mul(b[2])),
  Misra1a: saturation,
  Misra1c: (b, x) => x.mul(b[1]).mul(2).add(1).pow(-0.5).sub(1).mul(b[0]).negate(),
  Misra1d: (b, x) => x.mul(b[0]).mul(b[1]).div(x.mul(b[1]).add(1)),
  Nelson: (b, x, z) => b[0].sub(decay(z, b[2]).mul(x).mul(b[1])),
  Rat42: (b, x) => b[0].div(b[1].sub(x.mul(b[2])).exp().add(1)),
  Thurber: cubics,
};

function fitNist(name, start, options) {
  const lines = new TextDecoder()
    .decode(readTestData("linalg", "nist-nonlinear", `${name}.dat`))
    .trimEnd()
    .split("\n");
  const numbers = (text) => text.trim().split(/\s+/).map(Number);
  const table = lines
    .slice(40, 60)
    .filter((line) => /^\s*b\d+ =/.test(line))
    .map((line) => numbers(line.split("=")[1]));
  const rows = lines.slice(60).map(numbers);
  const [y, ...x] = rows[0].map((_, column) => vector(...rows.map((row) => row[column])));
  const response = name === "Nelson" ? y.log() : y;
  const fit = levenbergMarquardt(
    (b) => NIST_MODELS[name](b, ...x).sub(response),
    table.map((row) => row[start]),
    options,
  );
  const digits = (found, column) =>
    Math.min(...table.map((row, k) => -Math.log10(Math.abs(found?.[k].item() / row[column] - 1))));
  return { ...fit, digits: digits(fit.params, 2), errorDigits: digits(fit.standardErrors, 3) };
}

describe.skipIf(!hasTestData)("NIST's nonlinear problems", () => {
  describe.each([0, 1])("from start %i", (start) => {
    it.each(Object.keys(NIST_MODELS))("%s has 6 certified digits", (name) => {
      const fit = fitNist(name, start);
      expect(fit.digits).toBeGreaterThanOrEqual(6);
      expect(fit.converged).toBe(true);
      // Lanczos1's residuals are of the size of rounding errors, and its standard errors scale with them.
      expect(fit.errorDigits).toBeGreaterThanOrEqual(name === "Lanczos1" ? 2 : 5);
    });
  });
});

describe.skipIf(!hasTestData)("NIST's nonlinear problems, with a sparse Jacobian", () => {
  it.each(Object.keys(NIST_MODELS))("%s has 6 certified digits", (name) => {
    const fit = fitNist(name, 1, { jacobian: "sparse" });
    expect([fit.digits >= 6, fit.converged]).toEqual([true, true]);
    expect(fit.errorDigits).toBeGreaterThanOrEqual(name === "Lanczos1" ? 2 : 5);
  });
});

describe("levenbergMarquardt", () => {
  const x = vector(0, 1, 2);

  it("fits a line, with the textbook standard errors", () => {
    const fit = levenbergMarquardt(
      ({ a, b }) =>
        x
          .mul(b)
          .add(a)
          .sub(vector(0, 2, 1)),
      { a: 0, b: 0 },
    );
    const found = [fit.params.a, fit.params.b, fit.standardErrors.a, fit.standardErrors.b].map((t) => t.item());
    [0.5, 0.5, Math.sqrt(1.25), Math.sqrt(0.75)].forEach((value, k) => {
      expect(found[k]).toBeCloseTo(value, 12);
    });
    expect(fit.residualNorm).toBeCloseTo(Math.sqrt(1.5), 12);
  });

  it.each(["float64", "float32"])("takes lists of residuals, in %s", (dtype) => {
    const norms = [];
    const start = [-1.2, 1].map((value) => Tensor.scalar(value, { dtype }));
    const onProgress = ({ residualNorm }) => norms.push(residualNorm);
    const fit = levenbergMarquardt(([p, q]) => [q.sub(p.square()).mul(10), p.sub(1)], start, { onProgress });
    expect(fit).toMatchObject({ converged: true, iterations: norms.length, standardErrors: undefined });
    expect(fit.params[1].item()).toBeCloseTo(1, dtype === "float32" ? 4 : 9);
  });

  it("copes with redundant parameters, too few residuals and a solution at zero", () => {
    const redundant = levenbergMarquardt(({ a, b }) => x.sub(a.add(b)), { a: 5, b: 1, idle: 7 });
    expect(redundant).toMatchObject({ converged: true, standardErrors: undefined });
    expect(redundant.params.a.add(redundant.params.b).item()).toBeCloseTo(1, 12);
    expect(redundant.params.idle.item()).toBe(7);
    expect(
      levenbergMarquardt((v) => v.norm().sub(1), vector(3, 4))
        .params.norm()
        .item(),
    ).toBeCloseTo(1, 9);
    const zero = levenbergMarquardt((v) => v.mul(x).expm1(), 1);
    expect([zero.converged, Math.abs(zero.params.item()) < 1e-12]).toEqual([true, true]);
    const double = levenbergMarquardt((v) => v.square(), 1);
    expect([double.converged, double.iterations < 200]).toEqual([true, true]);
  });

  it("gets far from a tiny start, and steps back into the domain", () => {
    expect(levenbergMarquardt((v) => v.sub(1e6), 1e-30).params.item()).toBeCloseTo(1e6, 6);
    expect(
      levenbergMarquardt((v) => v.log().add(10), 1)
        .params.log()
        .item(),
    ).toBeCloseTo(-10, 9);
  });

  it("says when it has not converged", () => {
    expect(levenbergMarquardt((v) => v.exp().sub(2), 20, { maxIterations: 2 })).toMatchObject({
      converged: false,
      iterations: 2,
    });
    expect(levenbergMarquardt((v) => v.add(v.sub(1).sqrt().mul(0)), 2).converged).toBe(false);
    expectTypedError(() => levenbergMarquardt((v) => v.log(), -1), "INVALID_VALUE", /residuals to be finite/);
  });
});
