const factor = /* @__PURE__ */ new Float64Array(36);

/** Overwrites the six numbers of `rhs` with (J Jᵀ + damping I)⁻¹ rhs, by Cholesky. `columns` holds J's in turn. */
export function solveDampedInPlace(columns: Float64Array, damping: number, rhs: Float64Array): void {
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let at = 0; at < columns.length; at += 6) sum += columns[at + i] * columns[at + j];
      for (let k = 0; k < j; k++) sum -= factor[6 * i + k] * factor[6 * j + k];
      // The diagonal is stored inverted. No pivot is below the damping but through rounding.
      factor[6 * i + j] = i === j ? 1 / Math.sqrt(Math.max(sum, 0) + damping) : sum * factor[7 * j];
    }
    let sum = rhs[i];
    for (let k = 0; k < i; k++) sum -= factor[6 * i + k] * rhs[k];
    rhs[i] = sum * factor[7 * i];
  }
  for (let i = 5; i >= 0; i--) {
    let sum = rhs[i];
    for (let k = i + 1; k < 6; k++) sum -= factor[6 * k + i] * rhs[k];
    rhs[i] = sum * factor[7 * i];
  }
}
