import { readOptions } from "@orthant/linalg-core/support";
import { checkMesh, checkOptionalChoice } from "../mesh/arguments.js";
import { type Mesh, toMesh } from "../mesh/mesh.js";
import { dropUnusedVertices } from "../mesh/patches.js";
import { checkNonNegative, refuse } from "../support/checks.js";
import { LocalFrame } from "./frame.js";
import { loadSimplifier } from "./libraries.js";

/**
 * Options of {@link decimate}. It stops at whichever of the first two it reaches first, and needs at least one.
 * @category Solids
 */
export interface DecimateOptions {
  /** How many faces to come down to. */
  readonly faceCount?: number;
  /** The greatest `error` allowed, in the mesh's units. */
  readonly maxError?: number;
  /** Whether open rims stay exactly as they are. Default `false`. */
  readonly keepBoundary?: boolean;
}

/**
 * The result of {@link decimate}.
 * @category Solids
 */
export interface Decimation {
  readonly mesh: Mesh;
  /** An estimate of how far the surface moved, from mean squares. Single points may have moved several times as far. */
  readonly error: number;
}

/**
 * A mesh of fewer faces, by edge collapses. Its vertices are some of the given ones, unchanged. It needs the package
 * meshoptimizer, which measures in float32. Seams of doubled vertices hold it back, so merge those first.
 *
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 * import { decimate } from "@orthant/geometry/solids";
 *
 * const fan = new Mesh([0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 1, 1, 0], [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]);
 * const { mesh } = await decimate(fan, { maxError: 0.001 });
 * console.log(mesh.faceCount, mesh.area()); // 2 4
 * ```
 * @category Solids
 */
export async function decimate(mesh: Mesh, options: DecimateOptions): Promise<Decimation> {
  const operation = "decimate";
  checkMesh(operation, mesh);
  const given = readOptions(operation, options, ["faceCount", "maxError", "keepBoundary"]);
  const { faceCount = 0, maxError = Infinity, keepBoundary } = given;
  if (given.faceCount === undefined && given.maxError === undefined)
    refuse(operation, "faceCount or maxError", options);
  if (!(Number.isInteger(faceCount) && faceCount >= 0)) refuse(operation, "a whole faceCount of 0 or more", faceCount);
  checkNonNegative(operation, "maxError", maxError);
  checkOptionalChoice(operation, "keepBoundary", keepBoundary, [true, false]);
  const [vertices, faces] = [mesh.vertices.slice(), mesh.faces.slice()];
  const simplifier = await loadSimplifier(operation);
  if (3 * faceCount >= faces.length) return { mesh: toMesh({ vertices, faces }), error: 0 };
  const frame = new LocalFrame([vertices], 3, 1);
  const [kept, error] = simplifier.simplify(
    faces,
    new Float32Array(frame.toLocal(vertices)),
    3,
    3 * faceCount,
    Math.min(maxError * frame.scale, 2),
    keepBoundary ? ["ErrorAbsolute", "LockBorder"] : ["ErrorAbsolute"],
  );
  return { mesh: toMesh(dropUnusedVertices({ vertices, faces: kept })), error: error / frame.scale };
}
