import { readOptions } from "@orthant/linalg-core/support";
import { Curve2 } from "../curves/curve2.js";
import { checkChoice, checkFinite, refuse } from "../support/checks.js";
import { LocalFrame } from "./frame.js";
import { withManifold } from "./libraries.js";

/**
 * Options of {@link offsetOutline}.
 * @category Solids
 */
export interface OffsetOptions {
  /** What becomes of a corner that the offset goes around. The default is `"round"`. */
  readonly join?: "round" | "miter" | "square";
  /** How far a round corner's segments may fall short of the arc. The default is a thousandth of the distance. */
  readonly tolerance?: number;
  /** A miter that would reach more than this many distances from its corner is squared off. Default 4, and 2 or more. */
  readonly miterLimit?: number;
}

const JOINS = { round: "Round", miter: "Miter", square: "Square" } as const;
/** The library rounds to about 1e-8, which at this size is 1e-12 of the whole. */
const LOCAL_SIZE = 2 ** 14;
const MOST_SEGMENTS = 10_000;

/**
 * The outlines of a region that has grown by a distance, or shrunk by a negative one. The region is what the closed
 * curves wind around, so a hole runs against its outline. In the result outlines run counter-clockwise and holes
 * clockwise; parts may have merged, split or vanished. It needs the package manifold-3d, and rounds to about 1e-12 of
 * the region's size.
 *
 * @example
 * ```ts
 * import { Curve2 } from "@orthant/geometry";
 * import { offsetOutline } from "@orthant/geometry/solids";
 *
 * const pocket = new Curve2([0, 0, 10, 0, 10, 6, 0, 6], { closed: true });
 * const [toolPath] = await offsetOutline(pocket, -1);
 * console.log(toolPath.length()); // 24
 * ```
 * @category Solids
 */
export async function offsetOutline(
  outlines: Curve2 | readonly Curve2[],
  distance: number,
  options?: OffsetOptions,
): Promise<Curve2[]> {
  const operation = "offsetOutline";
  const curves: readonly Curve2[] = Array.isArray(outlines) ? outlines : [outlines];
  for (const curve of curves) {
    const isClosedCurve2 = curve?.isClosed === true && curve.points?.length === 2 * curve.pointCount;
    if (!isClosedCurve2) refuse(operation, "each outline to be a closed Curve2", curve);
  }
  checkFinite(operation, "distance", distance);
  const radius = Math.abs(distance);
  const given = readOptions(operation, options, ["join", "tolerance", "miterLimit"]);
  const { join = "round", tolerance = radius / 1000 || 1, miterLimit = 4 } = given;
  checkChoice(operation, "join", join, Object.keys(JOINS));
  if (!(Number.isFinite(miterLimit) && miterLimit >= 2)) refuse(operation, "a miterLimit of 2 or more", miterLimit);
  if (!(Number.isFinite(tolerance) && tolerance > 0)) refuse(operation, "a finite tolerance above 0", tolerance);
  const segments = Math.max(4, Math.ceil(Math.PI / Math.acos(Math.max(1 - tolerance / radius, 0))));
  if (segments > MOST_SEGMENTS) refuse(operation, "a tolerance of at least 5e-8 of the distance", tolerance);
  if (curves.length === 0) return [];

  const lists = curves.map(({ points }) => points.subarray(2));
  const frame = new LocalFrame(lists, 2, LOCAL_SIZE, 2 * radius);
  const polygons = lists
    .map((points) => frame.toLocal(points))
    .map((local) =>
      Array.from({ length: local.length / 2 }, (_, i): [number, number] => [local[2 * i], local[2 * i + 1]]),
    );
  return withManifold(operation, ({ CrossSection }, own) => {
    const region = own(new CrossSection(polygons, "NonZero"));
    return own(region.offset(distance * frame.scale, JOINS[join], miterLimit, segments))
      .toPolygons()
      .map((polygon) => new Curve2(frame.toWorld(Float64Array.from(polygon.flat())), { closed: true }));
  });
}
