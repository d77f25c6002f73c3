// A shape of the plane as the searches see it: a convex core grown by a radius, a chain of edges, or placed parts.
import { buildTree } from "../bvh/build.js";
import { snapBoxes, type Tree } from "../bvh/tree.js";
import { walkTree } from "../bvh/walk.js";
import { type Frame, IDENTITY, type Xy } from "./frame.js";

/** A point, a segment or a convex polygon; or, with no corners, a half-plane. */
export class Core {
  count = 0;
  /** The outward unit normal of the edge that starts at each corner. A half-plane has its one normal. */
  readonly normals: Float64Array;
  /** Of a half-plane. */
  offset = 0.5;

  /** @param points Counter-clockwise, and all distinct. */
  constructor(
    readonly points: Float64Array,
    readonly radius: number,
  ) {
    this.normals = new Float64Array(Math.max(points.length, 2));
    this.refresh(points.length / 2);
  }

  /** Call it after writing to `points`. */
  refresh(count: number): void {
    const { points, normals } = this;
    this.count = count;
    for (let from = 2 * count - 2, to = 0; to < 2 * count && count > 1; from = to, to += 2) {
      const x = points[to + 1] - points[from + 1];
      const y = points[from] - points[to];
      const squared = x * x + y * y;
      const length = squared > 1e-200 ? Math.sqrt(squared) : Math.hypot(x, y);
      normals[from] = x / length;
      normals[from + 1] = y / length;
    }
  }
}

/** The edges of a polyline or of a concave polygon. */
export interface Chain {
  /** No point repeats the one before it. Edge i runs from point i to the next. */
  readonly points: Float64Array;
  /** The number by which users know each edge. */
  readonly names: readonly number[];
  readonly isClosed: boolean;
  /** 1 if there is a solid on the left of the edges, −1 if on the right, and otherwise 0. */
  readonly solidSide: number;
}

export interface Part {
  readonly index: number;
  readonly body: Body;
  readonly frame: Frame;
}

export class Body {
  core: Core | undefined = undefined;
  chain: Chain | undefined = undefined;
  parts: readonly Part[] = [];
  /** Over the edges or parts, with z = 0. */
  tree: Tree | undefined = undefined;
  /** How many levels of compounds it has. */
  nesting = 0;
  /** The middle and the half extents of its box, radius included. */
  center: Xy = { x: 0, y: 0 };
  half: Xy = { x: 0, y: 0 };
  /** The magnitude of the numbers that put the geometry at its distance from the shape's own origin. */
  remoteness = 0;

  get size(): number {
    return this.half.x + this.half.y;
  }

  get isEmpty(): boolean {
    return this.tree?.nodes.length === 0;
  }

  get isPlane(): boolean {
    return this.core?.count === 0;
  }
}

function measured(body: Body): Body {
  if (body.isEmpty) return body;
  const [left, bottom, right, top] = boundsOf(body, IDENTITY);
  body.center = { x: (left + right) / 2, y: (bottom + top) / 2 };
  body.half = { x: (right - left) / 2, y: (top - bottom) / 2 };
  body.remoteness = Math.max(body.remoteness, Math.abs(body.center.x) + Math.abs(body.center.y));
  return body;
}

/** The numbers of the points that differ from the next one, and of the last if the chain is open. */
export function distinctPoints(points: ArrayLike<number>, isClosed: boolean): number[] {
  const count = points.length / 2;
  const kept = Array.from({ length: count }, (_, i) => i).filter((i) => {
    const next = (i + 1) % count;
    return (
      (!isClosed && next === 0) || points[2 * i] !== points[2 * next] || points[2 * i + 1] !== points[2 * next + 1]
    );
  });
  return kept.length > 0 ? kept : [0];
}

export function pickPoints(points: ArrayLike<number>, kept: readonly number[]): Float64Array {
  return new Float64Array(2 * kept.length).map((_, i) => points[2 * kept[i >> 1] + (i & 1)]);
}

/** @param corners Of a convex polygon, counter-clockwise. They may repeat. */
export function coreBody(corners: ArrayLike<number>, radius = 0): Body {
  const body = new Body();
  body.core = new Core(pickPoints(corners, distinctPoints(corners, true)), radius);
  return measured(body);
}

export function planeBody({ x, y }: Xy, offset: number): Body {
  const body = new Body();
  body.core = new Core(new Float64Array(0), 0);
  body.core.normals.set([x, y]);
  body.core.offset = offset;
  body.remoteness = Math.abs(offset);
  return body;
}

export function chainBody(given: Float64Array, isClosed: boolean, solidSide: number): Body {
  const names = distinctPoints(given, isClosed);
  if (names.length === 1) return coreBody(given);
  const points = pickPoints(given, names);
  const boxes = new Float64Array(6 * (names.length - (isClosed ? 0 : 1)));
  for (let edge = 0; 6 * edge < boxes.length; edge++) {
    for (let k = 0; k < 2; k++) {
      const [from, to] = [points[2 * edge + k], points[(2 * edge + 2 + k) % points.length]];
      boxes[6 * edge + k] = Math.min(from, to);
      boxes[6 * edge + 3 + k] = Math.max(from, to);
    }
  }
  const body = new Body();
  body.chain = { points, names, isClosed, solidSide };
  body.tree = buildTree(snapBoxes(boxes), 1);
  return measured(body);
}

export function compoundBody(parts: readonly Part[]): Body {
  const body = new Body();
  const boxes = new Float64Array(6 * parts.length);
  body.nesting = 1;
  parts.forEach((part, i) => {
    const [left, bottom, right, top] = boundsOf(part.body, part.frame);
    boxes.set([left, bottom, 0, right, top], 6 * i);
    body.nesting = Math.max(body.nesting, part.body.nesting + 1);
    body.remoteness = Math.max(body.remoteness, part.body.remoteness + Math.abs(part.frame.x) + Math.abs(part.frame.y));
  });
  body.parts = parts;
  body.tree = buildTree(snapBoxes(boxes), 1);
  return measured(body);
}

/** How far a body extends along a unit direction, from its own origin. */
function reachOf({ core, chain, parts }: Body, { x, y }: Xy): number {
  if (core?.count === 0)
    return Math.abs(x - core.normals[0]) + Math.abs(y - core.normals[1]) <= 1e-15 ? core.offset : Infinity;
  const points = (core ?? chain)?.points ?? [];
  let reach = -Infinity;
  for (let at = 0; at < points.length; at += 2) reach = Math.max(reach, x * points[at] + y * points[at + 1]);
  for (const { body, frame } of parts)
    reach = Math.max(reach, x * frame.x + y * frame.y + reachOf(body, frame.turnBack({ x, y })));
  return reach + (core?.radius ?? 0);
}

/** The smallest box around a placed body: min x and y, then max x and y. */
export function boundsOf(body: Body, { cos, sin, x, y }: Frame): [number, number, number, number] {
  return [
    x - reachOf(body, { x: -cos, y: sin }),
    y - reachOf(body, { x: -sin, y: -cos }),
    x + reachOf(body, { x: cos, y: -sin }),
    y + reachOf(body, { x: sin, y: cos }),
  ];
}

export interface ChainFoot {
  readonly edge: number;
  readonly point: Xy;
  readonly distance: number;
  /** Unit and outward, or for a polyline on the right. At a corner it halves the angle. */
  readonly normal: Xy;
  /** The given point is within a solid. */
  readonly isBehind: boolean;
}

/** The unit normal on the right of an edge, or outward where there is a solid. */
export function edgeNormal({ points, solidSide }: Chain, edge: number): Xy {
  const next = (2 * edge + 2) % points.length;
  const x = points[next + 1] - points[2 * edge + 1];
  const y = points[2 * edge] - points[next];
  const scale = (solidSide || 1) / Math.hypot(x, y);
  return { x: x * scale, y: y * scale };
}

/** The closest point of a chain. Its side is judged by the normal there, which at a corner is the mean of two. */
export function projectOnChain(chain: Chain, tree: Tree, { x, y }: Xy): ChainFoot {
  const { points, isClosed } = chain;
  const count = points.length / 2;
  let [edge, along, point] = [0, 0, { x, y }];
  const walker = {
    limit: Infinity,
    bound: (box: Float64Array) => Math.max(box[0] - x, x - box[3], 0) ** 2 + Math.max(box[1] - y, y - box[4], 0) ** 2,
    visit(item: number): void {
      const next = (2 * item + 2) % points.length;
      const ex = points[next] - points[2 * item];
      const ey = points[next + 1] - points[2 * item + 1];
      const share = ((x - points[2 * item]) * ex + (y - points[2 * item + 1]) * ey) / (ex * ex + ey * ey);
      const t = share > 0 ? Math.min(share, 1) : 0;
      const foot = { x: points[2 * item] + t * ex, y: points[2 * item + 1] + t * ey };
      const squared = (foot.x - x) ** 2 + (foot.y - y) ** 2;
      if (squared < walker.limit) [edge, along, point, walker.limit] = [item, t, foot, squared];
    },
  };
  walkTree(tree, walker);
  const other = along === 0 ? edge - 1 : along === 1 ? edge + 1 : edge;
  const own = edgeNormal(chain, edge);
  const beside = isClosed || (other >= 0 && other < count - 1) ? edgeNormal(chain, (other + count) % count) : own;
  const length = Math.hypot(own.x + beside.x, own.y + beside.y);
  const normal = length > 0 ? { x: (own.x + beside.x) / length, y: (own.y + beside.y) / length } : own;
  const isBehind = chain.solidSide !== 0 && normal.x * (x - point.x) + normal.y * (y - point.y) < 0;
  return { edge, point, distance: Math.sqrt(walker.limit), normal, isBehind };
}
