// The visitor that keeps every pair of pieces within reach, with its points of contact.
import { mixIds } from "../ids.js";
import { EXPOSED, HIDDEN, type Patch, PatchSet, Touch, TURNED } from "../manifolds/patches.js";
import { POINT_WORDS } from "../manifolds/spread.js";
import { Pair } from "./pair.js";
import type { Piece } from "./piece.js";
import type { Search, Visitor, Witness } from "./search.js";

/** A point this near a corner, as a fraction of the shorter edge, takes the corner's id. */
const AT_CORNER = 0.02;

/** A touch with a copy of its pieces, which the search will have moved on from. */
class PieceTouch extends Touch {
  readonly pair = new Pair();

  gapAlong(normal: Float64Array): number {
    return this.pair.gapAlong(normal[0], normal[1]);
  }
}

/** The edge or corner that a piece turns to the other, as it is seen along the normal. */
class Side {
  /** Where its ends are across the normal, the lower first; their heights along it; and their ids. */
  low = 0.5;
  high = 0.5;
  lowHeight = 0.5;
  highHeight = 0.5;
  lowId = 0;
  highId = 0;

  /** @param sense 1 for the first piece, which faces along the normal, and −1 for the second. */
  find(piece: Piece, { normalX: x, normalY: y, noise }: Pair, sense: number): void {
    const { points, normals, count } = piece;
    if (count === 0) {
      this.low = -Infinity;
      this.high = Infinity;
      this.lowHeight = this.highHeight = sense * piece.offset;
      return;
    }
    const top = piece.farthest(sense * x, sense * y);
    const before = (top === 0 ? 2 * count : top) - 2;
    const lean = sense * (x * (normals[before] - normals[top]) + y * (normals[before + 1] - normals[top + 1]));
    let other = lean > 0 ? before : (top + 2) % (2 * count);
    const width = x * (points[other + 1] - points[top + 1]) - y * (points[other] - points[top]);
    if (Math.abs(width) <= 1e3 * noise) other = top;
    const from = width < 0 ? other : top;
    const to = width < 0 ? top : other;
    this.low = x * points[from + 1] - y * points[from];
    this.high = x * points[to + 1] - y * points[to];
    this.lowHeight = x * points[from] + y * points[from + 1] + sense * piece.radius;
    this.highHeight = x * points[to] + y * points[to + 1] + sense * piece.radius;
    this.lowId = piece.idAt(from);
    this.highId = piece.idAt(to);
  }

  heightAt(across: number): number {
    if (this.lowHeight === this.highHeight) return this.lowHeight;
    const share = Math.max(0, Math.min((across - this.low) / (this.high - this.low), 1));
    return this.lowHeight + share * (this.highHeight - this.lowHeight);
  }

  distanceToEnd(across: number): number {
    return Math.min(Math.abs(across - this.low), Math.abs(across - this.high));
  }

  idAt(across: number): number {
    return Math.abs(across - this.low) <= Math.abs(across - this.high) ? this.lowId : this.highId;
  }
}

let shared: Collector | undefined;

export class Collector implements Visitor {
  readonly velocity = undefined;
  limit = 0.5;
  margin = 0.5;
  done = false;
  /** The shapes are half-planes that overlap without end. */
  isEndless = false;
  readonly set = new PatchSet(() => new PieceTouch());
  private isWhole = false;
  private readonly sides = [new Side(), new Side()] as const;
  /** For each point: its place across the normal, its height on the first piece, and its gap. */
  private readonly spots = new Float64Array(9);
  private end = 0;

  static shared(): Collector {
    shared ??= new Collector();
    return shared;
  }

  /** The patches within a distance, deepest first. They last until the next call. */
  collect(search: Search, prediction: number): Patch[] {
    this.limit = prediction + search.touch;
    this.margin = search.touch;
    this.isEndless = false;
    this.isWhole = !search.body1.tree && !search.body2.tree;
    this.set.clear();
    this.set.tolerance = 2 * search.touch;
    search.run(this);
    return this.set.resolve();
  }

  witnessAt({ lead: { normal } }: Patch, point: number): Witness {
    const { points, owners } = this.set;
    const at = point * POINT_WORDS;
    const { names } = owners[point];
    return {
      x: points[at],
      y: points[at + 1],
      normalX: normal[0],
      normalY: normal[1],
      distance: points[at + 3],
      names,
      isHidden: false,
    };
  }

  visit(pair: Pair): void {
    if (!pair.separate(this.limit)) return;
    const { first, second, distance } = pair;
    if (distance === -Infinity) {
      this.isEndless = true;
      return;
    }
    const isExposed = this.isWhole || first.count === 0 || second.count === 0 || pair.isSquareOn() || !pair.isHidden();
    const least = this.clip(pair);
    if (!isExposed) this.end = 0;
    if (!isExposed || least > distance + this.set.tolerance) {
      this.spots[this.end++] = pair.normalX * pair.y - pair.normalY * pair.x;
      this.spots[this.end++] = pair.normalX * pair.x + pair.normalY * pair.y;
      this.spots[this.end++] = distance;
    }
    this.addSpots(pair, isExposed ? EXPOSED : HIDDEN, distance);
    if (isExposed || pair.isBuried || !pair.turnToEdge()) return;
    const turned = this.clip(pair);
    // A piece that is apart from an edge can still reach behind it.
    if (this.end > 0 && (distance <= this.margin || turned >= 0)) this.addSpots(pair, TURNED, -Infinity);
  }

  /** Finds the ends of the stretch on which the pieces face each other, and gives the least gap there. */
  private clip(pair: Pair): number {
    const { spots, sides } = this;
    sides[0].find(pair.first, pair, 1);
    sides[1].find(pair.second, pair, -1);
    const low = Math.max(sides[0].low, sides[1].low);
    const high = Math.min(sides[0].high, sides[1].high);
    let least = Infinity;
    this.end = 0;
    for (let end = 0; end < (low < high ? 2 : 1) && low > -Infinity && low <= high + 16 * pair.noise; end++) {
      const across = end === 0 ? low : high;
      const height = sides[0].heightAt(across);
      const gap = sides[1].heightAt(across) - height;
      if (gap > this.limit) continue;
      least = Math.min(least, gap);
      spots[this.end++] = across;
      spots[this.end++] = height;
      spots[this.end++] = gap;
    }
    return least;
  }

  private addSpots({ first, second, normalX, normalY }: Pair, kind: number, floor: number): void {
    const { set, spots, sides } = this;
    const touch = set.addTouch();
    touch.kind = kind;
    touch.group = mixIds(first.path, second.path);
    touch.normal[0] = normalX;
    touch.normal[1] = normalY;
    touch.names[0] = first.name;
    touch.names[1] = second.name;
    touch.names[2] = first.part;
    touch.names[3] = second.part;
    if (!this.isWhole) {
      touch.pair.first.copy(first);
      touch.pair.second.copy(second);
    }
    // As in space, ids go by position, and a chain's corners come last.
    const preferred = (first.chain && !second.chain) || second.count === 1 ? 1 : 0;
    const near = AT_CORNER * Math.min(sides[0].high - sides[0].low, sides[1].high - sides[1].low);
    for (let spot = 0; spot < this.end; spot += 3) {
      const across = spots[spot];
      const isAtPreferred =
        sides[preferred].distanceToEnd(across) <= Math.max(near, sides[1 - preferred].distanceToEnd(across));
      const side = isAtPreferred ? preferred : 1 - preferred;
      const at = set.addPoint(touch, mixIds(touch.group + side, sides[side].idAt(across)));
      const { points } = set;
      points[at] = spots[spot + 1] * normalX - across * normalY;
      points[at + 1] = spots[spot + 1] * normalY + across * normalX;
      points[at + 2] = 0;
      points[at + 3] = Math.max(spots[spot + 2], floor);
      touch.distance = Math.min(touch.distance, points[at + 3]);
    }
  }
}

/** The deepest contact of any two pieces within a distance, unless its normal is one that the whole shapes lack. */
export function findDeepest(search: Search, prediction: number): Witness | undefined {
  const witness = search.measure(prediction, -Infinity);
  if (!witness || witness.distance > search.touch || !witness.isHidden) return witness;
  const collector = Collector.shared();
  const [patch] = collector.collect(search, 0);
  return patch ? collector.witnessAt(patch, patch.points[0]) : witness;
}
