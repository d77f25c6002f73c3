import type { DType } from "@orthant/linalg-core";

export interface Precision {
  /** The gap between 1 and the next number. */
  readonly epsilon: number;
  /** The smallest normal number. Its reciprocal is finite. */
  readonly tiny: number;
  /** The greatest finite number. */
  readonly huge: number;
  /** Between this and its reciprocal, squares and their sums stay far from underflow and overflow. */
  readonly safeLow: number;
}

export const PRECISION: Readonly<Record<DType, Precision>> = {
  float64: {
    epsilon: 2.220446049250313e-16,
    tiny: 2.2250738585072014e-308,
    huge: 1.7976931348623157e308,
    safeLow: 1e-100,
  },
  float32: { epsilon: 1.1920928955078125e-7, tiny: 1.1754943508222875e-38, huge: 3.4028234663852886e38, safeLow: 1e-8 },
};
