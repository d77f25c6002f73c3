// The signed distance of two convex pieces. Each edge of one, with the corner of the other that is deepest behind it,
// is an edge of their Minkowski difference. In an overlap the widest gap across those edges is the depth, and otherwise
// the nearest of them gives the distance.
import { Piece, RISING } from "./piece.js";

/** Up to this many corners, trying them all is as quick as walking from the last one. */
const SCAN_LIMIT = 8;
/** Nearer than this many rounding errors, a direction is better taken from an edge. */
const MEETING_NOISE = 32;
/** A direction that no tidy scene is square to, for choosing among equally good normals. */
const SKEW_X = 0.8944;
const SKEW_Y = 0.4473;

export class Pair {
  /** Of shape 1 and of shape 2. */
  readonly first = new Piece();
  readonly second = new Piece();
  /** The rounding error of a coordinate. */
  noise = 0.5;
  /** 1 or −1. It flips with the order of the shapes, which then gives the opposite of two equally good normals. */
  bias = 1;
  /** The result was set by the search, because one piece is inside a solid polygon. */
  isBuried = false;

  /** Negative in an overlap. */
  distance = 0.5;
  /** On the first piece. */
  x = 0.5;
  y = 0.5;
  /** From the first piece toward the second. */
  normalX = 0.5;
  normalY = 0.5;

  private preference = 0.5;
  /** For each edge that has the other piece wholly in front: its side, its offset, and that of the deepest corner. */
  private readonly fronts: number[] = [];
  private frontEnd = 0;

  /** Finds the signed distance, and tells whether it is within a limit. If not, the result may be unfinished. */
  separate(limit: number): boolean {
    const { first, second } = this;
    if (this.isBuried) return this.distance <= limit;
    if (first.count === 0 || second.count === 0) {
      this.separatePlane();
      return this.distance <= limit;
    }
    const radii = first.radius + second.radius;
    this.distance = -Infinity;
    this.frontEnd = 0;
    if (!this.tryEdges(first, second, 1, limit + radii) || !this.tryEdges(second, first, -1, limit + radii))
      return false;
    if (first.count + second.count === 2) this.separatePoints();
    else if (this.frontEnd > 0) this.findNearest();
    this.distance -= radii;
    this.x += first.radius * this.normalX;
    this.y += first.radius * this.normalY;
    return this.distance <= limit;
  }

  gapAlong(x: number, y: number): number {
    return -this.second.reach(-x, -y) - this.first.reach(x, y);
  }

  /** Whether the result's normal is one that the whole shapes do not have there. */
  isHidden(): boolean {
    const { x, y, normalX, normalY, distance } = this;
    if (this.isBuried || this.first.hides(x, y, normalX, normalY)) return true;
    return this.second.hides(x + distance * normalX, y + distance * normalY, -normalX, -normalY);
  }

  /** Whether the normal is that of a chain's edge, and outward, against a whole convex shape. */
  isSquareOn(): boolean {
    const { first, second } = this;
    if (this.isBuried || (first.chain && second.chain)) return false;
    const { chain, normals } = first.chain ? first : second;
    const cosine = (first.chain ? 1 : -1) * (normals[0] * this.normalX + normals[1] * this.normalY);
    return (
      Math.abs(normals[0] * this.normalY - normals[1] * this.normalX) <= RISING && cosine * (chain?.solidSide ?? 0) >= 0
    );
  }

  /** Replaces the normal by the one of a chain's edge along which the pieces overlap least. False if none will do. */
  turnToEdge(): boolean {
    let widest = -Infinity;
    for (let sense = 1; sense >= -1; sense -= 2) {
      const [{ chain, normals }, other] = sense > 0 ? [this.first, this.second] : [this.second, this.first];
      for (let side = 1; side >= -1 && chain; side -= 2) {
        const x = side * normals[0];
        const y = side * normals[1];
        const gap = this.gapAlong(sense * x, sense * y);
        const corner = other.farthest(-x, -y);
        if (
          side === -chain.solidSide ||
          gap <= widest ||
          other.hides(other.points[corner], other.points[corner + 1], -x, -y)
        )
          continue;
        widest = gap;
        this.normalX = sense * x;
        this.normalY = sense * y;
      }
    }
    return widest > -Infinity;
  }

  /** Two half-planes that are not opposed overlap without end. */
  private separatePlane(): void {
    const { first, second } = this;
    const x = first.count === 0 ? first.normals[0] : -second.normals[0];
    const y = first.count === 0 ? first.normals[1] : -second.normals[1];
    const isEndless = second.count === 0 && Math.abs(x + second.normals[0]) + Math.abs(y + second.normals[1]) > 1e-14;
    this.normalX = x;
    this.normalY = y;
    this.distance = isEndless ? -Infinity : this.gapAlong(x, y);
    const bounded = first.count > 0 ? first : second;
    const corner = bounded === first ? first.farthest(x, y) : second.farthest(-x, -y);
    const across = bounded.count > 0 ? x * bounded.points[corner + 1] - y * bounded.points[corner] : 0;
    const height = first.reach(x, y);
    this.x = height * x - across * y;
    this.y = height * y + across * x;
  }

  private separatePoints(): void {
    this.x = this.first.points[0];
    this.y = this.first.points[1];
    const x = this.second.points[0] - this.x;
    const y = this.second.points[1] - this.y;
    this.distance = Math.sqrt(x * x + y * y);
    this.normalX = this.distance > 0 ? x / this.distance : this.bias;
    this.normalY = this.distance > 0 ? y / this.distance : 0;
  }

  /** Keeps the widest gap across the edges of one piece. False if one exceeds the limit. */
  private tryEdges(own: Piece, other: Piece, sense: number, limit: number): boolean {
    const { points, normals } = own;
    const { noise, fronts } = this;
    const corners = other.points;
    const end = 2 * other.count;
    let deepest = 0;
    for (let at = 0; at < 2 * own.count && own.count > 1; at += 2) {
      const x = normals[at];
      const y = normals[at + 1];
      if (at === 0 || own.count <= SCAN_LIMIT || other.count <= SCAN_LIMIT) deepest = other.farthest(-x, -y);
      // The normals turn one way, so the deepest corner only moves on.
      else
        for (let steps = 0, next = (deepest + 2) % end; steps < other.count; steps++, next = (next + 2) % end) {
          if (x * (corners[next] - corners[deepest]) + y * (corners[next + 1] - corners[deepest + 1]) > 0) break;
          deepest = next;
        }
      const dx = corners[deepest] - points[at];
      const dy = corners[deepest + 1] - points[at + 1];
      const gap = x * dx + y * dy;
      if (gap > limit) return false;
      if (gap >= -noise) {
        fronts[this.frontEnd++] = sense;
        fronts[this.frontEnd++] = at;
        fronts[this.frontEnd++] = deepest;
      }
      if (gap < this.distance - noise) continue;
      const skew = sense * (x * SKEW_X + y * SKEW_Y);
      const preference = Math.abs(skew) + 1e-3 * this.bias * skew;
      if (gap <= this.distance + noise && preference <= this.preference) continue;
      const next = at + 2 === 2 * own.count ? 0 : at + 2;
      const length = x * (points[next + 1] - points[at + 1]) - y * (points[next] - points[at]);
      const along = Math.max(0, Math.min(x * dy - y * dx, length));
      this.preference = preference;
      this.distance = gap;
      this.normalX = sense * x;
      this.normalY = sense * y;
      this.x = points[at] - along * y + (sense < 0 ? gap * x : 0);
      this.y = points[at + 1] + along * x + (sense < 0 ? gap * y : 0);
    }
    return true;
  }

  /** The corners beside the deepest are tried as well, since on a parallel edge either end may have been taken. */
  private findNearest(): void {
    const { fronts, normalX, normalY } = this;
    let least = Infinity;
    for (let i = 0; i < this.frontEnd; i += 3) {
      const sense = fronts[i];
      const at = fronts[i + 1];
      const { points, normals, count } = sense > 0 ? this.first : this.second;
      const other = sense > 0 ? this.second : this.first;
      const x = normals[at];
      const y = normals[at + 1];
      const next = at + 2 === 2 * count ? 0 : at + 2;
      const length = x * (points[next + 1] - points[at + 1]) - y * (points[next] - points[at]);
      for (let step = 0; step < 3 && step < other.count; step++) {
        const corner = (fronts[i + 2] + 2 * (step === 2 ? other.count - 1 : step)) % (2 * other.count);
        const dx = other.points[corner] - points[at];
        const dy = other.points[corner + 1] - points[at + 1];
        const gap = x * dx + y * dy;
        const along = x * dy - y * dx;
        const past = along - Math.max(0, Math.min(along, length));
        const squared = gap * gap + past * past;
        if (squared >= least) continue;
        least = squared;
        const distance = past === 0 ? Math.abs(gap) : Math.sqrt(squared);
        const isMeeting = distance <= MEETING_NOISE * this.noise;
        this.distance = distance;
        this.normalX = isMeeting ? normalX : sense * ((gap / distance) * x - (past / distance) * y);
        this.normalY = isMeeting ? normalY : sense * ((gap / distance) * y + (past / distance) * x);
        this.x = sense > 0 ? points[at] - (along - past) * y : other.points[corner];
        this.y = sense > 0 ? points[at + 1] + (along - past) * x : other.points[corner + 1];
      }
    }
  }
}
