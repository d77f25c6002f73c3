// Bounds on what two boxes can hold, each aligned with its own body: how near their contents can be, or how soon they
// can meet.
import type { Body } from "../bodies/body.js";
import type { Composite } from "../bodies/composite.js";
import { HALF_SPACE } from "../convex/convex.js";
import { copy3, dot, identityFrame, normalize, rotate, rotateBack, SHIFT } from "../convex/frame.js";

/** Numbers in a box: its center, then its half extents. */
const BOX = 6;

export class BoxPair {
  /** Places the second body in the frame of the first. */
  readonly frame = identityFrame();
  /** Of the second body, in the frame of the first, and then in its own. */
  readonly velocity = new Float64Array(6);
  /** What the last `measure` found: a least signed distance, or an earliest time. Infinity means never. */
  bound = 0.5;
  /** Orders pairs of boxes that have the same bound. */
  spacing = 0.5;
  private isMoving = false;
  /** Boxes this far apart may hold things that touch. */
  private margin = 0.5;
  private readonly boxes = new Float64Array(2 * BOX);
  /** The frame's rotation without its signs. */
  private readonly spread = identityFrame();
  /** Along the axes of the first and then the second: the offset between the centers, and the sum of the extents. */
  private readonly offsets = new Float64Array(6);
  private readonly reaches = new Float64Array(6);
  /** The normal and offset of a second body that is a half-space, in the frame of the first. */
  private readonly plane = new Float64Array(4);
  private isPlane = false;

  /** Call it once `frame` is set, and for a moving pair `velocity`. The second box starts as the whole body. */
  prepare(second: Body, margin: number, isMoving: boolean): void {
    const { frame, plane, boxes } = this;
    this.isMoving = isMoving;
    this.margin = margin + second.radius;
    for (let i = 0; i < SHIFT; i++) this.spread[i] = Math.abs(frame[i]);
    for (let k = 0; k < 3; k++) {
      boxes[BOX + k] = 0;
      boxes[BOX + 3 + k] = second.half[k];
    }
    rotateBack(frame, this.velocity, 0, this.velocity, 3);
    this.isPlane = second.rank === HALF_SPACE;
    if (this.isPlane && second.convex) {
      rotate(frame, second.convex.data, 0, plane, 0);
      plane[3] = second.convex.data[3] + dot(plane, 0, frame, SHIFT);
    }
  }

  /** Makes a node of a body's tree the first box (0) or the second (1). */
  load(side: number, body: Body, node: number): void {
    const { boxes } = this;
    const { grid, nodes } = (body.composite as Composite).hierarchy;
    const halfCell = 0.5 / grid[3];
    for (let k = 0; k < 3; k++) {
      const low = nodes[node + k];
      const high = nodes[node + k + 3];
      boxes[side * BOX + k] = grid[k] - body.center[k] + (low + high) * halfCell;
      boxes[side * BOX + 3 + k] = (high - low) * halfCell;
    }
  }

  measure(): void {
    if (this.isPlane) {
      this.measurePlane();
      return;
    }
    const { frame, boxes, spread, offsets, reaches } = this;
    rotate(frame, boxes, BOX, offsets, 0);
    for (let k = 0; k < 3; k++) offsets[k] += frame[SHIFT + k] - boxes[k];
    rotateBack(frame, offsets, 0, offsets, 3);
    rotate(spread, boxes, BOX + 3, reaches, 0);
    rotateBack(spread, boxes, 3, reaches, 3);
    for (let k = 0; k < 3; k++) {
      reaches[k] += boxes[3 + k];
      reaches[3 + k] += boxes[BOX + 3 + k];
    }
    this.spacing = dot(offsets, 0, offsets, 0);
    if (this.isMoving) this.measureTime();
    else this.measureDistance();
  }

  /** After `measure`: the unit direction from each box toward the other, in its own body's frame. */
  writeAxes(out: Float64Array): void {
    copy3(this.offsets, 0, out, 0);
    normalize(out, 0);
    for (let k = 0; k < 3; k++) out[3 + k] = -out[k];
    rotateBack(this.frame, out, 3, out, 3);
  }

  private measureDistance(): void {
    const { offsets, reaches, boxes } = this;
    let squared1 = 0;
    let squared2 = 0;
    let alongOffset = this.spacing;
    for (let k = 0; k < 3; k++) {
      const offset1 = Math.abs(offsets[k]);
      const offset2 = Math.abs(offsets[3 + k]);
      const gap1 = offset1 - reaches[k];
      const gap2 = offset2 - reaches[3 + k];
      squared1 += gap1 * (gap1 + Math.abs(gap1));
      squared2 += gap2 * (gap2 + Math.abs(gap2));
      alongOffset -= offset1 * boxes[3 + k] + offset2 * boxes[BOX + 3 + k];
    }
    // The gap along the line between the centers is the tighter bound for boxes that are far apart.
    const gap = Math.max(Math.sqrt(Math.max(squared1, squared2) / 2), alongOffset / Math.sqrt(this.spacing));
    this.bound = gap > 0 ? gap - this.margin : -Infinity;
  }

  private measureTime(): void {
    const { offsets, reaches, velocity } = this;
    let entry = 0;
    let exit = Infinity;
    for (let axis = 0; axis < 6; axis++) {
      const speed = Math.abs(velocity[axis]);
      const ahead = velocity[axis] > 0 ? -offsets[axis] : offsets[axis];
      const reach = reaches[axis] + this.margin;
      if (speed > 0) {
        entry = Math.max(entry, (ahead - reach) / speed);
        exit = Math.min(exit, (ahead + reach) / speed);
      } else if (Math.abs(ahead) > reach) {
        exit = -1;
      }
    }
    this.bound = entry <= exit ? entry : Infinity;
  }

  private measurePlane(): void {
    const { plane, boxes } = this;
    let gap = dot(plane, 0, boxes, 0) - plane[3] - this.margin;
    for (let k = 0; k < 3; k++) gap -= Math.abs(plane[k]) * boxes[3 + k];
    this.spacing = gap;
    if (this.isMoving) this.bound = gap > 0 ? gap / Math.max(dot(plane, 0, this.velocity, 0), 0) : 0;
    else this.bound = gap;
  }
}
