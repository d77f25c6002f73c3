// Every argument of every call is replaced, in turn, by values that plain JavaScript lets through.
import * as core from "@orthant/linalg-core";
import { GenericMatrix } from "@orthant/linalg-core/generic";
import * as io from "@orthant/linalg-core/io";
import { expect, test } from "vitest";
import { errorOf } from "./support.js";

const { Matrix, OrthantError, Permutation, Vector } = core;

const m = () =>
  Matrix.fromRows([
    [2, 1],
    [1, 3],
  ]);
const v = () => Vector.from([1, 2]);
const p = () => Permutation.from([1, 0]);
const g = () =>
  GenericMatrix.fromRows([
    [1, 2],
    [3, 4],
  ]);
const f = () => () => 1;
const out = (make) => () => ({ out: make() });
const each = (names, ...args) => names.split(" ").map((name) => [name, ...args]);

const alike = (self) => [
  ...each("add sub mul div", self, out(self)),
  ...each("addInPlace subInPlace mulInPlace divInPlace copyFrom dot angleTo", self),
  ...each("negate abs normalize tryNormalize", out(self)),
  ...each("fill scale scaleInPlace norm", 2),
  ...each("clone toString", {}),
  ["lerp", self, 0.5, out(self)],
  ["distanceTo", self, 1],
  ["map", f, out(self)],
  ["zip", self, f, out(self)],
  ["zipInPlace", self, f],
];

// biome-ignore format: a table.
const CALLS = [
  [() => Matrix, [
    ...each("fromRows fromColumns", [[1]], {}), ["fromArray", [1, 2], 1, 2, {}], ["fromStrided", m], ["fromFunction", 1, 1, f, {}],
    ["fromDiagonal", [1], {}], ...each("zeros ones", 1, 1, {}), ["filled", 1, 1, 1, {}], ["identity", 1, {}],
    ["random", 1, 1, { seed: 1 }], ["fromJSON", m().toJSON()],
  ]],
  [() => Vector, [
    ["from", [1], {}], ["fromArray", [1]], ["fromStrided", v], ["fromFunction", 1, f, {}], ["basis", 2, 0, {}], ["random", 1, { seed: 1 }],
  ]],
  [m, [
    ...alike(m), ...each("get swapRowsInPlace swapColumnsInPlace", 0, 1), ["set", 0, 0, 1], ...each("row column diagonal", 0),
    ["block", 0, 0, 1, 1], ["slice", {}, {}], ...each("selectRows selectColumns", [0]), ["matmul", m, out(m)], ["matmul", v, out(v)],
    ...each("sum mean min max argMin argMax toArray", {}),
  ]],
  [v, [...alike(v), ["get", 0], ["set", 0, 1], ["swapInPlace", 0, 1], ["slice", {}], ["select", [0]]]],
  [() => Permutation, [["identity", 1], ["from", [0]], ["fromSwaps", 2, [1]], ["random", 2, { seed: 1 }]]],
  [p, [["compose", p], ["swap", 0, 1], ["permuteVector", v, out(v)], ...each("permuteRows permuteColumns", m, out(m))]],
  [() => core, [
    ["axpy", 2, m, m, {}], ...each("mulUpdate divUpdate gemm quadraticFormUpdate", 2, m, m, 2, m), ["gemv", 2, m, v, 2, v],
    ["symv", 2, m, v, 2, v, {}], ...each("ger syr2", 2, v, v, m, {}), ["syr", 2, v, m, {}], ["syrk", 2, m, 2, m, {}],
    ["trsm", 2, m, v, { triangle: "lower" }], ...each("vstack hstack", [m()]), ["concatenate", [v()]], ["joinBlocks", [[m()]]],
    ...each("insertRows insertColumns", m, 0, v, {}), ...each("removeRows removeColumns splitRows splitColumns matrixPower operatorNorm", m, 1),
    ...each("resize reshape", m, 1, 4, {}), ["retain", m, {}], ["swapElementsInPlace", m, [0, 0], [1, 1]], ["norms", m, { per: "row" }],
    ["clamp", m, 0, 1, out(m)], ...each("minimum maximum compareElements kronecker", m, m), ["outer", v, v], ["quadraticForm", m, v, v],
    ...each("isZero isIdentity isDiagonal isSymmetric isSkewSymmetric isUpperTriangular isLowerTriangular isOrthogonal", m, {}),
    ...each("variance standardDeviation covariance correlation lowerTriangle upperTriangle symmetrize symmetrizeInPlace", m, {}),
    ["fillTriangle", m, "lower", 1, {}], ...each("fillIdentity transposeInPlace", m), ["partition", m, [1], [1]], ["quadrants", m, 1, 1],
    ...each("broadcastRows broadcastColumns", v, 2),
  ]],
  [() => io, [
    ...each("writeCsv writeNpy writeMatrixMarket", m, {}), ["readCsv", "1,2", {}], ...each("readNpy readNpyArray", io.writeNpy(m()), {}),
    ...each("readMatrixMarket readMatrixMarketEntries", io.writeMatrixMarket(m()), {}), ["writeNpyArray", io.readNpyArray(io.writeNpy(m())), {}],
  ]],
];

/** No parameter takes any of these. */
const NEVER_VALID = [null, "text", 1n, true, Symbol("symbol"), { misspelled: 1 }, [["text"]], g().map(String)];
/** Some parameter takes each of these. */
const SOMETIMES_VALID = [
  undefined,
  NaN,
  -1,
  0.5,
  1e12,
  [],
  {},
  Matrix.ones(3, 1),
  Vector.ones(3),
  { out: Matrix.ones(1, 1) },
];

const contents = (values) => values.flatMap((value) => [...((value?.out ?? value)?.data ?? [])]).join();

test.each(CALLS.flatMap(([owner, calls]) => calls.map(([name, ...args]) => [name, owner, args])))(
  "%s refuses bad arguments with a typed error, and changes nothing",
  (name, owner, makers) => {
    const makeArguments = () => makers.map((make) => (typeof make === "function" ? make() : make));
    owner()[name](...makeArguments());
    const faults = [];
    for (let position = 0; position < makers.length; position++) {
      for (const [index, bad] of [...NEVER_VALID, ...SOMETIMES_VALID].entries()) {
        const self = owner();
        const args = makeArguments();
        args[position] = bad?.clone?.() ?? bad;
        const before = contents([self, ...args]);
        const fault = (problem) => faults.push(`argument ${position}, bad value ${index}: ${problem}`);
        try {
          self[name](...args);
          if (index < NEVER_VALID.length) fault("accepted");
        } catch (error) {
          if (!(error instanceof OrthantError)) fault(error);
          if (contents([self, ...args]) !== before) fault("changed an operand");
        }
      }
    }
    expect(faults).toEqual([]);
  },
);

test.each([
  [() => m().add(Matrix.zeros(2, 3)), "add: expected a 2×2 matrix, got 2×3"],
  [() => m().matmul(Vector.zeros(3)), "matmul: expected 2 rows to the right of a 2×2 matrix, got 3×1"],
  [() => m().get(0, 2), "get: expected a column in [0, 2), got 2"],
  [() => m().sum({ axis: 0 }), 'sum: expected options { per }, got "axis"'],
  [() => Matrix.fromRows([[1, 2], [3]]), "Matrix.fromRows: expected 2 elements in row 1, as in row 0, got 1"],
  [() => Vector.from([1, "2"]), 'Vector.from: expected a number at index 1, got "2"'],
  [() => m().map(() => undefined), "map: expected a number, got undefined"],
  [() => new Matrix(2, 2), "new Matrix: expected a factory such as Matrix.fromRows to be used, got 2"],
])("message %#", (call, message) => expect(errorOf(call).message).toBe(message));
