// A cloud as the target of an alignment. Each of its points stands for a small disk in its tangent plane, so a point
// over the cloud is measured square to the surface, and one beyond its rim to that rim.
import { SvdBasis3 } from "@orthant/geometry";
import { Random, ShapeError } from "@orthant/linalg-core";
import { checkFlat, makeUnit } from "../check.js";
import type { Alignment, AlignOptions } from "../inspect/alignment.js";
import { PairTable } from "../inspect/pair-features.js";
import { register } from "../inspect/register.js";
import { profileScan, thinned } from "../inspect/scan-profile.js";
import { lazy, type Target } from "../inspect/target.js";
import { KdSearch } from "./kd-search.js";
import { buildKdTree, cacheOrder, type KdTree } from "./kd-tree.js";
import { LocalPlane } from "./local-plane.js";
import { median } from "./median.js";
import { gather } from "./subset.js";

const PLANE_POINTS = 12;
/** A disk's radius, over the distance to the last of those. It covers the gaps of a random sample. */
const DISK_SHARE = 0.7;
/** No disk is more than this many times as large as the median, or strays would have huge ones. */
const LARGEST_DISK = 3;

class Disks {
  private readonly tree: KdTree;
  private readonly search: KdSearch;
  private readonly planeSearch: KdSearch;
  private readonly plane = new LocalPlane();
  /** By slot. A disk is fitted when it is first met, and has a radius of −1 until then. */
  private readonly normals: Float64Array;
  private readonly radii: Float64Array;
  private readonly largest: number;

  constructor(
    points: Float64Array,
    normals: Float64Array | undefined,
    private readonly tolerance: number,
  ) {
    this.tree = buildKdTree(points);
    this.search = new KdSearch(this.tree);
    this.planeSearch = new KdSearch(this.tree);
    this.normals = normals ? gather(normals, this.tree.order) : new Float64Array(points.length);
    this.radii = new Float64Array(points.length / 3).fill(-1);
    const some = thinned(points, 200);
    const radii = Array.from({ length: some.length / 3 }, (_, i) => this.radiusAt(some, 3 * i));
    this.largest = LARGEST_DISK * median(radii.filter((radius) => radius > 0));
  }

  match(points: Float64Array, reach: number, distances: Float64Array, directions: Float64Array): void {
    const { search, normals, radii, tree } = this;
    search.setMaxDistance(reach + this.largest);
    for (const i of cacheOrder(tree, points)) {
      search.nearest(points, 3 * i, 1);
      distances[i] = Infinity;
      if (search.found === 0) continue;
      const slot = search.slots[0];
      if (radii[slot] < 0) this.fitDisk(slot);
      let height = 0;
      for (let k = 0; k < 3; k++) height += (points[3 * i + k] - tree.points[3 * slot + k]) * normals[3 * slot + k];
      const across = Math.sqrt(Math.max(search.squares[0] - height * height, 0));
      const overhang = Math.max(across - radii[slot], 0);
      const distance = Math.sqrt(height * height + overhang * overhang);
      distances[i] = distance > this.tolerance ? distance : 0;
      for (let k = 0; k < 3; k++) {
        const normal = normals[3 * slot + k];
        const sideways = points[3 * i + k] - tree.points[3 * slot + k] - height * normal;
        const offset = height * normal + (overhang > 0 ? (sideways * overhang) / across : 0);
        directions[3 * i + k] = distance > this.tolerance ? offset / distance : normal;
      }
    }
  }

  private radiusAt(points: Float64Array, at: number): number {
    this.planeSearch.nearest(points, at, PLANE_POINTS);
    return DISK_SHARE * Math.sqrt(this.planeSearch.squares[this.planeSearch.found - 1]);
  }

  private fitDisk(slot: number): void {
    const { normals } = this;
    const radius = Math.min(this.radiusAt(this.tree.points, 3 * slot), this.largest);
    if (!makeUnit(normals, 3 * slot)) this.plane.fit(this.planeSearch, normals, 3 * slot);
    // A point without a plane is only a point.
    this.radii[slot] = normals[3 * slot] || normals[3 * slot + 1] || normals[3 * slot + 2] ? radius : 0;
  }
}

function cloudTarget(points: Float64Array, normals: Float64Array | undefined): Target {
  const profile = profileScan(points, 3, new Random(0));
  const tolerance = 1e-12 * profile.diameter + 4 * Number.EPSILON * Math.hypot(...profile.points.subarray(0, 3));
  const disks = new Disks(points, normals, tolerance);
  return {
    dimension: 3,
    extent: profile.diameter || 1,
    tolerance,
    isSampled: true,
    match: (...rest) => disks.match(...rest),
    profile: () => profile,
    principalFrame: lazy(() => SvdBasis3.fromPoints(profile.points).toIsometry()),
    suggestPoses: (...rest) => new PairTable(profile).suggestPoses(...rest),
  };
}

/**
 * The rigid motion that best lays a flat list of points onto another cloud, as `alignPoints` does onto a mesh. The two
 * need not share any point. Where fewer than half of the points are on surface that the target shows, give a
 * `maxDistance`. The target's normals are estimated, unless it comes with them.
 *
 * @example
 * ```ts
 * import { Isometry3, Mesh, samplePoissonDisk } from "@orthant/geometry";
 * import { alignClouds } from "@orthant/query/cloud";
 *
 * const part = new Mesh([0, 0, 0, 3, 0, 0, 0, 2, 0, 0, 0, 1], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * const [first, second] = [1, 2].map((seed) => samplePoissonDisk(part, 0.05, { seed }).points);
 * const { transform } = alignClouds(first, Isometry3.fromTranslation(0.1, 0, 0).transformPoints(second));
 * console.log(transform.translation.x.toFixed(4)); // -0.1000
 * ```
 * @category Point clouds
 */
export function alignClouds(
  target: ArrayLike<number> | { readonly points: ArrayLike<number>; readonly normals?: ArrayLike<number> },
  points: ArrayLike<number>,
  options?: AlignOptions,
): Alignment {
  const operation = "alignClouds";
  const given = typeof target === "object" && target !== null && "points" in target ? target : { points: target };
  const own = checkFlat(operation, "target", given.points);
  const normals = given.normals === undefined ? undefined : checkFlat(operation, "normals", given.normals);
  if (own.length === 0) throw new ShapeError(operation, "expected a target with points, got none");
  if (normals && normals.length !== own.length) {
    throw new ShapeError(operation, `expected ${own.length / 3} normals, one a point, got ${normals.length / 3}`);
  }
  return register(operation, cloudTarget(own, normals), checkFlat(operation, "points", points), options);
}
