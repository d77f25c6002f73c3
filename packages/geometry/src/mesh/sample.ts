// Poisson-disk sampling by dart throwing. Rounds of darts, spread evenly by area, nearly saturate the surface; a sweep
// of each face at half the radius then fills what gaps remain, also on faces too thin for a dart to hit.
import { InvalidValueError, LimitError, Random } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { checkMesh, type MeshArrays } from "./arguments.js";
import { Grid } from "./grid.js";
import { type IndexList, indexList } from "./growing-list.js";
import { cornerDot, edgeLength, faceAreas, faceNormal, longestEdge, nextCorner, previousCorner } from "./measure.js";
import type { Mesh } from "./mesh.js";
import { SpacedPoints } from "./spaced-points.js";

/**
 * Options of {@link samplePoissonDisk}.
 * @category Meshes
 */
export interface PoissonDiskOptions {
  /** Any safe integer. The same seed gives the same samples. The default is 0. */
  readonly seed?: number;
}

/**
 * Points on the surface of a mesh.
 * @category Meshes
 */
export interface MeshSamples {
  /** x, y, z for each sample. */
  readonly points: Float64Array;
  /** x, y, z of the unit normal of each sample's face. */
  readonly normals: Float64Array;
  /** The face on which each sample lies. */
  readonly faces: Uint32Array;
}

const ROUNDS = 8;
/** Saturated dart throwing reaches about this many samples in an area of one squared radius. */
const DENSITY = 0.7;
const MAX_SAMPLES = 10_000_000;
const MAX_SWEEP_COLUMNS = 200_000_000;

class Sampler {
  readonly accepted: SpacedPoints;
  readonly faces: IndexList = indexList();
  private readonly dart = new Float64Array(3);

  constructor(
    private readonly mesh: MeshArrays,
    private readonly radius: number,
    expectedCount: number,
  ) {
    this.accepted = new SpacedPoints(new Grid(radius, 3), expectedCount);
  }

  throwDarts(areas: Float64Array, random: Random): void {
    const areaPerDart = this.radius ** 2 / DENSITY;
    let untilDart = random.uniform() * areaPerDart;
    for (let face = 0; face < areas.length; face++) {
      for (untilDart -= areas[face]; untilDart < 0; untilDart += (0.5 + random.uniform()) * areaPerDart) {
        const u = random.uniform();
        const v = random.uniform();
        if (u + v > 1) this.offer(3 * face, 1 - u, 1 - v);
        else this.offer(3 * face, u, v);
      }
    }
  }

  /** Offers columns of points that stand on the face's longest edge. */
  sweep(face: number, area: number): void {
    const base = longestEdge(this.mesh, face);
    const length = edgeLength(this.mesh, base);
    const spacing = this.radius / 2;
    const apex = cornerDot(this.mesh, base) / length / length;
    const columns = Math.ceil(length / spacing);
    for (let column = 0; column < columns; column++) {
      const along = (column + 0.5) / columns;
      const top = along < apex ? along / apex : (1 - along) / (1 - apex);
      const rows = Math.ceil((top * 2 * area) / length / spacing);
      for (let row = 0; row < rows; row++) {
        const up = (top * (row + 0.5)) / rows;
        this.offer(base, along - up * apex, up);
      }
    }
  }

  /** Accepts the point at u and v along the two edges that leave a corner, unless a sample is near it. */
  private offer(corner: number, u: number, v: number): void {
    const { vertices, faces } = this.mesh;
    const a = 3 * faces[corner];
    const b = 3 * faces[nextCorner(corner)];
    const c = 3 * faces[previousCorner(corner)];
    const { dart } = this;
    for (let k = 0; k < 3; k++) {
      dart[k] = vertices[a + k] + u * (vertices[b + k] - vertices[a + k]) + v * (vertices[c + k] - vertices[a + k]);
    }
    if (this.accepted.findNear(dart, 0) >= 0) return;
    this.accepted.add(dart, 0);
    this.faces.push(Math.floor(corner / 3));
  }
}

function estimateCount(operation: string, mesh: MeshArrays, areas: Float64Array, radius: number): number {
  let count = 0;
  let columns = 0;
  for (let face = 0; face < areas.length; face++) {
    count += (DENSITY * areas[face]) / radius / radius;
    if (areas[face] > 0) columns += (2 * edgeLength(mesh, longestEdge(mesh, face))) / radius;
  }
  if (!(count <= MAX_SAMPLES && columns <= MAX_SWEEP_COLUMNS)) {
    const got = `${radius}, which needs about ${Math.max(count, count > MAX_SAMPLES ? 0 : columns).toPrecision(2)}`;
    throw new LimitError(operation, `expected a radius that needs at most ${MAX_SAMPLES} samples, got ${got}`);
  }
  return Math.ceil(count + Math.min(columns / 2, areas.length));
}

/**
 * Random points that cover a mesh evenly, whatever the sizes of its faces: no two are within `radius` of each other in
 * space, and no point of the surface is farther than twice that from one.
 *
 * @throws `LimitError` where the radius would give more than ten million samples.
 * @example
 * ```ts
 * import { Mesh, samplePoissonDisk } from "@orthant/geometry";
 *
 * const triangle = new Mesh([0, 0, 0, 10, 0, 0, 0, 10, 0], [0, 1, 2]);
 * const { points, normals } = samplePoissonDisk(triangle, 0.5, { seed: 1 });
 * console.log(points.length / 3, normals[2]);
 * ```
 * @category Meshes
 */
export function samplePoissonDisk(mesh: Mesh, radius: number, options: PoissonDiskOptions = {}): MeshSamples {
  const operation = "samplePoissonDisk";
  checkMesh(operation, mesh);
  readOptions(operation, options, ["seed"]);
  if (!(Number.isFinite(radius) && radius > 0)) {
    throw new InvalidValueError(operation, `expected a finite radius above 0, got ${describeValue(radius)}`);
  }
  const random = new Random(options.seed ?? 0);
  const areas = faceAreas(mesh);
  const sampler = new Sampler(mesh, radius, estimateCount(operation, mesh, areas, radius));
  for (let round = 0; round < ROUNDS; round++) sampler.throwDarts(areas, random);
  for (let face = 0; face < areas.length; face++) if (areas[face] > 0) sampler.sweep(face, areas[face]);

  const faces = sampler.faces.view().slice();
  const normals = new Float64Array(3 * faces.length);
  const normal = new Float64Array(3);
  faces.forEach((face, i) => {
    faceNormal(mesh, face, normal);
    normals.set(normal, 3 * i);
  });
  return { points: sampler.accepted.points.view().slice(), normals, faces };
}
