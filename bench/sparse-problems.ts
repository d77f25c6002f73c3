// The grids of the sparse suites, here and in SciPy.
import { SparseMatrix, sparseKronecker } from "@orthant/decomp/sparse";

/** Central differences with fixed edges. Without `flow` it is the Laplacian. */
export function grid(side: number, dimensions: number, flow = 0): SparseMatrix {
  const steps = SparseMatrix.identity(side + 1);
  const line = SparseMatrix.identity(side)
    .scale(2)
    .add(steps.block(0, 1, side, side).scale(-1 - flow))
    .add(steps.block(1, 0, side, side).scale(-1 + flow));
  let a = line;
  for (let added = 1; added < dimensions; added++) {
    a = sparseKronecker(a, SparseMatrix.identity(side)).add(sparseKronecker(SparseMatrix.identity(a.rows), line));
  }
  return a;
}

export const SCIPY = "import numpy as np, scipy.io, scipy.sparse as sp, scipy.sparse.linalg as la";

/** Python that makes the two-dimensional {@link grid} as `a`, and a vector `b`. */
export function scipyGrid(side: number, flow = 0): string {
  return `${SCIPY}
line = sp.diags([${-1 - flow}, 2.0, ${-1 + flow}], [-1, 0, 1], shape=(${side}, ${side}))
a = sp.kronsum(line, line, format="csc")
b = np.cos(np.arange(a.shape[0]))`;
}
