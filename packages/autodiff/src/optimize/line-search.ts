// A step that meets the strong Wolfe conditions, by bracketing and cubic interpolation (Nocedal and Wright, 2006,
// section 3.5). Where values differ by rounding alone, slopes decide (Hager and Zhang, 2005).

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const MAX_TRIALS = 60;
const GROWTH = 4;

export interface LinePoint {
  readonly step: number;
  /** Infinity outside the function's domain. */
  readonly value: number;
  /** The derivative along the line. */
  readonly slope: number;
}

/** The minimum of the cubic through two points, kept away from both. */
function interpolate(low: LinePoint, high: LinePoint): number {
  const width = high.step - low.step;
  const bend = low.slope + high.slope - (3 * (high.value - low.value)) / width;
  const root = Math.sign(width) * Math.sqrt(bend * bend - low.slope * high.slope);
  const share = 1 - (high.slope + root - bend) / (high.slope - low.slope + 2 * root);
  return low.step + width * (Number.isFinite(share) ? Math.min(Math.max(share, 0.1), 0.9) : 0.25);
}

/** Values that differ by no more than this differ by rounding. */
export function noiseIn(value: number, epsilon: number): number {
  return 16 * epsilon * Math.abs(value);
}

/** Failing the conditions, it gives the lowest point that it met, which may be `start`. */
export function searchLine<Point extends LinePoint>(
  probe: (step: number) => Point,
  start: Point,
  firstStep: number,
  epsilon: number,
): Point {
  const noise = noiseIn(start.value, epsilon);
  let low = start;
  let high: Point | undefined;
  let step = firstStep;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const point = probe(step);
    const isLow = point.value <= Math.min(low.value, start.value + SUFFICIENT_DECREASE * step * start.slope) + noise;
    if (isLow && Math.abs(point.slope) <= -CURVATURE * start.slope) return point;
    if (!isLow) high = point;
    else {
      if (point.slope * (point.step - low.step) >= 0) high = low;
      low = point;
    }
    step = high ? interpolate(low, high) : GROWTH * step;
    if (step === low.step || step === high?.step) break;
  }
  return low.value < start.value ? low : start;
}
