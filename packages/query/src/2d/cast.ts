// Shape casts in the plane. The reasoning is that of casts in space: see ../casts and ../pairs/sweep.ts.
import { type Approach, findImpact, followAxis, RESTING_SLOP, TURNING_TOUCH } from "../casts/advance.js";
import type { CastSettings } from "../check.js";
import type { Patch } from "../manifolds/patches.js";
import { GRAZING, MAX_ADVANCES, PARALLEL, STEEP } from "../pairs/sweep.js";
import type { Body } from "./body.js";
import { Collector, findDeepest } from "./collector.js";
import { Frame, type Xy } from "./frame.js";
import type { Pair } from "./pair.js";
import type { Piece } from "./piece.js";
import { type Search, type Visitor, type Witness, witnessOf } from "./search.js";

/** A body that turns steadily about a pivot, which moves in a straight line. */
export class Motion {
  constructor(
    readonly velocity: Xy,
    readonly rate: number,
    readonly pivot: Xy,
  ) {}

  place(frame: Frame, time: number): Frame {
    const { velocity, rate, pivot } = this;
    if (rate === 0) return frame.shifted(time * velocity.x, time * velocity.y);
    const turn = new Frame(
      Math.cos(rate * time),
      Math.sin(rate * time),
      pivot.x + time * velocity.x,
      pivot.y + time * velocity.y,
    );
    return turn.compose(frame.shifted(-pivot.x, -pivot.y));
  }

  /** The speed of a witness's point along its normal, at a time. */
  speedAt({ x, y, normalX, normalY }: Witness, time: number): number {
    const { velocity, rate, pivot } = this;
    const lever = (x - pivot.x - time * velocity.x) * normalY - (y - pivot.y - time * velocity.y) * normalX;
    return velocity.x * normalX + velocity.y * normalY + rate * lever;
  }

  /** How far a piece's core reaches from the pivot; zero if nothing turns. */
  radiusOfPiece({ points, count }: Piece): number {
    let most = 0;
    for (let at = 0; at < 2 * count && this.rate !== 0; at += 2) {
      most = Math.max(most, Math.hypot(points[at] - this.pivot.x, points[at + 1] - this.pivot.y));
    }
    return most;
  }

  radiusOfBody({ center, half }: Body, frame: Frame): number {
    if (this.rate === 0) return 0;
    const { x, y } = frame.place(center);
    return Math.hypot(x - this.pivot.x, y - this.pivot.y) + Math.hypot(half.x, half.y);
  }
}

export interface Hit {
  readonly time: number;
  /** Where the shapes meet, with shape 1's pivot standing still. */
  readonly witness: Witness;
}

export class Cast implements Visitor, Approach {
  readonly velocity: Xy;
  limit: number;
  margin: number;
  done = false;
  private hit: Hit | undefined = undefined;
  private rests: readonly Patch[] = [];
  /** No point of one shape moves faster past the other. */
  private readonly speed: number;
  /** Of the pair that is being visited: its pieces' frames at time 0, and the bound on its points' acceleration. */
  private start1: Frame;
  private start2: Frame;
  private acceleration = 0;

  /** @param motion1 It only turns. */
  constructor(
    private readonly search: Search,
    private readonly settings: CastSettings,
    private readonly motion1: Motion,
    private readonly motion2: Motion,
  ) {
    const radius1 = motion1.radiusOfBody(search.body1, search.frame1);
    const radius2 = motion2.radiusOfBody(search.body2, search.frame2);
    const strayOf = (rate: number, radius: number): number =>
      rate && radius * Math.min(Math.abs(rate) * settings.maxTime, 2);
    const { x, y } = motion2.velocity;
    this.velocity = motion2.velocity;
    this.limit = settings.maxTime;
    this.margin = settings.clearance + search.touch + strayOf(motion1.rate, radius1) + strayOf(motion2.rate, radius2);
    this.speed = Math.sqrt(x * x + y * y) + Math.abs(motion1.rate) * radius1 + Math.abs(motion2.rate) * radius2;
    this.start1 = search.frame1;
    this.start2 = search.frame2;
  }

  run(): Hit | undefined {
    const { search } = this;
    const { clearance, ignoresReceding } = this.settings;
    if (ignoresReceding) {
      this.rests = Collector.shared().collect(search, clearance);
      const closing = this.findClosing(this.rests, 0);
      if (closing) return closing;
    }
    search.run(this);
    const { hit } = this;
    if (hit?.time === 0 && !ignoresReceding && (search.body1.tree || search.body2.tree)) {
      return { time: 0, witness: findDeepest(search, clearance) ?? hit.witness };
    }
    if (!hit?.witness.isHidden || hit.time === 0) return hit;
    search.frame1 = this.motion1.place(search.frame1, hit.time);
    search.frame2 = this.motion2.place(search.frame2, hit.time);
    const reach = Math.max(hit.witness.distance, 0) + search.touch + 2 * PARALLEL * hit.time * this.speed;
    return this.findClosing(Collector.shared().collect(search, reach), hit.time) ?? hit;
  }

  visit(pair: Pair): void {
    const { touch } = this.search;
    const { first, second } = pair;
    if (pair.isBuried) {
      if (!this.settings.ignoresReceding) this.record(pair, 0);
      return;
    }
    const rest = this.rests.find(
      ({ lead }) => pair.gapAlong(lead.normal[0], lead.normal[1]) >= lead.distance - 2 * touch,
    );
    const radius1 = this.motion1.radiusOfPiece(first);
    const radius2 = this.motion2.radiusOfPiece(second);
    this.start1 = first.frame;
    this.start2 = second.frame;
    this.acceleration = radius1 * this.motion1.rate ** 2 + radius2 * this.motion2.rate ** 2;
    const time =
      this.acceleration > 0 ? this.turn(pair, rest, radius1 + radius2) : rest ? Infinity : this.advance(pair);
    if (time < (this.hit?.time ?? Infinity)) this.record(pair, time);
    // The search may pair either piece again.
    if (this.search.body1.tree || this.search.body2.tree) {
      first.place(this.start1);
      second.place(this.start2);
    }
  }

  separateAt(time: number): number {
    const { pair } = this.search;
    this.place(time);
    pair.separate(Infinity);
    return pair.distance;
  }

  gapAt(time: number): number {
    const { pair } = this.search;
    this.place(time);
    return pair.gapAlong(pair.normalX, pair.normalY);
  }

  bend(): number {
    return this.acceleration;
  }

  private place(time: number): void {
    const { first, second } = this.search.pair;
    if (this.motion1.rate !== 0) first.place(this.motion1.place(this.start1, time));
    if (time > 0 || second.frame !== this.start2) second.place(this.motion2.place(this.start2, time));
  }

  private record(pair: Pair, time: number): void {
    this.hit = { time, witness: witnessOf(pair) };
    this.limit = time;
    this.done = time === 0;
  }

  private findClosing(patches: readonly Patch[], time: number): Hit | undefined {
    let fastest = GRAZING * this.speed;
    let best: Hit | undefined;
    for (const patch of patches) {
      for (const point of patch.points) {
        const witness = Collector.shared().witnessAt(patch, point);
        const closing = this.motion1.speedAt(witness, time) - this.motion2.speedAt(witness, time);
        if (closing > fastest) [fastest, best] = [closing, { time, witness }];
      }
    }
    return best;
  }

  private turn(pair: Pair, rest: Patch | undefined, radii: number): number {
    const { touch } = this.search;
    const { clearance, ignoresReceding } = this.settings;
    const tolerance = touch + TURNING_TOUCH * radii;
    const distance = rest ? rest.lead.distance : ignoresReceding ? this.separateAt(0) : Infinity;
    if (rest) [pair.normalX, pair.normalY] = rest.lead.normal;
    const slop = 4 * touch + RESTING_SLOP * radii;
    const start = distance <= clearance + tolerance ? followAxis(this, 0, this.limit, distance - slop, slop / 16) : 0;
    return start === Infinity ? start : findImpact(this, start, this.limit, clearance, tolerance);
  }

  /** Newton's method, on a distance that is a convex function of time. */
  private advance(pair: Pair): number {
    const { limit, velocity, speed } = this;
    const { touch } = this.search;
    const { clearance, ignoresReceding } = this.settings;
    const closingOf = (): number => -(velocity.x * pair.normalX + velocity.y * pair.normalY);
    let [lastX, lastY] = [0, 0];
    for (let step = 0, time = 0; step < MAX_ADVANCES; step++) {
      const gap = this.separateAt(time) - clearance;
      const closing = closingOf();
      if (gap <= touch + PARALLEL * time * speed) {
        if (closing <= GRAZING * speed && step > 0) [pair.normalX, pair.normalY] = [lastX, lastY];
        else if (closing <= GRAZING * speed && ignoresReceding) return Infinity;
        const isFalse = this.rests.length > 0 && !pair.isSquareOn() && pair.isHidden();
        if (isFalse && !(pair.turnToEdge() && closingOf() > GRAZING * speed)) return Infinity;
        if (!(step > 0 && gap > 0 && closing > STEEP * speed)) return time;
        const impact = Math.min(time + gap / closing, limit);
        pair.distance = clearance;
        return impact;
      }
      if (closing <= PARALLEL * speed || time === limit || gap - closing * (limit - time) > touch) break;
      [lastX, lastY] = [pair.normalX, pair.normalY];
      time = Math.min(time + gap / closing, limit);
    }
    return Infinity;
  }
}
