import { inspect } from "node:util";
import { readSparseMatrixMarket, SparseMatrix, writeSparseMatrixMarket } from "@orthant/decomp/sparse";
import { InvalidValueError, LimitError, Matrix, ParseError, Random, ShapeError, Vector } from "@orthant/linalg-core";
import { readMatrixMarket } from "@orthant/linalg-core/io";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { fromEntries, randomSparse } from "./matrices.js";

const sample = () =>
  fromEntries(2, 3, [
    [1, 2, 5],
    [0, 2, 1],
    [1, 0, 0],
    [1, 2, -2],
    [0, 0, 4],
  ]);

describe("SparseMatrix", () => {
  it("sorts triplets, sums repeats and keeps zeros", () => {
    const a = sample();
    expect([a.colStarts, a.rowIndices, a.values].map((list) => Array.from(list))).toEqual([
      [0, 2, 2, 4],
      [0, 1, 0, 1],
      [4, 0, 1, 3],
    ]);
    expect([a.entryCount, a.get(1, 2), a.get(0, 1), a.diagonal().toArray()]).toEqual([4, 3, 0, [4, 0]]);
    expect(a.toDense().toRows()).toEqual([
      [4, 0, 1],
      [0, 0, 3],
    ]);
  });

  it("is built from columns, a dense view or a diagonal", () => {
    const columns = { rows: 2, cols: 3, colStarts: [0, 1, 1, 4], rowIndices: [0, 1, 0, 1], values: [4, 1, 1, 2] };
    expect(SparseMatrix.fromCompressedColumns(columns).equals(sample())).toBe(true);
    expect(SparseMatrix.fromDense(sample().toDense().transpose()).equals(sample().transpose())).toBe(true);
    expect(SparseMatrix.fromTriplets(sample().toTriplets()).equals(sample())).toBe(true);
    expect(
      SparseMatrix.identity(2)
        .scale(3)
        .equals(SparseMatrix.fromDiagonal([3, 3])),
    ).toBe(true);
  });

  it("agrees with dense arithmetic, for empty shapes and long columns too", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 150; trial++) {
      const [m, k, n] = [random.integer(trial % 5 ? 8 : 90), random.integer(8), random.integer(8)];
      const [a, other, b] = [
        [m, k],
        [m, k],
        [k, n],
      ].map(([rows, cols]) => randomSparse(random, rows, cols, random.integer(2 + rows * cols)));
      const dense = a.toDense();
      const product = dense.matmul(b.toDense());
      expect(a.matmul(b).equals(SparseMatrix.fromDense(product))).toBe(true);
      expect(a.matmul(b.transpose().toDense().transpose()).equals(product)).toBe(true);
      expect(a.add(other).toDense().equals(dense.add(other.toDense()))).toBe(true);
      expect(a.sub(other).toDense().equals(dense.sub(other.toDense()))).toBe(true);
      expect(a.transpose().toDense().equals(dense.transpose())).toBe(true);
      const x = Vector.from(Array.from({ length: k }, () => random.integer(9)));
      expect(a.matmul(x).equals(dense.matmul(x))).toBe(true);
    }
  });

  it("stays float32 only among float32 operands", () => {
    const single = SparseMatrix.identity(2, { dtype: "float32" });
    const results = [
      single.matmul(single),
      single.add(single),
      single.transpose(),
      single.toDense(),
      single.matmul(single.diagonal()),
    ];
    expect(results.map((result) => result.dtype)).toEqual(Array(5).fill("float32"));
    expect(single.matmul(SparseMatrix.identity(2)).dtype).toBe("float64");
  });

  it("compares, prints, and survives JSON with any value", () => {
    expect([sample().approxEquals(sample().scale(1 + 1e-12)), sample().equals(sample().scale(1 + 1e-12))]).toEqual([
      true,
      false,
    ]);
    expect(inspect(fromEntries(2, 3, [[1, 2, 0.5]]))).toBe("SparseMatrix 2×3 float64, entries: 1\n  (1, 2) 0.5");
    const odd = SparseMatrix.fromDiagonal([Number.NaN, -Infinity, -0, 0.1], { dtype: "float32" });
    expect(SparseMatrix.fromJSON(JSON.parse(JSON.stringify(odd)))).toEqual(odd);
    const stored = {
      type: "SparseMatrix",
      version: 1,
      dtype: "float64",
      rows: 2,
      cols: 1,
      colStarts: [0, 1],
      rowIndices: [1],
      values: [7],
    };
    expect(SparseMatrix.fromJSON(stored).toJSON()).toEqual(stored);
    expect(() => SparseMatrix.fromJSON({ ...stored, rowIndices: [2] })).toThrow(ParseError);
  });

  it.each([
    ["new", () => new SparseMatrix(), InvalidValueError],
    ["no triplets", () => SparseMatrix.fromTriplets(), InvalidValueError],
    ["an index out of range", () => fromEntries(2, 2, [[2, 0, 1]]), ShapeError],
    ["a string value", () => fromEntries(2, 2, [[0, 0, "1"]]), InvalidValueError],
    ["a negative size", () => fromEntries(-1, 2, []), ShapeError],
    ["a huge size", () => SparseMatrix.identity(2 ** 40), LimitError],
    ["a huge dense copy", () => fromEntries(1e6, 1e6, []).toDense(), LimitError],
    ["an unknown dtype", () => SparseMatrix.identity(1, { dtype: "int8" }), InvalidValueError],
    [
      "descending starts",
      () => SparseMatrix.fromCompressedColumns({ ...sample(), colStarts: [0, 3, 2, 4] }),
      ShapeError,
    ],
    ["a place outside", () => sample().get(2, 0), ShapeError],
    ["a mismatched product", () => sample().matmul(sample()), ShapeError],
    ["a short vector", () => sample().matmul(Vector.from([1])), ShapeError],
    ["a plain array", () => sample().matmul([1, 2, 3]), InvalidValueError],
    ["a dense summand", () => sample().add(Matrix.zeros(2, 3)), InvalidValueError],
    ["a mismatched sum", () => sample().add(sample().transpose()), ShapeError],
  ])("refuses %s", (_, call, error) => {
    expect(call).toThrow(error);
  });
});

describe("Matrix Market", () => {
  it("reads back exactly what it writes", () => {
    const a = randomSparse(new Random(2), 30, 20, 100).scale(Math.PI);
    expect(readSparseMatrixMarket(writeSparseMatrixMarket(a)).equals(a)).toBe(true);
  });

  it("reads a symmetric matrix far too large to hold densely", () => {
    const a = readSparseMatrixMarket(
      "%%MatrixMarket matrix coordinate real symmetric\n2000000 2000000 1\n2000000 1 2.5\n",
    );
    expect([a.entryCount, a.get(0, 1999999)]).toEqual([2, 2.5]);
  });

  it("refuses a file that is cut short, or declares too much", () => {
    const banner = "%%MatrixMarket matrix coordinate real general\n";
    expect(() => readSparseMatrixMarket(`${banner}3 3 2\n1 1 1\n`)).toThrow(ParseError);
    expect(() => readSparseMatrixMarket(`${banner}2000000000 2000000000 1\n1 1 1\n`)).toThrow(LimitError);
  });

  it.skipIf(!hasTestData).each(["ash219", "bcsstm01", "lund_a", "plskz362", "pores_1", "rosen7_b", "west0479"])(
    "reads %s as the dense reader does",
    (name) => {
      const file = readTestData("linalg", "matrix-market", `${name}.mtx`);
      expect(readSparseMatrixMarket(file).toDense().equals(readMatrixMarket(file))).toBe(true);
    },
  );
});
