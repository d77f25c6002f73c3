// The edges and corners inside a surface. A face taken alone can be touched from the side, but the surface can be
// touched at a point only along a direction in which no face around that point rises. Faces are found by position, so
// unwelded meshes and T-junctions need nothing more, and neither does the winding matter.
import type { Faces } from "../bodies/composite.js";
import { COUNT, LINK, MAX_DEPTH, NODE_WORDS } from "../bvh/tree.js";
import { support } from "../convex/convex.js";
import { Foot, writeNormal } from "../convex/foot.js";
import { copy3, dot, rotate, rotateBack } from "../convex/frame.js";
import type { Pieces } from "../pairs/visitor.js";
import { FacePlace, type Witness } from "../pairs/witness.js";

/** A point with a smaller weight than this is on an edge, and faces this near it, for their size, hold it. */
const ON_EDGE = 1e-7;
/** A face must rise by a larger sine to count, as normals on curved shapes are no more accurate. */
const RISING = 1e-6;

export class Seams {
  /** A gap this small is a touch. */
  touch = 0.5;
  private near = 0.5;
  private readonly place = new FacePlace();
  private readonly foot = new Foot();
  private readonly corners = new Float64Array(9);
  private readonly stack = new Int32Array(MAX_DEPTH + 1);
  /** Working memory, which nothing keeps from call to call. */
  readonly direction = new Float64Array(3);
  private readonly best = new Float64Array(3);

  /** Whether a neighbor rules out the normal of the separator's result. */
  hidesPair(pieces: Pieces): boolean {
    for (let side = 0; side < 2; side++) {
      this.place.record(pieces, side);
      if (this.hidesOwnPlace()) return true;
    }
    return false;
  }

  hidesWitness({ places }: Witness): boolean {
    return this.hides(places[0]) || this.hides(places[1]);
  }

  /** Whether the separator's normal is that of a face which is the first piece, against a whole convex shape. */
  isSquareOn({ separator: { pair }, second }: Pieces): boolean {
    const { direction } = this;
    if (second.faces || !writeNormal(pair.first.data, 0, 3, 6, direction, 0)) return false;
    return Math.abs(dot(direction, 0, pair.normal, 0)) > 1 - RISING * RISING;
  }

  /**
   * Replaces the separator's normal by the one of a face along which the pieces overlap least. False if there is none,
   * or the other piece is a face too and cannot be touched that way.
   */
  turnToFace(pieces: Pieces): boolean {
    const { direction, best } = this;
    const { pair } = pieces.separator;
    let widest = -Infinity;
    for (let side = 0; side < (pieces.second.faces ? 2 : 1); side++) {
      if (!writeNormal((side === 0 ? pair.first : pair.second).data, 0, 3, 6, direction, 0)) continue;
      if (side === 1) rotate(pair.frame, direction, 0, direction, 0);
      for (let turns = 0; turns < 2; turns++) {
        for (let k = 0; k < 3; k++) direction[k] = -direction[k];
        const gap = pair.gapAlong(direction);
        if (gap <= widest || (pieces.second.faces && this.hidesCorner(pieces, 1 - side))) continue;
        widest = gap;
        copy3(direction, 0, best, 0);
      }
    }
    if (widest > -Infinity) copy3(best, 0, pair.normal, 0);
    return widest > -Infinity;
  }

  /** For the corner that one of two faces turns to the other along `direction`. */
  private hidesCorner(pieces: Pieces, side: number): boolean {
    const { place, direction, corners } = this;
    const { pair } = pieces.separator;
    const piece = side === 0 ? pieces.first : pieces.second;
    for (let k = 0; k < 3; k++) corners[k] = side === 0 ? direction[k] : -direction[k];
    if (side === 1) rotateBack(pair.frame, corners, 0, corners, 0);
    support(side === 0 ? pair.first : pair.second, corners, place.numbers, 0);
    copy3(corners, 0, place.numbers, 3);
    place.faces = piece.faces;
    place.slot = piece.slot;
    return this.hidesOwnPlace();
  }

  private hidesOwnPlace(): boolean {
    const isHidden = this.hides(this.place);
    this.place.faces = undefined;
    return isHidden;
  }

  private hides({ faces, slot, numbers }: FacePlace): boolean {
    if (!faces) return false;
    const { corners, foot, stack } = this;
    this.loadAround(faces, slot, numbers);
    foot.onTriangle(corners, 0, 3, 6);
    if (foot.u > ON_EDGE && foot.v > ON_EDGE && foot.w > ON_EDGE) return false;
    let size = 0;
    for (let i = 0; i < 9; i++) size += Math.abs(corners[i]);
    this.near = this.touch + ON_EDGE * size;
    const { nodes, grid } = faces.hierarchy;
    const x = (numbers[0] + (faces.center[0] - grid[0])) * grid[3];
    const y = (numbers[1] + (faces.center[1] - grid[1])) * grid[3];
    const z = (numbers[2] + (faces.center[2] - grid[2])) * grid[3];
    const slack = this.near * grid[3];
    for (let k = 0; k < 3; k++) {
      corners[k] = numbers[k] - this.near;
      corners[3 + k] = numbers[k] + this.near;
    }
    for (let top = faces.seed(corners, stack, 4); top > 0; ) {
      const node = stack[--top];
      const holdsPoint =
        +(nodes[node] <= x + slack) &
        +(nodes[node + 1] <= y + slack) &
        +(nodes[node + 2] <= z + slack) &
        +(nodes[node + 3] >= x - slack) &
        +(nodes[node + 4] >= y - slack) &
        +(nodes[node + 5] >= z - slack);
      if (holdsPoint === 0) continue;
      const link = nodes[node + LINK];
      const count = nodes[node + COUNT];
      for (let i = link; i < link + count; i++) if (i !== slot && this.risesFrom(faces, i, numbers)) return true;
      if (count === 0) {
        stack[top++] = link * NODE_WORDS;
        stack[top++] = (link + 1) * NODE_WORDS;
      }
    }
    return false;
  }

  /** Loads a face's corners, measured from a point. */
  private loadAround(faces: Faces, slot: number, point: Float64Array): boolean {
    const { corners } = this;
    if (!faces.load(slot, corners)) return false;
    for (let at = 0; at < 9; at += 3) for (let k = 0; k < 3; k++) corners[at + k] -= point[k];
    return true;
  }

  /** Whether a face holds a place's point, and rises from it along its normal. */
  private risesFrom(faces: Faces, slot: number, place: Float64Array): boolean {
    const { corners, foot, near } = this;
    if (!this.loadAround(faces, slot, place)) return false;
    let rises = false;
    for (let at = 0; at < 9; at += 3) {
      const height = dot(corners, at, place, 3) - near;
      rises ||= height > 0 && height * height > RISING * RISING * dot(corners, at, corners, at);
    }
    if (!rises) return false;
    foot.onTriangle(corners, 0, 3, 6);
    return foot.squared <= near * near;
  }
}
