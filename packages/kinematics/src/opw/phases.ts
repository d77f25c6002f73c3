/** π is the sum of these. The first has few enough bits for its multiples to be exact. */
const PI_HEAD = 3.141592651605606;
const PI_TAIL = 1.984187159361081e-9;

/**
 * Three angles with their sines and cosines, to an absolute error of a few ε for angles below 1e8. Taylor series
 * over half a turn need no branch, and take a fraction of the time of `Math.sin` and `Math.cos`.
 */
export class Phases {
  readonly angle = new Float64Array(3);
  readonly sin = new Float64Array(3);
  readonly cos = new Float64Array(3);

  /** Brings the sines and cosines up to date. */
  update(): void {
    for (let i = 0; i < 3; i++) {
      const halfTurns = Math.floor(this.angle[i] * (1 / Math.PI) + 0.5);
      const x = this.angle[i] - halfTurns * PI_HEAD - halfTurns * PI_TAIL;
      const sign = 1 - 2 * (halfTurns & 1);
      const u = x * x;
      const v = u * u;
      const sinTail =
        1 / 6227020800 - u * (1 / 1307674368000) + v * (1 / 355687428096000 - u * (1 / 121645100408832000));
      const cosTail =
        1 / 479001600 -
        u * (1 / 87178291200) +
        v * (1 / 20922789888000 - u * (1 / 6402373705728000) + v * (1 / 2432902008176640000));
      const sin =
        1 - u * (1 / 6) + v * (1 / 120 - u * (1 / 5040) + v * (1 / 362880 - u * (1 / 39916800) + v * sinTail));
      const cos = 1 - u * (1 / 2) + v * (1 / 24 - u * (1 / 720) + v * (1 / 40320 - u * (1 / 3628800) + v * cosTail));
      this.sin[i] = sign * x * sin;
      this.cos[i] = sign * cos;
    }
  }
}
