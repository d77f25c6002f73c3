// One query on two placed bodies, with the working memory that it needs.
import { identityFrame, magnitude, rotate, SHIFT } from "../convex/frame.js";
import type { Body } from "./body.js";
import { Descent } from "./descent.js";
import { Probe } from "./probe.js";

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
  readonly probe = new Probe();
  private readonly descent = new Descent(this.probe, this.velocity);
  private readonly origin = new Float64Array(3);
  private readonly scratch = new Float64Array(9);
  private body1!: Body;
  private body2!: Body;
  private isSwapped = false;

  /** A user's support function may run queries of its own, so a search in use is never handed out again. */
  static take(): Search {
    const search = spare ?? new Search();
    spare = undefined;
    return search;
  }

  /** Results stay readable until the next `take`. */
  giveBack(): void {
    this.body1 = this.body2 = undefined as never;
    this.descent.release();
    spare = this;
  }

  /** Call it once the frames are set. */
  open(body1: Body, body2: Body): void {
    const { frame1, frame2, scratch, probe, origin } = this;
    this.body1 = body1;
    this.body2 = body2;
    const position = magnitude(frame1, SHIFT) + magnitude(frame2, SHIFT) + 2 * (body1.remoteness + body2.remoteness);
    probe.touch = TOUCH * (body1.size + body2.size) + (Number.EPSILON / 2) * position;
    probe.found = probe.done = probe.isMoving = false;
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

  /** Runs the probe, whose limits the caller has set. On success the probe's witness is in world coordinates. */
  run(): boolean {
    const { body1, body2, frame1, frame2, probe, origin } = this;
    if (this.isSwapped) this.descent.start(body2, frame2, body1, frame1, true);
    else this.descent.start(body1, frame1, body2, frame2, false);
    this.giveBack();
    for (let k = 0; k < 3; k++) {
      probe.witness[k] += origin[k];
      probe.witness[3 + k] += origin[k];
    }
    return probe.found;
  }

  /** Looks for the least signed distance up to `limit`, and stops at the first that is within `enough`. */
  measure(limit: number, enough: number): boolean {
    const { probe } = this;
    probe.limit = limit + probe.touch;
    probe.enough = enough + probe.touch;
    const found = this.run();
    if (Math.abs(probe.value) <= probe.touch) probe.value = 0;
    return found;
  }

  /** Looks for the earliest time at which the gap is `clearance`. Set `velocity` first. */
  cast(maxTime: number, clearance: number, ignoresReceding: boolean): boolean {
    const { probe } = this;
    probe.isMoving = true;
    probe.limit = maxTime;
    probe.enough = 0;
    probe.clearance = clearance;
    probe.ignoresReceding = ignoresReceding;
    return this.run();
  }
}
