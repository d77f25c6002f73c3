import { describe, it } from "vitest";
import { expectExact, FLOATS } from "../../test/exact.js";
import { expectRules } from "../../test/rules.js";

const EXACT = { abs: Math.abs, relu: (x) => Math.max(x, 0), minimum: Math.min, maximum: Math.max };

describe.each(FLOATS)("in %s", (dtype) => {
  it.each(Object.entries(EXACT))("%s is exact", (name, f) => expectExact(name, dtype, f));
  it.each(["sign", "floor", "ceil", "round"])("%s is exact", (name) => expectExact(name, dtype, Math[name]));
  it("clamp is exact", () =>
    expectExact(
      (x) => x.clamp(0, 2),
      dtype,
      (x) => Math.min(Math.max(x, 0), 2),
    ));
});

it.each(Object.keys(EXACT))("%s has the derivatives of its value", (name) => {
  expectRules((x, y) => x[name](y), [{ i: 200 }, { i: 200 }]);
});

it("clamp has the derivative of its value", () => expectRules((x) => x.clamp(-1, 0.5), [{ i: 200 }]));
