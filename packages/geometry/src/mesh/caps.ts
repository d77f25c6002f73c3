// Fills the closed loops of a cut with triangles.
import type { Chain } from "./chains.js";
import type { PlaneCut } from "./plane-cut.js";
import { fillRings, groupRings, toRing } from "./rings.js";
import { triangulate, tryTriangulate } from "./triangulate.js";

export function isLoop({ nodes, isClosed }: Chain): boolean {
  return isClosed && nodes.length > 2;
}

/** Triangles of nodes whose boundary is the loops. */
export function fillLoops(cut: PlaneCut, loops: readonly Chain[]): number[] {
  const rings = loops.map(({ nodes }) => toRing(nodes, (node, axis) => cut.inPlane(node, axis)));
  return fillRings(rings, tryTriangulate) ?? groupRings(rings).flatMap((group) => fillRings(group, triangulate) ?? []);
}
