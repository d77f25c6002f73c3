/**
 * The triangular factor R of a tall matrix, updated by Givens rotations one row at a time. It has the matrix's
 * singular values and least-squares solutions, without the squared condition number of the normal equations.
 */
export class RowReducer {
  /** The next row. Fill it, then call `add`. */
  readonly row: Float64Array;
  /** Row-major. */
  readonly triangle: Float64Array;

  constructor(columns: number) {
    this.row = new Float64Array(columns);
    this.triangle = new Float64Array(columns * columns);
  }

  /** Takes in `row`, whose squared residual counts `weight` times. */
  add(weight: number): void {
    const { row, triangle } = this;
    const n = row.length;
    const factor = Math.sqrt(weight);
    for (let j = 0; j < n; j++) row[j] *= factor;
    for (let i = 0; i < n; i++) {
      const pivot = triangle[i * n + i];
      const squared = pivot * pivot + row[i] * row[i];
      if (squared < 1e-290) continue;
      const length = Math.sqrt(squared);
      const cos = pivot / length;
      const sin = row[i] / length;
      triangle[i * n + i] = length;
      for (let j = i + 1; j < n; j++) {
        const upper = triangle[i * n + j];
        triangle[i * n + j] = cos * upper + sin * row[j];
        row[j] = cos * row[j] - sin * upper;
      }
    }
  }

  /** The least-squares solution, with the last column as the right-hand side. Undetermined unknowns are 0. */
  solve(): number[] {
    const { triangle } = this;
    const n = this.row.length;
    const solution = new Array<number>(n - 1).fill(0);
    for (let i = n - 2; i >= 0; i--) {
      let rest = triangle[i * n + n - 1];
      for (let j = i + 1; j < n - 1; j++) rest -= triangle[i * n + j] * solution[j];
      if (triangle[i * n + i] > 0) solution[i] = rest / triangle[i * n + i];
    }
    return solution;
  }
}
