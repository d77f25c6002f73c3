// Closed outlines in one plane, and the triangles that fill them around their holes.
import { isCollapsed } from "./edges.js";
import { ringArea, type tryTriangulate } from "./triangulate.js";

export interface Ring {
  readonly nodes: number[];
  readonly xy: number[];
  /** Signed and doubled. */
  readonly area: number;
  readonly low: readonly number[];
  readonly high: readonly number[];
}

export function toRing(nodes: number[], coordinateOf: (node: number, axis: number) => number): Ring {
  const xy: number[] = [];
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (const node of nodes) {
    for (let axis = 0; axis < 2; axis++) {
      const coordinate = coordinateOf(node, axis);
      xy.push(coordinate);
      low[axis] = Math.min(low[axis], coordinate);
      high[axis] = Math.max(high[axis], coordinate);
    }
  }
  return { nodes, xy, area: ringArea(xy, 0, nodes.length), low, high };
}

/** Rings may touch at corners, so the middle of an edge stands for the inner one. */
function encloses(outer: Ring, inner: Ring): boolean {
  const { low, high, xy } = outer;
  if (inner.low[0] < low[0] || inner.low[1] < low[1] || inner.high[0] > high[0] || inner.high[1] > high[1])
    return false;
  const x = (inner.xy[0] + inner.xy[2]) / 2;
  const y = (inner.xy[1] + inner.xy[3]) / 2;
  let isInside = false;
  for (let a = xy.length - 2, b = 0; b < xy.length; a = b, b += 2) {
    if (xy[a + 1] > y === xy[b + 1] > y) continue;
    if (x < xy[a] + ((y - xy[a + 1]) / (xy[b + 1] - xy[a + 1])) * (xy[b] - xy[a])) isInside = !isInside;
  }
  return isInside;
}

/**
 * Each outline followed by its holes. A ring is a hole of the smallest ring around it that runs the other way, unless
 * that is a hole itself. One solid inside another thus keeps its own cap, and so does a mesh that is inside out.
 */
export function groupRings(rings: Ring[]): Ring[][] {
  const groups: Ring[][] = [];
  const placed: { ring: Ring; group?: Ring[] }[][] = [[], []];
  for (const ring of rings.sort((a, b) => Math.abs(b.area) - Math.abs(a.area))) {
    const direction = ring.area < 0 ? 1 : 0;
    const opposed = placed[1 - direction];
    let around = opposed.length - 1;
    while (around >= 0 && !encloses(opposed[around].ring, ring)) around--;
    const outline = around >= 0 ? opposed[around].group : undefined;
    const group = outline ? undefined : [ring];
    if (group) groups.push(group);
    else outline?.push(ring);
    placed[direction].push({ ring, group });
  }
  return groups;
}

/** Lays rings end to end, mirrored if together they run clockwise, and gives the nodes of their triangles. */
export function fillRings(rings: readonly Ring[], method: typeof tryTriangulate): number[] | undefined {
  const mirror = rings.reduce((sum, ring) => sum + ring.area, 0) < 0 ? -1 : 1;
  const starts = [0];
  for (const ring of rings) starts.push(starts[starts.length - 1] + ring.nodes.length);
  const nodes = new Uint32Array(starts[rings.length]);
  const xy = new Float64Array(2 * nodes.length);
  rings.forEach((ring, r) => {
    for (let i = 0, corner = starts[r]; i < ring.nodes.length; i++, corner++) {
      nodes[corner] = ring.nodes[i];
      xy[2 * corner] = ring.xy[2 * i];
      xy[2 * corner + 1] = mirror * ring.xy[2 * i + 1];
    }
  });
  const corners = method(xy, starts);
  if (!corners) return undefined;
  let length = 0;
  for (let h = 0; h < corners.length; h += 3) {
    for (let k = 0; k < 3; k++) corners[length + k] = nodes[corners[h + k]];
    // Rings that touch share a node, which may collapse a triangle.
    if (!isCollapsed(corners, length / 3)) length += 3;
  }
  corners.length = length;
  return corners;
}
