import type { FacePredicate } from "@orthant/geometry";
import { readOptions } from "@orthant/linalg-core/support";
import { checkChoice, checkReach, refuse } from "../check.js";
import { copy3, dot } from "../convex/frame.js";
import { writeFaceNormal } from "../mesh/surface.js";
import { indexedMeshOf } from "../shapes/body-of.js";
import type { TriMesh } from "../shapes/tri-mesh.js";

/**
 * Options of {@link nearMesh}.
 * @category Inspection
 */
export interface NearMeshOptions {
  /** Whether `"all"` three vertices of a face must be near, which is the default, or `"any"` one. */
  readonly vertices?: "all" | "any";
  /** How far a vertex may lie beyond the edge of the closest face, measured in that face's plane. */
  readonly maxPlanarDistance?: number;
  /** The greatest angle, in radians, between the face's normal and the closest face's. */
  readonly maxAngle?: number;
}

/** Lets faces at exactly the given angle pass, whichever way their normals were rounded. */
const ANGLE_SLACK = 1e-12;

function crossLength(a: Float64Array, b: Float64Array): number {
  return Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
}

/**
 * The condition, for a `FaceSelection`, that a face lies within `maxDistance` of another mesh. A vertex that is closest
 * to an edge or vertex of the reference may meet the other tolerances with any face there.
 *
 * @example
 * ```ts
 * import { FaceSelection, Mesh } from "@orthant/geometry";
 * import { nearMesh, TriMesh } from "@orthant/query";
 *
 * const table = new TriMesh(new Mesh([-9, -9, 0, 9, -9, 0, 0, 9, 0], [0, 1, 2]));
 * const part = new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * console.log(FaceSelection.all(part).remove(nearMesh(table, 0.01)).count); // 3
 * ```
 * @category Inspection
 */
export function nearMesh(reference: TriMesh, maxDistance: number, options?: NearMeshOptions): FacePredicate {
  const operation = "nearMesh";
  const surface = indexedMeshOf(operation, "reference", reference);
  const { projector } = surface;
  const given = readOptions(operation, options, ["vertices", "maxPlanarDistance", "maxAngle"]);
  const needsAll = checkChoice(operation, "vertices", given.vertices, ["all", "any"]) === "all";
  const reach = checkReach(operation, "maxDistance", maxDistance) + projector.tolerance;
  const maxPlanar = checkReach(operation, "maxPlanarDistance", given.maxPlanarDistance, Infinity) + projector.tolerance;
  const maxAngle = checkReach(operation, "maxAngle", given.maxAngle, Math.PI);
  if (maxAngle > Math.PI) refuse(operation, "maxAngle from 0 to π radians", maxAngle);
  const checksAngle = given.maxAngle !== undefined;
  const normal = new Float64Array(3);
  const referenceNormal = new Float64Array(3);

  const agreesWith = (face: number): boolean => {
    writeFaceNormal(surface, face, referenceNormal, 0);
    if (crossLength(projector.offset, referenceNormal) > maxPlanar) return false;
    const angle = Math.atan2(crossLength(normal, referenceNormal), dot(normal, 0, referenceNormal, 0));
    return !checksAngle || angle <= maxAngle + ANGLE_SLACK;
  };

  const isNear = (vertices: Float64Array, vertex: number): boolean => {
    copy3(vertices, 3 * vertex, projector.point, 0);
    projector.squared = reach * reach;
    projector.project();
    if (projector.face < 0) return false;
    if (!checksAngle && maxPlanar === Infinity) return true;
    const holders: number[] = [];
    projector.holders = holders;
    projector.orient();
    projector.holders = undefined;
    return holders.some(agreesWith);
  };

  return (face, mesh) => {
    if (mesh?.faces?.[3 * face] === undefined || !Number.isInteger(face)) refuse(operation, "a face of a mesh", face);
    if (checksAngle && !writeFaceNormal(mesh, face, normal, 0)) return false;
    for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
      if (isNear(mesh.vertices, mesh.faces[corner]) !== needsAll) return !needsAll;
    }
    return needsAll;
  };
}
