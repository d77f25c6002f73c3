// A ray against one body, in the body's own coordinates. Except against a mesh, it is a shape cast of a point.

import type { Body } from "../bodies/body.js";
import type { Composite, Faces } from "../bodies/composite.js";
import { entryIntoBox, walkTree } from "../bvh/walk.js";
import { HALF_SPACE } from "../convex/convex.js";
import { copy3, dot, type Frame, rotate, rotateBack, transformBack } from "../convex/frame.js";
import type { Crossings } from "../mesh/crossings.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { writeFaceNormal } from "../mesh/surface.js";
import type { Search } from "../pairs/search.js";
import { searchWithPoint, writeSlotNormal } from "./point.js";

export interface RayQuery {
  readonly minDistance: number;
  readonly maxDistance: number;
  readonly solid: boolean;
  /** Any hit will do. */
  readonly any: boolean;
}

export interface LocalHit {
  readonly distance: number;
  readonly normal: Float64Array;
  readonly face?: number;
  readonly part?: number;
}

/** A ray (origin, then direction) as seen from a frame. */
export function rayInFrame(frame: Frame, ray: Float64Array, out: Float64Array): Float64Array {
  transformBack(frame, ray, 0, out, 0);
  rotateBack(frame, ray, 3, out, 3);
  return out;
}

/** Moves a point from a distance along the ray, forward (1) or backward (−1), until it touches the body. */
function march(body: Body, ray: Float64Array, from: number, sense: number, reach: number): Search | undefined {
  const search = searchWithPoint(
    body,
    Float64Array.of(ray[0] + from * ray[3], ray[1] + from * ray[4], ray[2] + from * ray[5]),
  );
  for (let k = 0; k < 3; k++) search.velocity[k] = sense * ray[3 + k];
  search.cast(reach, 0, false);
  return search.finish().found ? search : undefined;
}

function findExit(body: Body, ray: Float64Array, from: number): LocalHit | undefined {
  if (body.convex?.core === HALF_SPACE) {
    const plane = body.convex.data;
    const rate = dot(plane, 0, ray, 3);
    return rate > 0 ? { distance: (plane[3] - dot(plane, 0, ray, 0)) / rate, normal: plane.slice(0, 3) } : undefined;
  }
  const beyond = from + 3 * body.size;
  const witness = march(body, ray, beyond, -1, Infinity)?.witness;
  return witness && { distance: beyond - witness.time, normal: witness.numbers.slice(6) };
}

function castAtConvex(body: Body, ray: Float64Array, query: RayQuery): LocalHit | undefined {
  const { minDistance, maxDistance } = query;
  const search = march(body, ray, minDistance, 1, maxDistance - minDistance);
  if (!search) return undefined;
  const { time, gap, numbers } = search.witness;
  const normal = numbers.slice(6);
  if (time === 0 && !query.solid && gap < -search.pieces.touch) {
    const exit = findExit(body, ray, minDistance);
    return exit && exit.distance <= maxDistance ? exit : undefined;
  }
  return { distance: minDistance + time, normal };
}

function castAtHeights(body: Body, ray: Float64Array, query: RayQuery, normal: Float64Array): LocalHit | undefined {
  const { minDistance, maxDistance } = query;
  const witness = march(body, ray, minDistance, 1, maxDistance - minDistance)?.witness;
  if (!witness) return undefined;
  writeSlotNormal(body.faces as Faces, witness.places[0].slot, normal, 0);
  return { distance: minDistance + witness.time, normal, face: witness.names[0] };
}

/** Runs the mesh's caster, which then holds the hit, unless `crossings` collects them all. */
export function runCaster({ caster }: IndexedMesh, ray: Float64Array, query: RayQuery, crossings?: Crossings): void {
  copy3(ray, 0, caster.ray, 0);
  copy3(ray, 3, caster.ray, 3);
  caster.start = query.minDistance;
  caster.t = query.maxDistance;
  caster.any = query.any;
  caster.crossings = crossings;
  caster.cast();
}

export function meshHit(
  mesh: IndexedMesh,
  ray: Float64Array,
  distance: number,
  face: number,
  normal: Float64Array,
): LocalHit {
  if (!writeFaceNormal(mesh, face, normal, 0)) for (let k = 0; k < 3; k++) normal[k] = -ray[3 + k];
  return { distance: distance + 0, normal, face };
}

function castAtCompound(compound: Body, ray: Float64Array, query: RayQuery): LocalHit | undefined {
  const local = new Float64Array(6);
  const slack = 4 * Number.EPSILON * compound.remoteness;
  let best: LocalHit | undefined;
  const walker = {
    limit: query.maxDistance,
    bound: (box: Float64Array) => entryIntoBox(box, 0, ray, slack),
    visit(item: number): void {
      const { body, frame, index } = compound.parts[item];
      const hit = castAtBody(
        body,
        rayInFrame(frame, ray, local),
        { ...query, maxDistance: walker.limit },
        new Float64Array(3),
      );
      if (!hit || (best && hit.distance >= best.distance)) return;
      rotate(frame, hit.normal, 0, hit.normal, 0);
      best = { ...hit, part: index };
      walker.limit = query.any ? -1 : hit.distance;
    },
  };
  walkTree((compound.composite as Composite).hierarchy, walker);
  return best;
}

/** @param normal Room that the hit may use. */
export function castAtBody(body: Body, ray: Float64Array, query: RayQuery, normal: Float64Array): LocalHit | undefined {
  if (query.minDistance > query.maxDistance || query.minDistance === Infinity) return undefined;
  if (body.convex) return castAtConvex(body, ray, query);
  if (!body.faces) return castAtCompound(body, ray, query);
  if (!body.surface) return castAtHeights(body, ray, query, normal);
  runCaster(body.surface, ray, query);
  const { t, face } = body.surface.caster;
  return face < 0 ? undefined : meshHit(body.surface, ray, t, face, normal);
}
