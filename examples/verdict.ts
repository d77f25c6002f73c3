// From an aligned scan's deviations to a verdict and its two files. The inspection demo runs this in a browser too.
import { writePly } from "@orthant/geometry/io";
import { Matrix } from "@orthant/linalg-core";
import { writeCsv } from "@orthant/linalg-core/io";
import { type Alignment, type DeviationStatistics, deviationStatistics, type TriMesh } from "@orthant/query";
import { PointTree, removeOutliers } from "@orthant/query/cloud";
import { colorOf, STRAY_COLOR } from "./deviation-colors.js";

const WITNESSES = 7;
/** Neighbors are found for this many points at a time, which bounds the memory. */
const BATCH = 50_000;
/** More strays than this share of a scan are no accident, and may hide a fault. */
const MOST_STRAYS = 0.05;

export interface MeasuredScan {
  readonly partName: string;
  readonly scanName: string;
  /** What the scan's coordinates were multiplied by, before the alignment. */
  readonly scale: number;
  readonly fit: Alignment;
  /** In the part's frame. */
  readonly points: Float64Array;
  readonly values: Float64Array;
}

export interface Verdict extends DeviationStatistics {
  readonly tolerance: number;
  /** 1 for each point that the statistics leave out. */
  readonly isStray: Uint8Array;
  /** Why the verdict cannot be relied on, as sentences. */
  readonly warnings: readonly string[];
}

/** About a thousandth of the part's size. */
export const defaultTolerance = (part: TriMesh): number =>
  Number((0.001 * part.bounds().extent().norm()).toPrecision(1));

/**
 * A fault of the part shows in a patch of points. This marks those that have no such patch: their neighbors deviate far
 * less, or are far away, or are in the very same place, as scanners write for missing returns.
 */
export function findLonePoints({ points, values }: MeasuredScan, onProgress?: (share: number) => void): Uint8Array {
  const isLone = new Uint8Array(values.length).fill(1);
  const crowded = removeOutliers(points, { onProgress: (done, total) => onProgress?.(done / total / 2) });
  const tree = new PointTree(points);
  for (let from = 0; from < crowded.indices.length; from += BATCH) {
    const batch = crowded.points.subarray(3 * from, 3 * (from + BATCH));
    const { indices, distances } = tree.nearest(batch, { count: WITNESSES });
    crowded.indices.subarray(from, from + BATCH).forEach((i, turn) => {
      const end = WITNESSES * (turn + 1);
      let support = 0;
      for (let at = end - WITNESSES; at < end && indices[at] >= 0; at++)
        support += values[indices[at]] / values[i] > 0.5 ? 1 : -1;
      isLone[i] = +(support < 0 || distances[end - 1] === 0);
    });
    onProgress?.(0.5 + (from + batch.length / 3) / crowded.indices.length / 2);
  }
  return isLone;
}

function warningsOf({ converged, doubts, alternatives, freeMotions, unitScale }: Alignment): string[] {
  const sentences = {
    alternatives: `${alternatives.length + 1} or more poses fit equally well, as on a symmetric part.`,
    freeMotions: `The scan can slide or turn on the part: ${freeMotions} of the six motions are undetermined.`,
    poorFit: "It is a poor fit. Is it this part, without its fixture, and in the same units?",
    units: `The scan would have the part's size if it were scaled by ${Number(unitScale.toPrecision(3))}.`,
  };
  return [...(converged ? [] : ["The alignment did not converge."]), ...doubts.map((doubt) => sentences[doubt])];
}

/** A lone point that is out of tolerance is a stray, and is left out. Without `isLone`, every point counts. */
export function judge({ fit, values }: MeasuredScan, tolerance: number, isLone?: Uint8Array): Verdict {
  const isStray = new Uint8Array(values.length).map((_, i) => (Math.abs(values[i]) > tolerance && isLone?.[i]) || 0);
  if (!isStray.includes(0)) isStray.fill(0);
  const judged = values.filter((_, i) => !isStray[i]);
  const statistics = deviationStatistics(judged, tolerance);
  const warnings = warningsOf(fit);
  const strayShare = 1 - judged.length / values.length;
  if (statistics.passed && strayShare > MOST_STRAYS)
    warnings.push(`${Math.round(100 * strayShare)}% of the points were left out as strays, which may hide a fault.`);
  return { ...statistics, tolerance, isStray, warnings };
}

/** The aligned scan as a PLY file, blue at `-range` and red at `range`. */
export function writeColoredScan(
  { points, values }: MeasuredScan,
  { isStray }: Verdict,
  range: number,
): Uint8Array<ArrayBuffer> {
  const colors = new Uint8Array(points.length);
  for (let i = 0; i < values.length; i++) colors.set(isStray[i] ? STRAY_COLOR : colorOf(values[i] / range), 3 * i);
  return writePly({ points }, { colors, scalars: { deviation: values, stray: isStray } });
}

/** `writeCsv` keeps a column's name from being taken for a formula or a date, and a table without rows is just that name. */
const textCell = (text: string): string =>
  writeCsv(Matrix.zeros(0, 1), { columns: [text] }).replace(/^\uFEFF|\r?\n$/g, "");

/** The verdict, its figures and the scan's pose as CSV, a quantity to a row. */
export function writeReport({ partName, scanName, scale, fit, values }: MeasuredScan, verdict: Verdict): string {
  const { translation, rotation } = fit.transform;
  const report = {
    verdict: verdict.passed ? "pass" : "fail",
    tolerance: verdict.tolerance,
    warnings: verdict.warnings.length > 0 ? textCell(verdict.warnings.join(" ")) : "none",
    part: textCell(partName),
    scan: textCell(scanName),
    "points judged": verdict.count,
    "strays left out": values.length - verdict.count,
    below: verdict.below,
    within: verdict.within,
    above: verdict.above,
    mean: verdict.mean,
    "standard deviation": verdict.standardDeviation,
    rms: verdict.rms,
    minimum: verdict.min,
    "5% quantile": verdict.p5,
    median: verdict.median,
    "95% quantile": verdict.p95,
    maximum: verdict.max,
    "scan scaled by": scale,
    "alignment rms": fit.rms,
    "alignment converged": fit.converged,
    "alignment doubts": fit.doubts.join(" ") || "none",
    ...Object.fromEntries((["x", "y", "z", "w"] as const).map((axis) => [`quaternion ${axis}`, rotation[axis]])),
    ...Object.fromEntries((["x", "y", "z"] as const).map((axis) => [`translation ${axis}`, translation[axis]])),
  };
  const text = [["quantity", "value"], ...Object.entries(report)].map((row) => `${row.join(",")}\n`).join("");
  // Excel reads UTF-8 only behind a byte-order mark.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
