import { SparseMatrix } from "@orthant/decomp/sparse";

export function fromEntries(rows, cols, entries, options) {
  const [rowIndices, colIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return SparseMatrix.fromTriplets({ rows, cols, rowIndices, colIndices, values }, options);
}

/** Small whole numbers, so that sums and products are exact. */
export function randomSparse(random, rows, cols, count) {
  const entry = () => [random.integer(rows), random.integer(cols), random.integer(19) - 9];
  return fromEntries(rows, cols, Array.from({ length: rows * cols > 0 ? count : 0 }, entry));
}

/** The Laplacian of a graph plus `shift` times the identity. */
export function graphMatrix(size, edges, shift, options) {
  const diagonal = Array.from({ length: size }, (_, i) => [i, i, shift]);
  const links = edges.flatMap(([i, j, weight = 1]) => [
    [i, i, weight],
    [j, j, weight],
    [i, j, -weight],
    [j, i, -weight],
  ]);
  return fromEntries(size, size, [...diagonal, ...links], options);
}

/** The edges of a grid with the same side in each dimension. */
export function gridEdges(side, dimensions) {
  const edges = [];
  for (let node = 0; node < side ** dimensions; node++) {
    for (let step = 1; step < side ** dimensions; step *= side) {
      if (Math.floor(node / step) % side > 0) edges.push([node, node - step]);
    }
  }
  return edges;
}
