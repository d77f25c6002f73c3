import { Matrix, Random, Vector } from "@orthant/linalg-core";
import { expect } from "vitest";

export const DTYPES = ["float64", "float32"];
export const BACKENDS = ["js", "wasm-simd"];
export const SHAPES = [
  [0, 0],
  [0, 3],
  [3, 0],
  [1, 1],
  [1, 6],
  [5, 1],
  [4, 4],
  [3, 7],
  [9, 5],
  [33, 70],
];
export const LAYOUTS = ["packed", "column-major", "block", "stepped", "reversed", "subarray"];

/** Fills the storage around a view. It is finite, so that a stray write of any result changes it. */
const PADDING = 777;

export const table = (rows, cols, f) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => f(i, j)));

export const total = (values) => values.reduce((sum, x) => sum + x, 0);

/** Reads by the definition of strides, and through none of the code under test. */
export const rowsOf = (a) => table(a.rows, a.cols, (i, j) => a.data[a.offset + i * a.rowStride + j * a.colStride]);

export const columnsOf = (a) => table(a.cols, a.rows, (j, i) => a.data[a.offset + i * a.rowStride + j * a.colStride]);

/** Equality that lets 0 and −0 pass for each other. */
export function expectRows(a, expected) {
  const unsigned = (rows) => JSON.stringify(rows.map((row) => row.map((x) => (Number.isFinite(x) ? x : String(x)))));
  expect(unsigned(rowsOf(a))).toBe(unsigned(expected));
}

export function expectPaddingIntact(a) {
  expect(a.data.filter((x) => x === PADDING).length).toBeGreaterThanOrEqual(a.data.length - a.rows * a.cols);
}

export function naiveProduct(a, b) {
  const columns = columnsOf(b);
  return rowsOf(a).map((row) => columns.map((column) => total(row.map((x, k) => x * column[k]))));
}

/** Seeded operands of small non-zero integers, whose sums and products are exact in either type and any order. */
export class Operands {
  constructor(seed, dtype = "float64") {
    this.random = new Random(seed);
    this.dtype = dtype;
  }

  pick(choices) {
    return choices[this.random.integer(choices.length)];
  }

  matrix(rows, cols, layout = this.pick(LAYOUTS)) {
    const [offset, rowStride, colStride] = {
      packed: [0, cols, 1],
      subarray: [0, cols, 1],
      "column-major": [0, 1, rows],
      block: [cols + 4, cols + 3, 1],
      stepped: [1, 6 * cols, 3],
      reversed: [rows * cols, -cols, -1],
    }[layout];
    const Storage = this.dtype === "float64" ? Float64Array : Float32Array;
    const length = layout === "packed" ? rows * cols : 6 * (rows + 2) * (cols + 2);
    const data = new Storage(length).fill(PADDING).subarray(layout === "subarray" ? 3 : 0);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++)
        data[offset + i * rowStride + j * colStride] = this.pick([-4, -3, -2, -1, 1, 2, 3, 5]);
    }
    return Matrix.fromStrided({ data, offset, rows, cols, rowStride, colStride });
  }

  vector(length) {
    const { data, offset, colStride } = this.matrix(1, length);
    return Vector.fromStrided({ data, offset, length, stride: colStride });
  }
}

/** Runs `check(a, operands)` on a matrix of every shape, layout and element type. */
export function forEveryMatrix(check) {
  for (const dtype of DTYPES) {
    const operands = new Operands(1, dtype);
    for (const [rows, cols] of SHAPES)
      for (const layout of LAYOUTS) check(operands.matrix(rows, cols, layout), operands);
  }
}

export function errorOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error(`expected an error from ${call}`);
}

export const throughJson = (value) => JSON.parse(JSON.stringify(value));
