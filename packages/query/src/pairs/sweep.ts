// The first impact of pieces that move without turning.
import { copy3, dot, SHIFT } from "../convex/frame.js";
import { TriangleApproach } from "../convex/triangle-approach.js";
import type { Pieces, Visitor } from "./visitor.js";
import type { Witness } from "./witness.js";

/** Newton's method halves a grazing approach at each step, so this is far more than 53 bits need. */
export const MAX_ADVANCES = 200;
/** Closing slower than this fraction of the speed is rounding: the motion is parallel. */
export const PARALLEL = 4 * Number.EPSILON;
/** A normal that the motion meets at a smaller sine is not the one that stopped it. */
export const GRAZING = 1e-9;
/** Below this sine, a last step across the gap that is left could be long. */
export const STEEP = 1e-3;

/** Has a say about each pair of pieces in a sweep. */
export interface SweepFilter {
  /** Before the pieces move. */
  passesOver(pieces: Pieces): boolean;
  /** With the pieces where they meet, and their contact in the separator's pair, whose normal it may change. */
  confirms(pieces: Pieces): boolean;
}

export class Sweep implements Visitor {
  readonly isMoving: boolean = true;
  limit = 0.5;
  margin = 0.5;
  done = false;
  /** The gap at which a cast stops. */
  clearance = 0.5;
  ignoresReceding = false;
  filter: SweepFilter | undefined = undefined;

  private time = 0.5;
  private readonly approach = new TriangleApproach();
  private readonly start = new Float64Array(3);
  private readonly lastNormal = new Float64Array(3);

  /** @param velocity Of shape 2 relative to shape 1. */
  constructor(
    private readonly witness: Witness,
    private readonly velocity: Float64Array,
  ) {}

  /** The witness is left where the pieces meet, with shape 1 standing still. */
  visit(pieces: Pieces): void {
    const { witness, start, approach, filter } = this;
    const { pair } = pieces.separator;
    this.time = 0;
    if (pieces.first.faces) {
      approach.clearance = this.clearance;
      approach.touch = pieces.touch;
      approach.latest = this.limit;
      if (!approach.mayMeet(pair, pieces.velocity, this.lastNormal)) return;
      this.time = approach.time;
    }
    if (filter?.passesOver(pieces)) return;
    copy3(pair.frame, SHIFT, start, 0);
    if (this.advance(pieces) && !(witness.found && this.time >= witness.time) && (!filter || filter.confirms(pieces))) {
      witness.record(pieces);
      witness.time = this.limit = this.time;
      if (pieces.isSwapped) witness.shift(this.velocity, this.time);
      this.done = this.time === 0;
    }
    copy3(start, 0, pair.frame, SHIFT);
  }

  /**
   * The distance between convex shapes in linear motion is a convex function of time, so Newton's method approaches
   * its first zero from below and cannot step over it.
   */
  private advance(pieces: Pieces): boolean {
    const { start, lastNormal, limit } = this;
    const { velocity, touch } = pieces;
    const { pair } = pieces.separator;
    const { frame, normal } = pair;
    const speed = Math.sqrt(dot(velocity, 0, velocity, 0));
    let { time } = this;
    for (let step = time > 0 ? 1 : 0; step < MAX_ADVANCES; step++) {
      for (let k = 0; k < 3; k++) frame[SHIFT + k] = start[k] + time * velocity[k];
      pair.limit = time === limit || speed === 0 ? Infinity : this.margin + speed * (limit - time) * (1 + GRAZING);
      pair.enough = -Infinity;
      if (!pieces.separate()) return false;
      const gap = pair.distance - this.clearance;
      const closing = -dot(velocity, 0, normal, 0);
      if (gap <= touch + PARALLEL * time * speed) {
        if (step > 0 && closing <= GRAZING * speed) {
          copy3(lastNormal, 0, normal, 0);
        } else if (step > 0 && gap > 0 && closing > STEEP * speed) {
          time = Math.min(time + gap / closing, limit);
          pair.distance = this.clearance;
        }
        this.time = time;
        return step > 0 || !this.ignoresReceding || closing > GRAZING * speed;
      }
      // Stopping at the limit lets an impact at that very time count, though rounding puts it a little later.
      if (closing <= PARALLEL * speed || time === limit || gap - closing * (limit - time) > touch) return false;
      copy3(normal, 0, lastNormal, 0);
      time = Math.min(time + gap / closing, limit);
    }
    return false;
  }
}
