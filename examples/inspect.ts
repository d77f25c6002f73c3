// Aligns a scan with its CAD mesh, prints statistics of the deviations, and writes them as a colored point cloud.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Aabb3, Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { readMesh, readPoints, writePly } from "@orthant/geometry/io";
import { InvalidValueError } from "@orthant/linalg-core";
import { type Alignment, alignPoints, deviation, TriMesh } from "@orthant/query";
import { writeOutput } from "./output.js";
import { samplePart, sampleScan } from "./sample-part.js";

const BLUE = [33, 102, 172];
const GRAY = [225, 225, 225];
const RED = [178, 24, 43];
/** A fit whose root mean square exceeds this fraction of the part's size is unlikely to be the right one. */
const POOR_FIT = 0.005;

const figure = (value: number): string => String(Number(value.toPrecision(3)));
const line = (label: string, text: string): void => console.log(`${label.padEnd(18)} ${text}`);
const quantile = (sorted: Float64Array, share: number): number => sorted[Math.round(share * (sorted.length - 1))];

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

/** A scan of one side must start near its place. A whole one may stand anywhere, and principal axes then find it. */
function align(part: TriMesh, scan: Float64Array, size: number): Alignment {
  const inPlace = alignPoints(part, scan);
  if (inPlace.converged && inPlace.rms < 0.1 * POOR_FIT * size) return inPlace;
  const byAxes = alignPoints(part, scan, { initial: "principalAxes" });
  return byAxes.rms < 0.9 * inPlace.rms ? byAxes : inPlace;
}

/** Depth cameras mark the pixels without a return as NaN. */
function readScan(file: string): Float64Array {
  const { points } = readPoints(readFileSync(file), { nonFinite: "drop" });
  if (points.length === 0) throw new InvalidValueError("inspect", "expected a scan, got no point with coordinates");
  return points;
}

export function run([meshFile, scanFile]: string[]): void {
  const mesh = meshFile ? readMesh(readFileSync(meshFile)) : samplePart();
  if (mesh.area() === 0) throw new InvalidValueError("inspect", `expected a surface, got ${mesh} without area`);
  const part = new TriMesh(mesh);
  const size = part.bounds().extent().norm();
  const nudge = Isometry3.fromRotation(UnitQuaternion.fromEuler(0.1, -0.05, 0.15), part.bounds().center());
  const scan = scanFile
    ? readScan(scanFile)
    : nudge.appendTranslation(new Vector3(0.04 * size, 0, 0)).transformPoints(sampleScan(mesh, 20_000));
  line("mesh", `${meshFile ? basename(meshFile) : "a sample cam"}, ${mesh.faceCount} faces`);
  line("scan", `${scanFile ? basename(scanFile) : "simulated, with a dent"}, ${scan.length / 3} points`);

  const fit = align(part, scan, size);
  const { rotation, translation } = fit.transform;
  const outliers = fit.inliers.length - fit.inliers.reduce((sum, flag) => sum + flag, 0);
  line("alignment", `${fit.converged ? "converged" : "NOT converged"} after ${fit.iterations} iterations`);
  line(
    "transform",
    `turn ${figure((180 / Math.PI) * rotation.angle())}°, then shift (${translation.toArray().map(figure).join(", ")})`,
  );
  line("fit", `rms ${figure(fit.rms)}, with ${outliers} points left out`);
  if (fit.freeMotions > 0) line("warning", `the scan leaves ${fit.freeMotions} of the six motions undetermined`);
  if (fit.rms > POOR_FIT * size) {
    const ratio = Aabb3.fromPoints(scan).extent().norm() / size;
    line(
      "warning",
      `a poor fit; the scan is ${figure(ratio)} times the mesh's size: is it this part, in the same units?`,
    );
  }
  if (mesh.isWatertight() && mesh.volume() < 0) line("warning", "the mesh is inside out, so the signs are reversed");

  const points = fit.transform.transformPoints(scan);
  const values = deviation(part, points);
  const sorted = values.slice().sort();
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  line("deviation", `mean ${figure(mean)}, standard deviation ${figure(spread)}, in the mesh's units`);
  line("range", `${figure(quantile(sorted, 0))} to ${figure(quantile(sorted, 1))}`);
  line("5%, 50%, 95%", [0.05, 0.5, 0.95].map((share) => figure(quantile(sorted, share))).join(", "));

  const range = Math.max(quantile(values.map(Math.abs).sort(), 0.98), 1e-9 * size);
  const file = writePly({ points }, { colors: colorsOf(values, range), scalars: { deviation: values } });
  line("colored scan", `${writeOutput("deviation.ply", file)}, blue at −${figure(range)} to red at +${figure(range)}`);
}
