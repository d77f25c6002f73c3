let isLowered = false;

/** A block size or crossover: `tuned` in use, and `lowered` in tests, so that small matrices reach every path. */
export function threshold(tuned: number, lowered: number): number {
  return isLowered ? lowered : tuned;
}

export function withLoweredThresholds<Result>(body: () => Result): Result {
  const previous = isLowered;
  isLowered = true;
  try {
    return body();
  } finally {
    isLowered = previous;
  }
}
