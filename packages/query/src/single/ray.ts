// A ray against one body, in the body's own coordinates. Against a convex body it is a shape cast of a point.
import type { Tree } from "../bvh/tree.js";
import { entryIntoBox, walkTree } from "../bvh/walk.js";
import { HALF_SPACE } from "../convex/convex.js";
import { copy3, dot, type Frame, rotate, rotateBack, transformBack } from "../convex/frame.js";
import type { Crossings } from "../mesh/crossings.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { writeFaceNormal } from "../mesh/surface.js";
import type { Body } from "../pairs/body.js";
import type { Probe } from "../pairs/probe.js";
import { searchWithPoint } from "./point.js";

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
function march(body: Body, ray: Float64Array, from: number, sense: number, reach: number): Probe | undefined {
  const search = searchWithPoint(
    body,
    Float64Array.of(ray[0] + from * ray[3], ray[1] + from * ray[4], ray[2] + from * ray[5]),
  );
  for (let k = 0; k < 3; k++) search.velocity[k] = sense * ray[3 + k];
  return search.cast(reach, 0, false) ? search.probe : undefined;
}

function findExit(body: Body, ray: Float64Array, from: number): LocalHit | undefined {
  if (body.convex?.core === HALF_SPACE) {
    const plane = body.convex.data;
    const rate = dot(plane, 0, ray, 3);
    return rate > 0 ? { distance: (plane[3] - dot(plane, 0, ray, 0)) / rate, normal: plane.slice(0, 3) } : undefined;
  }
  const beyond = from + 3 * body.size;
  const probe = march(body, ray, beyond, -1, Infinity);
  return probe && { distance: beyond - probe.value, normal: probe.witness.slice(6) };
}

function castAtConvex(body: Body, ray: Float64Array, query: RayQuery): LocalHit | undefined {
  const { minDistance, maxDistance } = query;
  const probe = march(body, ray, minDistance, 1, maxDistance - minDistance);
  if (!probe) return undefined;
  const normal = probe.witness.slice(6);
  if (probe.value === 0 && !query.solid && probe.gap < -probe.touch) {
    const exit = findExit(body, ray, minDistance);
    return exit && exit.distance <= maxDistance ? exit : undefined;
  }
  return { distance: minDistance + probe.value, normal };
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
  walkTree(compound.tree as Tree, walker);
  return best;
}

/** @param normal Room that the hit may use. */
export function castAtBody(body: Body, ray: Float64Array, query: RayQuery, normal: Float64Array): LocalHit | undefined {
  if (query.minDistance > query.maxDistance || query.minDistance === Infinity) return undefined;
  if (body.convex) return castAtConvex(body, ray, query);
  if (!body.surface) return castAtCompound(body, ray, query);
  runCaster(body.surface, ray, query);
  const { t, face } = body.surface.caster;
  return face < 0 ? undefined : meshHit(body.surface, ray, t, face, normal);
}
