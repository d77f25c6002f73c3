/** atan(k / 256). */
const ARCTANGENTS = /* @__PURE__ */ tabulate(257, (k) => Math.atan(k / 256));

/** Where each octant begins, in quarter turns, and which way it runs from there. See `measure` for their order. */
const OCTANTS = /* @__PURE__ */ Float64Array.of(0, 1, 1, -1, 2, -1, 1, 1, -0, -1, -1, 1, -2, 1, -1, -1);

/** A step, of which 512 make a turn, is the sum of these. The first two have few enough bits for exact multiples. */
const STEP_HEAD = 0.012271836400032043;
const STEP_MIDDLE = 9.903047271109244e-9;
const STEP_TAIL = 5.8152714691301744e-15;

/** The sine of k steps, far enough to hold every cosine too. Each comes from an acute angle, which is rounded least. */
const SINES = /* @__PURE__ */ tabulate(640, (k) =>
  Math.sin((Math.abs(((k + 384) % 512) - 256) - 128) * (Math.PI / 256)),
);

function tabulate(length: number, entry: (k: number) => number): Float64Array {
  return Float64Array.from({ length }, (_, k) => entry(k));
}

/**
 * Trigonometry in a fraction of the time that `Math` takes: tables leave only short series, and no branch depends on
 * the quadrant, which a processor cannot predict. Numbers come and go through fields, since arguments and results
 * would be boxed on the heap.
 */
export class Angle {
  /** A direction, of any finite length. */
  x = Number.NaN;
  y = Number.NaN;
  radians = Number.NaN;
  sin = Number.NaN;
  cos = Number.NaN;

  /** Sets `radians` to `Math.atan2(y, x)`, to an error of a few ε, except that −0 counts as 0. */
  measure(): void {
    const { x, y } = this;
    const up = Math.abs(y);
    const along = Math.abs(x);
    const steep = +(up > along);
    const flat = 1 - steep;
    const ratio = (flat * up + steep * along) / (steep * up + flat * along || 1);
    const k = (256 * ratio + 0.5) | 0;
    // The tangent of what is left after the nearest entry: at most 1/512.
    const t = (256 * ratio - k) / (256 + ratio * k);
    const u = t * t;
    const acute = ARCTANGENTS[k] + (t - t * u * (1 / 3 - u * (1 / 5)));
    const octant = 2 * steep + 4 * +(x < 0) + 8 * +(y < 0);
    this.radians = OCTANTS[octant] * (Math.PI / 2) + OCTANTS[octant + 1] * acute;
  }

  /** Sets `sin` and `cos`, to an absolute error of a few ε for `radians` below 1e8. */
  resolve(): void {
    const steps = Math.floor(this.radians * (256 / Math.PI) + 0.5);
    const rest = this.radians - steps * STEP_HEAD - steps * STEP_MIDDLE - steps * STEP_TAIL;
    const u = rest * rest;
    const sinRest = rest - rest * u * (1 / 6 - u * (1 / 120));
    const versineRest = u * (1 / 2 - u * (1 / 24));
    const sin = SINES[steps & 511];
    const cos = SINES[(steps & 511) + 128];
    this.sin = sin + (cos * sinRest - sin * versineRest);
    this.cos = cos - (sin * sinRest + cos * versineRest);
  }
}
