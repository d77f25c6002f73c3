import type { PlaneCut, Segments } from "./plane-cut.js";

/** A run of nodes. A closed one does not repeat its first. */
export interface Chain {
  readonly nodes: number[];
  readonly isClosed: boolean;
}

/**
 * Joins segments end to end, whichever way they point, and directs each chain as most of its segments. An "end" is a
 * position in `segments`: even at the start of a segment, and odd at its finish.
 */
export function chainSegments(cut: PlaneCut, segments: Segments): Chain[] {
  const partner = pairEnds(cut, segments);
  const isUsed = new Uint8Array(segments.length / 2);
  const chains: Chain[] = [];
  const follow = (first: number): void => {
    const nodes = [segments[first]];
    let forward = 0;
    let end = first;
    do {
      isUsed[end >> 1] = 1;
      forward += end & 1 ? -1 : 1;
      nodes.push(segments[end ^ 1]);
      end = partner[end ^ 1];
    } while (end >= 0 && end !== first);
    if (forward < 0) nodes.reverse();
    if (end === first) nodes.pop();
    chains.push({ nodes, isClosed: end === first });
  };
  for (let end = 0; end < segments.length; end++) if (partner[end] < 0 && !isUsed[end >> 1]) follow(end);
  for (let end = 0; end < segments.length; end += 2) if (!isUsed[end >> 1]) follow(end);
  return chains;
}

function pairEnds(cut: PlaneCut, segments: Segments): Int32Array {
  // The ends at each node are chained in ascending order. A link is an end plus one, and 0 ends the chain.
  const heads = new Uint32Array(cut.nodeCount);
  const links = new Uint32Array(segments.length);
  for (let end = segments.length - 1; end >= 0; end--) {
    links[end] = heads[segments[end]];
    heads[segments[end]] = end + 1;
  }
  const partner = new Int32Array(segments.length).fill(-1);
  const pair = (a: number, b: number): void => {
    partner[a] = b;
    partner[b] = a;
  };
  const pairAtJunction = (node: number): void => {
    const ends: number[] = [];
    for (let link = heads[node]; link !== 0; link = links[link - 1]) ends.push(link - 1);
    // Where loops touch, a leaving segment pairs with the arriving one across the solid, so that no chains cross.
    const offset = (end: number, axis: number): number =>
      cut.inPlane(segments[end ^ 1], axis) - cut.inPlane(node, axis) + 0;
    const angle = (end: number): number => Math.atan2(offset(end, 1), offset(end, 0));
    ends.sort((a, b) => angle(a) - angle(b) || (b & 1) - (a & 1));
    const leaving: number[] = [];
    for (let i = 0; i < 2 * ends.length; i++) {
      const end = ends[i % ends.length];
      if (end % 2 === 0 && i < ends.length) leaving.push(end);
      else if (end % 2 === 1 && partner[end] < 0 && leaving.length > 0) pair(end, leaving.pop() as number);
    }
    const single = ends.filter((end) => partner[end] < 0);
    for (let i = 0; i + 1 < single.length; i += 2) pair(single[i], single[i + 1]);
  };
  for (let end = 0; end < segments.length; end++) {
    if (heads[segments[end]] !== end + 1 || links[end] === 0) continue;
    const second = links[end] - 1;
    if (links[second] === 0) pair(end, second);
    else pairAtJunction(segments[end]);
  }
  return partner;
}
