// Points near a thin wall cling to whichever side is nearer, so ICP may settle with a scan on the wrong side, or slanted
// through the wall. Brought up from outside, the points all meet the same side, so each side is tried that way.
import { type Isometry3, SvdBasis3, type Vector3 } from "@orthant/geometry";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { surfaceExtent, writeFaceNormal } from "../mesh/surface.js";
import type { TriMesh } from "../shapes/tri-mesh.js";
import { Icp, type IcpSettings, thinned } from "./icp.js";

/** Fractions of the mesh's extent. */
const THICKEST = 0.04;
const THINNEST = 1e-6;
const GAUGE_POINTS = 64;
const TRIAL_POINTS = 1500;
const TRIAL_ITERATIONS = 30;
/** Another fit must be better by this many standard errors, so that of two equal sides the first one stays. */
const SIGNIFICANCE = 3;

/** A step across the wall that most of the points lie at, if that is thin. */
function acrossWall(triMesh: TriMesh, mesh: IndexedMesh, points: Float64Array): Vector3 | undefined {
  const feet = triMesh.projectPoints(points);
  const normals = new Float64Array(points.length);
  for (let i = 0; i < feet.faces.length; i++) writeFaceNormal(mesh, feet.faces[i], normals, 3 * i);
  // A face without area has no normal, and any direction will do for it.
  for (let at = 0; at < normals.length; at += 3) if (!(normals[at] || normals[at + 1])) normals[at + 2] ||= 1;
  const senses = [normals, normals.map((component) => -component)];
  const range = { minDistance: THINNEST * surfaceExtent(mesh), maxDistance: THICKEST * surfaceExtent(mesh) };
  const [ahead, behind] = senses.map((directions) => triMesh.castRays(feet.points, directions, range).distances);
  const thickness = ahead.map((distance, i) => Math.min(distance, behind[i])).sort()[ahead.length >> 1];
  if (thickness === Infinity) return undefined;
  return SvdBasis3.fromPoints([...senses[0], ...senses[1]])
    .largest()
    .scale(thickness);
}

/** A paired test of the squared distances, which are capped so that strays cost both fits the same. */
function isClearlyBetter(fit: Icp, rival: Icp): boolean {
  const cap = Math.min(fit.cutoff, rival.cutoff, Math.max(...fit.distances, ...rival.distances));
  let gain = 0;
  let squares = 1;
  for (let i = 0; i < fit.distances.length; i++) {
    const difference = Math.min(rival.distances[i] / cap, 1) ** 2 - Math.min(fit.distances[i] / cap, 1) ** 2;
    gain += difference;
    squares += difference * difference;
  }
  return gain > SIGNIFICANCE * Math.sqrt(squares);
}

/** A fit of a sample of the points that is clearly better than `fit`, if they lie at a thin wall and there is one. */
export function tryOtherSides(
  triMesh: TriMesh,
  mesh: IndexedMesh,
  points: Float64Array,
  fit: { readonly pose: Isometry3; readonly cutoff: number },
  settings: IcpSettings,
): Icp | undefined {
  const step = acrossWall(triMesh, mesh, fit.pose.transformPoints(thinned(points, GAUGE_POINTS)));
  if (!step) return undefined;
  const sample = thinned(points, TRIAL_POINTS);
  const trial = {
    ...settings,
    maxIterations: Math.min(TRIAL_ITERATIONS, settings.maxIterations),
    onIteration: undefined,
  };
  const first = new Icp(mesh, sample, fit.pose, trial).run(fit.cutoff);
  let best = first;
  for (const steps of [2, -2]) {
    const other = new Icp(mesh, sample, fit.pose.appendTranslation(step.scale(steps)), trial).run(8 * step.norm());
    if (isClearlyBetter(other, best)) best = other;
  }
  return best === first ? undefined : best;
}
