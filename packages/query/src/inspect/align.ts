import { checkFlat } from "../check.js";
import type { TriMesh } from "../shapes/tri-mesh.js";
import type { Alignment, AlignOptions } from "./alignment.js";
import { meshTarget } from "./mesh-target.js";
import { register } from "./register.js";

/**
 * The rigid motion that best lays a flat list of points onto a mesh, by point-to-plane ICP. Fewer than half of the
 * points may be outliers. It finds the best fit near its start, or with `initial: "search"` from any pose. The result
 * is the same on every run.
 *
 * @example
 * ```ts
 * import { Isometry3, Mesh, samplePoissonDisk } from "@orthant/geometry";
 * import { alignPoints, TriMesh } from "@orthant/query";
 *
 * const part = new Mesh([0, 0, 0, 3, 0, 0, 0, 2, 0, 0, 0, 1], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * const scan = Isometry3.fromTranslation(0.1, 0, 0).transformPoints(samplePoissonDisk(part, 0.1).points);
 * const { transform, converged } = alignPoints(new TriMesh(part), scan);
 * console.log(converged, transform.translation.x.toFixed(6)); // true -0.100000
 * ```
 * @category Inspection
 */
export function alignPoints(triMesh: TriMesh, points: ArrayLike<number>, options?: AlignOptions): Alignment {
  const operation = "alignPoints";
  return register(operation, meshTarget(operation, triMesh), checkFlat(operation, "points", points), options);
}
