// Least squares in exact integer arithmetic, as an independent answer.

/** Solves a non-singular integer system by fraction-free elimination, and rounds only the final quotients. */
function solveExactly(matrix, right) {
  const n = right.length;
  const rows = matrix.map((row, i) => [...row, right[i]]);
  let previous = 1n;
  for (let k = 0; k < n; k++) {
    const pivot = rows[k][k];
    for (let i = 0; i < n; i++) {
      if (i !== k) rows[i] = rows[i].map((x, j) => (pivot * x - rows[i][k] * rows[k][j]) / previous);
    }
    previous = pivot;
  }
  return rows.map((row) => Number((row[n] << 300n) / previous) / 2 ** 300);
}

/** The least-squares solution for a matrix of full column rank whose elements, like those of b, are multiples of 2⁻²⁰⁰. */
export function exactLeastSquares(a, b) {
  const integers = (vector) => vector.toArray().map((x) => BigInt(x * 2 ** 200));
  const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0n);
  const columns = [...a.eachColumn()].map(integers);
  return solveExactly(
    columns.map((x) => columns.map((y) => dot(x, y))),
    columns.map((x) => dot(x, integers(b))),
  );
}

/** The number of decimal digits to which the worst element agrees. */
export const correctDigits = (found, expected) =>
  Math.min(...expected.map((x, i) => -Math.log10(Math.abs((found[i] - x) / x))));
