// Aligns a scan in any pose with its CAD mesh, judges the deviations against a tolerance, and writes them as a colored
// point cloud and a report.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { readMesh, readPoints } from "@orthant/geometry/io";
import { InvalidValueError } from "@orthant/linalg-core";
import { type Alignment, alignPoints, deviation, TriMesh } from "@orthant/query";
import { writeOutput } from "./output.js";
import { samplePart, sampleScan } from "./sample-part.js";
import { defaultTolerance, findLonePoints, judge, writeColoredScan, writeReport } from "./verdict.js";

const figure = (value: number): string => String(Number(value.toPrecision(3)));
const line = (label: string, text: string): void => console.log(`${label.padEnd(18)} ${text}`);

/** Where the sizes suggest other units, those are tried, and taken if the scan then fits. */
function align(part: TriMesh, scan: Float64Array): { fit: Alignment; scale: number } {
  const fit = alignPoints(part, scan, { initial: "search" });
  if (fit.unitScale === 1) return { fit, scale: 1 };
  const scaled = scan.map((value) => value * fit.unitScale);
  const other = alignPoints(part, scaled, { initial: "search" });
  const isGood = other.doubts.every((doubt) => doubt === "alternatives");
  return isGood ? { fit: other, scale: fit.unitScale } : { fit, scale: 1 };
}

function readTolerance(word: string): number {
  const tolerance = Number(word.replace(",", "."));
  if (tolerance > 0 && tolerance < Infinity) return tolerance;
  throw new InvalidValueError("inspect", `expected a tolerance above 0, got ${JSON.stringify(word)}`);
}

function printAlignment({ converged, iterations, transform, rms, inliers }: Alignment): void {
  const degrees = (180 / Math.PI) * transform.rotation.angle();
  line("alignment", `${converged ? "converged" : "NOT converged"} after ${iterations} iterations`);
  line("transform", `turn ${figure(degrees)}°, then shift (${transform.translation.toArray().map(figure).join(", ")})`);
  line("fit", `rms ${figure(rms)}, with ${inliers.filter((flag) => !flag).length} points left out`);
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
  const tolerance = toleranceWord ? readTolerance(toleranceWord) : defaultTolerance(part);
  const onScanner = new Isometry3(new Vector3(3, -1, 2).scale(size), UnitQuaternion.fromEuler(2, -0.5, 1));
  const scan = scanFile
    ? readScan(scanFile)
    : onScanner.transformPoints(sampleScan(mesh, 30_000, { isOneSided: true }));
  const partName = meshFile ? basename(meshFile) : "a sample cam";
  const scanName = scanFile ? basename(scanFile) : "simulated from one side, with a dent";
  line("mesh", `${partName}, ${mesh.faceCount} faces`);
  line("scan", `${scanName}, ${scan.length / 3} points`);

  const { fit, scale } = align(part, scan);
  if (scale !== 1) line("warning", `a poor fit in the same units, so the scan was scaled by ${figure(scale)}`);
  printAlignment(fit);

  const points = fit.transform.transformPoints(scan.map((value) => value * scale));
  const values = deviation(part, points);
  const measured = { partName, scanName, scale, fit, points, values };
  const found = judge(measured, tolerance, findLonePoints(measured));
  for (const warning of found.warnings) line("warning", warning);
  line(
    "deviation",
    `mean ${figure(found.mean)}, standard deviation ${figure(found.standardDeviation)}, in the mesh's units`,
  );
  line("range", `${figure(found.min)} to ${figure(found.max)}, without ${values.length - found.count} lone strays`);
  line("5%, 50%, 95%", [found.p5, found.median, found.p95].map(figure).join(", "));
  line("tolerance", `±${tolerance}: ${found.below} points below, ${found.within} within, ${found.above} above`);
  line("verdict", `${found.passed ? "PASS" : "FAIL"}${found.warnings.length > 0 ? ", but in doubt" : ""}`);

  const file = writeColoredScan(measured, found, 2 * tolerance);
  line("colored scan", `${writeOutput("deviation.ply", file)}, blue at −${2 * tolerance} to red at +${2 * tolerance}`);
  line("report", writeOutput("inspection.csv", writeReport(measured, found)));
}
