// Many rays or points against one mesh. Nothing is allocated for each of them.

import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { apartFrom, checkCallback, checkFlat, checkOut, checkReach, makeUnit } from "../check.js";
import type { ProgressCallback, RayRange } from "../types.js";
import { Crossings } from "./crossings.js";
import type { IndexedMesh } from "./indexed-mesh.js";
import { visitOrder } from "./visit-order.js";

/**
 * Options of a batch of queries.
 * @category Meshes
 */
export interface BatchOptions<Result> {
  /** Arrays of the right lengths to fill and return, in place of new ones. */
  readonly out?: Result extends ArrayBufferView ? Result : Partial<Result>;
  readonly onProgress?: ProgressCallback;
}

/**
 * The first hit of each ray.
 * @category Meshes
 */
export interface RayHits {
  /** Infinity on a miss. */
  readonly distances: Float64Array;
  /** −1 on a miss. */
  readonly faces: Int32Array;
}

/**
 * All hits of each ray, nearest first. Those of ray `i` are from `offsets[i]` up to `offsets[i + 1]`.
 * @category Meshes
 */
export interface RayHitLists extends RayHits {
  readonly offsets: Uint32Array;
}

/**
 * The closest point of a mesh to each point.
 * @category Meshes
 */
export interface PointProjections {
  /** x, y, z for each point; NaN for one beyond `maxDistance`. */
  readonly points: Float64Array;
  /** Never negative; Infinity beyond `maxDistance`. */
  readonly distances: Float64Array;
  /** −1 beyond `maxDistance`. */
  readonly faces: Int32Array;
}

/** Queries between two reports of progress. */
const CHUNK = 16384;

export function inChunks(
  operation: string,
  count: number,
  onProgress: ProgressCallback | undefined,
  work: (from: number, to: number) => void,
): void {
  checkCallback(operation, "onProgress", onProgress);
  let done = 0;
  do {
    const from = done;
    done = Math.min(from + CHUNK, count);
    work(from, done);
    onProgress?.(done, count);
  } while (done < count);
}

/** Checked rays, and the means to cast one of them. */
class RayBatch {
  readonly count: number;
  private origins: Float64Array;
  private directions: Float64Array;
  private readonly range = new Float64Array(2);

  constructor(
    private readonly operation: string,
    private readonly mesh: IndexedMesh,
    origins: ArrayLike<number>,
    directions: ArrayLike<number>,
    { minDistance, maxDistance }: RayRange,
  ) {
    this.origins = checkFlat(operation, "origins", origins);
    this.directions = checkFlat(operation, "directions", directions);
    if (origins.length !== directions.length) {
      const counts = `${origins.length / 3} origins and ${directions.length / 3} directions`;
      throw new ShapeError(operation, `expected a direction for each origin, got ${counts}`);
    }
    this.count = origins.length / 3;
    this.range[0] = checkReach(operation, "minDistance", minDistance, 0);
    this.range[1] = checkReach(operation, "maxDistance", maxDistance, Infinity);
  }

  protectFrom(...outputs: ArrayBufferView[]): void {
    this.origins = apartFrom(this.origins, ...outputs);
    this.directions = apartFrom(this.directions, ...outputs);
  }

  cast(index: number, any: boolean, crossings: Crossings | undefined): void {
    const { origins, directions } = this;
    const { caster } = this.mesh;
    const { ray } = caster;
    for (let k = 0; k < 3; k++) {
      ray[k] = origins[3 * index + k];
      ray[3 + k] = directions[3 * index + k];
    }
    if (!makeUnit(ray, 3)) {
      throw new InvalidValueError(this.operation, `expected direction ${index} to have a length, got (0, 0, 0)`);
    }
    caster.start = this.range[0];
    caster.t = this.range[1];
    caster.any = any;
    caster.crossings = crossings;
    caster.cast();
  }
}

export function castRays(
  mesh: IndexedMesh,
  origins: ArrayLike<number>,
  directions: ArrayLike<number>,
  given: (RayRange & BatchOptions<RayHits>) | undefined,
): RayHits {
  const operation = "TriMesh.castRays";
  const options = readOptions(operation, given, ["minDistance", "maxDistance", "out", "onProgress"]);
  const rays = new RayBatch(operation, mesh, origins, directions, options);
  const out = readOptions(operation, options.out, ["distances", "faces"]);
  const distances = checkOut<Float64Array>(operation, "out.distances", out.distances, Float64Array, rays.count);
  const faces = checkOut<Int32Array>(operation, "out.faces", out.faces, Int32Array, rays.count);
  rays.protectFrom(distances, faces);
  inChunks(operation, rays.count, options.onProgress, (from, to) =>
    fillFirstHits(mesh, rays, from, to, distances, faces),
  );
  return { distances, faces };
}

function fillFirstHits(
  { caster }: IndexedMesh,
  rays: RayBatch,
  from: number,
  to: number,
  distances: Float64Array,
  faces: Int32Array,
): void {
  for (let i = from; i < to; i++) {
    rays.cast(i, false, undefined);
    faces[i] = caster.face;
    distances[i] = caster.t + 0;
    if (caster.face < 0) distances[i] = Infinity;
  }
}

export function intersectsRays(
  mesh: IndexedMesh,
  origins: ArrayLike<number>,
  directions: ArrayLike<number>,
  given: (RayRange & BatchOptions<Uint8Array>) | undefined,
): Uint8Array {
  const operation = "TriMesh.intersectsRays";
  const options = readOptions(operation, given, ["minDistance", "maxDistance", "out", "onProgress"]);
  const rays = new RayBatch(operation, mesh, origins, directions, options);
  const hits = checkOut<Uint8Array>(operation, "out", options.out, Uint8Array, rays.count);
  rays.protectFrom(hits);
  inChunks(operation, rays.count, options.onProgress, (from, to) => {
    for (let i = from; i < to; i++) {
      rays.cast(i, true, undefined);
      hits[i] = +(mesh.caster.face >= 0);
    }
  });
  return hits;
}

export function castRaysAll(
  mesh: IndexedMesh,
  origins: ArrayLike<number>,
  directions: ArrayLike<number>,
  given: (RayRange & { readonly onProgress?: ProgressCallback }) | undefined,
): RayHitLists {
  const operation = "TriMesh.castRaysAll";
  const options = readOptions(operation, given, ["minDistance", "maxDistance", "onProgress"]);
  const rays = new RayBatch(operation, mesh, origins, directions, options);
  const crossings = new Crossings(mesh.projector.tolerance);
  const offsets = new Uint32Array(rays.count + 1);
  inChunks(operation, rays.count, options.onProgress, (from, to) => {
    for (let i = from; i < to; i++) {
      rays.cast(i, false, crossings);
      crossings.endRay();
      offsets[i + 1] = crossings.length;
    }
  });
  mesh.caster.crossings = undefined;
  const { distances, sides, length } = crossings;
  return { offsets, distances: distances.slice(0, length), faces: sides.subarray(0, length).map((side) => side >> 1) };
}

export function projectPoints(
  mesh: IndexedMesh,
  points: ArrayLike<number>,
  given: (BatchOptions<PointProjections> & { readonly maxDistance?: number }) | undefined,
): PointProjections {
  const operation = "TriMesh.projectPoints";
  const options = readOptions(operation, given, ["maxDistance", "out", "onProgress"]);
  const checked = checkFlat(operation, "points", points);
  const count = checked.length / 3;
  const reach = checkReach(operation, "maxDistance", options.maxDistance, Infinity);
  const out = readOptions(operation, options.out, ["points", "distances", "faces"]);
  const result = {
    points: checkOut<Float64Array>(operation, "out.points", out.points, Float64Array, 3 * count),
    distances: checkOut<Float64Array>(operation, "out.distances", out.distances, Float64Array, count),
    faces: checkOut<Int32Array>(operation, "out.faces", out.faces, Int32Array, count),
  };
  const source = apartFrom(checked, result.points, result.distances, result.faces);
  inChunks(operation, count, options.onProgress, (from, to) => fillProjections(mesh, source, reach, from, to, result));
  return result;
}

function fillProjections(
  { projector, tree }: IndexedMesh,
  source: Float64Array,
  reach: number,
  from: number,
  to: number,
  { points, distances, faces }: PointProjections,
): void {
  const { point, offset } = projector;
  // The square of a distance that equals the reach may round above the reach's square.
  const squaredReach = reach * reach * (1 + 4 * Number.EPSILON);
  const order = visitOrder(tree, source, from, to);
  for (let turn = 0; turn < order.length; turn++) {
    const i = order[turn];
    for (let k = 0; k < 3; k++) point[k] = source[3 * i + k];
    projector.squared = squaredReach;
    projector.project();
    faces[i] = projector.face;
    distances[i] = Math.sqrt(projector.squared);
    for (let k = 0; k < 3; k++) points[3 * i + k] = point[k] + offset[k];
    if (projector.face >= 0) continue;
    distances[i] = Infinity;
    for (let k = 0; k < 3; k++) points[3 * i + k] = Number.NaN;
  }
}
