/** Up to four linear equations, as the diagonal blocks of real Schur forms give them. */
export class SmallSystem {
  /** Rows of five: the coefficients, and last the right-hand side. */
  readonly rows: Float64Array = new Float64Array(20);
  readonly x: Float64Array = new Float64Array(4);
  private readonly unknownOfColumn = new Int32Array(4);

  /** Elimination with complete pivoting. A pivot is raised to `floor`, or to the rounding error of the first one. */
  solve(count: number, floor: number): void {
    const { rows: system, unknownOfColumn, x } = this;
    for (let k = 0; k < count; k++) unknownOfColumn[k] = k;
    let smallest = floor;
    for (let k = 0; k < count; k++) {
      let pivotRow = k;
      let pivotColumn = k;
      let greatest = 0;
      for (let r = k; r < count; r++) {
        for (let c = k; c < count; c++) {
          const magnitude = Math.abs(system[5 * r + c]);
          if (magnitude > greatest) {
            greatest = magnitude;
            pivotRow = r;
            pivotColumn = c;
          }
        }
      }
      for (let c = k; c < 5; c++) exchange(system, 5 * k + c, 5 * pivotRow + c);
      for (let r = 0; r < count; r++) exchange(system, 5 * r + k, 5 * r + pivotColumn);
      const unknown = unknownOfColumn[pivotColumn];
      unknownOfColumn[pivotColumn] = unknownOfColumn[k];
      unknownOfColumn[k] = unknown;
      if (k === 0) smallest = Math.max(smallest, Number.EPSILON * greatest);
      if (greatest < smallest) system[6 * k] = smallest;
      for (let r = k + 1; r < count; r++) {
        const factor = system[5 * r + k] / system[6 * k];
        for (let c = k + 1; c < 5; c++) system[5 * r + c] -= factor * system[5 * k + c];
      }
    }
    for (let k = count - 1; k >= 0; k--) {
      let sum = system[5 * k + 4];
      for (let c = k + 1; c < count; c++) sum -= system[5 * k + c] * x[unknownOfColumn[c]];
      x[unknownOfColumn[k]] = sum / system[6 * k];
    }
  }
}

function exchange(values: Float64Array, i: number, j: number): void {
  const kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}
