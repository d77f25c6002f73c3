// How far measured points are from a nominal surface.

import type { Point3, Point3Like, UnitVector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { apartFrom, checkChoice, checkFlat, checkOut, checkXyz } from "../check.js";
import { normalize } from "../convex/frame.js";
import { type BatchOptions, inChunks } from "../mesh/batches.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import type { Projector } from "../mesh/projector.js";
import { visitOrder } from "../mesh/visit-order.js";
import { directionAt, pointAt } from "../results.js";
import { indexedMeshOf } from "../shapes/body-of.js";
import type { TriMesh } from "../shapes/tri-mesh.js";

/**
 * What a deviation is measured to. The modes differ only for points beyond an edge.
 * @category Inspection
 */
export interface DeviationOptions {
  /**
   * `"point"`, the default, measures to the closest point. `"plane"` measures to the plane of the face that holds it,
   * and where several do, of the one most square to the point.
   */
  readonly mode?: "point" | "plane";
}

/**
 * One deviation, as a dimension line: `point = reference + direction × value`.
 * @category Inspection
 */
export interface Measurement {
  /** The end on the surface, or in plane mode on the face's plane. */
  readonly reference: Point3;
  /** The measured point. */
  readonly point: Point3;
  /** Along the line, pointing out of the surface. */
  readonly direction: UnitVector3;
  /** Positive outside. */
  readonly value: number;
  /** The closest face. */
  readonly face: number;
}

/** The mesh behind a shape that must have faces. */
export function nominalMeshOf(operation: string, triMesh: TriMesh): IndexedMesh {
  const mesh = indexedMeshOf(operation, "the first argument", triMesh);
  if (mesh.faces.length === 0) throw new InvalidValueError(operation, "expected a mesh with faces, got an empty one");
  return mesh;
}

function isPlaneMode(operation: string, mode: DeviationOptions["mode"]): boolean {
  return checkChoice(operation, "mode", mode, ["point", "plane"]) === "plane";
}

/** Whether the value is taken along the face's normal. Faces without area have none. */
function usesPlane({ faceNormal }: Projector, toPlane: boolean): boolean {
  return toPlane && (faceNormal[0] !== 0 || faceNormal[1] !== 0 || faceNormal[2] !== 0);
}

function fillDeviations(
  projector: Projector,
  points: Float64Array,
  toPlane: boolean,
  from: number,
  to: number,
  out: Float64Array,
): void {
  const { faceNormal, offset } = projector;
  const order = visitOrder(projector.surface.tree, points, from, to);
  for (let turn = 0; turn < order.length; turn++) {
    const i = order[turn];
    projector.projectAt(points, 3 * i);
    projector.orient();
    const below = faceNormal[0] * offset[0] + faceNormal[1] * offset[1] + faceNormal[2] * offset[2];
    out[i] = usesPlane(projector, toPlane) ? 0 - below : projector.sign * Math.sqrt(projector.squared);
  }
}

/**
 * The signed distance of each of a flat list of points from a mesh: positive outside, which is the side from which
 * faces are counter-clockwise. The sign is right at edges and vertices too, whether or not the mesh is welded.
 *
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 * import { deviation, TriMesh } from "@orthant/query";
 *
 * const sheet = new TriMesh(new Mesh([0, 0, 0, 9, 0, 0, 0, 9, 0], [0, 1, 2]));
 * const scan = [1, 1, -0.5, -4, 1, 3];
 * console.log(deviation(sheet, scan).join(), deviation(sheet, scan, { mode: "plane" }).join()); // -0.5,5 -0.5,3
 * ```
 * @category Inspection
 */
export function deviation(
  triMesh: TriMesh,
  points: ArrayLike<number>,
  options?: DeviationOptions & BatchOptions<Float64Array>,
): Float64Array {
  const operation = "deviation";
  const { projector } = nominalMeshOf(operation, triMesh);
  const { mode, out, onProgress } = readOptions(operation, options, ["mode", "out", "onProgress"]);
  const toPlane = isPlaneMode(operation, mode);
  const checked = checkFlat(operation, "points", points);
  const values = checkOut<Float64Array>(operation, "out", out, Float64Array, checked.length / 3);
  const source = apartFrom(checked, values);
  inChunks(operation, values.length, onProgress, (from, to) =>
    fillDeviations(projector, source, toPlane, from, to, values),
  );
  return values;
}

/**
 * The {@link deviation} of one point, with both ends and the direction of the measurement, for drawing and reports.
 * @category Inspection
 */
export function measureDeviation(triMesh: TriMesh, point: Point3Like, options?: DeviationOptions): Measurement {
  const operation = "measureDeviation";
  const { projector } = nominalMeshOf(operation, triMesh);
  const toPlane = isPlaneMode(operation, readOptions(operation, options, ["mode"]).mode);
  const measured = checkXyz(operation, "point", point);
  const values = new Float64Array(1);
  fillDeviations(projector, measured, toPlane, 0, 1, values);
  const [value] = values;
  const { offset, normal, faceNormal, sign, face } = projector;
  const alongOffset = Math.abs(value) > projector.tolerance ? offset.map((component) => -sign * component) : normal;
  const direction = (usesPlane(projector, toPlane) ? faceNormal : alongOffset).slice();
  normalize(direction, 0);
  const reference = measured.map((coordinate, k) => coordinate - value * direction[k]);
  return {
    reference: pointAt(reference, 0),
    point: pointAt(measured, 0),
    direction: directionAt(direction, 0),
    value,
    face,
  };
}
