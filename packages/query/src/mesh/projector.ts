// Closest points on a mesh, and the side of it that a point lies on. The side comes from the angle-weighted
// pseudonormal (Bærentzen and Aanæs, "Signed distance computation using the angle weighted pseudonormal", 2005). The
// faces around an edge or vertex are found by position, through the hierarchy: that takes no memory, and is right
// for unwelded meshes and T-junctions too.
import { COUNT, LINK, MAX_DEPTH, NODE_WORDS } from "../bvh/tree.js";
import { Foot } from "../convex/foot.js";
import { DISC, DISC_SLACK, fitDiscs } from "./discs.js";
import { type Surface, surfaceTolerance, writeFaceNormal } from "./surface.js";

/** A foot with a smaller weight than this may be on an edge. */
const EDGE_WEIGHT = 1e-7;

/** Four times the squared distance to a node's box, in cells. */
function boundTo(nodes: Int32Array, node: number, x: number, y: number, z: number): number {
  const ax = nodes[node] - x;
  const ay = nodes[node + 1] - y;
  const az = nodes[node + 2] - z;
  const bx = x - nodes[node + 3];
  const by = y - nodes[node + 4];
  const bz = z - nodes[node + 5];
  // |a| + a + |b| + b is twice the gap along an axis, and needs no branch.
  const gx = Math.abs(ax) + ax + (Math.abs(bx) + bx);
  const gy = Math.abs(ay) + ay + (Math.abs(by) + by);
  const gz = Math.abs(az) + az + (Math.abs(bz) + bz);
  return gx * gx + gy * gy + gz * gz;
}

/** Inputs and results are fields, because V8 boxes numbers that cross a call. */
export class Projector {
  /** The point to project. */
  readonly point = new Float64Array(3);
  /** From the point to its closest point. */
  readonly offset = new Float64Array(3);
  /** Before `project`, the square of the farthest distance to accept. After it, of the distance. */
  squared = 0.5;
  /** The closest face, or −1. */
  face = -1;
  /** After `orient`: the unit pseudonormal at the closest point; zero where no face there has an area. */
  readonly normal = new Float64Array(3);
  /** After `orient`: of the faces that meet at the closest point, the normal of the one most square to the offset. */
  readonly faceNormal = new Float64Array(3);
  /** After `orient`: +1 outside and on the surface, −1 inside. */
  sign = 1;
  /** When set, `orient` adds to it every face with an area that holds the closest point. */
  holders: number[] | undefined = undefined;
  readonly tolerance: number;

  private interior = false;
  /** Fitted once the leaves visited without them have cost about as much. They change no result. */
  private discs: Float32Array = new Float32Array(0);
  private leavesUntilDiscs: number;
  private readonly foot = new Foot();
  private readonly corners = new Float64Array(9);
  /** A face's normal, then the normals of the faces most facing toward and away from the point. */
  private readonly normals = new Float64Array(9);
  private readonly heights = new Float64Array(2);
  private readonly stack = new Int32Array(MAX_DEPTH + 1);
  private readonly bounds = new Float64Array(MAX_DEPTH + 1);

  constructor(readonly surface: Surface) {
    this.tolerance = surfaceTolerance(surface);
    this.leavesUntilDiscs = surface.faces.length / 3;
  }

  /** Projects the point at an offset of a flat array, from any distance. */
  projectAt(points: Float64Array, at: number): void {
    this.point[0] = points[at];
    this.point[1] = points[at + 1];
    this.point[2] = points[at + 2];
    this.squared = Infinity;
    this.project();
  }

  project(): void {
    const { point, stack, bounds } = this;
    const { nodes, grid } = this.surface.tree;
    this.face = -1;
    if (nodes.length === 0) return;
    if (this.leavesUntilDiscs < 0 && this.discs.length === 0) this.discs = fitDiscs(this.surface);
    const { discs } = this;
    const scale = grid[3];
    const x = (point[0] - grid[0]) * scale;
    const y = (point[1] - grid[1]) * scale;
    const z = (point[2] - grid[2]) * scale;
    const toBound = 4 * scale * scale;
    let limit = this.squared * toBound;
    let top = 0;
    let node = 0;
    for (;;) {
      const count = nodes[node + COUNT];
      const disc = (node >> 3) * DISC;
      let isBeyond = false;
      if (limit < Infinity && disc < discs.length && discs[disc + 5] > 0) {
        const px = x - 0.5 * (nodes[node] + nodes[node + 3]);
        const py = y - 0.5 * (nodes[node + 1] + nodes[node + 4]);
        const pz = z - 0.5 * (nodes[node + 2] + nodes[node + 5]);
        const height = px * discs[disc] + py * discs[disc + 1] + pz * discs[disc + 2];
        const wide = (px * px + py * py + pz * pz) * (1 - DISC_SLACK) - height * height;
        const above = Math.abs(height - discs[disc + 3]) - discs[disc + 4];
        const beside = Math.sqrt(0.5 * (wide + Math.abs(wide))) - discs[disc + 5];
        const gapAbove = above + Math.abs(above);
        const gapBeside = beside + Math.abs(beside);
        isBeyond = (gapAbove * gapAbove + gapBeside * gapBeside) * (1 - DISC_SLACK) > limit;
      }
      if (!isBeyond && count === 0) {
        const left = nodes[node + LINK] << 3;
        bounds[top] = boundTo(nodes, left, x, y, z);
        bounds[top + 1] = boundTo(nodes, (left + NODE_WORDS) | 0, x, y, z);
        const nearer = +(bounds[top + 1] < bounds[top]);
        if (bounds[top + nearer] <= limit) {
          const farther = bounds[top + 1 - nearer];
          bounds[top] = farther;
          stack[top] = left + ((1 - nearer) << 3);
          top += +(farther <= limit);
          node = (left + (nearer << 3)) | 0;
          continue;
        }
      } else if (!isBeyond) {
        if (discs.length === 0) this.leavesUntilDiscs--;
        this.projectOnLeaf(nodes[node + LINK], count);
        limit = this.squared * toBound;
      }
      do {
        if (top === 0) return;
      } while (bounds[--top] > limit);
      node = stack[top];
    }
  }

  private projectOnLeaf(first: number, count: number): void {
    const { point, offset, corners, foot } = this;
    const { vertices, leafCorners, tree } = this.surface;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    for (let i = first; i < first + count; i++) {
      const a = leafCorners[3 * i];
      const b = leafCorners[3 * i + 1];
      const c = leafCorners[3 * i + 2];
      const ax = vertices[a] - x;
      const ay = vertices[a + 1] - y;
      const az = vertices[a + 2] - z;
      const bx = vertices[b] - x;
      const by = vertices[b + 1] - y;
      const bz = vertices[b + 2] - z;
      const cx = vertices[c] - x;
      const cy = vertices[c + 1] - y;
      const cz = vertices[c + 2] - z;
      // Most faces lie wholly beyond the best distance along the direction to their centroid.
      const mx = ax + bx + cx;
      const my = ay + by + cy;
      const mz = az + bz + cz;
      const reach = this.squared * (mx * mx + my * my + mz * mz);
      const alongA = ax * mx + ay * my + az * mz;
      const alongB = bx * mx + by * my + bz * mz;
      const alongC = cx * mx + cy * my + cz * mz;
      const beyond =
        +(alongA * Math.abs(alongA) > reach) &
        +(alongB * Math.abs(alongB) > reach) &
        +(alongC * Math.abs(alongC) > reach);
      if (beyond !== 0) continue;
      corners[0] = ax;
      corners[1] = ay;
      corners[2] = az;
      corners[3] = bx;
      corners[4] = by;
      corners[5] = bz;
      corners[6] = cx;
      corners[7] = cy;
      corners[8] = cz;
      foot.onTriangle(corners, 0, 3, 6);
      if (foot.squared < this.squared || (this.face < 0 && foot.squared === this.squared)) {
        this.squared = foot.squared;
        this.face = tree.order[i] | 0;
        this.interior = foot.u > EDGE_WEIGHT && foot.v > EDGE_WEIGHT && foot.w > EDGE_WEIGHT;
        offset[0] = foot.x;
        offset[1] = foot.y;
        offset[2] = foot.z;
      }
    }
  }

  /** After a successful `project`, finds `normal`, `faceNormal` and `sign`. */
  orient(): void {
    const { normal, faceNormal, normals, offset } = this;
    const isFlat = this.interior && writeFaceNormal(this.surface, this.face, normal, 0);
    if (isFlat) this.holders?.push(this.face);
    else this.sumNormalsAround();
    this.sign = normal[0] * offset[0] + normal[1] * offset[1] + normal[2] * offset[2] > 0 ? -1 : 1;
    for (let k = 0; k < 3; k++) faceNormal[k] = isFlat ? normal[k] : normals[(this.sign > 0 ? 3 : 6) + k];
  }

  private sumNormalsAround(): void {
    const { point, offset, normal, normals, heights, stack } = this;
    const { nodes, grid, order } = this.surface.tree;
    const x = (point[0] - grid[0] + offset[0]) * grid[3];
    const y = (point[1] - grid[1] + offset[1]) * grid[3];
    const z = (point[2] - grid[2] + offset[2]) * grid[3];
    const slack = (this.tolerance + 8 * Number.EPSILON * Math.sqrt(this.squared)) * grid[3];
    for (let k = 0; k < 3; k++) normal[k] = normals[3 + k] = normals[6 + k] = 0;
    heights[0] = heights[1] = -Infinity;
    stack[0] = 0;
    for (let top = 1; top > 0; ) {
      const node = stack[--top];
      const holdsPoint =
        +(nodes[node] <= x + slack) &
        +(nodes[node + 1] <= y + slack) &
        +(nodes[node + 2] <= z + slack) &
        +(nodes[node + 3] >= x - slack) &
        +(nodes[node + 4] >= y - slack) &
        +(nodes[node + 5] >= z - slack);
      if (holdsPoint === 0) continue;
      const link = nodes[node + LINK];
      const count = nodes[node + COUNT];
      for (let i = link; i < link + count; i++) this.addNormalOf(order[i]);
      if (count === 0) {
        stack[top++] = link * NODE_WORDS;
        stack[top++] = (link + 1) * NODE_WORDS;
      }
    }
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    // The two sides of a double-sided sheet cancel: every point is then outside.
    for (let k = 0; k < 3; k++) normal[k] = length > 1e-12 ? normal[k] / length : normals[3 + k];
  }

  /** Adds a face's normal, weighted by the angle that the face spans around the closest point, if it holds it. */
  private addNormalOf(face: number): void {
    const { point, offset, corners, foot, normal, normals, heights } = this;
    const { vertices, faces } = this.surface;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = 3 * faces[3 * face + corner];
      for (let k = 0; k < 3; k++) corners[3 * corner + k] = vertices[vertex + k] - point[k] - offset[k];
    }
    const slack = this.tolerance + 8 * Number.EPSILON * Math.sqrt(this.squared);
    const near = slack * slack;
    foot.onTriangle(corners, 0, 3, 6);
    if (foot.squared > near || !writeFaceNormal(this.surface, face, normals, 0)) return;
    let angle = 2 * Math.PI;
    let edgesMet = 0;
    for (let a = 0; a < 9; a += 3) {
      foot.onSegment(corners, a, (a + 3) % 9);
      if (foot.squared <= near) edgesMet |= 1 << (a / 3);
    }
    // A face thinner than the tolerance has no direction to speak of.
    if (edgesMet === 7) return;
    this.holders?.push(face);
    if (edgesMet !== 0) angle = Math.PI;
    if ((edgesMet & (edgesMet - 1)) !== 0) {
      const a = edgesMet === 5 ? 0 : edgesMet === 3 ? 3 : 6;
      let dot = 0;
      let ee = 0;
      let ff = 0;
      for (let k = 0; k < 3; k++) {
        const e = corners[((a + 3) % 9) + k] - corners[a + k];
        const f = corners[((a + 6) % 9) + k] - corners[a + k];
        dot += e * f;
        ee += e * e;
        ff += f * f;
      }
      angle = Math.atan2(Math.sqrt(Math.max(ee * ff - dot * dot, 0)), dot);
    }
    const height = -(normals[0] * offset[0] + normals[1] * offset[1] + normals[2] * offset[2]);
    for (let k = 0; k < 3; k++) {
      normal[k] += angle * normals[k];
      if (height > heights[0]) normals[3 + k] = normals[k];
      if (-height > heights[1]) normals[6 + k] = normals[k];
    }
    heights[0] = Math.max(heights[0], height);
    heights[1] = Math.max(heights[1], -height);
  }
}
