import { Dual } from "@orthant/autodiff";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectTypedError } from "../support.js";

const H = 1e-6;

describe("Dual", () => {
  it.each("negate abs square sqrt exp expm1 log log1p sin cos tan asin acos atan sinh cosh tanh".split(" "))(
    "%s",
    (name) => {
      const f = (x) => Tensor.scalar(x)[name]().item();
      const { value, tangent } = new Dual(0.4, 2)[name]();
      expect(value).toBe(f(0.4));
      expect(tangent).toBeCloseTo((f(0.4 + H) - f(0.4 - H)) / H, 8);
    },
  );

  it.each("add sub mul div pow atan2".split(" "))("%s", (name) => {
    const f = (x, y) => Tensor.scalar(x)[name](y).item();
    const { value, tangent } = new Dual(0.4, 2)[name](new Dual(1.5, -1));
    expect(value).toBe(f(0.4, 1.5));
    expect(tangent).toBeCloseTo((f(0.4 + 2 * H, 1.5 - H) - f(0.4 - 2 * H, 1.5 + H)) / (2 * H), 8);
    expect(new Dual(0.4, 2)[name](1.5).tangent).toBeCloseTo((f(0.4 + H, 1.5) - f(0.4 - H, 1.5)) / H, 8);
  });

  it("makes no NaN from a constant", () => {
    expect(
      [new Dual(0, 1).pow(2), new Dual(0, 1).pow(0), new Dual(-2, 1).pow(3), new Dual(0).sqrt()].map((y) => y.tangent),
    ).toEqual([0, 0, 12, 0]);
  });

  it("prints, survives JSON and refuses other values", () => {
    const x = new Dual(Infinity, -2);
    expect([String(x), Dual.fromJSON(JSON.parse(JSON.stringify(x))).equals(x), x.equals(x.negate())]).toEqual([
      "Infinity - 2ε",
      true,
      false,
    ]);
    expectTypedError(() => x.add("1"), "INVALID_VALUE");
  });
});
