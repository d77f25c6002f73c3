import { Convex, HALF_SPACE, POINT, support } from "./convex.js";
import { copy3, dot, type Frame, identityFrame, SHIFT } from "./frame.js";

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
  private readonly spare = new Float64Array(SAMPLE);

  /** Writes the sample that lies farthest along a unit direction. */
  sample(direction: Float64Array, out: Float64Array, at: number): void {
    const { scratch, frame: f } = this;
    const x = direction[0];
    const y = direction[1];
    const z = direction[2];
    scratch[0] = -(f[0] * x + f[3] * y + f[6] * z);
    scratch[1] = -(f[1] * x + f[4] * y + f[7] * z);
    scratch[2] = -(f[2] * x + f[5] * y + f[8] * z);
    support(this.first, direction, out, at + 3);
    support(this.second, scratch, scratch, 3);
    const u = scratch[3];
    const v = scratch[4];
    const w = scratch[5];
    const dx = out[at + 3] - (f[0] * u + f[1] * v + f[2] * w + f[SHIFT]);
    const dy = out[at + 4] - (f[3] * u + f[4] * v + f[5] * w + f[SHIFT + 1]);
    const dz = out[at + 5] - (f[6] * u + f[7] * v + f[8] * w + f[SHIFT + 2]);
    out[at] = dx;
    out[at + 1] = dy;
    out[at + 2] = dz;
    this.height = dx * x + dy * y + dz * z;
  }

  /** The gap between the shapes, radii included, along a unit direction. For a half-space, that must be its normal. */
  gapAlong(direction: Float64Array): number {
    const { first, second, spare } = this;
    if (second.core !== HALF_SPACE) {
      this.sample(direction, spare, 0);
      return -this.height - first.radius - second.radius;
    }
    support(first, direction, spare, 0);
    return dot(this.frame, SHIFT, direction, 0) - dot(spare, 0, direction, 0) - second.data[3] - first.radius;
  }
}

export function copySample(source: Float64Array, from: number, out: Float64Array, to: number): void {
  copy3(source, from, out, to);
  copy3(source, from + 3, out, to + 3);
}
