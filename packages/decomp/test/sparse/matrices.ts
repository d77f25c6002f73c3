import { joinSparseBlocks, SparseMatrix, sparseKronecker } from "@orthant/decomp/sparse";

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

export const largest = (values) => values.reduce((max, x) => Math.max(max, Math.abs(x)), 0);

export const randomEdges = (random, size, count) =>
  Array.from({ length: count }, () => [random.integer(size), random.integer(size), random.uniform(0.1, 1)]);

export function entriesOf(a) {
  const { rowIndices, colIndices, values } = a.toTriplets();
  return Array.from(values, (value, k) => [rowIndices[k], colIndices[k], value]);
}

export function tridiagonal(size, below, on, above) {
  const rows = Array.from({ length: size }, (_, i) => [
    [i, i - 1, below],
    [i, i, on],
    [i, i + 1, above],
  ]);
  return fromEntries(
    size,
    size,
    rows.flat().filter(([, j]) => j >= 0 && j < size),
  );
}

/** Central differences on a square grid with fixed edges. Without `flow` it is the Laplacian. */
export function convection(side, flow = 0) {
  const [line, identity] = [tridiagonal(side, -1 - flow, 2, -1 + flow), SparseMatrix.identity(side)];
  return sparseKronecker(line, identity).add(sparseKronecker(identity, line));
}

/** The Laplacian, under a constraint on every third pair of unknowns. */
export function saddle(side) {
  const count = Math.floor(side ** 2 / 3);
  const b = fromEntries(
    count,
    side ** 2,
    Array.from({ length: count }, (_, i) => [
      [i, 3 * i, 1],
      [i, 3 * i + 1, -2],
    ]).flat(),
  );
  return joinSparseBlocks([
    [convection(side), b.transpose()],
    [b, undefined],
  ]);
}

/** The greatest change in an element of A or b, as a share of their row's terms, that would make x exact. */
export function backwardError(a, x, b) {
  const sizes = fromEntries(
    a.rows,
    a.cols,
    entriesOf(a).map(([i, j, value]) => [i, j, Math.abs(value)]),
  ).matmul(x.map(Math.abs));
  const residuals = a.matmul(x).sub(b).toArray();
  return largest(residuals.map((residual, i) => (residual === 0 ? 0 : residual / (sizes.get(i) + Math.abs(b.get(i))))));
}
