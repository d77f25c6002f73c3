// Boundary first flattening (Sawhney and Crane, 2017), with a scale factor of one on the boundary, which distorts area
// least. The Yamabe equation gives the scale inside, and its flux gives the turning angles of the flat boundary. Both
// coordinates then extend from that boundary harmonically, so that one factorization serves all three solves.
import { checkMesh, type MeshArrays } from "./arguments.js";
import { type Disk, requireDisk } from "./disk.js";
import { Laplacian } from "./laplacian.js";
import { lengthOf } from "./measure.js";
import type { Mesh } from "./mesh.js";

/**
 * Maps a surface with the topology of a disk into the plane, keeping its angles and the lengths along its boundary as
 * well as it can. A developable surface unrolls exactly. The result holds u, v for each vertex, in the mesh's units,
 * with faces counter-clockwise and both coordinates starting at 0. Vertices that no face uses get 0, 0.
 *
 * @throws `InvalidValueError` that names the cause, for several patches, holes, handles, non-manifold edges, a closed
 * surface or inconsistent winding.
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
  const disk = requireDisk("flatten", mesh);
  const laplacian = new Laplacian(withSafeScale(mesh), disk);
  const outline = closeOutline(boundaryLengths(mesh, disk), flatTurningAngles(laplacian, disk));

  const { boundary, interiorNumbers } = disk;
  const uv = new Float64Array(2 * interiorNumbers.length);
  for (let axis = 0; axis < 2; axis++) {
    const field = new Float64Array(interiorNumbers.length).fill(Number.POSITIVE_INFINITY);
    boundary.forEach((vertex, i) => {
      field[vertex] = outline[axis][i];
    });
    laplacian.solveInterior(field);
    const least = field.reduce((min, value) => Math.min(min, value));
    for (let vertex = 0; vertex < field.length; vertex++) {
      if (field[vertex] < Infinity) uv[2 * vertex + axis] = field[vertex] - least;
    }
  }
  return uv;
}

/** Angles do not depend on scale, but the squares that they are computed from can overflow. */
function withSafeScale({ vertices, faces }: MeshArrays): MeshArrays {
  let largest = 0;
  for (let i = 0; i < vertices.length; i++) largest = Math.max(largest, Math.abs(vertices[i]));
  if (largest === 0 || (largest > 1e-100 && largest < 1e100)) return { vertices, faces };
  const scale = 2 ** Math.floor(Math.log2(largest) - 1);
  return { vertices: vertices.map((coordinate) => coordinate / scale), faces };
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
