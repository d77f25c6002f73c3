// One query on two placed bodies, with the working memory that it needs.
import type { Body } from "../bodies/body.js";
import { identityFrame, magnitude, rotate, SHIFT } from "../convex/frame.js";
import { Descent } from "./descent.js";
import { Nearest } from "./nearest.js";
import { Sweep, type SweepFilter } from "./sweep.js";
import { Pieces, type Visitor } from "./visitor.js";
import { Witness } from "./witness.js";

/** Shapes touch when their gap is within this fraction of their sizes, or within the rounding of their positions. */
const TOUCH = 1e-12;
/** A direction that no tidy scene is square to, for putting two shapes of one kind in order. */
const SKEW = /* @__PURE__ */ Float64Array.of(0.8364, 0.4713, 0.2797);

let spare: Search | undefined;

export class Search {
  /** The poses of the shapes' own origins. `open` moves them to the centers, seen from one of them. */
  readonly frame1 = identityFrame();
  readonly frame2 = identityFrame();
  /** Of shape 2 relative to shape 1, for a cast. */
  readonly velocity = new Float64Array(3);
  /** Of shape 1, for a cast. The space of the search moves with it. */
  readonly drift = new Float64Array(3);
  readonly pieces = new Pieces();
  /** In the space of the search, until `finish`. */
  readonly witness = new Witness();
  /** Where the space of the search has its origin in the world. */
  readonly origin = new Float64Array(3);
  body1!: Body;
  body2!: Body;
  private readonly nearest = new Nearest(this.witness);
  private readonly sweep = new Sweep(this.witness, this.velocity);
  private readonly descent = new Descent(this.pieces, this.velocity);
  private readonly scratch = new Float64Array(9);
  private isSwapped = false;

  /** A user's support function may run queries of its own, so a search in use is never handed out again. */
  static take(): Search {
    const search = spare ?? new Search();
    spare = undefined;
    return search;
  }

  /** Ends the search, and puts the witness in world coordinates. It stays readable until the next `take`. */
  finish(): Witness {
    const { witness, pieces } = this;
    if (witness.found) witness.shift(this.origin, 1);
    pieces.first.faces = pieces.second.faces = witness.places[0].faces = witness.places[1].faces = undefined;
    this.body1 = this.body2 = undefined as never;
    this.descent.release();
    spare = this;
    return witness;
  }

  /** Call it once the frames are set. */
  open(body1: Body, body2: Body): void {
    const { frame1, frame2, scratch, origin } = this;
    this.body1 = body1;
    this.body2 = body2;
    const position = magnitude(frame1, SHIFT) + magnitude(frame2, SHIFT) + 2 * (body1.remoteness + body2.remoteness);
    this.pieces.touch = TOUCH * (body1.size + body2.size) + (Number.EPSILON / 2) * position;
    this.witness.found = false;
    rotate(frame1, body1.center, 0, scratch, 0);
    rotate(frame2, body2.center, 0, scratch, 3);
    for (let k = 0; k < 3; k++) scratch[6 + k] = frame2[SHIFT + k] - frame1[SHIFT + k] + (scratch[3 + k] - scratch[k]);
    for (let k = 0; k < 3; k++) {
      scratch[k] += frame1[SHIFT + k];
      scratch[3 + k] += frame2[SHIFT + k];
    }
    const isSwapped = body1.rank === body2.rank ? this.isSecondAhead() : body2.rank < body1.rank;
    this.isSwapped = isSwapped;
    for (let k = 0; k < 3; k++) {
      origin[k] = scratch[isSwapped ? 3 + k : k];
      frame1[SHIFT + k] = isSwapped ? -scratch[6 + k] : 0;
      frame2[SHIFT + k] = isSwapped ? 0 : scratch[6 + k];
    }
  }

  /**
   * An order that depends only on the shapes and their relative pose. With it, swapped arguments run the very same
   * arithmetic, and so choose the same of several equally good answers.
   */
  private isSecondAhead(): boolean {
    const { frame1, frame2, scratch, body1, body2 } = this;
    if (body1.size !== body2.size) return body2.size > body1.size;
    let lead = 0;
    let twist = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const turn1 = frame1[3 * i + j];
        const turn2 = frame2[3 * i + j];
        lead += scratch[6 + i] * SKEW[j] * (turn1 + turn2);
        twist += SKEW[j] * (turn1 * frame2[3 * i + ((j + 1) % 3)] - turn2 * frame1[3 * i + ((j + 1) % 3)]);
      }
    }
    return (lead || twist || body1.half[0] - body2.half[0] || body1.half[1] - body2.half[1]) < 0;
  }

  /** Shows the visitor every pair of pieces within its limit. */
  run(visitor: Visitor): void {
    const { body1, body2, frame1, frame2 } = this;
    visitor.done = false;
    if (this.isSwapped) this.descent.start(visitor, body2, frame2, body1, frame1, true);
    else this.descent.start(visitor, body1, frame1, body2, frame2, false);
  }

  /** Runs a visitor that writes to the witness. */
  find(visitor: Visitor): boolean {
    const { witness } = this;
    witness.found = false;
    this.run(visitor);
    if (witness.found) witness.nameFaces();
    return witness.found;
  }

  /** Looks for the least signed distance up to `limit`, and stops at the first that is within `enough`. */
  measure(limit: number, enough: number): boolean {
    const { nearest, witness } = this;
    const { touch } = this.pieces;
    nearest.limit = limit + touch;
    nearest.enough = enough + touch;
    nearest.margin = touch;
    const found = this.find(nearest);
    if (Math.abs(witness.gap) <= touch) witness.gap = 0;
    return found;
  }

  /** Looks for the earliest time at which the gap is `clearance`. Set `velocity` first. */
  cast(maxTime: number, clearance: number, ignoresReceding: boolean, filter?: SweepFilter): boolean {
    const { sweep } = this;
    sweep.limit = maxTime;
    sweep.clearance = clearance;
    sweep.margin = clearance + this.pieces.touch;
    sweep.ignoresReceding = ignoresReceding;
    sweep.filter = filter;
    return this.find(sweep);
  }
}
