import { readOptions } from "@orthant/linalg-core/support";
import type { Plane3Like } from "../primitives/plane3.js";
import { checkOptionalChoice } from "./arguments.js";
import { fillLoops, isLoop } from "./caps.js";
import { type Chain, chainSegments } from "./chains.js";
import { findEdges, isCollapsed } from "./edges.js";
import { type IndexList, indexList } from "./growing-list.js";
import { lengthOf, nextCorner, previousCorner, signedVolume } from "./measure.js";
import { type Mesh, toMesh } from "./mesh.js";
import { dropUnusedVertices } from "./patches.js";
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
 * Options of {@link split}.
 * @category Meshes
 */
export interface SplitOptions {
  /** Whether to fill the closed loops of the cut, so that a watertight mesh gives watertight parts. Off by default. */
  readonly cap?: boolean;
  /** A vertex this near the plane lies in it. The default is 1e-13 of the largest coordinate. */
  readonly tolerance?: number;
}

/**
 * The parts of a mesh on the two sides of a plane. A side without faces is absent.
 * @category Meshes
 */
export interface SplitResult {
  /** The part behind the plane. */
  readonly negative?: Mesh;
  /** The part that the plane's normal points to. */
  readonly positive?: Mesh;
}

interface Halves {
  readonly cut: PlaneCut;
  readonly negative: IndexList;
  readonly positive: IndexList;
  readonly segments: Segments;
  readonly inPlaneEdges: Map<number, InPlaneEdge>;
}

/**
 * Cuts a mesh in two along a plane. A face that lies in the plane goes with the solid that it bounds.
 *
 * @example
 * ```ts
 * import { Mesh, Plane3, split, Vector3 } from "@orthant/geometry";
 *
 * const tetrahedron = new Mesh([0, 0, 0, 4, 0, 0, 0, 6, 0, 0, 0, 2], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
 * const { negative, positive } = split(tetrahedron, new Plane3(new Vector3(0, 0, 1), 1), { cap: true });
 * console.log(negative?.volume(), positive?.volume(), positive?.isWatertight()); // 7 1 true
 * ```
 * @category Meshes
 */
export function split(mesh: Mesh, plane: Plane3Like, options: SplitOptions = {}): SplitResult {
  readOptions("split", options, ["cap", "tolerance"]);
  checkOptionalChoice("split", "cap", options.cap, [true, false]);
  const uncapped = divideFaces(beginCut("split", mesh, plane, options.tolerance));
  const halves = options.cap ? withCaps(uncapped) : uncapped;
  const { cut } = halves;

  const vertices = new Float64Array(mesh.vertices.length + cut.added.length);
  vertices.set(mesh.vertices);
  vertices.set(cut.added.view(), mesh.vertices.length);
  const result: { negative?: Mesh; positive?: Mesh } = {};
  for (const side of ["negative", "positive"] as const) {
    if (halves[side].length > 0) result[side] = toMesh(dropUnusedVertices({ vertices, faces: halves[side].view() }));
  }
  return result;
}

function divideFaces(cut: PlaneCut): Halves {
  const { sides } = cut;
  const { faces } = cut.mesh;
  const halves: Halves = {
    cut,
    negative: indexList(faces.length),
    positive: indexList(faces.length),
    segments: [],
    inPlaneEdges: new Map(),
  };
  const corners = new Uint32Array(4);
  let sideOfFlatFace: ((face: number) => number) | undefined;
  for (let face = 0; 3 * face < faces.length; face++) {
    if (isCollapsed(faces, face)) continue;
    const a = faces[3 * face];
    const b = faces[3 * face + 1];
    const c = faces[3 * face + 2];
    const lowest = Math.min(sides[a], sides[b], sides[c]);
    const highest = Math.max(sides[a], sides[b], sides[c]);
    if (lowest < 0 && highest > 0) {
      addClippedFace(cut, face, -1, halves.negative, corners);
      addClippedFace(cut, face, 1, halves.positive, corners);
      cut.addCrossing(face, halves.segments);
      continue;
    }
    let side = lowest || highest;
    if (side === 0) {
      sideOfFlatFace ??= flatFaceRule(cut);
      side = sideOfFlatFace(face);
    }
    (side < 0 ? halves.negative : halves.positive).pushThree(a, b, c);
    if (lowest === 0 || highest === 0) tallyInPlaneEdges(cut, halves.inPlaneEdges, face, side, side);
  }
  return halves;
}

/** A face in the plane joins the side that it turns its back to, if anything else is there. */
function flatFaceRule(cut: PlaneCut): (face: number) => number {
  const { mesh, sides } = cut;
  if (!mesh.faces.some((vertex) => sides[vertex] > 0)) return () => -1;
  if (!mesh.faces.some((vertex) => sides[vertex] < 0)) return () => 1;
  const isInsideOut = signedVolume(mesh) < 0 && findEdges(mesh).boundaryCount === 0;
  return (face) => (isInsideOut ? cut.facing(face) : -cut.facing(face));
}

/** @param corners Room for the three or four corners of the face's part. */
function addClippedFace(cut: PlaneCut, face: number, side: number, half: IndexList, corners: Uint32Array): void {
  const { faces } = cut.mesh;
  let count = 0;
  for (let h = 3 * face; h < 3 * face + 3; h++) {
    const from = faces[h];
    const to = faces[nextCorner(h)];
    if (cut.sides[from] !== -side) corners[count++] = from;
    if (cut.sides[from] * cut.sides[to] < 0) corners[count++] = cut.nodeOn(from, to);
  }
  // Four corners are divided along the shorter diagonal.
  const first = +(
    count === 4 && distanceBetween(cut, corners[1], corners[3]) < distanceBetween(cut, corners[0], corners[2])
  );
  for (let i = first + 1; i + 1 < first + count; i++) half.pushThree(corners[first], corners[i], corners[(i + 1) % 4]);
}

function distanceBetween(cut: PlaneCut, a: number, b: number): number {
  return lengthOf(
    cut.coordinate(b, 0) - cut.coordinate(a, 0),
    cut.coordinate(b, 1) - cut.coordinate(a, 1),
    cut.coordinate(b, 2) - cut.coordinate(a, 2),
  );
}

function isCrossed({ faceCounts: [negative, , positive] }: InPlaneEdge): boolean {
  return negative % 2 === 1 && positive % 2 === 1;
}

function outlinesOf({ cut, segments, inPlaneEdges }: Halves): Chain[] {
  const all = segments.slice();
  for (const edge of inPlaneEdges.values()) if (isCrossed(edge)) addInPlaneEdge(edge, all);
  return chainSegments(cut, all);
}

/** Welds the seams along the cut first, if that closes more of it. */
function withCaps(halves: Halves): Halves {
  const outlines = outlinesOf(halves);
  const hasLooseEnds = outlines.some((chain) => !chain.isClosed) || [...halves.inPlaneEdges.values()].some(isRim);
  const weldedCut = hasLooseEnds ? halves.cut.weldSeams() : undefined;
  if (weldedCut) {
    const welded = divideFaces(weldedCut);
    const joined = outlinesOf(welded);
    if (joined.filter(isLoop).length > outlines.filter(isLoop).length) return addCaps(welded, joined);
  }
  return addCaps(halves, outlines);
}

function addCaps(halves: Halves, outlines: readonly Chain[]): Halves {
  const { cut, negative, positive, inPlaneEdges } = halves;
  // The floor of a groove may lie in the cap. An edge of the cap on top of it would then have four faces.
  const grooves = new Set([...inPlaneEdges].filter(([, edge]) => !isCrossed(edge)).map(([key]) => key));
  const cap = fillLoops(cut, outlines.filter(isLoop));
  for (let h = 0; h < cap.length && grooves.size > 0; h++) {
    const from = cap[h];
    const to = cap[nextCorner(h)];
    if (Math.max(from, to) >= cut.sides.length || !grooves.has(cut.edgeKey(from, to))) continue;
    const middle = cut.nodeOn(from, to);
    cap.push(middle, to, cap[previousCorner(h)]);
    cap[nextCorner(h)] = middle;
  }
  for (let h = 0; h < cap.length; h += 3) {
    negative.pushThree(cap[h], cap[h + 1], cap[h + 2]);
    positive.pushThree(cap[h], cap[h + 2], cap[h + 1]);
  }
  return halves;
}
