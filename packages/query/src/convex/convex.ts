// A convex shape as the kernels see it: a core, known by its support function, grown by a radius. A ball is a point
// and a capsule a segment, so their roundness is added exactly at the end and never iterated on.
import type { Hull } from "../hull/hull.js";
import type { Polytope } from "../hull/polytope.js";
import { copy3 } from "./frame.js";

// Of a pair, the shape with the lower number comes first.
export const CUSTOM = 0;
export const HULL = 1;
export const CONE = 2;
export const CYLINDER = 3;
export const CUBOID = 4;
export const TRIANGLE = 5;
export const SEGMENT = 6;
export const POINT = 7;
export const HALF_SPACE = 8;

/** Writes the point of a core that lies farthest along a direction. */
export type SupportKernel = (direction: Float64Array, out: Float64Array, at: number) => void;

export class Convex {
  polytope: Polytope | undefined = undefined;
  custom: SupportKernel | undefined = undefined;
  /** Of a custom core: the hull of points on its surface, radius included, with so many to a full circle. */
  hullAt: ((segments: number) => Hull) | undefined = undefined;
  /** No point of the core is farther from its origin. Not kept for the faces of a mesh. */
  reach = 0.5;
  /** A point amid the core, from which searches start. */
  readonly center = new Float64Array(3);

  /**
   * @param data Corners of a point, segment or triangle; half extents of a cuboid; half height and radius of a
   * cylinder or cone; normal and offset of a half-space.
   */
  constructor(
    readonly core: number,
    readonly data: Float64Array,
    readonly radius: number,
  ) {}
}

export function isCurved({ core }: Convex): boolean {
  return core === CYLINDER || core === CONE || core === CUSTOM;
}

/** The support point of a bounded core, in its own frame. */
export function support(convex: Convex, direction: Float64Array, out: Float64Array, at: number): void {
  const { data, core } = convex;
  const x = direction[0];
  const y = direction[1];
  const z = direction[2];
  if (core === CUBOID) {
    out[at] = (1 - 2 * +(x < 0)) * data[0];
    out[at + 1] = (1 - 2 * +(y < 0)) * data[1];
    out[at + 2] = (1 - 2 * +(z < 0)) * data[2];
  } else if (core >= TRIANGLE) {
    let best = 0;
    let height = -Infinity;
    for (let corner = 0; corner < data.length; corner += 3) {
      const next = data[corner] * x + data[corner + 1] * y + data[corner + 2] * z;
      if (next > height) {
        height = next;
        best = corner;
      }
    }
    copy3(data, best, out, at);
  } else if (core >= CONE) {
    const across = Math.sqrt(x * x + z * z);
    // Searches end where two answers are level, so a branch between those would be mispredicted half the time.
    const isTop = core === CONE ? +(2 * y * data[0] > across * data[1]) : +(y >= 0);
    const scale = across < 1e-150 ? 0 : ((core === CONE ? 1 - isTop : 1) * data[1]) / across;
    out[at] = x * scale;
    out[at + 1] = (2 * isTop - 1) * data[0];
    out[at + 2] = z * scale;
  } else if (convex.polytope) {
    convex.polytope.support(direction, out, at);
  } else {
    convex.custom?.(direction, out, at);
  }
}
