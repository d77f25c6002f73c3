import { where } from "@orthant/tensor";
import { describe, it } from "vitest";
import { expectExact, FLOATS } from "../../test/exact.js";
import { expectRules } from "../../test/rules.js";

const COMPARISONS = {
  eq: (x, y) => x === y,
  ne: (x, y) => x !== y,
  lt: (x, y) => x < y,
  le: (x, y) => x <= y,
  gt: (x, y) => x > y,
  ge: (x, y) => x >= y,
};

describe.each(FLOATS)("in %s", (dtype) => {
  it.each(Object.entries(COMPARISONS))("%s is that of numbers", (name, f) => expectExact(name, dtype, f));

  it("combines conditions", () => {
    expectExact(
      (x, y) => x.gt(0).and(y.lt(1).not()).or(x.eq(y)),
      dtype,
      (x, y) => (x > 0 && !(y < 1)) || x === y,
    );
  });

  it("where copies what it chooses", () => {
    expectExact(
      (x, y) => where(x.ne(1), x, y),
      dtype,
      (x, y) => (x !== 1 ? x : y),
    );
    expectExact(
      (x, y) => where(y.gt(0), -0, x),
      dtype,
      (x, y) => (y > 0 ? -0 : x),
    );
  });
});

it("where has the derivatives of its value", () => expectRules((x, y) => where(x.gt(0), x, y), [{ i: 20 }, { j: 10 }]));
