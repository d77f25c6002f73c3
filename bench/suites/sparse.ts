// Sparse Cholesky of the five-point Laplacian on a square grid.
import { SparseMatrix, sparseCholesky } from "@orthant/decomp/sparse";
import { Vector } from "@orthant/linalg-core";
import { compare, isSelected, report } from "../harness.js";
import { peakMegabytes } from "../memory.js";

const SIDE = 500;

/** The lower triangle. */
function gridLaplacian(side: number): SparseMatrix {
  const size = side * side;
  const colStarts = new Int32Array(size + 1);
  const rowIndices = new Int32Array(3 * size - 2 * side);
  const values = new Float64Array(rowIndices.length).fill(-1);
  for (let node = 0, length = 0; node < size; node++) {
    values[length] = 4;
    rowIndices[length++] = node;
    if ((node + 1) % side > 0) rowIndices[length++] = node + 1;
    if (node + side < size) rowIndices[length++] = node + side;
    colStarts[node + 1] = length;
  }
  return SparseMatrix.fromCompressedColumns({ rows: size, cols: size, colStarts, rowIndices, values });
}

const a = gridLaplacian(SIDE);

// First, as pages that the process already holds would not be counted.
if (isSelected("sparse Cholesky memory")) {
  report(
    "sparse Cholesky memory, 250,000 unknowns",
    peakMegabytes(() => sparseCholesky(a)),
    "MB",
    { atMost: 500 },
  );
}

const factor = sparseCholesky(a);
const b = Vector.fromFunction(a.rows, Math.cos);
if (isSelected("sparse Cholesky fill"))
  report("sparse Cholesky fill, 250,000 unknowns", factor.entryCount / 1e6, "million entries");
compare("sparse Cholesky, 250,000 unknowns", { ours: () => sparseCholesky(a) });
compare("sparse Cholesky, ordering reused", { ours: () => sparseCholesky(a, { ordering: factor.p }) });
compare("sparse solve, 250,000 unknowns", { ours: () => factor.solve(b) });
