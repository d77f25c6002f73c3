import { readOptions } from "@orthant/linalg-core/support";
import { Curve3 } from "../curves/curve3.js";
import type { Plane3Like } from "../primitives/plane3.js";
import { type Chain, chainSegments } from "./chains.js";
import { isCollapsed } from "./edges.js";
import type { Mesh } from "./mesh.js";
import {
  addInPlaneEdge,
  beginCut,
  type InPlaneEdge,
  isRim,
  type PlaneCut,
  type Segments,
  tallyInPlaneEdges,
} from "./plane-cut.js";

/**
 * Options of {@link section}.
 * @category Meshes
 */
export interface SectionOptions {
  /** A vertex this near the plane lies in it. The default is 1e-13 of the largest coordinate. */
  readonly tolerance?: number;
}

/**
 * The curves in which a plane meets a mesh. A watertight mesh gives closed curves: seen from the plane's positive side,
 * outlines run counter-clockwise and holes clockwise. Faces that lie in the plane count as part of the cross-section,
 * while a vertex or a ridge that only touches it gives no curve.
 *
 * @example
 * ```ts
 * import { Mesh, Plane3, section, Vector3 } from "@orthant/geometry";
 *
 * const wall = new Mesh([0, 0, 0, 4, 0, 0, 0, 0, 2], [0, 1, 2]);
 * const [curve] = section(wall, new Plane3(new Vector3(0, 0, 1), 1));
 * console.log(curve.length()); // 2
 * ```
 * @category Meshes
 */
export function section(mesh: Mesh, plane: Plane3Like, options: SectionOptions = {}): Curve3[] {
  readOptions("section", options, ["tolerance"]);
  const cut = beginCut("section", mesh, plane, options.tolerance);
  const { curves, hasLooseEnds } = trace(cut);
  const welded = hasLooseEnds ? cut.weldSeams() : undefined;
  const joined = welded && trace(welded).curves;
  // The two sides of a sheet without thickness cancel or fall apart when they are welded.
  return joined?.length && joined.length <= curves.length ? joined : curves;
}

function trace(cut: PlaneCut): { curves: Curve3[]; hasLooseEnds: boolean } {
  const { sides } = cut;
  const { faces } = cut.mesh;
  const segments: Segments = [];
  const inPlaneEdges = new Map<number, InPlaneEdge>();
  for (let face = 0; 3 * face < faces.length; face++) {
    const a = sides[faces[3 * face]];
    const b = sides[faces[3 * face + 1]];
    const c = sides[faces[3 * face + 2]];
    if ((a === b && b === c && a !== 0) || isCollapsed(faces, face)) continue;
    const side = Math.sign(a + b + c);
    if (Math.min(a, b, c) < 0 && Math.max(a, b, c) > 0) cut.addCrossing(face, segments);
    else tallyInPlaneEdges(cut, inPlaneEdges, face, side, side || cut.facing(face));
  }
  for (const edge of inPlaneEdges.values()) {
    const [negative, flat, positive] = edge.faceCounts;
    const isCrossed = flat === 0 && negative % 2 === 1 && positive % 2 === 1;
    // Where a wall meets a flat face, the balance cancels if the cross-section goes on behind the wall.
    const endsFlatPart = flat > 0 && negative + positive > 0 && edge.balance !== 0;
    if (isCrossed || isRim(edge) || endsFlatPart) addInPlaneEdge(edge, segments);
  }
  const chains = chainSegments(cut, segments);
  return {
    curves: chains.flatMap((chain) => toCurve(cut, chain) ?? []),
    hasLooseEnds: chains.some((chain) => !chain.isClosed) || [...inPlaneEdges.values()].some(isRim),
  };
}

function toCurve(cut: PlaneCut, { nodes, isClosed }: Chain): Curve3 | undefined {
  const points = new Float64Array(3 * nodes.length);
  nodes.forEach((node, i) => {
    for (let axis = 0; axis < 3; axis++) points[3 * i + axis] = cut.coordinate(node, axis);
  });
  if (points.every((coordinate, i) => coordinate === points[i % 3])) return undefined;
  return new Curve3(points, { closed: isClosed, tolerance: 0 });
}
