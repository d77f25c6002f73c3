import { Random } from "@orthant/linalg-core";
import { Tensor } from "@orthant/tensor";
import { describe, expect, it } from "vitest";
import { expectExact, expectUlps, FLOATS, SPECIAL, samples } from "../../test/exact.js";
import { expectRules } from "../../test/rules.js";

const CORRECTLY_ROUNDED = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  mul: (x, y) => x * y,
  div: (x, y) => x / y,
  negate: (x) => -x,
  square: (x) => x * x,
  sqrt: Math.sqrt,
};

describe.each(FLOATS)("in %s", (dtype) => {
  it.each(Object.entries(CORRECTLY_ROUNDED))("%s is correctly rounded", (name, f) => expectExact(name, dtype, f));

  it("pow is within 1.5 ulps", () => {
    const random = new Random(2);
    const reach = dtype === "float32" ? 110 : 760;
    const bases = samples(dtype, [
      [0.6, 1.5],
      [1.39, 1.44],
      [0.999, 1.001],
      [-10, 10],
    ]);
    // Results of every magnitude, from underflow to overflow.
    const exponents = bases.map((x) =>
      (x < 0 ? Math.round : Number)(random.uniform(-reach, reach) / Math.log(Math.abs(x))),
    );
    const [x, y] = [SPECIAL.flatMap((base) => SPECIAL.map(() => base)), SPECIAL.flatMap(() => SPECIAL)];
    expectUlps("pow", dtype, 1.5, (a, b) => a ** b, [...x, ...bases], [...y, ...exponents]);
  });

  it("pow is exact where the power is a float", () => {
    const bases = Tensor.fromFunction({ i: 51 }, ({ i }) => i - 25, { dtype });
    const powers = bases.pow(Tensor.from({ j: 6 }, [0, 1, 2, 3, 4, 5], { dtype }));
    expect(powers.toArray()).toEqual(
      bases.toArray().flatMap((x) => [0n, 1n, 2n, 3n, 4n, 5n].map((k) => Number(BigInt(x) ** k))),
    );
    const roots = Tensor.fromFunction({ i: 400 }, ({ i }) => i, { dtype });
    expect(roots.square().pow(0.5).equals(roots)).toBe(true);
  });
});

it.each([...Object.keys(CORRECTLY_ROUNDED), "pow"])("%s has the derivatives of its value", (name) => {
  for (const other of [{ i: 20, j: 10 }, { j: 10 }])
    expectRules((x, y) => x[name](y), [{ i: 20, j: 10 }, other], [0.3, 2]);
});
