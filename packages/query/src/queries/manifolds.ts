import { type Isometry3Like, Point3, type UnitVector3 } from "@orthant/geometry";
import { checkReach } from "../check.js";
import { Collector } from "../manifolds/collector.js";
import { POINT_WORDS } from "../manifolds/spread.js";
import { directionAt, nameAt } from "../results.js";
import type { Shape } from "../shapes/shape.js";
import type { ContactFeatures } from "../types.js";
import { openSearch, refuseEndless } from "./open.js";

/**
 * A point of a {@link ContactManifold}: `point2 = point1 + normal × distance`.
 * @category Pair queries
 */
export interface ManifoldPoint extends ContactFeatures {
  readonly point1: Point3;
  readonly point2: Point3;
  /** Negative where the shapes overlap. */
  readonly distance: number;
  /**
   * A whole number that stands for the corner, or the two crossing edges, that make this point. It stays the same while
   * they do, if the shapes are given in the same order, so a solver can carry impulses from frame to frame by it.
   */
  readonly id: number;
}

/**
 * A patch in which two shapes touch along one normal.
 * @category Pair queries
 */
export interface ContactManifold {
  /** From shape 1 toward shape 2. */
  readonly normal: UnitVector3;
  /** From one to four, spread over the patch. The first is the deepest. */
  readonly points: ManifoldPoint[];
}

/**
 * The patches in which two shapes touch, overlap or are within `prediction` of each other, deepest first: enough points
 * for one to rest on the other. Convex shapes have at most one. On a mesh or a height field, faces in one plane make
 * one patch, and the edges between faces give no normals of their own.
 *
 * @example
 * ```ts
 * import { Isometry3, Vector3 } from "@orthant/geometry";
 * import { Cuboid, contactManifolds } from "@orthant/query";
 *
 * const [table, crate] = [new Cuboid(new Vector3(4, 1, 4)), new Cuboid(new Vector3(1, 1, 1))];
 * const [{ normal, points }] = contactManifolds(Isometry3.identity(), table, Isometry3.fromTranslation(0, 1.75, 0), crate);
 * console.log(normal.y, points.length, points[0].distance); // 1 4 -0.25
 * ```
 * @category Pair queries
 */
export function contactManifolds(
  pose1: Isometry3Like,
  shape1: Shape,
  pose2: Isometry3Like,
  shape2: Shape,
  prediction = 0,
): ContactManifold[] {
  checkReach("contactManifolds", "prediction", prediction);
  const search = openSearch("contactManifolds", pose1, shape1, pose2, shape2);
  const collector = Collector.take(search);
  const patches = collector.collect(search, prediction);
  collector.giveBack();
  search.finish();
  if (collector.isEndless) refuseEndless("contactManifolds");
  const { origin, pieces } = search;
  const { points, ids, owners } = collector.set;
  const manifolds: ContactManifold[] = [];
  for (const patch of patches) {
    const normal = directionAt(patch.lead.normal, 0);
    const found: ManifoldPoint[] = [];
    for (const point of patch.points) {
      const at = point * POINT_WORDS;
      const { names } = owners[point];
      const distance = Math.abs(points[at + 3]) <= pieces.touch ? 0 : points[at + 3];
      const x = points[at] + origin[0] + 0;
      const y = points[at + 1] + origin[1] + 0;
      const z = points[at + 2] + origin[2] + 0;
      const point1 = new Point3(x, y, z);
      found.push({
        point1,
        point2: new Point3(x + distance * normal.x, y + distance * normal.y, z + distance * normal.z),
        distance,
        id: ids[point],
        face1: nameAt(names, 0),
        face2: nameAt(names, 1),
        part1: nameAt(names, 2),
        part2: nameAt(names, 3),
      });
    }
    manifolds.push({ normal, points: found });
  }
  return manifolds;
}
