// Rays against a mesh. The triangle test is that of Woop, Benthin and Wald ("Watertight ray/triangle intersection",
// 2013): vertices are sheared so that the ray runs along an axis, and the sign of each edge function is then exact,
// so the two faces of an edge always agree on which side the ray passes.
import { COUNT, LINK, MAX_DEPTH, NODE_WORDS } from "../bvh/tree.js";
import { WideTree } from "../bvh/wide-tree.js";
import { LEAF_BITS } from "../bvh/widen.js";
import type { Crossings } from "./crossings.js";
import type { Surface } from "./surface.js";

/** Covers the rounding of the slab test for origins so far away that a node's spare cell does not. */
const SLAB_SLACK = 1 + 2 ** -49;
/** Is added to each component of the direction, so that no slab is 0 × ∞. */
const TINY = 1e-150;
const SPLITTER = 2 ** 27 + 1;
/** Edge functions that sum to less than this fraction of their terms have lost too many digits to weigh the corners. */
const CANCELED = 1e-3;

/** Inputs and results are fields, because V8 boxes numbers that cross a call. */
export class RayCaster {
  /** The origin, then the direction. */
  readonly ray = new Float64Array(6);
  /** Hits before it are ignored. */
  start = 0.5;
  /** Before a cast, the farthest hit to accept. After one, the hit. */
  t = 0.5;
  /** The face that was hit, or −1. */
  face = -1;
  /** Stop at any hit instead of the first. */
  any = false;
  /** When set, every hit is added to it instead. */
  crossings: Crossings | undefined = undefined;

  private readonly wide: WideTree;
  private kx = 0;
  private ky = 0;
  private kz = 0;
  private readonly shear = new Float64Array(3);
  private readonly sheared = new Float64Array(6);
  private readonly edges = new Float64Array(3);
  private readonly stack = new Int32Array(MAX_DEPTH);
  private readonly entries = new Float64Array(MAX_DEPTH);

  constructor(readonly surface: Surface) {
    this.start = 0;
    this.wide = new WideTree(surface.tree);
  }

  cast(): void {
    this.face = -1;
    let leaf = this.wide.firstLeaf(this);
    if (leaf === 0) return;
    this.chooseAxes();
    if (leaf < 0) this.walkBinaryTree();
    for (; leaf > 0; leaf = this.wide.nextLeaf(this)) {
      this.castAtLeaf(leaf >> LEAF_BITS, leaf & ((1 << LEAF_BITS) - 1));
      if (this.any && this.face >= 0) return;
    }
  }

  private walkBinaryTree(): void {
    const { ray, stack, entries } = this;
    const { nodes, grid } = this.surface.tree;
    if (nodes.length === 0) return;
    const scale = grid[3];
    const ox = (ray[0] - grid[0]) * scale;
    const oy = (ray[1] - grid[1]) * scale;
    const oz = (ray[2] - grid[2]) * scale;
    const ix = 1 / (ray[3] * scale + TINY);
    const iy = 1 / (ray[4] * scale + TINY);
    const iz = 1 / (ray[5] * scale + TINY);
    const nearX = ix < 0 ? 3 : 0;
    const nearY = iy < 0 ? 4 : 1;
    const nearZ = iz < 0 ? 5 : 2;
    const farX = 3 - nearX;
    const farY = 5 - nearY;
    const farZ = 7 - nearZ;
    const start = this.start;
    let limit = this.t;
    let top = 0;
    let node = 0;
    for (;;) {
      const count = nodes[node + COUNT];
      if (count === 0) {
        const left = nodes[node + LINK] << 3;
        const right = (left + NODE_WORDS) | 0;
        // Three entries and three exits overlap when each entry precedes each exit. Counting the comparisons that
        // hold, instead of taking maxima and minima, leaves one unpredictable branch for each box.
        const ax = (nodes[left + nearX] - ox) * ix;
        const ay = (nodes[left + nearY] - oy) * iy;
        const az = (nodes[left + nearZ] - oz) * iz;
        const bx = (nodes[left + farX] - ox) * ix * SLAB_SLACK;
        const by = (nodes[left + farY] - oy) * iy * SLAB_SLACK;
        const bz = (nodes[left + farZ] - oz) * iz * SLAB_SLACK;
        const cx = (nodes[right + nearX] - ox) * ix;
        const cy = (nodes[right + nearY] - oy) * iy;
        const cz = (nodes[right + nearZ] - oz) * iz;
        const dx = (nodes[right + farX] - ox) * ix * SLAB_SLACK;
        const dy = (nodes[right + farY] - oy) * iy * SLAB_SLACK;
        const dz = (nodes[right + farZ] - oz) * iz * SLAB_SLACK;
        const meetsLeft =
          +(ax <= by) &
          +(ax <= bz) &
          +(ay <= bx) &
          +(ay <= bz) &
          +(az <= bx) &
          +(az <= by) &
          (+(bx >= start) & +(by >= start) & +(bz >= start)) &
          (+(ax <= limit) & +(ay <= limit) & +(az <= limit));
        const meetsRight =
          +(cx <= dy) &
          +(cx <= dz) &
          +(cy <= dx) &
          +(cy <= dz) &
          +(cz <= dx) &
          +(cz <= dy) &
          (+(dx >= start) & +(dy >= start) & +(dz >= start)) &
          (+(cx <= limit) & +(cy <= limit) & +(cz <= limit));
        if ((meetsLeft ^ meetsRight) !== 0) {
          node = (left + (meetsRight << 3)) | 0;
          continue;
        }
        if (meetsLeft !== 0) {
          entries[top] = Math.max(ax, ay, az);
          entries[top + 1] = Math.max(cx, cy, cz);
          const rightFirst = +(entries[top + 1] < entries[top]);
          entries[top] = entries[top + 1 - rightFirst];
          stack[top++] = right - (rightFirst << 3);
          node = (left + (rightFirst << 3)) | 0;
          continue;
        }
      } else {
        this.castAtLeaf(nodes[node + LINK], count);
        if (this.any && this.face >= 0) return;
        limit = this.t * SLAB_SLACK;
      }
      do {
        if (top === 0) return;
      } while (entries[--top] > limit);
      node = stack[top];
    }
  }

  private chooseAxes(): void {
    const { ray, shear } = this;
    const x = Math.abs(ray[3]);
    const y = Math.abs(ray[4]);
    const z = Math.abs(ray[5]);
    const kz = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    this.kx = (kz + 1) % 3;
    this.ky = (kz + 2) % 3;
    this.kz = kz;
    shear[0] = ray[3 + this.kx] / ray[3 + kz];
    shear[1] = ray[3 + this.ky] / ray[3 + kz];
    shear[2] = ray[3 + kz];
  }

  private castAtLeaf(first: number, count: number): void {
    const { ray, shear, kx, ky, kz } = this;
    const { vertices, leafCorners, tree } = this.surface;
    const ox = ray[kx];
    const oy = ray[ky];
    const oz = ray[kz];
    const sx = shear[0];
    const sy = shear[1];
    for (let i = first; i < first + count; i++) {
      const a = leafCorners[3 * i];
      const b = leafCorners[3 * i + 1];
      const c = leafCorners[3 * i + 2];
      const az = vertices[a + kz] - oz;
      const bz = vertices[b + kz] - oz;
      const cz = vertices[c + kz] - oz;
      const ax = vertices[a + kx] - ox - sx * az;
      const ay = vertices[a + ky] - oy - sy * az;
      const bx = vertices[b + kx] - ox - sx * bz;
      const by = vertices[b + ky] - oy - sy * bz;
      const cx = vertices[c + kx] - ox - sx * cz;
      const cy = vertices[c + ky] - oy - sy * cz;
      let u = cx * by - cy * bx;
      let v = ax * cy - ay * cx;
      let w = bx * ay - by * ax;
      if (((+(u < 0) | +(v < 0) | +(w < 0)) & (+(u > 0) | +(v > 0) | +(w > 0))) !== 0) continue;
      const terms = Math.abs(cx * by) + Math.abs(ax * cy) + Math.abs(bx * ay);
      if (u * v * w === 0 || Math.abs(u + v + w) < CANCELED * terms) {
        const { sheared, edges } = this;
        sheared[0] = ax;
        sheared[1] = ay;
        sheared[2] = bx;
        sheared[3] = by;
        sheared[4] = cx;
        sheared[5] = cy;
        if (!this.refineEdges()) continue;
        u = edges[0];
        v = edges[1];
        w = edges[2];
      }
      const sum = u + v + w;
      const t = (az + (v * (bz - az) + w * (cz - az)) / sum) / shear[2];
      if (!(t >= this.start && t <= this.t)) continue;
      const face = tree.order[i] | 0;
      if (this.crossings) {
        this.crossings.t = t;
        this.crossings.add(face, +(sum > 0));
      } else if (t < this.t || this.face < 0 || face < this.face) {
        this.t = t;
        this.face = face;
      }
    }
  }

  /**
   * Recomputes the edge functions without cancellation. Rounding can turn one into zero, though never flip it, and a
   * false zero would let a ray in a triangle's plane hit from beside it.
   */
  private refineEdges(): boolean {
    const { sheared, edges } = this;
    let signs = 0;
    for (let edge = 0, p = 4, q = 2; edge < 3; edge++, q = p, p = 2 * edge - 2) {
      let lost = 0;
      for (let k = 0; k < 2; k++) {
        // What rounding takes from a × b (Dekker, 1971).
        const a = sheared[p + k];
        const b = sheared[q + 1 - k];
        const aHigh = SPLITTER * a - (SPLITTER * a - a);
        const bHigh = SPLITTER * b - (SPLITTER * b - b);
        const aLow = a - aHigh;
        const bLow = b - bHigh;
        lost += (1 - 2 * k) * (aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow));
      }
      const value = sheared[p] * sheared[q + 1] - sheared[p + 1] * sheared[q] + lost;
      edges[edge] = value;
      signs |= +(value > 0) | (+(value < 0) << 1);
    }
    return signs === 1 || signs === 2;
  }
}
