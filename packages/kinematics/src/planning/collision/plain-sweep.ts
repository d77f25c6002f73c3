// The sweep of assembly/spheres in plain JavaScript, one stretch at a time. The two need not agree to the bit: each
// says only what its slack makes certain and leaves the rest to the same exact queries, so the answers are the same.
import { ROUNDING } from "./groups.js";
import {
  BEND,
  BLOCKED,
  BODY_SIZE,
  DOUBT_SIZE,
  FRAME_A,
  FRAME_B,
  type Layout,
  MARGIN,
  MOST_DOUBTS,
  PAIR_SIZE,
  PARENT,
  ROOT_B,
  ROUTE,
  SHIFT,
  SLACK,
  SLIDES,
  SLOPE,
  SPEED,
  START,
  type Sweeper,
  TURN,
} from "./layout.js";
import { distanceToSolid, hasInside } from "./solids.js";
import { CHILDREN, FIRST_CHILD, INNER, NODE_SIZE, OUTER, PART } from "./sphere-tree.js";

const FRAME_SIZE = 12;

export class PlainSweeper implements Sweeper {
  readonly floats: Float32Array;
  readonly doubts: number[] = [];
  private readonly words: Int32Array;
  private readonly frames: Float64Array;
  private readonly everyPair: number[];
  private levels = 0;
  private slideSlack = 0;
  /** Of the stretch and the pair at hand. */
  private middle = 0;
  private halfWidth = 0;
  private pair = 0;
  private frameA = 0;
  private frameB = 0;
  private margin = 0;
  private slack = 0;
  private travel = 0;
  private isUnproved = false;
  private doubtedA = Number.NaN;
  private doubtedB = Number.NaN;

  constructor(private readonly layout: Layout) {
    this.floats = new Float32Array(layout.framesAt);
    this.words = new Int32Array(this.floats.buffer);
    this.frames = new Float64Array(FRAME_SIZE * (1 + layout.tree.bodyCount));
    this.frames[0] = this.frames[5] = this.frames[10] = 1;
    this.everyPair = layout.pairs.map((_, i) => i);
    layout.write(this.floats, this.words);
  }

  sweep(levels: number, slideSlack: number): number {
    const { floats } = this;
    const { bodiesAt, routesAt, pairsAt } = this.layout;
    for (let route = routesAt, at = route + 1; route < pairsAt; route = at++) {
      let sum = 0;
      for (let body = bodiesAt; body < routesAt; body += BODY_SIZE) sum += floats[at++] * floats[body + SPEED];
      floats[route] = sum;
    }
    this.levels = levels;
    this.slideSlack = slideSlack;
    this.doubts.length = 0;
    const isDone = this.refine(this.everyPair, 0, 1, 1);
    const count = this.doubts.length / DOUBT_SIZE;
    return isDone || count === MOST_DOUBTS ? count : BLOCKED;
  }

  private refine(pairs: number[], start: number, width: number, level: number): boolean {
    const left: number[][] = [];
    for (let quarter = 0; quarter < 4; quarter++) {
      const unproved = this.examine(pairs, start + (width * (quarter + 0.5)) / 4, width / 8, level === this.levels);
      if (!unproved) return false;
      left.push(unproved);
    }
    return left.every(
      (list, i) => list.length === 0 || this.refine(list, start + (width * i) / 4, width / 4, level + 1),
    );
  }

  /** The pairs that are not proved apart on a stretch, or `undefined` where the motion is blocked. */
  private examine(pairs: number[], middle: number, halfWidth: number, isLast: boolean): number[] | undefined {
    const { floats, words } = this;
    const unproved: number[] = [];
    this.middle = middle;
    this.halfWidth = halfWidth;
    this.placeBodies();
    for (const pair of pairs) {
      const at = this.layout.pairsAt + PAIR_SIZE * pair;
      const whole = floats[words[at + ROUTE]];
      this.pair = pair;
      this.frameA = FRAME_SIZE * words[at + FRAME_A];
      this.frameB = FRAME_SIZE * words[at + FRAME_B];
      this.margin = floats[at + MARGIN];
      this.slack = floats[at + SLACK] + this.slideSlack + ROUNDING * whole;
      this.travel = isLast ? 0 : halfWidth * whole;
      this.isUnproved = false;
      this.doubtedA = Number.NaN;
      if (this.meets(words[at], words[at + ROOT_B])) return undefined;
      if (this.isUnproved && !isLast) unproved.push(pair);
    }
    return unproved;
  }

  private placeBodies(): void {
    const { floats, words, frames, layout } = this;
    for (let body = layout.bodiesAt, at = FRAME_SIZE; body < layout.routesAt; body += BODY_SIZE) {
      const value = floats[body + START] + this.middle * (floats[body + SLOPE] + this.middle * floats[body + BEND]);
      const shift = words[body + SLIDES] ? value : 0;
      const sine = Math.sin(value - shift);
      const cosine = Math.cos(value - shift);
      for (let row = FRAME_SIZE * words[body + PARENT], end = at + FRAME_SIZE; at < end; row += 4, at += 4) {
        const x = frames[row];
        const y = frames[row + 1];
        const z = frames[row + 2];
        const first = x * floats[body] + y * floats[body + 4] + z * floats[body + 8];
        const second = x * floats[body + 1] + y * floats[body + 5] + z * floats[body + 9];
        const third = x * floats[body + 2] + y * floats[body + 6] + z * floats[body + 10];
        const place = x * floats[body + 3] + y * floats[body + 7] + z * floats[body + 11] + frames[row + 3];
        frames[at] = first * cosine + second * sine;
        frames[at + 1] = second * cosine - first * sine;
        frames[at + 2] = third;
        frames[at + 3] = place + third * shift;
      }
    }
  }

  private coordinate(row: number, node: number): number {
    const { frames, floats } = this;
    return (
      frames[row] * floats[node] +
      frames[row + 1] * floats[node + 1] +
      frames[row + 2] * floats[node + 2] +
      frames[row + 3]
    );
  }

  private distance(a: number, b: number): number {
    const { frameA, frameB } = this;
    let x = this.coordinate(frameA, a);
    let y = this.coordinate(frameA + 4, a);
    let z = this.coordinate(frameA + 8, a);
    if (this.floats[b + CHILDREN] < 0) return distanceToSolid(this.floats, b, x, y, z);
    x -= this.coordinate(frameB, b);
    y -= this.coordinate(frameB + 4, b);
    z -= this.coordinate(frameB + 8, b);
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** True ends the sweep. */
  private meets(a: number, b: number): boolean {
    const { floats, levels, slack } = this;
    const distance = this.distance(a, b);
    const outer = floats[a + OUTER] + floats[b + OUTER];
    if (distance > outer + this.margin + slack + this.travel) return false;
    if (this.frameB === 0 && distance > outer + this.margin + slack + this.travelOf(a)) return false;
    const isTouching = !(distance > outer + this.margin + slack);
    const inner = floats[a + INNER] + floats[b + INNER];
    const hit = inner + this.margin - slack;
    if (floats[a + CHILDREN] === 0 && floats[b + CHILDREN] <= 0) {
      if (distance < hit) return true;
      const goesOn = levels > 0 || this.travel > (outer - inner) / 2 + slack;
      this.isUnproved ||= goesOn;
      return (levels > 0 ? isTouching : !goesOn) && !this.doubt(a, b);
    }
    const isSought =
      isTouching && (hit > 0 || hasInside(floats[b + CHILDREN]) || (levels > 0 && !this.isDoubted(a, b)));
    const opensA = floats[b + CHILDREN] <= 0 || (floats[a + CHILDREN] > 0 && floats[a + OUTER] > floats[b + OUTER]);
    const parent = opensA ? a : b;
    for (let i = 0; i < floats[parent + CHILDREN]; i++) {
      if (!isSought && (this.isUnproved || this.isDoubted(a, b))) break;
      const child = parent + NODE_SIZE * (floats[parent + FIRST_CHILD] + i);
      if (opensA ? this.meets(child, b) : this.meets(a, child)) return true;
    }
    return false;
  }

  private travelOf(a: number): number {
    const { floats } = this;
    const body = this.layout.bodiesAt + BODY_SIZE * (this.frameA / FRAME_SIZE - 1);
    const offset = Math.sqrt(floats[a] * floats[a] + floats[a + 1] * floats[a + 1] + floats[a + 2] * floats[a + 2]);
    return this.halfWidth * (floats[body + SHIFT] + floats[body + TURN] * offset);
  }

  private isDoubted(a: number, b: number): boolean {
    return this.floats[a + PART] === this.doubtedA && this.floats[b + PART] === this.doubtedB;
  }

  /** False where there is no room. */
  private doubt(a: number, b: number): boolean {
    if (this.isDoubted(a, b)) return true;
    this.doubtedA = this.floats[a + PART];
    this.doubtedB = this.floats[b + PART];
    const { pair, doubtedA, doubtedB, middle, halfWidth } = this;
    return (
      this.doubts.push(pair, doubtedA, doubtedB, middle, this.levels > 0 ? 0 : halfWidth) < DOUBT_SIZE * MOST_DOUBTS
    );
  }
}
