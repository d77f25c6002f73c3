// The visitor that keeps every pair of pieces within reach, with its points of contact.
import { Convex, HALF_SPACE, POINT, TRIANGLE } from "../convex/convex.js";
import { identityFrame, rotate, rotateBack, SHIFT, transform } from "../convex/frame.js";
import { ConvexPair } from "../convex/pair.js";
import { mixIds } from "../ids.js";
import type { Search } from "../pairs/search.js";
import type { Pieces, Visitor } from "../pairs/visitor.js";
import type { Witness } from "../pairs/witness.js";
import { Clipper, hasBall, SPOT } from "./clip.js";
import { EXPOSED, HIDDEN, type Patch, PatchSet, Touch, TURNED } from "./patches.js";
import { Seams } from "./seams.js";
import { POINT_WORDS } from "./spread.js";

/** A point this near a corner, as a fraction of the smaller feature's diagonal, takes the corner's id. */
const AT_CORNER = 0.02;
/** What the kernels may be off by on curved shapes, as a multiple of the gap of a touch. */
const TOLERANCE_TOUCHES = 8;

/** A touch with a copy of its pieces, which the descent will have moved on from. */
class PieceTouch extends Touch {
  private readonly pair = new ConvexPair();
  /** Turns the first piece's frame into the search's; reversed as well if that piece belongs to shape 2. */
  private readonly turn = identityFrame();
  private readonly triangles = [0, 1].map(() => new Convex(TRIANGLE, new Float64Array(9), 0));
  private readonly direction = new Float64Array(3);

  keep(pieces: Pieces): void {
    const { pair, triangles, turn } = this;
    const source = pieces.separator.pair;
    const { frame } = pieces.first;
    const sense = pieces.isSwapped ? -1 : 1;
    for (let i = 0; i < SHIFT; i++) {
      turn[i] = sense * frame[i];
      if (pieces.first.faces) triangles[0].data[i] = source.first.data[i];
      if (pieces.second.faces) triangles[1].data[i] = source.second.data[i];
    }
    for (let i = 0; i < SHIFT + 3; i++) pair.frame[i] = source.frame[i];
    pair.first = pieces.first.faces ? triangles[0] : source.first;
    pair.second = pieces.second.faces ? triangles[1] : source.second;
  }

  gapAlong(normal: Float64Array): number {
    rotateBack(this.turn, normal, 0, this.direction, 0);
    return this.pair.gapAlong(this.direction);
  }
}

let spare: Collector | undefined;

export class Collector implements Visitor {
  readonly isMoving: boolean = false;
  limit = 0.5;
  margin = 0.5;
  done = false;
  /** The shapes are half-spaces that overlap without end. */
  isEndless = false;
  readonly set = new PatchSet(() => new PieceTouch());
  readonly seams = new Seams();
  private isWhole = false;
  /** The least distance of a pair whose normal was false. */
  private deepestHidden = 0.5;
  private readonly clipper = new Clipper();
  private readonly near = new Float64Array(1);

  /** As with a search, one that is in use is never handed out again. */
  static take(search: Search): Collector {
    const collector = spare ?? new Collector();
    spare = undefined;
    collector.seams.touch = search.pieces.touch;
    return collector;
  }

  giveBack(): void {
    spare = this;
  }

  /** The patches within a distance, in the space of the search and deepest first. They last until the next call. */
  collect(search: Search, prediction: number): Patch[] {
    const { touch } = search.pieces;
    this.limit = prediction + touch;
    this.margin = touch;
    this.isEndless = false;
    this.isWhole = !search.body1.composite && !search.body2.composite;
    this.deepestHidden = Infinity;
    this.set.clear();
    this.clipper.end = 0;
    this.set.tolerance = TOLERANCE_TOUCHES * touch;
    search.run(this);
    // The clipper still holds the only pair of two convex shapes, so only the points that are chosen need ids.
    const isUnnamed = this.isWhole && this.clipper.end > 0;
    return this.set.resolve(isUnnamed ? (point) => this.idOf(search.pieces, point * SPOT, 0) : undefined);
  }

  /** Makes a point of a patch the answer of a search. */
  report({ lead: { normal } }: Patch, point: number, witness: Witness): void {
    const { points, owners } = this.set;
    const at = point * POINT_WORDS;
    const gap = points[at + 3];
    witness.found = true;
    witness.gap = Math.abs(gap) <= this.margin ? 0 : gap;
    for (let k = 0; k < 3; k++) {
      witness.numbers[k] = points[at + k];
      witness.numbers[3 + k] = points[at + k] + gap * normal[k];
      witness.numbers[6 + k] = normal[k];
    }
    witness.names.set(owners[point].names);
  }

  visit(pieces: Pieces): void {
    const { clipper, seams } = this;
    const { pair } = pieces.separator;
    pair.limit = this.limit;
    pair.enough = -Infinity;
    if (!pieces.separate()) return;
    pair.limit = this.limit;
    if (pair.distance === -Infinity) {
      this.isEndless = true;
    } else if (
      !pieces.first.faces ||
      pair.second.core === HALF_SPACE ||
      seams.isSquareOn(pieces) ||
      !seams.hidesPair(pieces)
    ) {
      this.addExposed(pieces);
    } else {
      if (pair.distance < this.deepestHidden) {
        this.deepestHidden = pair.distance;
        this.addWitness(pieces, HIDDEN);
      }
      // A ball that is over a face has its normal already.
      if (hasBall(pair) || !seams.turnToFace(pieces)) return;
      this.clip(pieces);
      // A piece that is apart from a face can still reach behind it, beside its edge.
      const isBehind = pair.distance > pieces.touch && this.leastGap() < 0;
      if (clipper.end > 0 && !isBehind) this.addSpots(pieces, TURNED);
    }
  }

  private addExposed(pieces: Pieces): void {
    const { clipper } = this;
    const { pair } = pieces.separator;
    if (hasBall(pair) || pair.first.core === HALF_SPACE) {
      this.addWitness(pieces, EXPOSED);
      return;
    }
    this.clip(pieces);
    const { spots } = clipper;
    for (let at = 3; at < clipper.end; at += SPOT) if (spots[at] < pair.distance) spots[at] = pair.distance;
    if (this.leastGap() > pair.distance + this.set.tolerance) clipper.addWitness(pair);
    this.addSpots(pieces, EXPOSED);
  }

  private clip({ first, second, separator: { pair } }: Pieces): void {
    const { clipper } = this;
    clipper.face(pair);
    for (let side = 0; side < 2 && first.faces; side++) {
      const { faces, slot } = side === 0 ? first : second;
      const { ids, count } = clipper.features[side];
      if (faces) for (let i = 0; i < count; i++) ids[i] = faces.vertexAt(slot, ids[i]);
    }
    clipper.clip(pair);
  }

  private leastGap(): number {
    const { spots, end } = this.clipper;
    let least = Infinity;
    for (let at = 3; at < end; at += SPOT) least = Math.min(least, spots[at]);
    return least;
  }

  private addTouch(pieces: Pieces, kind: number): PieceTouch {
    const { first, second, isSwapped, parts, paths } = pieces;
    const touch = this.set.addTouch();
    const { normal, names } = touch;
    touch.kind = kind;
    touch.group = mixIds(paths[0], paths[1]);
    rotate(first.frame, pieces.separator.pair.normal, 0, normal, 0);
    if (isSwapped) for (let k = 0; k < 3; k++) normal[k] = -normal[k];
    names[isSwapped ? 1 : 0] = first.face;
    names[isSwapped ? 0 : 1] = second.face;
    names[2] = parts[0];
    names[3] = parts[1];
    if (!this.isWhole) touch.keep(pieces);
    return touch;
  }

  /** Adds the pair's own point as the only one. */
  private addWitness(pieces: Pieces, kind: number): void {
    const { point, normal, distance, second } = pieces.separator.pair;
    const touch = this.addTouch(pieces, kind);
    const at = this.set.addPoint(touch, second.core === POINT ? touch.group : mixIds(touch.group, pieces.first.face));
    const { points } = this.set;
    for (let k = 0; k < 3; k++) points[at + k] = point[k] + (pieces.isSwapped ? distance * normal[k] : 0);
    transform(pieces.first.frame, points, at, points, at);
    points[at + 3] = touch.distance = distance;
  }

  private addSpots(pieces: Pieces, kind: number): void {
    const { set } = this;
    const { spots, end, basis, outlines } = this.clipper;
    const touch = this.addTouch(pieces, kind);
    this.near[0] = AT_CORNER * AT_CORNER * Math.min(outlines[0].span, outlines[1].span);
    for (let spot = 0; spot < end; spot += SPOT) {
      const at = set.addPoint(touch, this.isWhole ? 0 : this.idOf(pieces, spot, touch.group));
      const { points } = set;
      const gap = spots[spot + 3];
      const height = spots[spot + 2] + (pieces.isSwapped ? gap : 0);
      for (let k = 0; k < 3; k++) {
        points[at + k] = spots[spot] * basis[k] + spots[spot + 1] * basis[3 + k] + height * basis[6 + k];
      }
      transform(pieces.first.frame, points, at, points, at);
      points[at + 3] = gap;
      if (gap < touch.distance) touch.distance = gap;
    }
  }

  /**
   * A point is named for the corner that it is at, or else for the two edges that cross there. Names go by position and
   * not by the clipping, so the corners of boxes stacked flush keep theirs while the boxes tremble. A mesh's corners
   * come last, so a shape keeps its ids as it slides from face to face.
   */
  private idOf({ first, second, isSwapped }: Pieces, spot: number, group: number): number {
    const { spots, outlines } = this.clipper;
    const ofShape1 = isSwapped ? 1 : 0;
    const preferred = first.faces && !second.faces ? 1 : ofShape1;
    for (let turn = 0; turn < 2; turn++) {
      const side = preferred ^ turn;
      const corner = outlines[side].cornerAt(spots, spot, this.near);
      if (corner >= 0) return mixIds(group + (side ^ ofShape1), corner);
    }
    return mixIds(
      mixIds(group + 2, outlines[ofShape1].edgeAt(spots, spot)),
      outlines[1 - ofShape1].edgeAt(spots, spot),
    );
  }
}

/**
 * The deepest contact within a distance. That is the deepest of any two pieces, unless its normal comes from an edge
 * inside a surface.
 */
export function findDeepest(search: Search, prediction: number): boolean {
  const { witness } = search;
  if (!search.measure(prediction, -Infinity)) return false;
  if (witness.gap > 0 || !(witness.places[0].faces || witness.places[1].faces)) return true;
  const collector = Collector.take(search);
  const isBetweenFaces = witness.places[0].faces && witness.places[1].faces;
  // Two faces that touch in one plane do not tell which is on which side.
  if ((isBetweenFaces && witness.gap === 0) || collector.seams.hidesWitness(witness)) {
    const patches = collector.collect(search, 0);
    // Two surfaces that cut through each other in many directions have no outside to take a better normal from.
    const isTangled = isBetweenFaces && (patches.length > 1 || patches[0]?.kind !== EXPOSED);
    if (patches.length > 0 && !isTangled) collector.report(patches[0], patches[0].points[0], witness);
  }
  collector.giveBack();
  return true;
}
