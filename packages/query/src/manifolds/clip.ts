// The points of contact between two convex pieces along a known normal. The features that face each other are seen
// along the normal, and one is clipped by the other (Sutherland and Hodgman, "Reentrant polygon clipping", 1974).
import { HALF_SPACE, POINT } from "../convex/convex.js";
import { Feature } from "../convex/features.js";
import { copy3, dot, rotateBack, SHIFT, writeTangents } from "../convex/frame.js";
import type { ConvexPair } from "../convex/pair.js";
import { doubled } from "../doubled.js";
import { Outline } from "./outline.js";

/** Numbers in a clipped point: two coordinates across the normal, the first piece's height along it, and the gap. */
export const SPOT = 4;
/** A face at a smaller cosine from the normal is too steep for heights to be read from it. */
const STEEP = 0.05;
/** Rounded edges lie along each other as far as they stay within this fraction of their radii. */
const ALONGSIDE = 0.1;
const OFF_SURFACE = 1e-7;
const SLACK_NOISE = 16;

export class Clipper {
  /** The two tangents and the normal, in the frame of the first piece. */
  readonly basis = new Float64Array(9);
  readonly features = [new Feature(), new Feature()] as const;
  readonly outlines = [new Outline(), new Outline()] as const;
  spots = new Float64Array(16 * SPOT);
  /** The numbers in use. */
  end = 0;

  /** The basis as the second piece sees it, then the place of that piece in the basis. */
  private readonly seen = new Float64Array(12);
  private readonly directions = [new Float64Array(3), new Float64Array(3)] as const;
  private polygon = new Float64Array(3 * 32);
  private clipped = new Float64Array(3 * 32);

  /** Finds the features that face each other along the pair's normal. */
  face({ first, second, frame, normal }: ConvexPair): void {
    const { basis, seen, features, directions } = this;
    writeTangents(normal, basis, 0);
    copy3(normal, 0, basis, 6);
    for (let k = 0; k < 3; k++) {
      rotateBack(frame, basis, 3 * k, seen, 3 * k);
      seen[SHIFT + k] = dot(basis, 3 * k, frame, SHIFT);
    }
    for (let k = 0; k < 3; k++) {
      directions[0][k] = normal[k];
      directions[1][k] = -seen[6 + k];
    }
    features[0].find(first, directions[0]);
    if (second.core === HALF_SPACE) features[1].count = 0;
    else features[1].find(second, directions[1]);
  }

  /** After `face`, fills `spots` with the corners of the overlap whose gap is within the pair's limit. */
  clip(pair: ConvexPair): void {
    const { features, outlines, directions } = this;
    const squareness1 = features[0].count < 3 ? -1 : dot(features[0].normal, 0, directions[0], 0);
    const squareness2 = features[1].count < 3 ? -1 : dot(features[1].normal, 0, directions[1], 0);
    const hasFace = Math.max(squareness1, squareness2) >= STEEP;
    const isOnPlane = pair.second.core === HALF_SPACE;
    for (let side = 0; side < 2; side++) {
      if (!hasFace && !isOnPlane && features[side].count >= 3) features[side].narrow(directions[side]);
    }
    outlines[0].project(features[0], this.basis, pair.first, 1);
    outlines[1].project(features[1], this.seen, pair.second, -1);
    this.end = 0;
    while (this.spots.length < SPOT * (2 * (outlines[0].count + outlines[1].count) + 1)) {
      this.spots = doubled(this.spots);
      this.polygon = doubled(this.polygon);
      this.clipped = doubled(this.clipped);
    }
    if (isOnPlane) this.lowerOntoPlane(pair);
    else if (hasFace) this.clipByFace(pair, squareness1 >= squareness2 ? 0 : 1);
    else if (outlines[0].count === 2 && outlines[1].count === 2) this.clipEdges(pair);
  }

  /** Adds the pair's own point. */
  addWitness({ point, distance }: ConvexPair): void {
    for (let k = 0; k < 3; k++) this.spots[this.end + k] = dot(this.basis, 3 * k, point, 0);
    this.spots[this.end + 3] = distance;
    this.end += SPOT;
  }

  /** Keeps the spot that was written at `end` if its gap is within the limit. */
  private keep({ limit }: ConvexPair): void {
    if (this.spots[this.end + 3] <= limit) this.end += SPOT;
  }

  private lowerOntoPlane(pair: ConvexPair): void {
    const { spots } = this;
    const { points, count } = this.outlines[0];
    const level = this.seen[SHIFT + 2] - pair.second.data[3];
    for (let at = 0; at < 3 * count; at += 3) {
      copy3(points, at, spots, this.end);
      spots[this.end + 3] = level - points[at + 2];
      this.keep(pair);
    }
  }

  private clipByFace(pair: ConvexPair, side: number): void {
    const face = this.outlines[side];
    const subject = this.outlines[1 - side];
    const walls = face.points;
    // The second piece's face is seen from behind, so it runs clockwise.
    const sense = 1 - 2 * side;
    let polygon = subject.points;
    let end = 3 * subject.count;
    for (let from = 3 * face.count - 3, to = 0; to < 3 * face.count && end > 0; from = to, to += 3) {
      const inwardX = sense * (walls[from + 1] - walls[to + 1]);
      const inwardY = sense * (walls[to] - walls[from]);
      const level = inwardX * walls[to] + inwardY * walls[to + 1];
      const slack = -SLACK_NOISE * pair.noise * (Math.abs(inwardX) + Math.abs(inwardY));
      const out = polygon === this.polygon ? this.clipped : this.polygon;
      let written = 0;
      let before = inwardX * polygon[end - 3] + inwardY * polygon[end - 2] - level;
      for (let a = end - 3, b = 0; b < end && written + 6 <= out.length; a = b, b += 3) {
        const within = inwardX * polygon[b] + inwardY * polygon[b + 1] - level;
        // An end that is on the wall already stands for the crossing.
        if (before < slack ? within > 0 : before > 0 && within < slack) {
          const t = before / (before - within);
          for (let k = 0; k < 3; k++) out[written++] = polygon[a + k] + t * (polygon[b + k] - polygon[a + k]);
        }
        if (within >= slack) {
          copy3(polygon, b, out, written);
          written += 3;
        }
        before = within;
      }
      polygon = out;
      end = written;
    }
    const { spots } = this;
    for (let at = 0; at < end && this.end + 2 * SPOT <= spots.length; at += 3) {
      const onFace = walls[2] + face.slopeX * (polygon[at] - walls[0]) + face.slopeY * (polygon[at + 1] - walls[1]);
      spots[this.end] = polygon[at];
      spots[this.end + 1] = polygon[at + 1];
      spots[this.end + 2] = side === 0 ? onFace : polygon[at + 2];
      spots[this.end + 3] = sense * (polygon[at + 2] - onFace);
      this.keep(pair);
    }
  }

  /** Two edges touch at more than a point only where they lie along each other. */
  private clipEdges(pair: ConvexPair): void {
    const { spots, features } = this;
    const a = this.outlines[0].points;
    const b = this.outlines[1].points;
    const radius1 = pair.first.radius + features[0].roundness;
    const radii = radius1 + pair.second.radius + features[1].roundness;
    const ex = a[3] - a[0];
    const ey = a[4] - a[1];
    const squared = ex * ex + ey * ey;
    const from = ((b[0] - a[0]) * ex + (b[1] - a[1]) * ey) / squared;
    const to = ((b[3] - a[0]) * ex + (b[4] - a[1]) * ey) / squared;
    const low = Math.max(Math.min(from, to), 0);
    const high = Math.min(Math.max(from, to), 1);
    if (!(low < high)) return;
    const slopeOf = (side: number, ends: Float64Array): number =>
      features[side].roundness && Math.abs(ends[5] - ends[2]) / Math.hypot(ends[3] - ends[0], ends[4] - ends[1]);
    const tilt = slopeOf(0, a) + slopeOf(1, b);
    for (let end = 0; end < 2; end++) {
      const s = end === 0 ? low : high;
      const t = (s - from) / (to - from);
      const dx = b[0] + t * (b[3] - b[0]) - a[0] - s * ex;
      const dy = b[1] + t * (b[4] - b[1]) - a[1] - s * ey;
      const aside = Math.sqrt(dx * dx + dy * dy);
      if (aside > ALONGSIDE * radii + SLACK_NOISE * pair.noise) continue;
      // Between the two crests each surface has fallen away by its share of this.
      const fall = aside < radii ? radii - Math.sqrt(radii * radii - aside * aside) : 0;
      // Falling along the normal from the end of a tilted cylinder would leave its cap.
      if (fall * tilt > OFF_SURFACE * radii) continue;
      const share = radii > 0 ? radius1 / radii : 0;
      const height = a[2] + s * (a[5] - a[2]);
      spots[this.end] = a[0] + s * ex + share * dx;
      spots[this.end + 1] = a[1] + s * ey + share * dy;
      spots[this.end + 2] = height - share * fall;
      spots[this.end + 3] = b[2] + t * (b[5] - b[2]) - height + fall;
      this.keep(pair);
    }
  }
}

/** Whether one piece of a pair can touch at a single point only. */
export function hasBall({ first, second }: ConvexPair): boolean {
  return first.core === POINT || second.core === POINT;
}
