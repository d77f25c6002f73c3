// Chebyshev fits, by successive linear programs within a trust region (Madsen, 1975). Each starts from the least-squares
// shape, and moves its plane or axis to draw together, push out or pull in the extreme distances of the points.
import { ConvergenceError } from "@orthant/linalg-core";
import { type Axial, inFrame, stepped } from "./axial.js";
import type { Cloud } from "./cloud.js";
import { minimizeLinear } from "./linear-program.js";

export type ZoneShape = "plane" | "circle" | "cylinder";
export type ZoneGoal = "narrowest" | "inscribed" | "circumscribed";

/** A frame, with the least and the greatest distance of the points from its plane or axis. */
export interface Zone {
  readonly frame: Axial;
  readonly low: number;
  readonly high: number;
}

const MAX_STEPS = 1000;
/** In units of the points' spread. */
const ROUNDING = 1e-15;

interface Measured extends Zone {
  readonly local: Float64Array;
  readonly distances: Float64Array;
}

function measure(shape: ZoneShape, cloud: Cloud, frame: Axial): Measured {
  const local = inFrame(cloud, frame);
  const distances = new Float64Array(cloud.shares.length);
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < distances.length; i++) {
    distances[i] = shape === "plane" ? local[3 * i + 2] : Math.sqrt(local[3 * i] ** 2 + local[3 * i + 1] ** 2);
    low = Math.min(low, distances[i]);
    high = Math.max(high, distances[i]);
  }
  return { frame, low, high, local, distances };
}

/**
 * The best step of at most `radius` in each unknown, if distances were linear in them, and what it would gain. The last
 * two unknowns are the rise of the greatest distance and the fall of the least, in units that keep them within ±1.
 */
function linearStep(
  shape: ZoneShape,
  weights: number[],
  zone: Measured,
  radius: number,
): { step: number[]; gain: number } {
  const { local, distances, low, high } = zone;
  const count = shape === "cylinder" ? 4 : 2;
  const unit =
    4 *
    local.reduce(
      (largest, value, i) => (shape === "plane" || i % 3 === 2 ? Math.max(largest, Math.abs(value)) : largest),
      1,
    );
  const rows: number[] = [];
  for (let i = 0; i < distances.length; i++) {
    const [below, above] = [(high - distances[i]) / radius / unit, (distances[i] - low) / radius / unit];
    // A point farther than a step from both extremes cannot become one.
    const [mayBeHigh, mayBeLow] = [weights[0] > 0 && below < 2, weights[1] > 0 && above < 2];
    if (!(mayBeHigh || mayBeLow)) continue;
    const factor = (shape === "plane" ? 1 : -1 / (distances[i] || 1)) / unit;
    const [x, y] = [local[3 * i] * factor, local[3 * i + 1] * factor];
    const slopes = shape === "cylinder" ? [x, y, x * local[3 * i + 2], y * local[3 * i + 2]] : [x, y];
    if (mayBeHigh) rows.push(...slopes, -1, 0, below);
    if (mayBeLow) rows.push(...slopes.map((slope) => -slope), 0, -1, above);
  }
  const z = minimizeLinear([...new Array(count).fill(0), ...weights], Float64Array.from(rows));
  const step = z.slice(0, count).map((value) => value * radius);
  const gain = -(weights[0] * z[count] + weights[1] * z[count + 1]) * radius * unit;
  return { step: shape === "plane" ? [0, 0, ...step] : step, gain };
}

export function fitZone(operation: string, shape: ZoneShape, goal: ZoneGoal, cloud: Cloud, start: Axial): Zone {
  const weights = [+(goal !== "inscribed"), +(goal !== "circumscribed")];
  const costOf = ({ low, high }: Zone): number => weights[0] * high - weights[1] * low;
  let zone = measure(shape, cloud, start);
  let radius = Math.min(zone.high - zone.low, 0.1);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const rounding = ROUNDING * Math.max(1, zone.high);
    if (radius <= rounding) return zone;
    const { step, gain } = linearStep(shape, weights, zone, radius);
    const trial = measure(shape, cloud, stepped(zone.frame, step));
    const gained = costOf(zone) - costOf(trial);
    if (gained > 0) zone = trial;
    // A step that promises nothing may still gain, where it leaves a saddle.
    if (Math.max(gain, gained) <= rounding + 1e-12 * (zone.high - zone.low)) return zone;
    if (gained < gain / 4) radius /= 4;
    else if (gained > (3 * gain) / 4) radius = Math.min(2 * radius, Math.max(0.1, zone.high / 10));
  }
  throw new ConvergenceError(operation, `expected to settle within ${MAX_STEPS} steps, got a fit still moving`);
}
