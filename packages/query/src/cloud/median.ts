/** The value that sorting would put at `rank`, by Hoare's selection. It reorders the values, which hold no NaN. */
export function selectInPlace(values: Float64Array, rank: number): number {
  let low = 0;
  let high = values.length - 1;
  for (let state = rank; low < high; ) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const pivot = values[low + ((state >>> 2) % (high - low + 1))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** The upper median, or 0 of no values. */
export function median(values: ArrayLike<number>): number {
  return selectInPlace(new Float64Array(values), values.length >> 1) ?? 0;
}
