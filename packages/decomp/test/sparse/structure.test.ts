import * as sparse from "@orthant/decomp/sparse";
import {
  InvalidValueError,
  joinBlocks,
  kronecker,
  Matrix,
  Matrix3,
  OrthantError,
  Random,
  ShapeError,
  Vector,
  Vector3,
} from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { CONFIGURATIONS } from "../support/configurations.js";
import { convection, fromEntries, randomSparse } from "./matrices.js";

const { joinSparseBlocks, SparseMatrix, sparseAssembler, sparseKronecker } = sparse;

/** The elements are the same, and the storage is as `fromTriplets` would make it. */
function expectSame(a, dense) {
  expect(a.toDense().equals(dense)).toBe(true);
  expect(a.toJSON()).toEqual(SparseMatrix.fromTriplets(a.toTriplets()).toJSON());
}

describe("the structure of a sparse matrix", () => {
  it("is selected, cut, joined and multiplied as a dense one's is", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 50; trial++) {
      const [rows, cols] = [1 + random.integer(7), 1 + random.integer(7)];
      const [a, b] = [randomSparse(random, rows, cols, 12), randomSparse(random, random.integer(4), 3, 5)];
      const dense = a.toDense();
      const picks = (end) => Array.from({ length: random.integer(9) }, () => random.integer(end));
      const [someRows, someColumns, row, col] = [picks(rows), picks(cols), random.integer(rows), random.integer(cols)];
      expectSame(a.selectRows(someRows), dense.selectRows(someRows));
      expectSame(a.selectColumns(new Int32Array(someColumns)), dense.selectColumns(someColumns));
      const block = [row, col, random.integer(rows - row + 1), cols - col];
      expectSame(a.block(...block), dense.block(...block));
      expectSame(sparseKronecker(a, b), kronecker(dense, b.toDense()));
      const grid = [
        [dense, Matrix.zeros(rows, 3)],
        [Matrix.zeros(b.rows, cols), b.toDense()],
      ];
      expectSame(
        joinSparseBlocks([
          [a, null],
          [undefined, b],
        ]),
        joinBlocks(grid),
      );
      expectSame(SparseMatrix.fromCompressedRows(a.toCompressedRows()), dense);
    }
  });

  it.each(CONFIGURATIONS)("multiplies a $dtype vector on $backend with $thresholds thresholds", ({ dtype, run }) => {
    const random = new Random(3);
    for (const [rows, cols, count] of [
      [9, 40, 30],
      [40, 9, 200],
      [300, 200, 40_000],
    ]) {
      const a = SparseMatrix.fromTriplets(randomSparse(random, rows, cols, count).toTriplets(), { dtype });
      const x = Vector.fromFunction(cols, () => random.integer(9), { dtype });
      expect(run(() => a.matmul(x)).equals(a.toDense().matmul(x))).toBe(true);
    }
  });

  it("goes in and out as compressed rows", () => {
    const a = SparseMatrix.fromCompressedRows({
      rows: 2,
      cols: 3,
      rowStarts: [0, 3, 4],
      colIndices: [2, 0, 2, 1],
      values: [1, 2, 3, 4],
    });
    const { rowStarts, colIndices, values } = a.toCompressedRows();
    expect([[...rowStarts], [...colIndices], [...values]]).toEqual([
      [0, 2, 3],
      [0, 2, 1],
      [2, 4, 4],
    ]);
  });

  it("takes new values into an assembled pattern", () => {
    const random = new Random(2);
    const list = (end) => Array.from({ length: 60 }, () => random.integer(end));
    const places = { rows: 6, cols: 7, rowIndices: list(6), colIndices: list(7) };
    const assembler = sparseAssembler(places);
    const [out, values] = [assembler.assemble(list(9)), list(9)];
    expect(assembler.assemble(values, { out })).toBe(out);
    expect(out.toJSON()).toEqual(SparseMatrix.fromTriplets({ ...places, values }).toJSON());
    expect(() => assembler.assemble([1])).toThrow(ShapeError);
    expect(() => assembler.assemble(values, { out: fromEntries(6, 7, []) })).toThrow(/pattern/);
  });

  it.each([
    ["a row out of range", (a) => a.selectRows([4])],
    ["a block out of range", (a) => a.block(2, 2, 3, 1)],
    ["blocks of two heights", (a) => joinSparseBlocks([[a, SparseMatrix.identity(2)]])],
    ["a column of no blocks", (a) => joinSparseBlocks([[a, undefined]])],
    ["a ragged grid", (a) => joinSparseBlocks([[a, a], [a]])],
  ])("refuses %s", (_, call) => expect(() => call(convection(2))).toThrow(ShapeError));
});

const a = convection(3);
const withOut = [
  ["matmul", (b, options) => a.matmul(b, options)],
  ["SparseCholesky.solve", (b, options) => sparse.sparseCholesky(a).solve(b, options)],
  ["SparseLu.solve", (b, options) => sparse.sparseLu(a).solve(b, options)],
  ["sparseLstsq", (b, options) => sparse.sparseLstsq(a, b, options).x],
];

describe.each(withOut)("the out of %s", (_, call) => {
  it("is filled, whatever its strides, and may overlap the operand", () => {
    const b = Matrix.random(9, 9, { seed: 1 });
    const expected = call(b);
    for (const choose of [(m) => m, (m) => m.transpose(), (m) => m.clone()]) {
      const operand = b.clone();
      const out = choose(operand);
      expect(call(operand, { out })).toBe(out);
      expect(out.equals(expected)).toBe(true);
    }
    const operand = b.clone();
    expect(call(operand.column(2), { out: operand.row(4) }).equals(expected.column(2))).toBe(true);
  });

  it("is refused where it does not fit", () => {
    expect(() => call(Vector.ones(9), { out: Vector.ones(8) })).toThrow(ShapeError);
    for (const out of [Matrix.zeros(9, 1), new Float64Array(9), null]) {
      expect(() => call(Vector.ones(9), { out })).toThrow(InvalidValueError);
    }
    expect(() => call(Vector.ones(9), { output: Vector.ones(9) })).toThrow(/output/);
  });
});

it("takes the library's other values where their meaning is plain", () => {
  const diagonal = SparseMatrix.fromDiagonal(Vector.from([1, 4, 16], { dtype: "float32" }));
  const b = new Vector3(1, 4, 16);
  expect([diagonal.dtype, diagonal.clone({ dtype: "float64" }).dtype]).toEqual(["float32", "float64"]);
  expect(SparseMatrix.fromDense(Matrix3.identity()).matmul(b).toArray()).toEqual([1, 4, 16]);
  const solutions = [
    sparse.sparseLu(diagonal).solve(b),
    sparse.gmres(diagonal, b).x,
    sparse.sparseLstsq(diagonal, b).x,
  ];
  for (const x of [...solutions, ...[b].map(sparse.sparseCholesky(diagonal).solve)]) {
    expect(x.approxEquals(Vector.ones(3))).toBe(true);
  }
  expect(() => diagonal.add(diagonal, { out: diagonal })).toThrow(/no options/);
});

describe("every function", () => {
  const b = Vector.ones(9);
  const functions = { ...sparse };
  const calls = [
    ...["sparseCholesky", "analyzeCholesky", "sparseLu", "analyzeLu", "incompleteLu"].map((name) => [name, [a, {}]]),
    ...["incompleteCholesky", "jacobiPreconditioner", "writeSparseMatrixMarket"].map((name) => [name, [a, {}]]),
    ...["conjugateGradient", "minres", "gmres", "lsqr", "sparseLstsq"].map((name) => [name, [a, b, {}]]),
    ...["sparseEigh", "sparseSvd"].map((name) => [name, [a, { count: 1 }]]),
    ["sparseAssembler", [a.toTriplets(), {}]],
  ];
  const JUNK = [undefined, null, 3, "x", [], [[1]], {}, () => 1, new Float64Array(9)];
  const expectTypedOrFine = (call) => {
    try {
      call();
    } catch (error) {
      expect(error).toBeInstanceOf(OrthantError);
    }
  };

  it.each(calls)("%s refuses an unknown option, and junk with a typed error", (name, given) => {
    const options = given.at(-1);
    expect(() => functions[name](...given.with(-1, { ...options, tol: 1 }))).toThrow(/tol/);
    const keys = [
      "ordering",
      "mass",
      "near",
      "seed",
      "initial",
      "preconditioner",
      "out",
      "onProgress",
      "restart",
      "damping",
    ];
    for (const junk of JUNK) {
      for (let place = 0; place < given.length; place++)
        expectTypedOrFine(() => functions[name](...given.with(place, junk)));
      for (const key of keys) expectTypedOrFine(() => functions[name](...given.with(-1, { ...options, [key]: junk })));
    }
  });

  it("and every method meets junk with a typed error", () => {
    const methods = ["selectRows", "selectColumns", "block", "matmul", "add", "scale", "get"].map((name) =>
      a[name].bind(a),
    );
    const { fromCompressedRows, fromCompressedColumns, fromTriplets, fromDense, fromDiagonal } = SparseMatrix;
    const others = [joinSparseBlocks, sparseKronecker, sparse.analyzeLu(a).factor, sparse.incompleteLu(a).apply];
    for (const call of [
      ...methods,
      fromCompressedRows,
      fromCompressedColumns,
      fromTriplets,
      fromDense,
      fromDiagonal,
      ...others,
    ]) {
      for (const junk of JUNK) expectTypedOrFine(() => call(junk));
    }
  });
});
