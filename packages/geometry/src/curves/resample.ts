import { InvalidValueError, LimitError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { refuse } from "../support/checks.js";
import { locateLength, writePointAt } from "./locate.js";
import { dimensionOf, type Polyline, totalLength } from "./polyline.js";
import type { Resampling } from "./types.js";

const MAX_POINTS = 20_000_000;

/** A length that is a whole number of spacings but for rounding gets no sliver at its end. */
const SLIVER = 1e-12;

function planSteps(operation: string, line: Polyline, resampling: Resampling): { steps: number; step: number } {
  const { count, spacing, maxSpacing } = readOptions<{ count?: number; spacing?: number; maxSpacing?: number }>(
    operation,
    resampling,
    ["count", "spacing", "maxSpacing"],
  );
  const given = [count, spacing, maxSpacing].filter((value) => value !== undefined);
  if (given.length !== 1) {
    throw new InvalidValueError(
      operation,
      `expected one of count, spacing and maxSpacing, got ${given.length} of them`,
    );
  }
  const total = totalLength(line);
  const [value] = given;
  // A loop needs a second point to go anywhere.
  const fewestSteps = line.isClosed ? 2 : 1;
  if (count !== undefined) {
    if (!(Number.isInteger(count) && count > fewestSteps))
      refuse(operation, `a count of ${fewestSteps + 1} or more`, count);
    return { steps: count - 1, step: total / (count - 1) };
  }
  if (!(Number.isFinite(value) && value > 0)) refuse(operation, "a finite, positive spacing", value);
  const steps = Math.ceil((total / value) * (1 - SLIVER));
  if (spacing === undefined) return { steps: Math.max(fewestSteps, steps), step: total / Math.max(fewestSteps, steps) };
  if (line.isClosed && steps < fewestSteps) refuse(operation, `a spacing below the loop's length ${total}`, spacing);
  return { steps: Math.max(1, steps), step: spacing };
}

export function resample(operation: string, line: Polyline, resampling: Resampling): Float64Array {
  const { steps, step } = planSteps(operation, line, resampling);
  if (steps >= MAX_POINTS) throw new LimitError(operation, `expected at most ${MAX_POINTS} points, got ${steps + 1}`);
  const points = new Float64Array((steps + 1) * dimensionOf(line));
  for (let i = 0; i <= steps; i++) {
    writePointAt(line, locateLength(operation, line, i === steps ? totalLength(line) : i * step), points, i);
  }
  return points;
}
