// Booleans of meshes, by manifold-3d. It computes in float64, but its JavaScript meshes are float32. So the vertices go
// in and come out through `warpBatch`, which shows them in full.
import { InvalidValueError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import type { Manifold, ManifoldToplevel } from "manifold-3d";
import { checkMesh, isMesh, type MeshArrays } from "../mesh/arguments.js";
import { mergePoints } from "../mesh/clean.js";
import { findEdges } from "../mesh/edges.js";
import { signedVolume } from "../mesh/measure.js";
import { Mesh } from "../mesh/mesh.js";
import { LocalFrame } from "./frame.js";
import { type Own, withManifold } from "./libraries.js";

/** A copy, since the caller may change the mesh while the library loads. */
function readSolid(operation: string, which: string, mesh: Mesh): MeshArrays {
  checkMesh(operation, mesh);
  const refuse = (got: string): never => {
    throw new InvalidValueError(operation, `expected the ${which} mesh to be a solid, got ${got}`);
  };
  const { boundaryCount, nonManifoldCount, isConsistent } = findEdges(mesh);
  if (boundaryCount > 0) refuse(`${boundaryCount} open edges; merge duplicate vertices, or use fillHoles()`);
  if (nonManifoldCount > 0) refuse(`${nonManifoldCount} edges with more than two faces`);
  if (!isConsistent) refuse("inconsistent winding; orientOutward() mends that");
  if (signedVolume(mesh) < 0) refuse("one that is inside out; orientOutward() mends that");
  return { vertices: mesh.vertices.slice(), faces: mesh.faces.slice() };
}

/** Replaces each of `points` by the one of `exact` that rounds to the same float32 numbers. */
function restore(points: Float64Array, exact: Float64Array): void {
  const both = new Float32Array(exact.length + points.length);
  both.set(exact);
  both.set(points, exact.length);
  const { numbers } = mergePoints(new Float64Array(both), 0);
  const sources = new Int32Array(numbers.length).fill(-1);
  for (let i = 0; 3 * i < exact.length; i++) sources[numbers[i]] = 3 * i;
  for (let at = 0; at < points.length; at += 3) {
    const source = sources[numbers[(exact.length + at) / 3]];
    for (let k = 0; k < 3 && source >= 0; k++) points[at + k] = exact[source + k];
  }
}

function toManifold(library: ManifoldToplevel, own: Own, vertices: Float64Array, faces: Uint32Array): Manifold {
  const mesh = new library.Mesh({ numProp: 3, vertProperties: new Float32Array(vertices), triVerts: faces });
  return own(own(new library.Manifold(mesh)).warpBatch((points) => restore(points, vertices)));
}

async function combine(
  operation: "union" | "difference" | "intersection",
  a: Mesh,
  b: Mesh,
  extra: unknown,
): Promise<Mesh> {
  refuseOptions(operation, extra);
  if (isMesh(extra)) throw new InvalidValueError(operation, "expected two meshes, got more; combine them in turn");
  const solids = [readSolid(operation, "first", a), readSolid(operation, "second", b)];
  const frame = new LocalFrame([a.vertices, b.vertices], 3, 1);
  return withManifold(operation, (library, own) => {
    const [first, second] = solids.map(({ vertices, faces }) =>
      toManifold(library, own, frame.toLocal(vertices), faces),
    );
    const result = own(library.Manifold[operation](first, second));
    if (result.status() !== "NoError") {
      throw new InvalidValueError(
        operation,
        `expected solids that manifold-3d takes, got its error ${result.status()}`,
      );
    }
    if (result.isEmpty()) return new Mesh([], []);
    const { vertProperties, triVerts } = result.getMesh();
    const vertices = new Float64Array(vertProperties);
    own(result.warpBatch((exact) => restore(vertices, exact)));
    return new Mesh(frame.toWorld(vertices), triVerts);
  });
}

/**
 * The solid that is in either of two closed, outward-facing meshes. It needs the package manifold-3d. Features smaller
 * than about 1e-7 of the two meshes' joint size may be lost; other vertices keep float64 precision.
 *
 * @throws `InvalidValueError` that names the cause, for a mesh that is no solid or a package that is missing.
 * @example
 * ```ts
 * import { Isometry3, Mesh } from "@orthant/geometry";
 * import { union } from "@orthant/geometry/solids";
 *
 * const wedge = new Mesh([0, 0, 0, 6, 0, 0, 0, 4, 0, 0, 0, 2], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * const pair = await union(wedge, wedge.transform(Isometry3.fromTranslation(3, 0, 0)));
 * console.log(pair.volume().toFixed(9)); // 15.000000000
 * ```
 * @category Solids
 */
export function union(a: Mesh, b: Mesh): Promise<Mesh> {
  return combine("union", a, b, arguments[2]);
}

/**
 * The solid that is in `a` and not in `b`, on the terms of {@link union}. It has no faces if nothing is left.
 * @category Solids
 */
export function difference(a: Mesh, b: Mesh): Promise<Mesh> {
  return combine("difference", a, b, arguments[2]);
}

/**
 * The solid that is in both, on the terms of {@link union}. It has no faces if they do not overlap.
 * @category Solids
 */
export function intersection(a: Mesh, b: Mesh): Promise<Mesh> {
  return combine("intersection", a, b, arguments[2]);
}
