import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkFlat, checkReach, refuse } from "../check.js";

/**
 * The deviations that are allowed, both limits included.
 * @category Inspection
 */
export interface ToleranceBand {
  /** The least, which is usually negative. It may be −Infinity. */
  readonly lower: number;
  /** The greatest. It may be Infinity. */
  readonly upper: number;
  /** The share of the points, from 0 to 1, that may lie outside in a part that passes. Default 0. */
  readonly maxOutside?: number;
}

/**
 * The result of {@link deviationStatistics}.
 * @category Inspection
 */
export interface DeviationStatistics {
  readonly count: number;
  readonly mean: number;
  /** Over n − 1, and 0 for one value. */
  readonly standardDeviation: number;
  readonly rms: number;
  readonly min: number;
  readonly max: number;
  /** Where the least and the greatest are among the values. */
  readonly minIndex: number;
  readonly maxIndex: number;
  /** Quantiles, interpolated between neighboring values: 5%, 50% and 95%. */
  readonly p5: number;
  readonly median: number;
  readonly p95: number;
  /** How many are below the band, within it and above it. */
  readonly below: number;
  readonly within: number;
  readonly above: number;
  /** Whether no more than `maxOutside` of them are outside. */
  readonly passed: boolean;
}

/**
 * Statistics of deviations, and the verdict against a band. A number `t` stands for the band from −t to t.
 *
 * @example
 * ```ts
 * import { deviationStatistics } from "@orthant/query";
 *
 * const { mean, above, passed } = deviationStatistics([-0.25, 0, 0.25, 1], { lower: -0.25, upper: 0.5 });
 * console.log(mean, above, passed); // 0.25 1 false
 * ```
 * @category Inspection
 */
export function deviationStatistics(deviations: ArrayLike<number>, band: ToleranceBand | number): DeviationStatistics {
  const operation = "deviationStatistics";
  const values = checkFlat(operation, "deviations", deviations, 1);
  const count = values.length;
  if (count === 0) throw new InvalidValueError(operation, "expected deviations, got none");
  const given = typeof band === "number" ? { lower: -checkReach(operation, "the tolerance", band), upper: band } : band;
  const {
    lower,
    upper,
    maxOutside = 0,
  } = readOptions<ToleranceBand>(operation, given, ["lower", "upper", "maxOutside"]);
  if (typeof lower !== "number" || Number.isNaN(lower)) refuse(operation, "a band with a number as lower", lower);
  if (typeof upper !== "number" || !(upper >= lower)) refuse(operation, `upper to be ${lower} or more`, upper);
  if (checkReach(operation, "maxOutside", maxOutside) > 1) refuse(operation, "maxOutside from 0 to 1", maxOutside);

  const sorted = values.slice().sort();
  const quantile = (share: number): number => {
    const place = share * (count - 1);
    const [before, after] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return before + (after - before) * (place % 1);
  };
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  let [squares, below, above] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    squares += (values[i] - mean) ** 2;
    below += +(values[i] < lower);
    above += +(values[i] > upper);
  }
  const [min, max] = [sorted[0], sorted[count - 1]];
  return {
    count,
    mean,
    standardDeviation: Math.sqrt(squares / Math.max(count - 1, 1)),
    rms: Math.sqrt(squares / count + mean * mean),
    min,
    max,
    minIndex: values.indexOf(min),
    maxIndex: values.indexOf(max),
    p5: quantile(0.05),
    median: quantile(0.5),
    p95: quantile(0.95),
    below,
    within: count - below - above,
    above,
    passed: (below + above) / count <= maxOutside,
  };
}
