// A second bound for the small nodes of a mesh's hierarchy: a thick disc that lies along their faces.
//
// The box of a tilted patch bulges toward a point by about the patch's size, so from a distance of d patch sizes some
// d boxes seem nearer than the true closest point. Discs do not bulge, and leave a handful.
import { COUNT, LINK, NODE_WORDS } from "../bvh/tree.js";
import type { Surface } from "./surface.js";

/**
 * Numbers in a disc: its unit normal, the middle and half the range of its heights, and its radius. They are in grid
 * cells, from the center of the node's box. The radius is zero for a node without a disc.
 */
export const DISC = 6;
/** Far more than float32 loses of a normal's length or a height. */
export const DISC_SLACK = 1e-6;
/** Larger patches are seldom flat. */
const MOST_FACES = 256;

class DiscFitter {
  readonly discs: Float32Array;
  /** Each node's run of places in the tree's order; empty if its faces are too many, or are not one run. */
  private readonly runs: Int32Array;

  constructor(private readonly surface: Surface) {
    const count = surface.tree.nodes.length / NODE_WORDS;
    this.discs = new Float32Array(DISC * count);
    this.runs = new Int32Array(2 * count);
    for (let index = count - 1; index >= 0; index--) {
      if (!this.findRun(index)) continue;
      this.fitNormal(index);
      this.fitExtent(index);
    }
  }

  private findRun(index: number): boolean {
    const { runs } = this;
    const { nodes } = this.surface.tree;
    const link = nodes[index * NODE_WORDS + LINK];
    const count = nodes[index * NODE_WORDS + COUNT];
    const start = count > 0 ? link : runs[2 * link];
    const end = count > 0 ? link + count : runs[2 * link + 3];
    if (count === 0 && (runs[2 * link + 1] === 0 || end === 0 || runs[2 * link + 1] !== runs[2 * link + 2]))
      return false;
    if (end - start > MOST_FACES) return false;
    runs[2 * index] = start;
    runs[2 * index + 1] = end;
    return true;
  }

  /** Any normal gives a true bound. The mean of a few faces' gives a good one. */
  private fitNormal(index: number): void {
    const { runs, discs } = this;
    const { vertices, leafCorners } = this.surface;
    const end = runs[2 * index + 1];
    const stride = 1 + ((end - runs[2 * index]) >> 3);
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = runs[2 * index]; i < end; i += stride) {
      const a = leafCorners[3 * i];
      const b = leafCorners[3 * i + 1];
      const c = leafCorners[3 * i + 2];
      const ex = vertices[b] - vertices[a];
      const ey = vertices[b + 1] - vertices[a + 1];
      const ez = vertices[b + 2] - vertices[a + 2];
      const fx = vertices[c] - vertices[a];
      const fy = vertices[c + 1] - vertices[a + 1];
      const fz = vertices[c + 2] - vertices[a + 2];
      x += ey * fz - ez * fy;
      y += ez * fx - ex * fz;
      z += ex * fy - ey * fx;
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length < 1e-140) return;
    discs[DISC * index] = x / length;
    discs[DISC * index + 1] = y / length;
    discs[DISC * index + 2] = z / length;
  }

  private fitExtent(index: number): void {
    const { runs, discs } = this;
    const { vertices, leafCorners, tree } = this.surface;
    const { nodes, grid } = tree;
    const at = DISC * index;
    const node = index * NODE_WORDS;
    const centerX = (nodes[node] + nodes[node + 3]) / 2;
    const centerY = (nodes[node + 1] + nodes[node + 4]) / 2;
    const centerZ = (nodes[node + 2] + nodes[node + 5]) / 2;
    let low = Infinity;
    let high = -Infinity;
    let widest = 0;
    for (let i = 3 * runs[2 * index]; i < 3 * runs[2 * index + 1]; i++) {
      const vertex = leafCorners[i];
      const x = (vertices[vertex] - grid[0]) * grid[3] - centerX;
      const y = (vertices[vertex + 1] - grid[1]) * grid[3] - centerY;
      const z = (vertices[vertex + 2] - grid[2]) * grid[3] - centerZ;
      const height = x * discs[at] + y * discs[at + 1] + z * discs[at + 2];
      const wide = (x * x + y * y + z * z) * (1 + DISC_SLACK) - height * height;
      if (height < low) low = height;
      if (height > high) high = height;
      if (wide > widest) widest = wide;
    }
    discs[at + 3] = (low + high) / 2;
    discs[at + 4] = (high - low) / 2 + DISC_SLACK * (Math.abs(low) + Math.abs(high)) + 1;
    discs[at + 5] = Math.sqrt(widest) + 1;
  }
}

export function fitDiscs(surface: Surface): Float32Array {
  return new DiscFitter(surface).discs;
}
