// Triangulates rings in n log n time by a plane sweep (Hertel and Mehlhorn, 1983). The line moves along x and crosses
// the interior in intervals. Behind each interval lies a chain of corners, and all beyond that chain is triangulated.
import { orient2d } from "../inlined.js";

interface Link {
  readonly corner: number;
  below?: Link;
  above?: Link;
}

/** An edge has the number of the corner that it leaves. Lower edges run with the sweep, and upper edges against it. */
interface Interval {
  lowerEdge: number;
  upperEdge: number;
  bottom: Link;
  top: Link;
  /** The link that the line passed last, which any corner that opens within the interval can see. */
  latest: Link;
}

const toLink = (corner: number): Link => ({ corner, below: undefined, above: undefined });

class Sweep {
  readonly triangles: number[] = [];
  private readonly xy: ArrayLike<number>;
  private readonly next: Uint32Array;
  private readonly previous: Uint32Array;
  /** From the bottom up. */
  private readonly intervals: Interval[] = [];
  private readonly intervalOfEdge: (Interval | undefined)[];

  constructor(xy: ArrayLike<number>, ringStarts: readonly number[]) {
    this.xy = xy;
    this.next = new Uint32Array(xy.length / 2);
    this.previous = new Uint32Array(xy.length / 2);
    this.intervalOfEdge = new Array(xy.length / 2).fill(undefined);
    for (let ring = 1; ring < ringStarts.length; ring++) {
      for (let from = ringStarts[ring] - 1, to = ringStarts[ring - 1]; to < ringStarts[ring]; from = to++) {
        this.next[from] = to;
        this.previous[to] = from;
      }
    }
  }

  /** The corners in the order that the line meets them. A merge sort of our own can inline the comparison. */
  sortCorners(): Uint32Array {
    const { length } = this.next;
    let order = new Uint32Array(length).map((_, corner) => corner);
    let merged = new Uint32Array(length);
    for (let width = 1; width < length; width *= 2) {
      for (let start = 0; start < length; start += 2 * width) {
        this.merge(order, start, Math.min(start + width, length), Math.min(start + 2 * width, length), merged);
      }
      [order, merged] = [merged, order];
    }
    return order;
  }

  private merge(order: Uint32Array, start: number, middle: number, end: number, out: Uint32Array): void {
    for (let at = start, left = start, right = middle; at < end; at++) {
      const isLeft = right === end || (left < middle && this.compare(order[left], order[right]) < 0);
      out[at] = isLeft ? order[left++] : order[right++];
    }
  }

  private compare(a: number, b: number): number {
    return this.xy[2 * a] - this.xy[2 * b] || this.xy[2 * a + 1] - this.xy[2 * b + 1] || a - b;
  }

  /** Moves the line past a corner, and tells whether the rings still make sense. */
  pass(corner: number): boolean {
    const before = this.previous[corner];
    const above = this.compare(before, corner) < 0 ? this.intervalOfEdge[before] : undefined;
    const below = this.compare(this.next[corner], corner) < 0 ? this.intervalOfEdge[corner] : undefined;
    if (above && below) return this.close(corner, below, above);
    if (above) this.extendBottom(above, corner);
    else if (below) this.extendTop(below, corner);
    else return this.open(corner);
    return true;
  }

  /** Begins an interval, or divides one around a hole or a notch. */
  private open(corner: number): boolean {
    const before = this.previous[corner];
    const place = this.placeOf(corner);
    const around: Interval | undefined = this.intervals[place];
    const isInside = around !== undefined && this.turn(around.lowerEdge, this.next[around.lowerEdge], corner) > 0;
    if (isInside === this.turn(before, corner, this.next[corner]) > 0) return false;
    const link = toLink(isInside ? around.latest.corner : corner);
    const fresh: Interval = { lowerEdge: corner, upperEdge: before, bottom: link, top: link, latest: link };
    this.intervals.splice(place, 0, fresh);
    if (!isInside) {
      this.intervalOfEdge[corner] = this.intervalOfEdge[before] = fresh;
      return true;
    }
    link.below = around.latest.below;
    if (link.below) {
      link.below.above = link;
      fresh.bottom = around.bottom;
    }
    fresh.lowerEdge = around.lowerEdge;
    this.intervalOfEdge[fresh.lowerEdge] = fresh;
    around.bottom = around.latest;
    this.extendTop(fresh, corner);
    this.extendBottom(around, corner);
    return true;
  }

  /** Ends an interval, or joins the two that a hole or a notch has kept apart. */
  private close(corner: number, below: Interval, above: Interval): boolean {
    const place = this.placeOf(corner);
    if (this.intervals[place] !== below || (above !== below && this.intervals[place + 1] !== above)) return false;
    this.intervals.splice(place, 1);
    this.extendTop(below, corner);
    if (above === below) return below.top.below === below.bottom;
    this.extendBottom(above, corner);
    const under = below.top.below as Link;
    under.above = above.bottom;
    above.bottom.below = under;
    above.bottom = below.bottom;
    above.lowerEdge = below.lowerEdge;
    this.intervalOfEdge[above.lowerEdge] = above;
    return true;
  }

  private extendBottom(interval: Interval, corner: number): void {
    let near = interval.bottom;
    while (near.above && this.clip(corner, near.above.corner, near.corner)) near = near.above;
    near.below = interval.bottom = interval.latest = { corner, below: undefined, above: near };
    interval.lowerEdge = corner;
    this.intervalOfEdge[corner] = interval;
  }

  private extendTop(interval: Interval, corner: number): void {
    let near = interval.top;
    while (near.below && this.clip(corner, near.corner, near.below.corner)) near = near.below;
    near.above = interval.top = interval.latest = { corner, below: near, above: undefined };
    interval.upperEdge = this.previous[corner];
    this.intervalOfEdge[interval.upperEdge] = interval;
  }

  /** Takes the triangle if it runs counter-clockwise. */
  private clip(a: number, b: number, c: number): boolean {
    return this.turn(a, b, c) > 0 && this.triangles.push(a, b, c) > 0;
  }

  /** The first interval that is not wholly below a corner. */
  private placeOf(corner: number): number {
    let low = 0;
    for (let high = this.intervals.length; low < high; ) {
      const middle = (low + high) >> 1;
      const edge = this.intervals[middle].upperEdge;
      if (this.turn(this.next[edge], edge, corner) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Exactly positive for a left turn. The library's y axis points down. */
  private turn(a: number, b: number, c: number): number {
    const { xy } = this;
    return -orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
  }
}

/**
 * Counter-clockwise triangles within rings that have the interior on their left. Ring i holds the corners from
 * `ringStarts[i]` up to `ringStarts[i + 1]`. Their boundary is exactly the rings. Where rings touch or cross,
 * there may be no result.
 */
export function sweepRings(xy: ArrayLike<number>, ringStarts: readonly number[]): number[] | undefined {
  const sweep = new Sweep(xy, ringStarts);
  return sweep.sortCorners().every((corner) => sweep.pass(corner)) ? sweep.triangles : undefined;
}
