// Aligns a scan in any pose with its CAD mesh, judges the deviations against a tolerance, and writes them as a colored
// point cloud and a report.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { readMesh, readPoints, writePly } from "@orthant/geometry/io";
import { InvalidValueError } from "@orthant/linalg-core";
import { type Alignment, alignPoints, deviation, deviationStatistics, TriMesh } from "@orthant/query";
import { PointTree, removeOutliers } from "@orthant/query/cloud";
import { writeOutput } from "./output.js";
import { samplePart, sampleScan } from "./sample-part.js";

const BLUE = [33, 102, 172];
const GRAY = [225, 225, 225];
const RED = [178, 24, 43];
/** Without a given tolerance, this fraction of the part's size is allowed either way. */
const DEFAULT_TOLERANCE = 0.001;
const WITNESSES = 7;

const figure = (value: number): string => String(Number(value.toPrecision(3)));
const line = (label: string, text: string): void => console.log(`${label.padEnd(18)} ${text}`);

/** Blue for too little material, red for too much. */
function colorsOf(values: Float64Array, range: number): Uint8Array {
  const colors = new Uint8Array(3 * values.length);
  values.forEach((value, i) => {
    const strength = Math.min(Math.abs(value) / range, 1);
    for (let k = 0; k < 3; k++)
      colors[3 * i + k] = Math.round(GRAY[k] + strength * ((value < 0 ? BLUE : RED)[k] - GRAY[k]));
  });
  return colors;
}

/** Where the sizes suggest other units, those are tried, and taken if the scan then fits. */
function align(part: TriMesh, scan: Float64Array): { fit: Alignment; scale: number } {
  const fit = alignPoints(part, scan, { initial: "search" });
  if (fit.unitScale === 1) return { fit, scale: 1 };
  const scaled = scan.map((value) => value * fit.unitScale);
  const other = alignPoints(part, scaled, { initial: "search" });
  const isGood = other.doubts.every((doubt) => doubt === "alternatives");
  return isGood ? { fit: other, scale: fit.unitScale } : { fit, scale: 1 };
}

/** A fault of the part shows in a patch of points. One that is out of tolerance alone, or far from all, is the scanner's. */
function findStrays(points: Float64Array, values: Float64Array, tolerance: number): Uint8Array {
  const suspects = Array.from(values.keys()).filter((i) => Math.abs(values[i]) > tolerance);
  const isCrowded = new Set(removeOutliers(points).indices);
  const places = suspects.flatMap((i) => [...points.subarray(3 * i, 3 * i + 3)]);
  const { indices } = new PointTree(points).nearest(places, { count: WITNESSES });
  const isStray = new Uint8Array(values.length);
  suspects.forEach((i, turn) => {
    const near = indices.subarray(WITNESSES * turn, WITNESSES * (turn + 1)).filter((other) => other >= 0);
    const agreeing = near.filter((other) => values[other] / values[i] > 0.5);
    isStray[i] = +(!isCrowded.has(i) || 2 * agreeing.length < near.length);
  });
  return isStray;
}

function readTolerance(word: string): number {
  const tolerance = Number(word.replace(",", "."));
  if (tolerance > 0 && tolerance < Infinity) return tolerance;
  throw new InvalidValueError("inspect", `expected a tolerance above 0, got ${JSON.stringify(word)}`);
}

function printAlignment({ converged, iterations, transform, rms, inliers, ...fit }: Alignment): void {
  const degrees = (180 / Math.PI) * transform.rotation.angle();
  line("alignment", `${converged ? "converged" : "NOT converged"} after ${iterations} iterations`);
  line("transform", `turn ${figure(degrees)}°, then shift (${transform.translation.toArray().map(figure).join(", ")})`);
  line("fit", `rms ${figure(rms)}, with ${inliers.filter((flag) => !flag).length} points left out`);
  const warnings = {
    alternatives: `${fit.alternatives.length + 1} or more poses fit equally well, as on a symmetric part`,
    freeMotions: `the scan leaves ${fit.freeMotions} of the six motions undetermined`,
    poorFit: "a poor fit: is it this part, without its fixture, and in the same units?",
    units: `the scan would have the part's size if it were scaled by ${figure(fit.unitScale)}`,
  };
  for (const doubt of fit.doubts) line("warning", warnings[doubt]);
}

/** Depth cameras mark the pixels without a return as NaN. */
function readScan(file: string): Float64Array {
  const { points } = readPoints(readFileSync(file), { nonFinite: "drop" });
  if (points.length === 0) throw new InvalidValueError("inspect", "expected a scan, got no point with coordinates");
  return points;
}

export function run([meshFile, scanFile, toleranceWord]: string[]): void {
  const mesh = meshFile ? readMesh(readFileSync(meshFile)) : samplePart();
  if (mesh.area() === 0) throw new InvalidValueError("inspect", `expected a surface, got ${mesh} without area`);
  // A mesh that is inside out would reverse every sign.
  const part = new TriMesh(mesh.isWatertight() ? mesh.orientOutward() : mesh);
  const size = part.bounds().extent().norm();
  const tolerance = toleranceWord ? readTolerance(toleranceWord) : Number((DEFAULT_TOLERANCE * size).toPrecision(1));
  const onScanner = new Isometry3(new Vector3(3, -1, 2).scale(size), UnitQuaternion.fromEuler(2, -0.5, 1));
  const scan = scanFile
    ? readScan(scanFile)
    : onScanner.transformPoints(sampleScan(mesh, 30_000, { isOneSided: true }));
  line("mesh", `${meshFile ? basename(meshFile) : "a sample cam"}, ${mesh.faceCount} faces`);
  line("scan", `${scanFile ? basename(scanFile) : "simulated from one side, with a dent"}, ${scan.length / 3} points`);

  const { fit, scale } = align(part, scan);
  if (scale !== 1) line("warning", `a poor fit in the same units, so the scan was scaled by ${figure(scale)}`);
  printAlignment(fit);

  const points = fit.transform.transformPoints(scan.map((value) => value * scale));
  const values = deviation(part, points);
  const isStray = findStrays(points, values, tolerance);
  const judged = values.filter((_, i) => !isStray[i]);
  const found = deviationStatistics(judged.length > 0 ? judged : values, tolerance);
  const verdict = found.passed ? "pass" : "fail";
  line(
    "deviation",
    `mean ${figure(found.mean)}, standard deviation ${figure(found.standardDeviation)}, in the mesh's units`,
  );
  line("range", `${figure(found.min)} to ${figure(found.max)}, without ${values.length - found.count} lone strays`);
  line("5%, 50%, 95%", [found.p5, found.median, found.p95].map(figure).join(", "));
  line("tolerance", `±${tolerance}: ${found.below} points below, ${found.within} within, ${found.above} above`);
  line("verdict", `${verdict.toUpperCase()}${fit.ambiguous ? ", in a doubtful pose" : ""}`);

  const file = writePly(
    { points },
    { colors: colorsOf(values, 2 * tolerance), scalars: { deviation: values, stray: isStray } },
  );
  line("colored scan", `${writeOutput("deviation.ply", file)}, blue at −${2 * tolerance} to red at +${2 * tolerance}`);
  const report = {
    verdict,
    tolerance,
    "points judged": found.count,
    "strays left out": values.length - found.count,
    below: found.below,
    within: found.within,
    above: found.above,
    mean: found.mean,
    "standard deviation": found.standardDeviation,
    rms: found.rms,
    minimum: found.min,
    "5% quantile": found.p5,
    median: found.median,
    "95% quantile": found.p95,
    maximum: found.max,
    "scan scaled by": scale,
    "alignment rms": fit.rms,
    "alignment converged": fit.converged,
    "alignment doubts": fit.doubts.join(" ") || "none",
  };
  const rows = [["quantity", "value"], ...Object.entries(report)];
  line("report", writeOutput("inspection.csv", rows.map((row) => `${row.join(",")}\n`).join("")));
}
