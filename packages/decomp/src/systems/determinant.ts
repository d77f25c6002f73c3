/**
 * A determinant as `sign × exp(logAbs)`, a form that neither overflows nor underflows.
 * @category Linear systems
 */
export interface LogDeterminant {
  /** 1, −1, or 0 where a pivot is exactly zero. */
  readonly sign: number;
  /** The natural logarithm of the magnitude; −Infinity where the sign is 0. */
  readonly logAbs: number;
}

const STEP = 2 ** 256;

/** A running product with an exponent of its own, so that only the final value can leave the range. */
export class LongProduct {
  private significand = 1;
  /** In powers of {@link STEP}. */
  private steps = 0;

  times(factor: number): this {
    this.significand = this.withinRange(this.withinRange(factor) * this.significand);
    return this;
  }

  /** Multiplies by the determinant of a sequence of exchanges. */
  timesSwaps(swaps: readonly number[]): this {
    for (let i = 0; i < swaps.length; i++) if (swaps[i] !== i) this.significand = -this.significand;
    return this;
  }

  value(): number {
    let value = this.significand;
    if (value === 0) return 0;
    for (let left = this.steps; left !== 0; left -= Math.sign(left)) value = left > 0 ? value * STEP : value / STEP;
    return value;
  }

  logarithm(): LogDeterminant {
    const { significand, steps } = this;
    return { sign: Math.sign(significand) || 0, logAbs: Math.log(Math.abs(significand)) + steps * Math.log(STEP) };
  }

  private withinRange(value: number): number {
    if (value === 0 || !Number.isFinite(value)) return value;
    for (; Math.abs(value) > STEP; this.steps++) value /= STEP;
    for (; Math.abs(value) < 1 / STEP; this.steps--) value *= STEP;
    return value;
  }
}
