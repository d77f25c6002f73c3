/** atan(k / 8). */
const KNOTS = /* @__PURE__ */ Float64Array.of(
  0,
  0.12435499454676144,
  0.24497866312686414,
  0.3587706702705722,
  0.4636476090008061,
  0.5585993153435624,
  0.6435011087932844,
  0.7188299996216245,
  Math.PI / 4,
);

/**
 * Three values of `Math.atan2` for finite numbers, to an error of a few ε, except that −0 counts as 0. No branch depends
 * on the quadrant, which a processor cannot predict.
 */
export class Arctangents {
  readonly y = new Float64Array(3);
  readonly x = new Float64Array(3);
  readonly angle = new Float64Array(3);

  /** Brings the angles up to date. */
  update(): void {
    for (let i = 0; i < 3; i++) {
      const y = this.y[i];
      const x = this.x[i];
      const up = Math.abs(y);
      const along = Math.abs(x);
      const steep = +(up > along);
      const flat = 1 - steep;
      const ratio = (flat * up + steep * along) / (steep * up + flat * along || 1);
      const k = (8 * ratio + 0.5) | 0;
      // The tangent of what is left after the nearest knot: at most 1/16.
      const t = (8 * ratio - k) / (8 + ratio * k);
      const u = t * t;
      const acute =
        KNOTS[k] + (t - t * u * (1 / 3 - u * (1 / 5 - u * (1 / 7 - u * (1 / 9 - u * (1 / 11 - u * (1 / 13)))))));
      const behind = +(x < 0);
      const turned = (steep + 2 * behind * flat) * (Math.PI / 2) + (flat - steep) * (1 - 2 * behind) * acute;
      this.angle[i] = (1 - 2 * +(y < 0)) * turned;
    }
  }
}
