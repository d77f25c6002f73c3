import { coordinateRanges } from "../support/point-list.js";

/** Coordinates about the middle of some points and in proportion to their size, where the libraries are most exact. */
export class LocalFrame {
  private readonly center: number[];
  /** Local units in one of the caller's. As a power of two, it rounds nothing. */
  readonly scale: number;

  /** The points, with `margin` around them, come to a size of about `size`. */
  constructor(lists: readonly Float64Array[], dimension: number, size: number, margin = 0) {
    const corners = lists
      .filter((list) => list.length > 0)
      .map((list) => coordinateRanges(list, dimension))
      .flatMap(({ min, max }) => [...min, ...max]);
    const { min, max } = coordinateRanges(Float64Array.from(corners.length > 0 ? corners : [0, 0, 0]), dimension);
    const extent = Math.max(...max.map((high, axis) => high - min[axis])) + margin;
    const unit = extent > 0 ? 2 ** Math.ceil(Math.log2(extent)) : 1;
    // A round center leaves the coordinates of a model near the origin as they are.
    this.center = min.map((low, axis) => unit * Math.round((low / 2 + max[axis] / 2) / unit / 2) * 2);
    this.scale = size / unit;
  }

  toLocal(points: Float64Array): Float64Array {
    return points.map((value, i) => (value - this.center[i % this.center.length]) * this.scale);
  }

  toWorld(points: Float64Array): Float64Array {
    return points.map((value, i) => value / this.scale + this.center[i % this.center.length]);
  }
}
