import { Curve3 } from "../curves/curve3.js";
import type { Plane3 } from "../primitives/plane3.js";
import { checkOptionNames } from "./arguments.js";
import { type Chain, chainSegments } from "./chains.js";
import { isCollapsed } from "./edges.js";
import type { Mesh } from "./mesh.js";
import { addInPlaneEdge, type InPlaneEdge, PlaneCut, type Segments, tallyInPlaneEdges } from "./plane-cut.js";
import { PointTable } from "./point-table.js";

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
export function section(mesh: Mesh, plane: Plane3, options: SectionOptions = {}): Curve3[] {
  checkOptionNames("section", options, ["tolerance"]);
  const cut = new PlaneCut("section", mesh, plane, options.tolerance);
  const segments = findSegments(cut);
  let chains = chainSegments(cut, segments);
  if (chains.some((chain) => !chain.isClosed)) chains = chainSegments(cut, joinAcrossSeams(cut, segments));
  return chains.flatMap((chain) => toCurve(cut, chain) ?? []);
}

function findSegments(cut: PlaneCut): Segments {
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
    const isCrossed = negative % 2 === 1 && positive % 2 === 1;
    const isRim = negative + flat + positive === 1;
    // Where a wall meets a flat face, the balance cancels if the cross-section goes on behind the wall.
    const endsFlatPart = flat > 0 && negative + positive > 0 && edge.balance !== 0;
    if (isCrossed || isRim || endsFlatPart) addInPlaneEdge(edge, segments);
  }
  return segments;
}

/** Treats nodes in one place as one, so that curves go on where a file has doubled its vertices along a seam. */
function joinAcrossSeams(cut: PlaneCut, segments: Segments): Segments {
  const places = new PointTable(segments.length);
  const firstNodes: number[] = [];
  const nodes = segments.map((node) => {
    const place = places.add(cut.coordinate(node, 0), cut.coordinate(node, 1), cut.coordinate(node, 2));
    firstNodes[place] ??= node;
    return firstNodes[place];
  });
  // An edge in the plane comes from both sides of a seam: twice alike where the surface crosses, and otherwise opposed.
  const balances = new Map<string, number>();
  for (let end = 0; end < nodes.length; end += 2) {
    const [from, to] = [nodes[end], nodes[end + 1]];
    const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
    balances.set(key, (balances.get(key) ?? 0) + Math.sign(to - from));
  }
  return [...balances].flatMap(([key, balance]) => {
    const ends = key.split(" ").map(Number);
    return balance > 0 ? ends : balance < 0 ? ends.reverse() : [];
  });
}

function toCurve(cut: PlaneCut, { nodes, isClosed }: Chain): Curve3 | undefined {
  const points = new Float64Array(3 * nodes.length);
  nodes.forEach((node, i) => {
    for (let axis = 0; axis < 3; axis++) points[3 * i + axis] = cut.coordinate(node, axis);
  });
  if (points.every((coordinate, i) => coordinate === points[i % 3])) return undefined;
  return new Curve3(points, { closed: isClosed, tolerance: 0 });
}
