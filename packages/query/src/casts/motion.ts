import { dot, type Frame, SHIFT } from "../convex/frame.js";

/** A body that turns steadily about a pivot, which moves in a straight line. */
export class Motion {
  readonly pivot = new Float64Array(3);
  readonly velocity = new Float64Array(3);
  /** A unit vector, or zero. */
  readonly axis = new Float64Array(3);
  /** Radians for each unit of time. */
  rate = 0.5;

  /** Writes where a frame is after a time. `out` may be the frame. */
  place(frame: Frame, time: number, out: Frame): void {
    const { axis, pivot, velocity } = this;
    const sine = Math.sin(this.rate * time);
    const versine = 2 * Math.sin(0.5 * this.rate * time) ** 2;
    // Rodrigues' formula, on the three columns and then on the offset from the pivot.
    for (let column = 0; column < 4; column++) {
      const at = column < 3 ? column : SHIFT;
      const step = column < 3 ? 3 : 1;
      const x = frame[at] - (column < 3 ? 0 : pivot[0]);
      const y = frame[at + step] - (column < 3 ? 0 : pivot[1]);
      const z = frame[at + 2 * step] - (column < 3 ? 0 : pivot[2]);
      const u = axis[1] * z - axis[2] * y;
      const v = axis[2] * x - axis[0] * z;
      const w = axis[0] * y - axis[1] * x;
      out[at] = frame[at] + sine * u + versine * (axis[1] * w - axis[2] * v);
      out[at + step] = frame[at + step] + sine * v + versine * (axis[2] * u - axis[0] * w);
      out[at + 2 * step] = frame[at + 2 * step] + sine * w + versine * (axis[0] * v - axis[1] * u);
    }
    for (let k = 0; k < 3; k++) out[SHIFT + k] += time * velocity[k];
  }

  /** Makes a later time the start, for a frame and for the pivot. */
  advance(frame: Frame, time: number): void {
    this.place(frame, time, frame);
    for (let k = 0; k < 3; k++) this.pivot[k] += time * this.velocity[k];
  }

  /** The distance of the point at an offset from the axis; zero if nothing turns. */
  radiusAt(points: Float64Array, at: number): number {
    const { axis, pivot } = this;
    const x = points[at] - pivot[0];
    const y = points[at + 1] - pivot[1];
    const z = points[at + 2] - pivot[2];
    return Math.hypot(axis[1] * z - axis[2] * y, axis[2] * x - axis[0] * z, axis[0] * y - axis[1] * x);
  }

  /** The speed that the turning gives the point at an offset, along a normal. */
  turningAlong(normal: Float64Array, points: Float64Array, at: number): number {
    const { axis, pivot } = this;
    let sum = 0;
    for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
      sum += normal[i] * (axis[j] * (points[at + k] - pivot[k]) - axis[k] * (points[at + j] - pivot[j]));
    }
    return this.rate * sum;
  }

  /** The greatest acceleration along a normal of a point at unit distance from the axis. */
  bendAlong(normal: Float64Array): number {
    const cosine = dot(this.axis, 0, normal, 0);
    // The last term covers what rounding takes from a small sine.
    return this.rate ** 2 * Math.sqrt(Math.max(1 - cosine * cosine, 0) + 4 * Number.EPSILON);
  }
}
