import { describe, it } from "vitest";
import { expectUlps, FLOATS, SPECIAL, samples } from "../../test/exact.js";
import { expectRules } from "../../test/rules.js";

describe.each(FLOATS)("in %s", (dtype) => {
  // Where the exponential overflows, turns subnormal, and vanishes.
  const edges =
    dtype === "float32"
      ? [
          [88, 89],
          [-104.5, -87],
        ]
      : [
          [709, 710],
          [-746, -708],
        ];

  it.each([
    ["exp", 1.5, Math.exp, [[-1, 1], [-80, 80], ...edges]],
    [
      "log",
      1,
      Math.log,
      [
        [0.5, 2],
        [0.999, 1.001],
        [0, 1000],
      ],
    ],
    [
      "tanh",
      3.5,
      Math.tanh,
      [
        [-0.4, 0.4],
        [-2, 2],
        [-25, 25],
      ],
    ],
    ["sigmoid", 3, (x) => 1 / (1 + Math.exp(-x)), [[-2, 2], [-40, 40], ...edges]],
  ])("%s is within %d ulps", (name, bound, plain, ranges) => {
    expectUlps(name, dtype, bound, plain, [...SPECIAL, ...samples(dtype, ranges)]);
  });
});

it.each("exp expm1 log log1p sinh cosh tanh sigmoid softplus".split(" "))(
  "%s has the derivative of its value",
  (name) => {
    expectRules((x) => x[name](), [{ i: 200 }], name.startsWith("log") ? [0.2, 3] : [-3, 3]);
  },
);
