import { readOptions } from "@orthant/linalg-core/support";
import { checkFlat, checkReach } from "../check.js";
import { dot } from "../convex/frame.js";
import { inChunks } from "../mesh/batches.js";
import { surfaceExtent, writeFaceNormal } from "../mesh/surface.js";
import type { TriMesh } from "../shapes/tri-mesh.js";
import type { ProgressCallback } from "../types.js";
import { nominalMeshOf } from "./deviation.js";

/**
 * Options of {@link wallThickness}.
 * @category Inspection
 */
export interface ThicknessOptions {
  /** A flat list of places, each of which is first moved to the closest point of the surface. Default: each face's center. */
  readonly points?: ArrayLike<number>;
  /** Thicker walls give Infinity, and sooner. Default Infinity. */
  readonly maxDistance?: number;
  readonly onProgress?: ProgressCallback;
}

/** A ray must go this fraction of the mesh's extent before it can hit, or it would hit where it starts. */
const THINNEST = 1e-9;

/**
 * How far the material reaches beneath each face of a mesh, or beneath given points, along the inward normal. It is
 * Infinity where no other side is met, and NaN on a face without area or where the ray meets the outside of a face, as
 * where bodies overlap. The mesh must face outward.
 *
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 * import { TriMesh, wallThickness } from "@orthant/query";
 *
 * const wedge = new TriMesh(new Mesh([0, 0, 0, 8, 0, 0, 0, 8, 0, 0, 0, 2], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]));
 * console.log(wallThickness(wedge, { points: [2, 2, -0.1] })[0]); // 1
 * ```
 * @category Inspection
 */
export function wallThickness(triMesh: TriMesh, options?: ThicknessOptions): Float64Array {
  const operation = "wallThickness";
  const mesh = nominalMeshOf(operation, triMesh);
  const { projector, vertices, faces } = mesh;
  const given = readOptions(operation, options, ["points", "maxDistance", "onProgress"]);
  const points = given.points === undefined ? undefined : checkFlat(operation, "points", given.points);
  const maxDistance = checkReach(operation, "maxDistance", given.maxDistance, Infinity);
  const minDistance = Math.min(THINNEST * surfaceExtent(mesh) + 4 * projector.tolerance, maxDistance);
  const thickness = new Float64Array((points ?? faces).length / 3);
  const normal = new Float64Array(3);

  const placeRay = (i: number, origins: Float64Array, at: number): void => {
    if (points) {
      projector.projectAt(points, 3 * i);
      projector.orient();
      normal.set(projector.normal);
    } else writeFaceNormal(mesh, i, normal, 0);
    for (let k = 0; k < 3; k++) {
      origins[at + k] = points
        ? points[3 * i + k] + projector.offset[k]
        : (vertices[3 * faces[3 * i] + k] + vertices[3 * faces[3 * i + 1] + k] + vertices[3 * faces[3 * i + 2] + k]) /
          3;
    }
  };
  inChunks(operation, thickness.length, given.onProgress, (from, to) => {
    const [origins, directions] = [new Float64Array(3 * (to - from)), new Float64Array(3 * (to - from))];
    for (let i = from, at = 0; i < to; i++, at += 3) {
      placeRay(i, origins, at);
      if (dot(normal, 0, normal, 0) === 0) thickness[i] = Number.NaN;
      for (let k = 0; k < 3; k++) directions[at + k] = thickness[i] === 0 ? -normal[k] : 1;
    }
    const hits = triMesh.castRays(origins, directions, { minDistance, maxDistance });
    hits.faces.forEach((face, ray) => {
      const isOutside = face >= 0 && writeFaceNormal(mesh, face, normal, 0) && dot(normal, 0, directions, 3 * ray) < 0;
      thickness[from + ray] += isOutside ? Number.NaN : hits.distances[ray];
    });
  });
  return thickness;
}
