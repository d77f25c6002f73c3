import { chainProduct } from "@orthant/tensor";
import { describe, it } from "vitest";
import { expectExact, FLOATS } from "../../test/exact.js";
import { expectRules } from "../../test/rules.js";
import { over } from "./chain.js";

const zeroFor = (result, hasZeroFactor) => (Number.isNaN(result) && hasZeroFactor ? 0 : result);

describe.each(FLOATS)("in %s, a factor of zero wins", (dtype) => {
  it("in a product", () => expectExact(chainProduct, dtype, (x, y) => zeroFor(x * y, x === 0 || y === 0)));
  it("in a quotient", () => expectExact(over, dtype, (x, y) => zeroFor(x / y, x === 0 || Math.abs(y) === Infinity)));
});

it("the chain rule's products have the derivatives of their values", () => {
  expectRules((x, y) => over(chainProduct(x, y), y.add(x)), [{ i: 20 }, { i: 20 }], [0.3, 2]);
});
