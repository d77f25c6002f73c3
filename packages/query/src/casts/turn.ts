// The visitor for the first impact of pieces that turn as they move.

import type { Convex } from "../convex/convex.js";
import { copy3, identityFrame, relativeFrame, rotate, rotateBack, SHIFT, transform } from "../convex/frame.js";
import type { Piece, Pieces, Visitor } from "../pairs/visitor.js";
import type { Witness } from "../pairs/witness.js";
import { type Approach, findImpact, followAxis, RESTING_SLOP, TURNING_TOUCH } from "./advance.js";
import { Motion } from "./motion.js";
import type { Slide } from "./slide.js";

export class Turn implements Visitor, Approach {
  readonly isMoving: boolean = true;
  limit = 0.5;
  margin = 0.5;
  done = false;
  clearance = 0.5;
  /** Set if receding contacts are ignored. */
  slide: Slide | undefined = undefined;
  /** Of shape 1, which only turns, and of shape 2. */
  readonly motions = [new Motion(), new Motion()] as const;
  witness!: Witness;

  private pieces!: Pieces;
  /** From the first piece to the second, in the space of the search. */
  private readonly axis = new Float64Array(3);
  /** How far each piece reaches from the axis of its turning. */
  private readonly radii = new Float64Array(2);
  private readonly placed = [identityFrame(), identityFrame()] as const;
  private readonly relative = identityFrame();
  private readonly scratch = new Float64Array(3);

  visit(pieces: Pieces): void {
    const { witness, radii, axis } = this;
    const { pair } = pieces.separator;
    const { frame } = pair;
    this.pieces = pieces;
    radii[0] = this.radiusOf(pieces.first, pair.first, this.motionOf(0));
    radii[1] = this.radiusOf(pieces.second, pair.second, this.motionOf(1));
    const tolerance = pieces.touch + TURNING_TOUCH * (radii[0] + radii[1]);
    const rest = this.slide?.restOf(pieces)?.lead;
    pair.frame = this.relative;
    let start = 0;
    if (this.slide) {
      const distance = rest ? rest.distance : this.separateAt(0);
      if (rest) for (let k = 0; k < 3; k++) axis[k] = pieces.isSwapped ? -rest.normal[k] : rest.normal[k];
      const slop = 4 * pieces.touch + RESTING_SLOP * (radii[0] + radii[1]);
      if (distance <= this.clearance + tolerance) start = followAxis(this, 0, this.limit, distance - slop, slop / 16);
    }
    const time = start === Infinity ? start : findImpact(this, start, this.limit, this.clearance, tolerance);
    if (time <= this.limit && !(witness.found && time >= witness.time)) {
      const unmoved = pieces.first.frame;
      pieces.first.frame = this.placed[0];
      witness.record(pieces);
      pieces.first.frame = unmoved;
      witness.time = this.limit = time;
      this.done = time === 0;
    }
    pair.frame = frame;
  }

  separateAt(time: number): number {
    const { pair } = this.pieces.separator;
    this.place(time);
    pair.limit = Infinity;
    pair.enough = -Infinity;
    this.pieces.separate();
    rotate(this.placed[0], pair.normal, 0, this.axis, 0);
    return pair.distance;
  }

  gapAt(time: number): number {
    this.place(time);
    rotateBack(this.placed[0], this.axis, 0, this.scratch, 0);
    return this.pieces.separator.pair.gapAlong(this.scratch);
  }

  bend(): number {
    const { radii, axis } = this;
    return radii[0] * this.motionOf(0).bendAlong(axis) + radii[1] * this.motionOf(1).bendAlong(axis);
  }

  private motionOf(side: number): Motion {
    return this.motions[this.pieces.isSwapped ? 1 - side : side];
  }

  private place(time: number): void {
    const { pieces, placed } = this;
    this.motionOf(0).place(pieces.first.frame, time, placed[0]);
    this.motionOf(1).place(pieces.second.frame, time, placed[1]);
    relativeFrame(placed[0], placed[1], this.relative);
  }

  private radiusOf({ faces, frame }: Piece, convex: Convex, motion: Motion): number {
    const { scratch } = this;
    if (motion.rate === 0) return 0;
    if (!faces) {
      copy3(frame, SHIFT, scratch, 0);
      return motion.radiusAt(scratch, 0) + convex.reach;
    }
    let most = 0;
    for (let at = 0; at < 9; at += 3) {
      transform(frame, convex.data, at, scratch, 0);
      most = Math.max(most, motion.radiusAt(scratch, 0));
    }
    return most;
  }
}
