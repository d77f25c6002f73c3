import { Matrix, type StridedMatrix } from "@orthant/linalg-core";
import { allocateValues, type Compressed } from "./compressed.js";
import { multiplyQuickly } from "./kernels.js";

/** A view of the elements, where they are float64 and lie row by row with no gaps. */
function contiguous({ data, offset, rows, cols, rowStride, colStride }: StridedMatrix): Float64Array | undefined {
  if (data.BYTES_PER_ELEMENT !== 8 || rowStride !== cols || (colStride !== 1 && cols !== 1)) return undefined;
  return data.subarray(offset, offset + rows * cols) as Float64Array;
}

/** C ← A B, where C may overlap B. */
export function multiplyDense(operation: string, a: Compressed, b: StridedMatrix, c: StridedMatrix): void {
  const { cols } = b;
  const x = contiguous(b) ?? (Matrix.zeros(b.rows, cols).copyFrom(Matrix.fromStrided(b)).data as Float64Array);
  const direct = c.data.buffer === x.buffer || c.data.buffer === a.values.buffer ? undefined : contiguous(c);
  const y = direct ?? (allocateValues(operation, "float64", c.rows * cols) as Float64Array);
  if (cols === 1) multiplyQuickly(a, x, y);
  else {
    const { colStarts, rowIndices, values } = a;
    y.fill(0);
    for (let j = 0; j < a.cols; j++) {
      for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
        const target = rowIndices[k] * cols;
        const value = values[k];
        for (let col = 0; col < cols; col++) y[target + col] += value * x[j * cols + col];
      }
    }
  }
  if (!direct) Matrix.fromStrided(c).copyFrom(Matrix.fromArray(y, c.rows, cols));
}
