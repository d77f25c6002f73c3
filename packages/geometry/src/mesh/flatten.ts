// Boundary first flattening (Sawhney and Crane, 2017), with a scale factor of one on the boundary, which distorts area
// least. The Yamabe equation gives the scale inside, and its flux gives the turning angles of the flat boundary. Both
// coordinates then extend from that boundary harmonically, so that one factorization serves all three solves.
// Coarse, strongly curved meshes can come out with triangles turned over, which are then untangled.
import { refuseOptions } from "@orthant/linalg-core/support";
import { checkMesh, type MeshArrays } from "./arguments.js";
import { type Disk, requireDisk } from "./disk.js";
import { Laplacian } from "./laplacian.js";
import { lengthOf } from "./measure.js";
import type { Mesh } from "./mesh.js";
import { untangle } from "./untangle.js";

/**
 * Maps a surface with the topology of a disk into the plane, keeping its angles and the lengths along its boundary as
 * well as it can. A developable surface unrolls exactly. The result holds u, v for each vertex, in the mesh's units,
 * with every face counter-clockwise and both coordinates starting at 0. Vertices that no face uses get 0, 0.
 *
 * @throws `InvalidValueError` that names the cause, for several patches, holes, handles, non-manifold edges, a closed
 * surface or inconsistent winding. `ConvergenceError` if it finds no map without faces turned over.
 * @example
 * ```ts
 * import { flatten, Mesh } from "@orthant/geometry";
 *
 * const folded = new Mesh([0, 0, 0, 0, 1, 0, -3, 0, 0, 0, 0, 4], [0, 1, 2, 1, 0, 3]);
 * const uv = flatten(folded);
 * console.log(Math.hypot(uv[4] - uv[6], uv[5] - uv[7]).toFixed(6)); // 7.000000
 * ```
 * @category Meshes
 */
export function flatten(mesh: Mesh): Float64Array {
  checkMesh("flatten", mesh);
  refuseOptions("flatten", arguments[1]);
  const disk = requireDisk("flatten", mesh);
  const scale = safeScale(mesh);
  const scaled = scale === 1 ? mesh : { vertices: mesh.vertices.map((value) => value / scale), faces: mesh.faces };
  const laplacian = new Laplacian(scaled, disk);
  const outline = closeOutline(boundaryLengths(scaled, disk), flatTurningAngles(laplacian, disk));

  const { boundary, interiorNumbers } = disk;
  const uv = new Float64Array(2 * interiorNumbers.length);
  for (let axis = 0; axis < 2; axis++) {
    const field = new Float64Array(interiorNumbers.length).fill(Number.POSITIVE_INFINITY);
    boundary.forEach((vertex, i) => {
      field[vertex] = outline[axis][i];
    });
    laplacian.solveInterior(field);
    for (let vertex = 0; vertex < field.length; vertex++) uv[2 * vertex + axis] = field[vertex];
  }
  untangle("flatten", scaled, uv);
  const least = [Infinity, Infinity];
  for (let i = 0; i < uv.length; i++) least[i % 2] = Math.min(least[i % 2], uv[i]);
  return uv.map((value, i) => (value < Infinity ? (value - least[i % 2]) * scale : 0));
}

/** Angles do not depend on scale, but the squares that they are computed from can overflow. */
function safeScale({ vertices }: MeshArrays): number {
  let largest = 0;
  for (let i = 0; i < vertices.length; i++) largest = Math.max(largest, Math.abs(vertices[i]));
  return largest === 0 || (largest > 1e-50 && largest < 1e50) ? 1 : 2 ** Math.floor(Math.log2(largest) - 1);
}

/** The length of the boundary edge that leaves each boundary vertex. */
function boundaryLengths({ vertices }: MeshArrays, { boundary }: Disk): Float64Array {
  return Float64Array.from(boundary, (vertex, i) => {
    const [a, b] = [3 * vertex, 3 * boundary[(i + 1) % boundary.length]];
    return lengthOf(vertices[b] - vertices[a], vertices[b + 1] - vertices[a + 1], vertices[b + 2] - vertices[a + 2]);
  });
}

/** The boundary's own turning angles, plus its share of the curvature that leaves the interior. They sum to 2π. */
function flatTurningAngles(laplacian: Laplacian, { boundary }: Disk): Float64Array {
  const { angleSums } = laplacian;
  const logScale = new Float64Array(angleSums.length);
  laplacian.solveInterior(
    logScale,
    angleSums.map((sum) => sum - 2 * Math.PI),
  );
  return laplacian.boundaryFlux(logScale).map((flux, i) => Math.PI - angleSums[boundary[i]] + flux);
}

/**
 * The corners of the closed polygon with exactly these turning angles whose edges change least, in the sense of
 * Σ (ℓ̃ − ℓ)² / ℓ. Each length becomes ℓ (1 − t · λ) for its direction t, where (Σ ℓ t tᵀ) λ is the gap Σ ℓ t.
 */
function closeOutline(lengths: Float64Array, turningAngles: Float64Array): [Float64Array, Float64Array] {
  const count = lengths.length;
  const longest = lengths.reduce((max, length) => Math.max(max, length));
  const headings = new Float64Array(count);
  for (let i = 1; i < count; i++) headings[i] = headings[i - 1] + turningAngles[i];
  const cosines = headings.map(Math.cos);
  const sines = headings.map(Math.sin);
  const sum = (term: (i: number) => number): number =>
    lengths.reduce((total, length, i) => total + (length / longest) * term(i), 0);
  const gapX = sum((i) => cosines[i]);
  const gapY = sum((i) => sines[i]);
  const xx = sum((i) => cosines[i] ** 2);
  const xy = sum((i) => cosines[i] * sines[i]);
  const yy = sum((i) => sines[i] ** 2);
  const determinant = xx * yy - xy * xy;
  // The directions of a surface without area are all parallel, and its outline closes as it is.
  const isSolvable = determinant > 1e-14 * (xx + yy) ** 2;
  const lambdaX = isSolvable ? (yy * gapX - xy * gapY) / determinant : 0;
  const lambdaY = isSolvable ? (xx * gapY - xy * gapX) / determinant : 0;

  const u = new Float64Array(count);
  const v = new Float64Array(count);
  for (let i = 0; i + 1 < count; i++) {
    const length = lengths[i] * (1 - lambdaX * cosines[i] - lambdaY * sines[i]);
    u[i + 1] = u[i] + length * cosines[i];
    v[i + 1] = v[i] + length * sines[i];
  }
  return [u, v];
}
