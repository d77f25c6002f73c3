// The question that a pair query asks of each pair of convex pieces, and the best answer so far.
import { copy3, dot, type Frame, magnitude, rotate, SHIFT, transform } from "../convex/frame.js";
import { Separator } from "../convex/separate.js";

/** Newton's method halves a grazing approach at each step, so this is far more than 53 bits need. */
const MAX_ADVANCES = 200;
/** Closing slower than this fraction of the speed is rounding: the motion is parallel. */
const PARALLEL = 4 * Number.EPSILON;
/** A normal that the motion meets at a smaller sine is not the one that stopped it. */
const GRAZING = 1e-9;
/** Below this sine, a last step across the gap that is left could be long. */
const STEEP = 1e-3;

export class Probe {
  readonly separator = new Separator();
  /** The greatest distance, or for a cast the latest time, that is still of interest. */
  limit = 0.5;
  /** An answer this low ends the query. */
  enough = 0.5;
  /** A gap this small is a touch. */
  touch = 0.5;
  /** The sum of the sizes of the bodies that the pieces belong to. */
  size = 0.5;
  isMoving = false;
  /** The gap at which a cast stops. */
  clearance = 0.5;
  ignoresReceding = false;

  found = false;
  done = false;
  /** The least signed distance, or for a cast the earliest time. */
  value = 0.5;
  /** The signed distance between the witness points; for a cast, at the time of impact. */
  gap = 0.5;
  /** The point on shape 1, the point on shape 2, and the normal from 1 to 2. A cast's are placed as at time 0. */
  readonly witness = new Float64Array(9);

  private readonly start = new Float64Array(3);
  private readonly lastNormal = new Float64Array(3);

  /**
   * Examines the separator's pair.
   * @param frame Places the first piece.
   * @param velocity Of the second piece, in the frame of the first.
   * @param isSwapped The first piece belongs to shape 2.
   */
  examine(frame: Frame, velocity: Float64Array, isSwapped: boolean): void {
    const { pair } = this.separator;
    if (!(this.isMoving ? this.advance(velocity) : this.measure())) return;
    this.found = true;
    this.limit = this.value;
    this.done = this.value <= this.enough;
    this.gap = pair.distance;
    const { witness } = this;
    const first = isSwapped ? 3 : 0;
    const second = 3 - first;
    const gap = pair.distance === -Infinity ? 0 : pair.distance;
    for (let k = 0; k < 3; k++) {
      witness[second + k] = pair.point[k] + gap * pair.normal[k] - (this.isMoving ? this.value * velocity[k] : 0);
    }
    transform(frame, witness, second, witness, second);
    transform(frame, pair.point, 0, witness, first);
    rotate(frame, pair.normal, 0, witness, 6);
    if (isSwapped) for (let k = 6; k < 9; k++) witness[k] = -witness[k];
  }

  private separate(): boolean {
    const { pair } = this.separator;
    pair.noise = 2 * Number.EPSILON * (this.size + magnitude(pair.frame, SHIFT));
    return this.separator.separate();
  }

  private measure(): boolean {
    const { pair } = this.separator;
    pair.limit = this.limit;
    pair.enough = this.enough;
    if (!this.separate() || (this.found && pair.distance >= this.value)) return false;
    this.value = pair.distance;
    return true;
  }

  /**
   * The distance between convex shapes in linear motion is a convex function of time, so Newton's method approaches
   * its first zero from below and cannot step over it.
   */
  private advance(velocity: Float64Array): boolean {
    const { start, lastNormal } = this;
    const { pair } = this.separator;
    const { frame, normal } = pair;
    const speed = Math.sqrt(dot(velocity, 0, velocity, 0));
    copy3(frame, SHIFT, start, 0);
    let time = 0;
    let hits = false;
    for (let step = 0; step < MAX_ADVANCES && time <= this.limit; step++) {
      for (let k = 0; k < 3; k++) frame[SHIFT + k] = start[k] + time * velocity[k];
      pair.limit = Infinity;
      pair.enough = -Infinity;
      this.separate();
      const gap = pair.distance - this.clearance;
      const closing = -dot(velocity, 0, normal, 0);
      if (gap <= this.touch + PARALLEL * time * speed) {
        hits = step > 0 || !this.ignoresReceding || closing > GRAZING * speed;
        if (step > 0 && closing <= GRAZING * speed) {
          copy3(lastNormal, 0, normal, 0);
        } else if (step > 0 && gap > 0 && closing > STEEP * speed) {
          time = Math.min(time + gap / closing, this.limit);
          pair.distance = this.clearance;
        }
        break;
      }
      // Stopping at the limit lets an impact at that very time count, though rounding puts it a little later.
      if (closing <= PARALLEL * speed || time === this.limit) break;
      if (gap - closing * (this.limit - time) > this.touch) break;
      copy3(normal, 0, lastNormal, 0);
      time = Math.min(time + gap / closing, this.limit);
    }
    copy3(start, 0, frame, SHIFT);
    if (!hits || (this.found && time >= this.value)) return false;
    this.value = time;
    return true;
  }
}
