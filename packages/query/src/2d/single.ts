// Rays and points against one body of the plane, in the body's own coordinates.
import type { Tree } from "../bvh/tree.js";
import { distanceToBox, entryIntoBox, walkTree } from "../bvh/walk.js";
import type { RayQuery } from "../single/ray.js";
import { type Body, type Chain, Core, edgeNormal, projectOnChain } from "./body.js";
import { IDENTITY, type Xy } from "./frame.js";
import { Pair } from "./pair.js";
import { TOUCH } from "./search.js";

export interface LocalHit {
  /** Along a ray; or from a point, and negative inside. */
  readonly distance: number;
  readonly normal: Xy;
  readonly edge: number | undefined;
  readonly part: number | undefined;
}

export interface LocalProjection extends LocalHit {
  readonly point: Xy;
}

function touchAt({ size, remoteness }: Body, { x, y }: Xy): number {
  return TOUCH * size + Number.EPSILON * (4 * remoteness + Math.abs(x) + Math.abs(y));
}

/** The stretch of a line that is within a convex set, with the normals at its ends. */
class Span {
  entry = -Infinity;
  exit = Infinity;
  entryNormal: Xy = IDENTITY;
  exitNormal: Xy = IDENTITY;
  /** The stretch within the set grown by a touch, which decides whether there is one at all. */
  private soonest = -Infinity;
  private latest = Infinity;

  constructor(
    private readonly origin: Xy,
    private readonly direction: Xy,
    private readonly touch: number,
  ) {}

  get isEmpty(): boolean {
    return this.soonest > this.latest;
  }

  /** Keeps what is behind a line. */
  cut(x: number, y: number, offset: number): void {
    const gap = x * this.origin.x + y * this.origin.y - offset;
    const closing = -(x * this.direction.x + y * this.direction.y);
    if (Math.abs(closing) <= 4 * Number.EPSILON) {
      if (gap > this.touch) this.soonest = Infinity;
      if (gap > this.touch) this.latest = -Infinity;
    } else if (closing > 0 && (gap - this.touch) / closing > this.soonest) {
      this.soonest = (gap - this.touch) / closing;
      this.entry = gap / closing;
      this.entryNormal = { x, y };
    } else if (closing < 0 && (gap - this.touch) / closing < this.latest) {
      this.latest = (gap - this.touch) / closing;
      this.exit = gap / closing;
      this.exitNormal = { x, y };
    }
  }

  /** Adds what is within a disc, which with the rest must make a convex set. */
  join(centerX: number, centerY: number, radius: number): void {
    const { x, y } = this.direction;
    const middle = (centerX - this.origin.x) * x + (centerY - this.origin.y) * y;
    const aside = (this.origin.y - centerY) * x - (this.origin.x - centerX) * y;
    if (Math.abs(aside) > radius + this.touch) return;
    const half = Math.sqrt(Math.max((radius - aside) * (radius + aside), 0));
    const length = Math.sqrt(half * half + aside * aside);
    const [along, across] = length > 0 ? [half / length, aside / length] : [1, 0];
    const wasEmpty = this.isEmpty;
    if (wasEmpty || middle - half <= this.entry) {
      this.soonest = this.entry = middle - half;
      this.entryNormal = { x: -along * x - across * y, y: across * x - along * y };
    }
    if (wasEmpty || middle + half >= this.exit) {
      this.latest = this.exit = middle + half;
      this.exitNormal = { x: along * x - across * y, y: across * x + along * y };
    }
  }

  clear(): void {
    this.soonest = Infinity;
    this.latest = -Infinity;
  }
}

function castAtCore(core: Core, origin: Xy, direction: Xy, query: RayQuery, touch: number): LocalHit | undefined {
  const { points, normals, count, radius } = core;
  const span = new Span(origin, direction, touch);
  if (count === 0) span.cut(normals[0], normals[1], core.offset);
  if (count === 1) span.clear();
  for (let at = 0; at < 2 * count && count > 1; at += 2) {
    const [x, y] = [normals[at], normals[at + 1]];
    span.cut(x, y, x * points[at] + y * points[at + 1] + radius);
    if (count === 2) span.cut(y, -x, y * points[at] - x * points[at + 1]);
  }
  for (let at = 0; at < 2 * count && (radius > 0 || count === 1); at += 2)
    span.join(points[at], points[at + 1], radius);
  const { minDistance, maxDistance } = query;
  if (span.isEmpty || span.exit < minDistance - touch) return undefined;
  const isInside = span.entry < minDistance - touch;
  const distance = Math.max(isInside && !query.solid ? span.exit : Math.min(span.entry, span.exit), minDistance);
  if (distance > maxDistance || distance === Infinity) return undefined;
  const start = { x: origin.x + distance * direction.x, y: origin.y + distance * direction.y };
  const normal = !isInside
    ? span.entryNormal
    : query.solid
      ? projectOnCore(core, start, touch).normal
      : span.exitNormal;
  return { distance, normal, edge: undefined, part: undefined };
}

// No user code runs in these searches, so all share their memory.
let pair: Pair | undefined;
let probe: Core | undefined;
let segment: Core | undefined;

function castAtEdge(
  chain: Chain,
  edge: number,
  origin: Xy,
  direction: Xy,
  query: RayQuery,
  touch: number,
): LocalHit | undefined {
  segment ??= new Core(new Float64Array(4), 0);
  for (let k = 0; k < 4; k++) segment.points[k] = chain.points[(2 * edge + k) % chain.points.length];
  segment.refresh(2);
  const hit = castAtCore(segment, origin, direction, query, touch);
  return hit && { ...hit, normal: chain.solidSide ? edgeNormal(chain, edge) : hit.normal, edge: chain.names[edge] };
}

export function castAtBody(body: Body, origin: Xy, direction: Xy, query: RayQuery): LocalHit | undefined {
  const { minDistance, maxDistance } = query;
  const { core, chain, parts } = body;
  if (minDistance > maxDistance || minDistance === Infinity) return undefined;
  const touch = touchAt(body, origin);
  if (core) return castAtCore(core, origin, direction, query, touch);
  const start = { x: origin.x + minDistance * direction.x, y: origin.y + minDistance * direction.y };
  if (chain?.solidSide && query.solid && bodyContains(body, start))
    return { ...projectOnBody(body, start), distance: minDistance };
  const line = Float64Array.of(origin.x, origin.y, 0, direction.x, direction.y, 0);
  let best: LocalHit | undefined;
  const walker = {
    limit: maxDistance,
    bound: (box: Float64Array) => entryIntoBox(box, 0, line, touch),
    visit(item: number): void {
      const part = chain ? undefined : parts[item];
      const hit = part
        ? castAtBody(part.body, part.frame.placeBack(origin), part.frame.turnBack(direction), query)
        : castAtEdge(chain as Chain, item, origin, direction, query, touch);
      if (!hit || (best && hit.distance >= best.distance)) return;
      best = part ? { ...hit, normal: part.frame.turn(hit.normal), part: part.index } : hit;
      walker.limit = query.any ? -1 : hit.distance;
    },
  };
  walkTree(body.tree as Tree, walker);
  return best;
}

function projectOnCore(core: Core, { x, y }: Xy, touch: number): LocalProjection {
  pair ??= new Pair();
  probe ??= new Core(new Float64Array(2), 0);
  probe.points[0] = x;
  probe.points[1] = y;
  pair.noise = 2 * Number.EPSILON * (Math.abs(x) + Math.abs(y)) + 4e-4 * touch;
  pair.first.loadCore(core, IDENTITY);
  pair.second.loadCore(probe, IDENTITY);
  pair.separate(Infinity);
  const distance = Math.abs(pair.distance) <= touch ? 0 : pair.distance;
  return {
    distance,
    normal: { x: pair.normalX, y: pair.normalY },
    edge: undefined,
    part: undefined,
    point: { x: pair.x, y: pair.y },
  };
}

/** The body must not be empty. */
export function projectOnBody(body: Body, point: Xy): LocalProjection {
  const { core, chain, parts } = body;
  const touch = touchAt(body, point);
  if (core) return projectOnCore(core, point, touch);
  if (chain) {
    const foot = projectOnChain(chain, body.tree as Tree, point);
    const distance = foot.distance <= touch ? 0 : foot.isBehind ? -foot.distance : foot.distance;
    const away = { x: (point.x - foot.point.x) / distance, y: (point.y - foot.point.y) / distance };
    return {
      distance,
      normal: distance === 0 ? foot.normal : away,
      edge: chain.names[foot.edge],
      part: undefined,
      point: foot.point,
    };
  }
  let best: LocalProjection | undefined;
  const walker = {
    limit: Infinity,
    bound: (box: Float64Array) => distanceToBox(box, 0, point.x, point.y, 0),
    visit(item: number): void {
      const { frame, index } = parts[item];
      const found = projectOnBody(parts[item].body, frame.placeBack(point));
      if (best && found.distance >= best.distance) return;
      best = { ...found, normal: frame.turn(found.normal), part: index, point: frame.place(found.point) };
      walker.limit = Math.max(found.distance, 0);
    },
  };
  walkTree(body.tree as Tree, walker);
  return best as LocalProjection;
}

export function bodyContains(body: Body, point: Xy): boolean {
  const { center, half } = body;
  const slack = body.isPlane ? Infinity : touchAt(body, point);
  if (body.isEmpty || Math.abs(point.x - center.x) > half.x + slack || Math.abs(point.y - center.y) > half.y + slack)
    return false;
  return projectOnBody(body, point).distance <= 0;
}
