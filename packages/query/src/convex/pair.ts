import { Convex, POINT, support } from "./convex.js";
import { copy3, dot, type Frame, identityFrame, rotateBack, transform } from "./frame.js";

/** Numbers in a sample: a point of the difference, then the point of the first core that it came from. */
export const SAMPLE = 6;

/**
 * Two convex cores in the frame of the first, and what a kernel found out about them. Kernels work on the Minkowski
 * difference, first minus second, which holds the origin exactly when the cores meet.
 */
export class ConvexPair {
  first = new Convex(POINT, new Float64Array(3), 0);
  second = this.first;
  /** Places the second core. */
  frame: Frame = identityFrame();
  /** The rounding error of a coordinate of the difference. */
  noise = 0.5;
  /** A kernel may give up on cores that are farther apart. */
  limit = 0.5;
  /** A kernel may stop at any distance up to this one. −Infinity asks for the depth of an overlap. */
  enough = 0.5;

  /** Negative when the cores overlap. */
  distance = 0.5;
  /** On the first core. The point on the second is `point + normal × distance`. */
  readonly point = new Float64Array(3);
  /** From the first core toward the second. */
  readonly normal = new Float64Array(3);

  /** After `sample`: how far the difference reaches along the direction. */
  height = 0.5;
  private readonly scratch = new Float64Array(6);

  /** Writes the sample that lies farthest along a unit direction. */
  sample(direction: Float64Array, out: Float64Array, at: number): void {
    const { scratch, frame } = this;
    support(this.first, direction, out, at + 3);
    rotateBack(frame, direction, 0, scratch, 0);
    scratch[0] = -scratch[0];
    scratch[1] = -scratch[1];
    scratch[2] = -scratch[2];
    support(this.second, scratch, scratch, 3);
    transform(frame, scratch, 3, scratch, 3);
    out[at] = out[at + 3] - scratch[3];
    out[at + 1] = out[at + 4] - scratch[4];
    out[at + 2] = out[at + 5] - scratch[5];
    this.height = dot(out, at, direction, 0);
  }
}

export function copySample(source: Float64Array, from: number, out: Float64Array, to: number): void {
  copy3(source, from, out, to);
  copy3(source, from + 3, out, to + 3);
}
