// The face, edge or corner that a convex core turns toward a direction. Each corner has a number that does not depend
// on the direction, and an edge is known by its ends.

import { doubled } from "../doubled.js";
import type { Polytope } from "../hull/polytope.js";
import { mixIds } from "../ids.js";
import { CONE, type Convex, CUBOID, CYLINDER, SEGMENT, support, TRIANGLE } from "./convex.js";
import { writeNormal } from "./foot.js";
import { copy3, dot, normalize, writeTangents } from "./frame.js";

/** A round cap is a polygon of this many corners on its rim. */
const RIM_CORNERS = 12;
/** The cosines of those corners' angles. */
const RIM = [
  1, 0.8660254037844386, 0.5, 0, -0.5, -0.8660254037844386, -1, -0.8660254037844386, -0.5, 0, 0.5, 0.8660254037844386,
];
/** A cap that is tilted by less has no lowest point to speak of. */
const LEVEL = 1e-12;
/** How far, in radians, directions are tilted to find the corners of a shape that has only a support function. */
const PROBE_TILT = 0.04;

export class Feature {
  count = 0;
  /** The corners. Those of a face run counter-clockwise about its normal. */
  points = new Float64Array(3 * 16);
  ids = new Int32Array(16);
  /** Of a face: the unit outward normal. */
  readonly normal = new Float64Array(3);
  /** Of an edge: the radius with which the core curves away on either side of it. */
  roundness = 0.5;
  private readonly scratch = new Float64Array(18);

  /** @param direction A unit vector, in the core's frame. */
  find(convex: Convex, direction: Float64Array): void {
    const { core, data } = convex;
    this.count = 0;
    this.roundness = 0;
    if (core === CUBOID) this.findOnCuboid(data, direction);
    else if (core === TRIANGLE) this.findOnTriangle(data, direction);
    else if (core >= SEGMENT) for (let at = 0; at < data.length; at += 3) this.add(data, at, at / 3);
    else if (core >= CONE) this.findOnRevolved(convex, direction);
    else if (convex.polytope) this.findOnHull(convex.polytope, direction);
    else this.findOnCustom(convex, direction);
  }

  /** Makes a face into its edge that lies farthest along a direction. */
  narrow(direction: Float64Array): void {
    const { points, ids, count, scratch } = this;
    let top = 0;
    for (let i = 1; i < count; i++) if (dot(points, 3 * i, direction, 0) > dot(points, 3 * top, direction, 0)) top = i;
    const slopeTo = (i: number): number => {
      for (let k = 0; k < 3; k++) scratch[k] = points[3 * i + k] - points[3 * top + k];
      return dot(scratch, 0, direction, 0) / Math.sqrt(dot(scratch, 0, scratch, 0));
    };
    const [before, after] = [(top + count - 1) % count, (top + 1) % count];
    const other = slopeTo(before) > slopeTo(after) ? before : after;
    const [from, to] = [Math.min(top, other), Math.max(top, other)];
    this.count = 0;
    this.add(points, 3 * from, ids[from]);
    this.add(points, 3 * to, ids[to]);
  }

  private add(source: Float64Array, at: number, id: number): void {
    if (this.count === this.ids.length) {
      this.points = doubled(this.points);
      this.ids = doubled(this.ids);
    }
    copy3(source, at, this.points, 3 * this.count);
    this.ids[this.count++] = id;
  }

  private findOnCuboid(half: Float64Array, direction: Float64Array): void {
    const { points, ids, normal } = this;
    const x = Math.abs(direction[0]);
    const y = Math.abs(direction[1]);
    const z = Math.abs(direction[2]);
    const k = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    const i = k === 2 ? 0 : k + 1;
    const j = 3 - k - i;
    const up = direction[k] < 0 ? 0 : 1;
    normal[i] = normal[j] = 0;
    normal[k] = 2 * up - 1;
    for (let corner = 0; corner < 4; corner++) {
      const alongI = ((corner + up) >> 1) & 1;
      const alongJ = ((corner + 1 - up) >> 1) & 1;
      points[3 * corner + k] = (2 * up - 1) * half[k];
      points[3 * corner + i] = (2 * alongI - 1) * half[i];
      points[3 * corner + j] = (2 * alongJ - 1) * half[j];
      ids[corner] = (up << k) | (alongI << i) | (alongJ << j);
    }
    this.count = 4;
    if (half[i] === 0 || half[j] === 0) this.keepLongestSpan();
  }

  private findOnTriangle(corners: Float64Array, direction: Float64Array): void {
    const { normal } = this;
    const hasArea = writeNormal(corners, 0, 3, 6, normal, 0);
    const second = dot(normal, 0, direction, 0) < 0 ? 2 : 1;
    if (second === 2) for (let k = 0; k < 3; k++) normal[k] = -normal[k];
    this.add(corners, 0, 0);
    this.add(corners, 3 * second, second);
    this.add(corners, 9 - 3 * second, 3 - second);
    if (!hasArea) this.keepLongestSpan();
  }

  /** Makes a face without area into the edge that it is. */
  private keepLongestSpan(): void {
    const { points, ids, count } = this;
    let [from, to, longest] = [0, 1, -1];
    for (let a = 0; a < count; a++) {
      for (let b = a + 1; b < count; b++) {
        let span = 0;
        for (let k = 0; k < 3; k++) span += Math.abs(points[3 * a + k] - points[3 * b + k]);
        if (span > longest) [from, to, longest] = [a, b, span];
      }
    }
    this.count = 0;
    this.add(points, 3 * from, ids[from]);
    this.add(points, 3 * to, ids[to]);
  }

  /** A cap, or the straight line up the side, whichever faces the direction more squarely. */
  private findOnRevolved({ core, data }: Convex, direction: Float64Array): void {
    const { points, ids, normal } = this;
    const halfHeight = data[0];
    const radius = data[1];
    const across = Math.sqrt(direction[0] * direction[0] + direction[2] * direction[2]);
    const x = across > 1e-150 ? direction[0] / across : 1;
    const z = across > 1e-150 ? direction[2] / across : 0;
    const up = core === CYLINDER && direction[1] > 0 ? 1 : -1;
    const taper = core === CONE ? radius : 0;
    const towardSide = (2 * halfHeight * across + taper * direction[1]) / Math.sqrt(4 * halfHeight ** 2 + taper ** 2);
    if (radius === 0 || (halfHeight > 0 && towardSide > up * direction[1])) {
      for (let end = 0; end < 2; end++) {
        points[3 * end] = x * (radius - end * taper);
        points[3 * end + 1] = (2 * end - 1) * halfHeight;
        points[3 * end + 2] = z * (radius - end * taper);
        ids[end] = 8 + end;
      }
      this.count = 2;
      this.roundness = radius - taper;
      return;
    }
    const facing = direction[1] > 0 ? 1 : -1;
    normal[0] = normal[2] = 0;
    normal[1] = facing;
    let nearest = 0;
    for (let i = 0, most = -Infinity; i < RIM_CORNERS; i++) {
      points[3 * i] = radius * RIM[i];
      points[3 * i + 1] = up * halfHeight;
      points[3 * i + 2] = facing * radius * RIM[(i + 3) % RIM_CORNERS];
      // Four corners that span the cap are in different quarters, so numbering by quarter keeps them as the tilt turns.
      ids[i] = 2 + 2 * up + ((i / 3) | 0);
      const height = x * points[3 * i] + z * points[3 * i + 2];
      if (height > most) nearest = i;
      if (height > most) most = height;
    }
    this.count = RIM_CORNERS;
    if (across < LEVEL) return;
    points[3 * nearest] = x * radius;
    points[3 * nearest + 2] = z * radius;
  }

  private findOnHull(polytope: Polytope, direction: Float64Array): void {
    const { vertices } = polytope;
    const face = polytope.faceToward(direction);
    if (face) {
      for (const corner of face.corners) this.add(vertices, 3 * corner, corner);
      copy3(face.normal, 0, this.normal, 0);
      return;
    }
    for (let at = 0; at < vertices.length; at += 3) this.add(vertices, at, at / 3);
    if (this.count > 2) this.keepLongestSpan();
  }

  /**
   * Tilts the direction all round. Where the surface is curved, half the tilt moves the support point half as far; a
   * point that stays is a corner of a flat side. Corners are numbered by where they are.
   */
  private findOnCustom(convex: Convex, direction: Float64Array): void {
    const { scratch, normal } = this;
    const spanOf = (a: Float64Array, i: number, j: number): number =>
      Math.hypot(a[i] - scratch[j], a[i + 1] - scratch[j + 1], a[i + 2] - scratch[j + 2]);
    const addAt = (at: number): void => {
      for (let i = 0; i < this.count; i++) if (spanOf(this.points, 3 * i, at) <= 1e-9 * convex.reach) return;
      let id = 0;
      for (let k = 0; k < 3; k++) id = mixIds(id, Math.round((3 * scratch[at + k]) / convex.reach + 0.25));
      this.add(scratch, at, id);
    };
    writeTangents(direction, scratch, 3);
    support(convex, direction, scratch, 9);
    for (let i = 0; i < RIM_CORNERS; i++) {
      for (let halves = 1; halves <= 2; halves++) {
        for (let k = 0; k < 3; k++) {
          const aside = RIM[i] * scratch[3 + k] + RIM[(i + 9) % RIM_CORNERS] * scratch[6 + k];
          scratch[k] = direction[k] + (PROBE_TILT / halves) * aside;
        }
        normalize(scratch, 0);
        support(convex, scratch, scratch, 9 + 3 * halves);
      }
      if (spanOf(scratch, 12, 15) <= 0.25 * spanOf(scratch, 15, 9)) addAt(15);
    }
    if (this.count === 0) this.add(scratch, 9, 0);
    if (this.count < 3) return;
    const third = (this.count / 3) | 0;
    const isFace = writeNormal(this.points, 0, 3 * third, 3 * (this.count - third), normal, 0);
    if (!isFace || dot(normal, 0, direction, 0) <= 0) this.keepLongestSpan();
  }
}
