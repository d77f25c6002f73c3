import type { Point3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkCount, checkFlag, checkFlat, checkReach, checkXyz, refuse } from "../check.js";
import { inChunks } from "../mesh/batches.js";
import type { ProgressCallback } from "../types.js";
import { KdSearch } from "./kd-search.js";
import { buildKdTree } from "./kd-tree.js";
import { LocalPlane } from "./local-plane.js";
import { LINKS, orientNormals } from "./orient.js";

/**
 * Options of {@link estimateNormals}.
 * @category Point clouds
 */
export interface NormalOptions {
  /** How many nearest points, itself included, give a point its plane. More of them smooth more noise. Default 16. */
  readonly count?: number;
  /** Farther points are not among them. Default Infinity. */
  readonly maxDistance?: number;
  /** Where the scanner stood. Every normal is turned toward it. */
  readonly viewpoint?: Point3Like;
  /** Without a viewpoint, neighbors are turned to agree. `false` saves that work, and leaves each sign arbitrary. */
  readonly consistent?: boolean;
  readonly onProgress?: ProgressCallback;
}

/** The nearest few, and some farther ones, which reach the next line of a scan whose lines are far apart. */
function writeLinks({ found, slots }: KdSearch, links: Uint32Array, at: number): void {
  for (let k = 1; k <= LINKS; k++) {
    const rank = 2 * k <= LINKS ? k : Math.floor(((2 * k - LINKS) * (found - 1)) / LINKS);
    links[at + k - 1] = slots[Math.min(rank, found - 1)];
  }
}

function turnToward(viewpoint: Float64Array, points: Float64Array, normals: Float64Array): void {
  for (let at = 0; at < points.length; at += 3) {
    let toward = 0;
    for (let k = 0; k < 3; k++) toward += (viewpoint[k] - points[at + k]) * normals[at + k];
    if (toward < 0) for (let k = at; k < at + 3; k++) normals[k] = 0 - normals[k];
  }
}

/**
 * A unit normal for each of a flat list of points, from the plane that fits its neighbors; zeros where those lie on a
 * line. By default neighboring normals agree, and point out of a closed surface.
 *
 * @example
 * ```ts
 * import { estimateNormals } from "@orthant/query/cloud";
 *
 * const floor = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0];
 * console.log(estimateNormals(floor, { viewpoint: { x: 0, y: 0, z: -5 } }).slice(0, 3).join()); // 0,0,-1
 * ```
 * @category Point clouds
 */
export function estimateNormals(points: ArrayLike<number>, options?: NormalOptions): Float64Array {
  const operation = "estimateNormals";
  const given = readOptions(operation, options, ["count", "maxDistance", "viewpoint", "consistent", "onProgress"]);
  const count = checkCount(operation, "count", given.count, 16);
  if (count < 3) refuse(operation, "count to be 3 or more", count);
  const maxDistance = checkReach(operation, "maxDistance", given.maxDistance, Infinity);
  const viewpoint = given.viewpoint === undefined ? undefined : checkXyz(operation, "viewpoint", given.viewpoint);
  const isConsistent = checkFlag(operation, "consistent", given.consistent, !viewpoint);
  if (viewpoint && isConsistent) throw new InvalidValueError(operation, "expected viewpoint or consistent, got both");

  const tree = buildKdTree(checkFlat(operation, "points", points));
  const search = new KdSearch(tree).setMaxDistance(maxDistance);
  const plane = new LocalPlane();
  const bySlot = new Float64Array(tree.points.length);
  const links = new Uint32Array(isConsistent ? LINKS * tree.order.length : 0);
  inChunks(operation, tree.order.length, given.onProgress, (from, to) => {
    for (let slot = from; slot < to; slot++) {
      search.nearest(tree.points, 3 * slot, count);
      plane.fit(search, bySlot, 3 * slot);
      if (isConsistent) writeLinks(search, links, LINKS * slot);
    }
  });
  if (viewpoint) turnToward(viewpoint, tree.points, bySlot);
  if (isConsistent) orientNormals(tree.points, bySlot, links);
  const normals = new Float64Array(bySlot.length);
  for (let slot = 0; slot < tree.order.length; slot++) {
    for (let k = 0; k < 3; k++) normals[3 * tree.order[slot] + k] = bySlot[3 * slot + k];
  }
  return normals;
}
