// What every public function does with fixed-size values, unknown element types, options, and things that are no matrix.
import { InvalidValueError, Matrix, Matrix3, OrthantError, ShapeError, Vector, Vector3 } from "@orthant/linalg-core";
import { ComplexMatrix } from "@orthant/linalg-core/complex";
import { describe, expect, it } from "vitest";
import * as exported from "../src/index.js";
import { expectDigits, formulaMatrix } from "./support/index.js";

const decomp = { ...exported };
const { cholesky, cond, eigh, lstsq, qr, solve, solveTriangular, trySolve } = decomp;
const a = Matrix.fromRows([
  [4, 1, 0],
  [1, 5, 2],
  [0, 2, 6],
]);
const fixed = Matrix3.from(a);
const b = Vector.from([1, 2, 3]);

const MAPPABLE =
  "bidiagonal cholesky cond det expm fullPivotLu hessenberg inverse ldlt logDet logm lu pivotedQr qr spectralNorm sqrtm tridiagonal tryCholesky tryInverse".split(
    " ",
  );
const UNARY = [...MAPPABLE, ..."eig eigh nullSpace pinv polar rank schur svd".split(" ")];
const CALLS = [
  ...UNARY.map((name) => [name, (x, options) => decomp[name](x, options)]),
  ...["solve", "trySolve", "lstsq", "solveLyapunov"].map((name) => [name, (x, options) => decomp[name](x, x, options)]),
  ["solveTriangular", (x, options) => solveTriangular(x, x, { triangle: "lower", ...options })],
  ["solveSylvester", (x, options) => decomp.solveSylvester(x, x, x, options)],
  ["solveRiccati", (x, options) => decomp.solveRiccati(x, x, x, x, options)],
  ["matrixPower", (x, options) => decomp.matrixPower(x, -2, options)],
  ...["eig", "eigh"].map((name) => [
    `${name} of a mass`,
    (mass, options) => decomp[name](a, { mass: mass ?? null, ...options }),
  ]),
];

describe.each(CALLS)("%s", (_, call) => {
  it("takes a Matrix3, and a bare layout", () => {
    const { dtype, ...layout } = a;
    for (const operand of [fixed, layout, { ...layout, dtype }]) expect(call(operand)).toEqual(call(a));
  });

  it("refuses an unknown option, an unknown dtype, complex elements and anything else", () => {
    expect(() => call(a, { upper: true })).toThrow(/upper/);
    expect(() => call({ ...a, dtype: "complex128" })).toThrow(/complex128/);
    expect(() => call(ComplexMatrix.from(a))).toThrow(/decomp\/complex/);
    for (const value of [undefined, null, 3, "a", Symbol(), {}, [[1]], { rowStride: 1 }, Object.create(null)]) {
      expect(() => call(value)).toThrow(OrthantError);
    }
  });
});

it.each([...MAPPABLE, "svd3", "eigh3"])("list.map(%s) passes over the index, but a call refuses options", (name) => {
  expect([a, a, a].map(decomp[name])[2]).toEqual(decomp[name](a));
  expect(() => decomp[name](a, { out: a })).toThrow(InvalidValueError);
});

const SOLVERS = [
  ["solve", (x, options) => solve(a, x, options)],
  ["trySolve", (x, options) => trySolve(a, x, options)],
  ["lstsq", (x, options) => lstsq(a, x, options).x],
  ["solveTriangular", (x, options) => solveTriangular(a, x, { triangle: "upper", ...options })],
  ...["lu", "fullPivotLu", "cholesky", "ldlt", "qr", "pivotedQr"].map((name) => [
    name,
    (x, options) => decomp[name](a).solve(x, options),
  ]),
  ...["apply", "applyTranspose"].map((name) => [name, (x, options) => qr(a).q[name](x, options)]),
];

describe.each(SOLVERS)("the solve of %s", (_, solver) => {
  it("writes to an out of any strides, which may be the right-hand side", () => {
    for (const right of [b, a]) {
      const own = right.clone();
      const apart = right === b ? Matrix.zeros(3, 2).column(1) : Matrix.zeros(3, 3).transpose();
      for (const out of [apart, own]) {
        expect(solver(own, { out })).toBe(out);
        expect(out.equals(solver(right))).toBe(true);
      }
    }
  });

  it("takes a Vector3, and refuses an out that does not fit and other options", () => {
    expect(solver(Vector3.from(b))).toEqual(solver(b));
    expect(() => solver(b, { out: Vector.zeros(2) })).toThrow(ShapeError);
    for (const out of [a, new Vector3(0, 0, 0), [0, 0, 0], null])
      expect(() => solver(b, { out })).toThrow(InvalidValueError);
    expect(() => solver(b, { transpose: true })).toThrow(/transpose/);
    for (const right of [undefined, [1, 2, 3], { ...b, dtype: "int8" }, { stride: 1 }])
      expect(() => solver(right)).toThrow(OrthantError);
  });
});

it("gives a fixed-size operand the element type of the others", () => {
  const [single, right] = [a, b].map((x) => x.clone({ dtype: "float32" }));
  const results = [
    solve(fixed, right),
    solve(single, Vector3.from(b)),
    lstsq(fixed, right).x,
    solveTriangular(fixed, right, { triangle: "lower" }),
    cholesky(single).solve(fixed),
    eigh(fixed, { mass: single }).vectors,
    decomp.eig(single, { mass: fixed }).values.re,
    decomp.solveLyapunov(fixed, single),
    decomp.choleskyUpdate(cholesky(single), Vector3.from(b)).l,
  ];
  expect(results.map(({ dtype }) => dtype)).toEqual(results.map(() => "float32"));
});

it("reads the triangle that is named", () => {
  const upper = a.clone().set(2, 0, 99);
  expect(cholesky(upper, { triangle: "upper" }).l).toEqual(cholesky(a).l);
  expect(eigh(upper, { triangle: "upper" })).toEqual(eigh(a));
  expect(eigh(upper, { triangle: "upper", mass: upper })).toEqual(eigh(a, { mass: a }));
  for (const f of [cholesky, eigh]) expect(() => f(a, { triangle: "U" })).toThrow(InvalidValueError);
});

it("measures the condition in the norm that is named, as NumPy's cond does", () => {
  const norms = [1, 2, Infinity, "frobenius"];
  for (const scale of [1, 1e-307]) {
    const conditions = norms.map((norm) => cond(formulaMatrix(1).scale(scale), { norm }));
    expectDigits(conditions, [21.710557470642, 9.8282808992886, 16.592625921309, 13.001421305876]);
  }
  expect(cond(Matrix.ones(2, 2), { norm: 1 })).toBe(Infinity);
  expect(() => cond(Matrix.ones(2, 3), { norm: 1 })).toThrow(ShapeError);
  for (const options of [{ norm: 3 }, "fro", Infinity]) expect(() => cond(a, options)).toThrow(InvalidValueError);
});

it("refuses a mode of qr, and options of a factorization's other methods", () => {
  expect(() => qr(a, { mode: "complete" })).toThrow(/mode.*fullQ/);
  for (const method of ["inverse", "det", "logDet", "conditionEstimate"]) {
    expect(() => cholesky(a)[method]({ out: a })).toThrow(InvalidValueError);
  }
});
