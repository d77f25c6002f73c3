// Sums and products of compressed-column matrices.
import type { StridedMatrix } from "@orthant/linalg-core";
import { accumulate, allocateValues, type Compressed, dtypeOf, everyPair, MAX_ENTRIES, trimmed } from "./compressed.js";

/** A + factor × B. */
export function addScaled(operation: string, a: Compressed, factor: number, b: Compressed): Compressed {
  const values = allocateValues(operation, dtypeOf(a.values, b.values), a.values.length + b.values.length);
  const rowIndices = new Int32Array(values.length);
  const colStarts = new Int32Array(a.cols + 1);
  let length = 0;
  everyPair(a, b, (x, y, row, col) => {
    rowIndices[length] = row;
    values[length++] = x + factor * y;
    colStarts[col + 1]++;
    return true;
  });
  accumulate(colStarts);
  return trimmed({ rows: a.rows, cols: a.cols, colStarts, rowIndices, values });
}

/** Adds A B to `out`, which is row-major with no gaps. */
export function addDenseProduct(a: Compressed, b: StridedMatrix, out: Float64Array): void {
  const { colStarts, rowIndices, values } = a;
  const { data, cols, colStride } = b;
  for (let j = 0; j < a.cols; j++) {
    const row = b.offset + j * b.rowStride;
    const end = colStarts[j + 1];
    if (cols === 1) {
      const x = data[row];
      for (let k = colStarts[j]; k < end; k++) out[rowIndices[k]] += values[k] * x;
      continue;
    }
    for (let k = colStarts[j]; k < end; k++) {
      const target = rowIndices[k] * cols;
      const value = values[k];
      for (let c = 0; c < cols; c++) out[target + c] += value * data[row + c * colStride];
    }
  }
}

/** A B by Gustavson's method (1978): one pass counts the entries, and one computes them. */
export function sparseProduct(operation: string, a: Compressed, b: Compressed): Compressed {
  const lastColumn = new Int32Array(a.rows).fill(-1);
  let count = 0;
  for (let j = 0; j < b.cols && count <= MAX_ENTRIES; j++) {
    for (let q = b.colStarts[j]; q < b.colStarts[j + 1]; q++) {
      for (let p = a.colStarts[b.rowIndices[q]], end = a.colStarts[b.rowIndices[q] + 1]; p < end; p++) {
        if (lastColumn[a.rowIndices[p]] !== j) count++;
        lastColumn[a.rowIndices[p]] = j;
      }
    }
  }

  const values = allocateValues(operation, dtypeOf(a.values, b.values), count);
  const rowIndices = new Int32Array(count);
  const colStarts = new Int32Array(b.cols + 1);
  const sums = new Float64Array(a.rows);
  lastColumn.fill(-1);
  for (let j = 0, length = 0; j < b.cols; j++) {
    for (let q = b.colStarts[j]; q < b.colStarts[j + 1]; q++) {
      for (let p = a.colStarts[b.rowIndices[q]], end = a.colStarts[b.rowIndices[q] + 1]; p < end; p++) {
        const row = a.rowIndices[p];
        if (lastColumn[row] !== j) {
          lastColumn[row] = j;
          rowIndices[length++] = row;
          sums[row] = 0;
        }
        sums[row] += a.values[p] * b.values[q];
      }
    }
    rowIndices.subarray(colStarts[j], length).sort();
    for (let k = colStarts[j]; k < length; k++) values[k] = sums[rowIndices[k]];
    colStarts[j + 1] = length;
  }
  return { rows: a.rows, cols: b.cols, colStarts, rowIndices, values };
}
