// One query on two placed bodies of the plane. It takes them apart into the pairs of convex pieces that could matter,
// and a visitor decides what those mean.
import { COUNT, LINK, NODE_WORDS, type Tree } from "../bvh/tree.js";
import { mixIds } from "../ids.js";
import { type Body, type Chain, Core, projectOnChain } from "./body.js";
import { Frame, type Xy } from "./frame.js";
import { Pair } from "./pair.js";
import type { Piece } from "./piece.js";

/** Shapes touch when their gap is within this fraction of their sizes, or within the rounding of their positions. */
export const TOUCH = 1e-12;

export interface Visitor {
  /** Of shape 2 relative to shape 1, if they move. */
  readonly velocity: Xy | undefined;
  /** The greatest distance, or when moving the latest time, that is still of interest. `visit` may lower it. */
  limit: number;
  /** When moving: pieces that come this near each other are of interest. */
  margin: number;
  done: boolean;
  visit(pair: Pair): void;
}

/** The one pair of points that answers a query, in the space of the search. */
export interface Witness {
  /** On shape 1. */
  readonly x: number;
  readonly y: number;
  readonly normalX: number;
  readonly normalY: number;
  readonly distance: number;
  /** The edges of shape 1 and shape 2, then their parts; −1 where there is none. */
  readonly names: ArrayLike<number>;
  readonly isHidden: boolean;
}

export function witnessOf(pair: Pair): Witness {
  const { x, y, normalX, normalY, distance, first, second } = pair;
  return {
    x,
    y,
    normalX,
    normalY,
    distance,
    names: [first.name, second.name, first.part, second.part],
    isHidden: pair.isHidden(),
  };
}

/** Whatever a hierarchy is searched for: a box or a half-plane, in the hierarchy's frame. */
class Target {
  x = 0.5;
  y = 0.5;
  halfX = 0.5;
  halfY = 0.5;
  normal: Xy | undefined = undefined;
  velocity: Xy | undefined;

  /** @param sense 1 if the hierarchy belongs to shape 1, and otherwise −1. */
  constructor(frame: Frame, { velocity }: Visitor, sense: number) {
    this.velocity = velocity && frame.turnBack({ x: sense * velocity.x, y: sense * velocity.y });
  }

  /** A least distance to what a node holds, or the earliest time; Infinity for never. */
  bound({ grid, nodes }: Tree, node: number, margin: number): number {
    const { velocity, normal } = this;
    const halfCell = 0.5 / grid[3];
    const x = grid[0] + (nodes[node] + nodes[node + 3]) * halfCell - this.x;
    const y = grid[1] + (nodes[node + 1] + nodes[node + 4]) * halfCell - this.y;
    const reachX = (nodes[node + 3] - nodes[node]) * halfCell + this.halfX + margin;
    const reachY = (nodes[node + 4] - nodes[node + 1]) * halfCell + this.halfY + margin;
    if (normal) {
      const gap = normal.x * x + normal.y * y - Math.abs(normal.x) * reachX - Math.abs(normal.y) * reachY;
      return !velocity ? gap : gap > 0 ? gap / Math.max(normal.x * velocity.x + normal.y * velocity.y, 0) : 0;
    }
    const gapX = Math.max(Math.abs(x) - reachX, 0);
    const gapY = Math.max(Math.abs(y) - reachY, 0);
    if (gapX + gapY === 0) return velocity ? 0 : -Infinity;
    if (!velocity) return Math.sqrt(gapX * gapX + gapY * gapY);
    if ((gapX > 0 && velocity.x * x <= 0) || (gapY > 0 && velocity.y * y <= 0)) return Infinity;
    if (Math.abs(x * velocity.y - y * velocity.x) > reachX * Math.abs(velocity.y) + reachY * Math.abs(velocity.x))
      return Infinity;
    return Math.max(gapX && gapX / Math.abs(velocity.x), gapY && gapY / Math.abs(velocity.y));
  }
}

// No user code runs during a search of the plane, so all share one pair.
let sharedPair: Pair | undefined;

export class Search {
  /** Where the space of the search has its origin in the world. */
  readonly origin: Xy;
  frame1: Frame;
  frame2: Frame;
  /** A gap this small is a touch. */
  readonly touch: number;
  readonly pair: Pair;
  private visitor!: Visitor;

  constructor(
    pose1: Frame,
    readonly body1: Body,
    pose2: Frame,
    readonly body2: Body,
  ) {
    const size = body1.size + body2.size;
    const remoteness = body1.remoteness + body2.remoteness;
    const position = Math.abs(pose1.x) + Math.abs(pose1.y) + Math.abs(pose2.x) + Math.abs(pose2.y);
    this.origin = pose1;
    this.frame1 = new Frame(pose1.cos, pose1.sin, 0, 0);
    this.frame2 = pose2.shifted(-pose1.x, -pose1.y);
    this.touch = TOUCH * size + (Number.EPSILON / 2) * (position + 8 * remoteness);
    sharedPair ??= new Pair();
    this.pair = sharedPair;
    this.pair.noise = 2 * Number.EPSILON * (size + remoteness + Math.abs(this.frame2.x) + Math.abs(this.frame2.y));
    this.pair.bias = (body1.size - body2.size || body1.half.x - body2.half.x || pose1.sin - pose2.sin) < 0 ? -1 : 1;
  }

  /** Shows the visitor every pair of pieces within its limit. */
  run(visitor: Visitor): void {
    this.visitor = visitor;
    if (!this.body1.isEmpty && !this.body2.isEmpty) this.descend(this.body1, this.frame1, this.body2, this.frame2);
  }

  /** The least signed distance up to `limit`. It stops at the first that is within `enough`. */
  measure(limit: number, enough: number): Witness | undefined {
    const { touch } = this;
    let best: Witness | undefined;
    this.run({
      velocity: undefined,
      limit: limit + touch,
      margin: touch,
      done: false,
      visit(pair) {
        if (!pair.separate(this.limit) || (best && pair.distance >= best.distance)) return;
        best = witnessOf(pair);
        this.limit = pair.distance;
        this.done = pair.distance <= enough + touch;
      },
    });
    return best;
  }

  private descend(body1: Body, frame1: Frame, body2: Body, frame2: Frame): void {
    const { pair, visitor } = this;
    const { first, second } = pair;
    if (body1.core && body2.core) {
      first.loadCore(body1.core, frame1);
      second.loadCore(body2.core, frame2);
      visitor.visit(pair);
    } else if (body1.parts.length > 0) {
      this.walk(body1, this.aimAtBody(frame1, 1, body2, frame2), (item) =>
        enterPart(first, body1, item, frame1, (body, frame) => this.descend(body, frame, body2, frame2)),
      );
    } else if (body2.parts.length > 0) {
      this.walk(body2, this.aimAtBody(frame2, -1, body1, frame1), (item) =>
        enterPart(second, body2, item, frame2, (body, frame) => this.descend(body1, frame1, body, frame)),
      );
    } else {
      this.visitBuried(body1, frame1, body2, frame2, 1);
      this.visitBuried(body2, frame2, body1, frame1, -1);
      if (body2.core) second.loadCore(body2.core, frame2);
      const meetSecond = (target?: Target): void => {
        if (!target) visitor.visit(pair);
        else
          this.walk(body2, target, (edge) => {
            second.loadEdge(body2.chain as Chain, edge, frame2);
            visitor.visit(pair);
          });
      };
      if (body1.core) {
        first.loadCore(body1.core, frame1);
        meetSecond(this.aimAtBody(frame2, -1, body1, frame1));
        return;
      }
      this.walk(body1, this.aimAtBody(frame1, 1, body2, frame2), (edge) => {
        first.loadEdge(body1.chain as Chain, edge, frame1);
        meetSecond(body2.chain && this.aimAtEdge(frame2, first));
      });
    }
  }

  /**
   * Edges alone cannot tell that a shape is wholly inside a polygon. One point of the shape does, and gives a way out.
   */
  private visitBuried(solid: Body, frame: Frame, other: Body, otherFrame: Frame, sense: number): void {
    const { pair, visitor } = this;
    if (!solid.chain?.solidSide || other.isPlane || visitor.done) return;
    const core = other.core ?? new Core((other.chain as Chain).points.subarray(0, 2), 0);
    let [x, y] = [0, 0];
    for (let at = 0; at < core.points.length; at += 2) {
      x += core.points[at] / core.count;
      y += core.points[at + 1] / core.count;
    }
    const inner = frame.placeBack(otherFrame.place({ x, y }));
    if (Math.abs(inner.x - solid.center.x) > solid.half.x || Math.abs(inner.y - solid.center.y) > solid.half.y) return;
    const { edge, point, distance, normal, isBehind } = projectOnChain(solid.chain, solid.tree as Tree, inner);
    if (!isBehind) return;
    const [outer, buried] = sense > 0 ? [pair.first, pair.second] : [pair.second, pair.first];
    outer.loadEdge(solid.chain, edge, frame);
    buried.loadCore(core, otherFrame);
    const way = frame.turn(
      distance > this.touch ? { x: (point.x - inner.x) / distance, y: (point.y - inner.y) / distance } : normal,
    );
    const exit = frame.place(point);
    const corner = buried.farthest(-way.x, -way.y);
    pair.distance = -buried.reach(-way.x, -way.y) - way.x * exit.x - way.y * exit.y;
    const lift = -buried.radius - (sense > 0 ? pair.distance : 0);
    pair.x = buried.points[corner] + lift * way.x;
    pair.y = buried.points[corner + 1] + lift * way.y;
    pair.normalX = sense * way.x;
    pair.normalY = sense * way.y;
    pair.isBuried = true;
    visitor.visit(pair);
    pair.isBuried = false;
  }

  private aimAtBody(frame: Frame, sense: number, { core, center, half, isPlane }: Body, other: Frame): Target {
    const target = new Target(frame, this.visitor, sense);
    const turn = frame.turnBack({ x: other.cos, y: other.sin });
    const normal = isPlane && core ? { x: core.normals[0], y: core.normals[1] } : undefined;
    const middle = normal && core ? { x: core.offset * normal.x, y: core.offset * normal.y } : center;
    ({ x: target.x, y: target.y } = frame.placeBack(other.place(middle)));
    target.halfX = Math.abs(turn.x) * half.x + Math.abs(turn.y) * half.y;
    target.halfY = Math.abs(turn.y) * half.x + Math.abs(turn.x) * half.y;
    target.normal = normal && frame.turnBack(other.turn(normal));
    return target;
  }

  private aimAtEdge(frame: Frame, { points }: Piece): Target {
    const target = new Target(frame, this.visitor, -1);
    const half = frame.turnBack({ x: (points[2] - points[0]) / 2, y: (points[3] - points[1]) / 2 });
    const start = frame.placeBack({ x: points[0], y: points[1] });
    target.x = start.x + half.x;
    target.y = start.y + half.y;
    target.halfX = Math.abs(half.x);
    target.halfY = Math.abs(half.y);
    return target;
  }

  private walk(body: Body, target: Target, visit: (item: number) => void, node = 0): void {
    const { visitor } = this;
    const tree = body.tree as Tree;
    const link = tree.nodes[node + LINK];
    if (visitor.done) return;
    if (tree.nodes[node + COUNT] > 0) {
      visit(tree.order[link]);
      return;
    }
    const left = link * NODE_WORDS;
    const leftBound = target.bound(tree, left, visitor.margin);
    const rightBound = target.bound(tree, left + NODE_WORDS, visitor.margin);
    const nearer = leftBound <= rightBound ? 0 : NODE_WORDS;
    const least = Math.min(leftBound, rightBound);
    const most = Math.max(leftBound, rightBound);
    if (least <= visitor.limit && least < Infinity) this.walk(body, target, visit, left + nearer);
    if (most <= visitor.limit && most < Infinity) this.walk(body, target, visit, left + NODE_WORDS - nearer);
  }
}

function enterPart(
  piece: Piece,
  { parts }: Body,
  item: number,
  frame: Frame,
  visit: (body: Body, frame: Frame) => void,
): void {
  const { part, path } = piece;
  if (part < 0) piece.part = parts[item].index;
  piece.path = mixIds(path, parts[item].index);
  visit(parts[item].body, frame.compose(parts[item].frame));
  piece.part = part;
  piece.path = path;
}
