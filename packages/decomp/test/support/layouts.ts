import { Matrix } from "@orthant/linalg-core";
import { entryOf } from "./generators.js";

function laidOut(a, offset, rowStride, colStride, length) {
  // NaN between the elements exposes any read outside the matrix.
  const data = (a.dtype === "float32" ? new Float32Array(length) : new Float64Array(length)).fill(Number.NaN);
  const { rows, cols } = a;
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) data[offset + i * rowStride + j * colStride] = entryOf(a, i, j);
  return Matrix.fromStrided({ data, offset, rows, cols, rowStride, colStride });
}

/** Copies of a non-empty matrix in other memory layouts, as [name, matrix] pairs. */
export function layoutsOf(a) {
  const { rows, cols } = a;
  return [
    ["column-major", laidOut(a, 0, 1, rows, rows * cols)],
    ["padded", laidOut(a, 5, cols + 3, 1, 5 + rows * (cols + 3))],
    ["every other element", laidOut(a, 1, 4 * cols, 2, 4 * rows * cols)],
    ["reversed", laidOut(a, rows * cols - 1, -cols, -1, rows * cols)],
  ];
}
