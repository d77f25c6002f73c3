import { InvalidValueError, Random } from "@orthant/linalg-core";
import { checkFlat } from "../check.js";
import type { TriMesh } from "../shapes/tri-mesh.js";
import { meshTarget } from "./mesh-target.js";
import { profileScan } from "./scan-profile.js";

/** A scan's diameter over its part's, from a small corner of it to a whole one with some of its fixture. */
const LEAST_RATIO = 0.2;
const GREATEST_RATIO = 1.6;
/** Most scans are in this range, so a factor that brings one there is preferred. */
const USUAL_RATIOS = [0.45, 1.1];
/** Between millimeters, meters, inches, centimeters and feet, the commonest first. */
const FACTORS = [1000, 25.4, 10, 100, 39.37007874015748, 2.54, 304.8];

export function unitScaleOf(scanDiameter: number, targetDiameter: number): number {
  const ratio = scanDiameter / targetDiameter;
  if (ratio >= LEAST_RATIO && ratio <= GREATEST_RATIO) return 1;
  const scales = FACTORS.map((factor) => (ratio < 1 ? factor : 1 / factor));
  const within = (low: number, high: number): number | undefined =>
    scales.find((scale) => scale * ratio >= low && scale * ratio <= high);
  return within(USUAL_RATIOS[0], USUAL_RATIOS[1]) ?? within(LEAST_RATIO, GREATEST_RATIO) ?? 1;
}

/**
 * The change of units, such as 25.4 or 0.001, by which to multiply a scan's coordinates for its size to suit a mesh; 1
 * if it suits as it is, or no common change helps. It takes milliseconds, and goes by size alone, so a scan of a small
 * patch looks like one in larger units.
 *
 * @example
 * ```ts
 * import { Mesh, samplePoissonDisk } from "@orthant/geometry";
 * import { guessUnitScale, TriMesh } from "@orthant/query";
 *
 * const part = new Mesh([0, 0, 0, 30, 0, 0, 0, 20, 0, 0, 0, 10], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * const inMeters = samplePoissonDisk(part, 1).points.map((millimeters) => millimeters / 1000);
 * console.log(guessUnitScale(new TriMesh(part), inMeters)); // 1000
 * ```
 * @category Inspection
 */
export function guessUnitScale(triMesh: TriMesh, points: ArrayLike<number>): number {
  const target = meshTarget("guessUnitScale", triMesh);
  const cloud = checkFlat("guessUnitScale", "points", points);
  if (cloud.length === 0) throw new InvalidValueError("guessUnitScale", "expected points, got none");
  return unitScaleOf(profileScan(cloud, 3, new Random(0)).diameter, target.profile().diameter);
}
