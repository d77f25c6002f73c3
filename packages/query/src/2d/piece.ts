// A convex piece of a shape, placed in the space of a search.
import { type Chain, Core } from "./body.js";
import { type Frame, IDENTITY } from "./frame.js";

/** A point nearer to an edge's end than this share of its length is at the end. */
const AT_END = 1e-7;
/** A neighbor must rise by a larger sine to count. */
export const RISING = 1e-9;

export class Piece {
  count = 0;
  points = new Float64Array(16);
  normals = new Float64Array(16);
  radius = 0.5;
  /** Of a half-plane, which has no corners. */
  offset = 0.5;
  /** What was placed, and how. */
  core!: Core;
  frame: Frame = IDENTITY;
  /** The chain that it is an edge of, if any, and its number there. */
  chain: Chain | undefined = undefined;
  edge = 0;
  /** The index of the outermost part that holds it, or −1; and a hash of the indices of all. */
  part = -1;
  path = 0;
  private readonly segment = new Core(new Float64Array(4), 0);

  /** The number by which users know its edge, or −1. */
  get name(): number {
    return this.chain ? this.chain.names[this.edge] : -1;
  }

  loadCore(core: Core, frame: Frame): void {
    this.core = core;
    this.chain = undefined;
    this.place(frame);
  }

  loadEdge(chain: Chain, edge: number, frame: Frame): void {
    const { segment } = this;
    for (let k = 0; k < 4; k++) segment.points[k] = chain.points[(2 * edge + k) % chain.points.length];
    segment.refresh(2);
    this.loadCore(segment, frame);
    this.chain = chain;
    this.edge = edge;
  }

  copy(other: Piece): void {
    if (other.chain) this.loadEdge(other.chain, other.edge, other.frame);
    else this.loadCore(other.core, other.frame);
  }

  place(frame: Frame): void {
    const { core } = this;
    const { cos, sin, x, y } = frame;
    if (this.points.length < core.points.length) {
      this.points = new Float64Array(core.points.length);
      this.normals = new Float64Array(core.points.length);
    }
    const { points, normals } = this;
    this.frame = frame;
    this.count = core.count;
    this.radius = core.radius;
    for (let at = 0; at < core.normals.length; at += 2) {
      normals[at] = cos * core.normals[at] - sin * core.normals[at + 1];
      normals[at + 1] = sin * core.normals[at] + cos * core.normals[at + 1];
    }
    for (let at = 0; at < core.points.length; at += 2) {
      points[at] = cos * core.points[at] - sin * core.points[at + 1] + x;
      points[at + 1] = sin * core.points[at] + cos * core.points[at + 1] + y;
    }
    this.offset = core.offset + normals[0] * x + normals[1] * y;
  }

  /** The offset in `points` of the corner that lies farthest along a direction. */
  farthest(x: number, y: number): number {
    const { points } = this;
    let best = 0;
    let most = -Infinity;
    for (let at = 0; at < 2 * this.count; at += 2) {
      const height = x * points[at] + y * points[at + 1];
      if (height > most) {
        most = height;
        best = at;
      }
    }
    return best;
  }

  /** How far it extends along a unit direction. For a half-plane that must be its normal. */
  reach(x: number, y: number): number {
    if (this.count === 0) return this.offset;
    const at = this.farthest(x, y);
    return x * this.points[at] + y * this.points[at + 1] + this.radius;
  }

  /** A number for the corner at an offset, which the edges of a chain share. */
  idAt(at: number): number {
    return this.chain ? (this.edge + at / 2) % (this.chain.points.length / 2) : at / 2;
  }

  /**
   * Whether the rest of its chain rules out a touch at a point of this edge, along a normal away from it: the next edge
   * rises that way, or the solid lies that way.
   */
  hides(pointX: number, pointY: number, x: number, y: number): boolean {
    const { chain, points, normals } = this;
    if (!chain) return false;
    const ex = points[2] - points[0];
    const ey = points[3] - points[1];
    const along = ((pointX - points[0]) * ex + (pointY - points[1]) * ey) / (ex * ex + ey * ey);
    const outward = chain.solidSide * (normals[0] * x + normals[1] * y);
    if (along > AT_END && along < 1 - AT_END) return outward < 0;
    const count = chain.points.length / 2;
    const end = this.edge + (along < 0.5 ? 0 : 1);
    const beyond = along < 0.5 ? end - 1 : end + 1;
    if (!chain.isClosed && (beyond < 0 || beyond >= count)) return false;
    const [from, to] = [2 * (end % count), 2 * ((beyond + count) % count)];
    const next = this.frame.turn({
      x: chain.points[to] - chain.points[from],
      y: chain.points[to + 1] - chain.points[from + 1],
    });
    const least = RISING * Math.sqrt(next.x * next.x + next.y * next.y);
    if (next.x * x + next.y * y > least) return true;
    // At a corner that is not convex, the only directions in which neither edge rises lead into the solid.
    return chain.solidSide * (next.x * normals[0] + next.y * normals[1]) >= -least && outward < 0;
  }
}
