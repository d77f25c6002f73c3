// The elements of Z = A⁻¹ that lie in the pattern of L need no others (Takahashi, Fagan and Chen, 1973). From the last
// column back, with l the part of L's column below its diagonal d: z = −Z l / d, and the diagonal is (1 / d − lᵀ z) / d.
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { allocateValues } from "../storage/compressed.js";
import { forEachColumn } from "../symbolic/supernodes.js";
import type { CholeskyFactor } from "./factor.js";

export function inverseDiagonal({ plan, shapes, values }: CholeskyFactor): Float64Array {
  const { count, firstColumns, rowStarts, rows, greatestHeight } = shapes;
  const { order } = plan.tree;
  const inverse = allocateValues("SparseCholesky.inverseDiagonal", "float64", values.length);
  const valueStarts = new Int32Array(order.length);
  const rowLists = new Int32Array(order.length);
  forEachColumn(shapes, (column, at, from) => {
    valueStarts[column] = at;
    rowLists[column] = from;
  });

  withWorkspace("float64", greatestHeight * (greatestHeight + 1) + 32, (workspace) => {
    const { data } = workspace;
    const front = workspace.allocate(greatestHeight ** 2);
    const l = workspace.allocate(greatestHeight);
    for (let s = count - 1; s >= 0; s--) {
      const start = rowStarts[s];
      const height = rowStarts[s + 1] - start;
      const width = firstColumns[s + 1] - firstColumns[s];
      for (let j = width; j < height; j++) {
        // The rows from here down are among those of this later column.
        const column = rows[start + j];
        const shift = valueStarts[column] - rowLists[column];
        for (let i = j, k = rowLists[column]; i < height; i++) {
          while (rows[k] < rows[start + i]) k++;
          data[front + i + j * height] = inverse[k + shift];
        }
      }
      for (let j = width - 1; j >= 0; j--) {
        const at = valueStarts[firstColumns[s] + j];
        const below = height - j - 1;
        const z = front + j + j * height;
        const reciprocal = 1 / values[at];
        for (let i = 0; i < below; i++) data[l + i] = values[at + 1 + i] * reciprocal;
        workspace.symv(below, -1, z + height + 1, height, l, z + 1);
        data[z] = reciprocal * reciprocal - workspace.dot(below, l, 1, z + 1, 1);
        for (let i = 0; i <= below; i++) inverse[at + i] = data[z + i];
      }
    }
  });
  return Float64Array.from(plan.tree.stepOf, (step) => inverse[valueStarts[step]]);
}
