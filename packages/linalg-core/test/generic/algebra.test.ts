import { Random } from "@orthant/linalg-core";
import {
  bigintRing,
  Complex,
  complexField,
  GenericMatrix,
  matricesOver,
  Rational,
  rationalField,
} from "@orthant/linalg-core/generic";
import { describe, expect, test } from "vitest";
import { errorOf, throughJson } from "../dense/support.js";

const integers = matricesOver(bigintRing);
const fractions = matricesOver(rationalField);
const complexes = matricesOver(complexField);
const big = (rows) => GenericMatrix.fromRows(rows).map((x) => BigInt(x));
const exact = (rows) => GenericMatrix.fromRows(rows).map((x) => Rational.from(x));
const text = (a) => a.toRows().join(" / ");

function cofactorDeterminant(rows) {
  if (rows.length === 0) return 1n;
  const minor = (j) => rows.slice(1).map((row) => row.filter((_, k) => k !== j));
  return rows[0].reduce((sum, x, j) => sum + (j % 2 === 0 ? x : -x) * cofactorDeterminant(minor(j)), 0n);
}

test("all three determinants agree with expansion by cofactors, and inverses are exact", () => {
  const random = new Random(1);
  const withoutDivision = matricesOver({ ...bigintRing, divideExactly: undefined });
  for (let trial = 0; trial < 200; trial++) {
    const n = trial % 7;
    // Small elements make zero pivots and singular matrices common; large ones are past float64.
    const scale = trial % 3 === 0 ? 10n ** 20n + 1n : 1n;
    const a = GenericMatrix.fromFunction(n, n, () => scale * BigInt(random.integer(3) - 1));
    const q = a.map((x) => Rational.from(x));
    const expected = cofactorDeterminant(a.toRows());
    expect([integers.det(a), withoutDivision.det(a), fractions.det(q).numerator]).toEqual([
      expected,
      expected,
      expected,
    ]);
    expect(fractions.rank(q) === n).toBe(expected !== 0n);
    if (expected === 0n) expect(fractions.tryInverse(q)).toBeUndefined();
    else expect(fractions.equals(fractions.matmul(q, fractions.inverse(q)), fractions.identity(n))).toBe(true);
  }
});

test("the inverse of the Hilbert matrix of order 12 has integers that add up to 144", () => {
  const inverse = fractions.inverse(GenericMatrix.fromFunction(12, 12, (i, j) => new Rational(1, i + j + 1)));
  expect(inverse.toArray().every((x) => x.denominator === 1n)).toBe(true);
  expect(String(fractions.sum(inverse))).toBe("144");
});

test("ring arithmetic", () => {
  const [a, b] = [
    big([
      [1, 2],
      [3, 4],
    ]),
    big([
      [0, 1],
      [5, 2],
    ]),
  ];
  const { add, sub, mul, matmul, kronecker, negate, scale, zeros } = integers;
  expect(
    [add(a, b), sub(a, b), mul(a, b), matmul(a, b), negate(a), scale(a, 2n), kronecker(a.row(0), b), zeros(1, 2)].map(
      text,
    ),
  ).toEqual([
    "1,3 / 8,6",
    "1,1 / -2,2",
    "0,2 / 15,8",
    "10,5 / 20,11",
    "-1,-2 / -3,-4",
    "2,4 / 6,8",
    "0,1,0,2 / 5,2,10,4",
    "0,0",
  ]);
  expect([integers.trace(a), integers.dot(a, b)]).toEqual([5n, 25n]);
  expect(
    integers
      .power(
        big([
          [1, 1],
          [1, 0],
        ]),
        100,
      )
      .get(0, 1),
  ).toBe(354224848179261915075n);
});

test("field arithmetic", () => {
  expect(
    text(
      fractions.solve(
        exact([
          [0, 2],
          [3, 1],
        ]),
        exact([[1], [1]]),
      ),
    ),
  ).toBe("1/6 / 1/2");
  expect(
    text(
      fractions.reducedEchelon(
        exact([
          [1, 2, 1, 4],
          [2, 4, 0, 2],
          [3, 6, 1, 6],
        ]),
      ),
    ),
  ).toBe("1,2,0,1 / 0,0,1,3 / 0,0,0,0");
  expect(text(fractions.div(exact([[1, 3]]), exact([[2, 9]])))).toBe("1/2,1/3");
  expect(
    text(
      fractions.covariance(
        exact([
          [1, 0],
          [2, 0],
          [4, 1],
        ]),
      ),
    ),
  ).toBe("7/3,5/6 / 5/6,1/3");
});

test("complex matrices: the adjoint, and pivots by magnitude", () => {
  const a = GenericMatrix.fromRows([
    [new Complex(6e-17), new Complex(1, 2)],
    [new Complex(0, 1), new Complex(3, -1)],
  ]);
  expect(text(complexes.adjoint(a.row(1)))).toBe("0-1i / 3+1i");
  expect(String(complexes.dot(a.row(1), a.row(1)))).toBe("11+0i");
  expect(complexes.det(a).approxEquals(new Complex(2, -1))).toBe(true);
  expect(complexes.matmul(a, complexes.inverse(a)).equals(complexes.identity(2), (x, y) => x.approxEquals(y))).toBe(
    true,
  );
});

test("a user's semiring finds shortest paths, and a user's field inverts modulo 7", () => {
  const paths = matricesOver({ zero: Infinity, one: 0, add: Math.min, mul: (x, y) => x + y, equals: Object.is });
  expect(
    paths
      .power(
        GenericMatrix.fromRows([
          [0, 1, 9],
          [9, 0, 2],
          [4, 9, 0],
        ]),
        2,
      )
      .toArray(),
  ).toEqual([0, 1, 3, 6, 0, 2, 4, 5, 0]);
  const modular = matricesOver({
    zero: 0,
    one: 1,
    equals: Object.is,
    add: (x, y) => (x + y) % 7,
    sub: (x, y) => (x - y + 7) % 7,
    mul: (x, y) => (x * y) % 7,
    div: (x, y) => (x * y ** 5) % 7,
  });
  expect(
    modular
      .inverse(
        GenericMatrix.fromRows([
          [1, 2],
          [3, 4],
        ]),
      )
      .toArray(),
  ).toEqual([5, 1, 5, 3]);
});

test.each([
  [
    "SINGULAR_MATRIX",
    () =>
      fractions.inverse(
        exact([
          [1, 2],
          [2, 4],
        ]),
      ),
  ],
  ["SHAPE", () => integers.det(big([[1, 2]]))],
  ["SHAPE", () => integers.matmul(big([[1, 2]]), big([[1, 2]]))],
  ["INVALID_VALUE", () => integers.det(GenericMatrix.fromRows([[1]]))],
  ["INVALID_VALUE", () => complexes.det(GenericMatrix.filled(1, 1, new Complex(NaN)))],
  ["INVALID_VALUE", () => matricesOver({ zero: 0, one: 1 })],
  ["INVALID_VALUE", () => new Rational(1, 0)],
  ["INVALID_VALUE", () => Rational.from("one")],
  ["INVALID_VALUE", () => new Complex(1).div(new Complex(0))],
  ["LIMIT", () => Rational.from("1e999999999")],
])("refuses with %s: %#", (code, call) => expect(errorOf(call).code).toBe(code));

describe("Rational", () => {
  test("is in lowest terms, however it is spelled", () => {
    const spellings = [
      new Rational(6, -8),
      ...["-3/4", " 9 / -12", "-.75", "-75e-2", -0.75].map((x) => Rational.from(x)),
    ];
    expect(new Set(spellings.map(String))).toEqual(new Set(["-3/4"]));
    expect(Rational.fromJSON(throughJson(spellings[0])).abs().compare(new Rational(2, 3))).toBe(1);
  });

  test("rounds to the nearest float64, from subnormal to overflowing", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 500; trial++) {
      const decimal = `${random.uniform(-9, 9).toFixed(25)}e${random.integer(640) - 326}`;
      const nearest = Number(decimal);
      expect(Rational.from(decimal).toNumber()).toBe(nearest);
      if (Number.isFinite(nearest) && nearest !== 0) expect(Rational.from(nearest).toNumber()).toBe(nearest);
    }
    expect([0n, 2n ** 53n + 1n, 2n ** 53n + 3n].map((n) => Rational.from(n).toNumber())).toEqual([
      0,
      2 ** 53,
      2 ** 53 + 4,
    ]);
  });
});

describe("Complex", () => {
  test.each([1, 2 ** 1000, 2 ** -1060])("divides at a scale of %s", (scale) => {
    expect(String(new Complex(-5 * scale, 10 * scale).div(new Complex(3 * scale, 4 * scale)))).toBe("1+2i");
  });

  test("has a polar form, and a JSON form", () => {
    const z = Complex.fromJSON(throughJson(Complex.fromPolar(2, 0.5).negate().conjugate()));
    expect(z.abs()).toBeCloseTo(2, 14);
    expect(z.angle()).toBeCloseTo(Math.PI - 0.5, 14);
  });
});
