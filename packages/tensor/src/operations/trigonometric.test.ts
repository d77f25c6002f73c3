import { describe, it } from "vitest";
import { expectUlps, FLOATS, SPECIAL, samples } from "../../test/exact.js";
import { expectRules } from "../../test/rules.js";

describe.each(FLOATS)("in %s", (dtype) => {
  const bound = dtype === "float32" ? 1 : 2.5;
  // The results nearest to 0 lose the most digits to the reduction. 29 π/2 is the closest of all below 2²⁰.
  const nearZeros = [1, 2, 3, 4, 29, 58, 116, 204551, 409102, 667544, 667545].map((k) => (k * Math.PI) / 2);

  it.each(["sin", "cos"])(`%s is within ${bound} ulps`, (name) => {
    const values = samples(dtype, [
      [-1, 1],
      [-10, 10],
      [-1.1e6, 1.1e6],
    ]);
    expectUlps(name, dtype, bound, Math[name], [...SPECIAL, ...nearZeros, 2 ** 20, ...values]);
  });
});

it.each("sin cos tan asin acos atan".split(" "))("%s has the derivative of its value", (name) => {
  expectRules((x) => x[name](), [{ i: 200 }], [-0.9, 0.9]);
});

it("atan2 has the derivatives of its value", () => expectRules((y, x) => y.atan2(x), [{ i: 20 }, { i: 20 }]));
