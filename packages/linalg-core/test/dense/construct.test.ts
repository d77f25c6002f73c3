import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { Matrix, Vector, variance } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";
import { errorOf, forEveryMatrix, rowsOf, throughJson } from "./support.js";

describe("constructors", () => {
  test("rows, columns, functions and flat arrays in either order agree", () => {
    const rows = [
      [1, 2, 3],
      [4, 5, 6],
    ];
    for (const a of [
      Matrix.fromRows(rows),
      Matrix.fromRows([Vector.from(rows[0]), new Int16Array(rows[1])]),
      Matrix.fromColumns([
        [1, 4],
        [2, 5],
        [3, 6],
      ]),
      Matrix.fromFunction(2, 3, (i, j) => 3 * i + j + 1),
      Matrix.fromArray([1, 2, 3, 4, 5, 6], 2, 3),
      Matrix.fromArray(new Float32Array([1, 4, 2, 5, 3, 6]), 2, 3, { order: "column" }),
    ]) {
      expect(rowsOf(a)).toEqual(rows);
    }
  });

  test("constant, identity and diagonal matrices", () => {
    expect(Matrix.zeros(1, 2).toRows()).toEqual([[0, 0]]);
    expect(Matrix.ones(2, 1).toRows()).toEqual([[1], [1]]);
    expect(Matrix.filled(1, 1, 0.1, { dtype: "float32" }).item()).toBe(Math.fround(0.1));
    expect(Matrix.identity(3, 2).toArray()).toEqual([1, 0, 0, 1, 0, 0]);
    expect(Matrix.identity(2, { dtype: "float32" }).data).toEqual(new Float32Array([1, 0, 0, 1]));
    expect(Matrix.fromDiagonal([2, 3]).toArray()).toEqual([2, 0, 0, 3]);
    expect(Matrix.fromDiagonal(Vector.ones(2, { dtype: "float32" }), {}).dtype).toBe("float32");
    expect([Matrix.fromRows([]).cols, Matrix.fromRows([[], []]).rows]).toEqual([0, 2]);
  });

  test("vectors", () => {
    expect(Vector.from(new Set([3, 4])).toArray()).toEqual([3, 4]);
    expect(Vector.fromFunction(3, (i) => i * i).toArray()).toEqual([0, 1, 4]);
    expect(Vector.basis(3, 1).toArray()).toEqual([0, 1, 0]);
    expect([...Vector.filled(2, 7), ...Vector.zeros(1), ...Vector.ones(1)]).toEqual([7, 7, 0, 1]);
  });

  test("a typed array is wrapped, also one from another realm", () => {
    for (const data of [new Float64Array(4), runInNewContext("new Float64Array(4)")]) {
      expect(Matrix.fromArray(data, 2, 2).set(1, 0, 9).dtype).toBe("float64");
      Vector.fromArray(data).set(3, 8);
      expect([...data]).toEqual([0, 0, 9, 8]);
    }
  });

  test("a layout that leaves its storage is refused", () => {
    const fits = { data: new Float64Array(6), offset: 0, rows: 2, cols: 3, rowStride: 3, colStride: 1 };
    for (const change of [{ offset: 1 }, { rowStride: 4 }, { colStride: -1 }, { rows: 3 }]) {
      expect(errorOf(() => Matrix.fromStrided({ ...fits, ...change })).code).toBe("SHAPE");
    }
    expect(errorOf(() => Vector.fromStrided({ data: fits.data, offset: 0, length: 4, stride: 2 })).code).toBe("SHAPE");
  });

  test("random elements follow their seed and distribution", () => {
    const uniform = Matrix.random(200, 200, { seed: 5 });
    expect(uniform.equals(Matrix.random(200, 200, { seed: 5 }))).toBe(true);
    expect(uniform.equals(Matrix.random(200, 200, { seed: 6 }))).toBe(false);
    expect(uniform.min() >= 0 && uniform.max() < 1).toBe(true);
    expect(variance(uniform)).toBeCloseTo(1 / 12, 2);
    const normal = Vector.random(40_000, { seed: 5, distribution: "normal", dtype: "float32" });
    expect(normal.mean()).toBeCloseTo(0, 1);
    expect(variance(normal)).toBeCloseTo(1, 1);
  });

  test("clone gives packed storage of its own, in either type", () => {
    forEveryMatrix((a) => {
      for (const dtype of [undefined, "float32", "float64"]) {
        const copy = a.clone({ dtype });
        expect([...copy.data].join()).toBe(rowsOf(a).flat().join());
        expect(copy.dtype).toBe(dtype ?? a.dtype);
        expect(copy.data.buffer.byteLength).toBe(copy.data.byteLength);
        expect(copy.data.buffer === a.data.buffer).toBe(false);
      }
    });
  });

  test("an impossible size is refused before it is allocated", () => {
    expect(errorOf(() => Matrix.zeros(1e9, 1e9)).code).toBe("LIMIT");
    expect(errorOf(() => Vector.zeros(2 ** 40)).code).toBe("LIMIT");
  });
});

describe("JSON", () => {
  test("keeps shapes, types, non-finite numbers and −0", () => {
    const values = [NaN, Infinity, -Infinity, -0, 5e-324, 0.1];
    expect(Vector.fromJSON(throughJson(Vector.from(values))).toArray()).toEqual(values);
    expect(Matrix.fromJSON(throughJson(Matrix.fromArray(values, 2, 3))).toArray()).toEqual(values);
    forEveryMatrix((a) => {
      const back = Matrix.fromJSON(throughJson(a));
      expect([back.equals(a), back.dtype]).toEqual([true, a.dtype]);
    });
  });

  const stored = { type: "Matrix", version: 1, dtype: "float32", rows: 1, cols: 2, data: [1, "NaN"] };

  test("version 1 stays as it is", () => {
    expect(Matrix.fromJSON(stored).toJSON()).toEqual(stored);
    expect(Vector.from([2]).toJSON()).toEqual({ type: "Vector", version: 1, dtype: "float64", data: [2] });
  });

  test.each([{ type: "Vector" }, { version: 2 }, { rows: 1e9 }, { cols: -2 }, { dtype: "int8" }, { data: [1, null] }])(
    "refuses %o",
    (change) => expect(errorOf(() => Matrix.fromJSON({ ...stored, ...change })).code).toBe("PARSE"),
  );
});

describe("printing", () => {
  test("aligns columns, also in console.log", () => {
    const a = Matrix.fromRows([
      [1, 1 / 3],
      [-20, 4],
    ]);
    expect(inspect(a)).toBe("Matrix 2×2 float64\n[  1, 0.333333]\n[-20,        4]");
    expect(a.row(0).toString({ precision: 2 })).toBe("Vector 2 float64 [1, 0.33]");
  });

  test("leaves out the middle of what is large", () => {
    expect(Vector.fromFunction(1000, (i) => i).toString({ maxLines: 4 })).toContain("[0, 1, …, 998, 999]");
    expect(String(Matrix.zeros(500, 500)).split("\n")).toHaveLength(14);
  });
});
