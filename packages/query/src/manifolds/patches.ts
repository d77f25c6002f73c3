// Gathers the contacts of many pairs of pieces into patches, and leaves out those that are not of the whole shapes'
// surfaces. It knows nothing of shapes, and the plane uses it too, with z = 0.
import { doubled } from "../doubled.js";
import { mixIds } from "../ids.js";
import { POINT_WORDS, spread } from "./spread.js";

/** How a contact came by its normal: it is the pieces' own; it is a face's, in place of a false one; or it is false. */
export const EXPOSED = 0;
export const TURNED = 1;
export const HIDDEN = 2;

/** Normals within about 1e-5 radians make one patch. */
const SAME_NORMAL = 1e-5;
/** Normals at a smaller cosine push different ways. */
const ACROSS = 0.5;
/** Only so many patches are asked whether they make another needless. */
const MOST_RIVALS = 8;

/** The contact of one pair of pieces. */
export abstract class Touch {
  kind = EXPOSED;
  /** From shape 1 to shape 2. */
  readonly normal = new Float64Array(3);
  /** The least of its points'. */
  distance = 0.5;
  /** Its points, by their numbers in the set. */
  start = 0;
  end = 0;
  /** The same for touches between the same two parts. */
  group = 0;
  /** The faces of shape 1 and shape 2, then their parts; −1 where there is none. */
  readonly names = new Int32Array(4);
  /** Puts touches with like normals near each other. */
  key = 0.5;

  /** The gap between the two pieces along another normal. */
  abstract gapAlong(normal: Float64Array): number;
}

export interface Patch {
  /** The deepest touch, whose normal the patch has. */
  lead: Touch;
  kind: number;
  readonly touches: Touch[];
  /** Numbers of points in the set. The first is the deepest. */
  points: number[];
}

const byKey = (a: Touch, b: Touch): number => a.key - b.key;
const byTrust = (a: Patch, b: Patch): number => a.kind - b.kind || a.lead.distance - b.lead.distance;

export class PatchSet<Kind extends Touch> {
  /** For each point: x, y and z on shape 1, and the signed distance. */
  points = new Float64Array(32 * POINT_WORDS);
  ids = new Int32Array(32);
  /** The touch that each point belongs to. */
  readonly owners: Kind[] = [];
  pointCount = 0;
  /** Lengths that differ by less are the same. */
  tolerance = 0.5;
  private readonly pool: Kind[] = [];
  private count = 0;

  constructor(private readonly makeTouch: () => Kind) {}

  clear(): void {
    this.count = this.pointCount = 0;
    // One query between large meshes should not hold its memory for good.
    if (this.pool.length > 256) this.pool.length = this.owners.length = 0;
  }

  /** A touch without points, for the caller to fill. */
  addTouch(): Kind {
    if (this.count === this.pool.length) this.pool.push(this.makeTouch());
    const touch = this.pool[this.count++];
    touch.start = touch.end = this.pointCount;
    touch.distance = Infinity;
    return touch;
  }

  /** Gives the latest touch a point, and returns the offset in `points` at which the caller writes it. */
  addPoint(touch: Kind, id: number): number {
    if (this.pointCount === this.ids.length) {
      this.points = doubled(this.points);
      this.ids = doubled(this.ids);
    }
    this.ids[this.pointCount] = id;
    this.owners[this.pointCount] = touch;
    touch.end = ++this.pointCount;
    return (this.pointCount - 1) * POINT_WORDS;
  }

  /**
   * The patches, with their points chosen and each id made unique.
   * @param idOf Gives the ids of the chosen points, if they were added without.
   */
  resolve(idOf?: (point: number) => number): Patch[] {
    if (this.count === 0) return [];
    const patches = this.count === 1 ? [patchOf(this.pool[0])] : this.dropNeedless(this.group());
    for (const patch of patches) {
      const candidates: number[] = [];
      for (const { start, end } of patch.touches) for (let i = start; i < end; i++) candidates.push(i);
      patch.points = spread(this, candidates, patch.lead.normal);
      if (idOf) for (const point of patch.points) this.ids[point] = idOf(point);
    }
    this.separateIds(patches);
    return patches;
  }

  /** A touch with a false normal serves only where the shapes would otherwise seem to be apart. */
  private usableTouches(): Touch[] {
    const usable: Touch[] = [];
    let hidden: Touch | undefined;
    let least = Infinity;
    for (let i = 0; i < this.count; i++) {
      const touch = this.pool[i];
      if (touch.kind !== HIDDEN) {
        usable.push(touch);
        least = Math.min(least, touch.distance);
      } else if (!hidden || touch.distance < hidden.distance) {
        hidden = touch;
      }
    }
    if (hidden && least > Math.max(hidden.distance, 0) + this.tolerance) usable.push(hidden);
    return usable;
  }

  private group(): Patch[] {
    const touches = this.usableTouches();
    for (const touch of touches) touch.key = 0.48 * touch.normal[0] + 0.6 * touch.normal[1] + 0.64 * touch.normal[2];
    const isSorted = touches.length > 16;
    if (isSorted) touches.sort(byKey);
    const patches: Patch[] = [];
    for (const touch of touches) {
      let home: Patch | undefined;
      for (let i = patches.length - 1; i >= 0 && !home; i--) {
        const first = patches[i].touches[0];
        if (isSorted && touch.key - first.key > SAME_NORMAL) break;
        if (first.group === touch.group && cosine(first, touch) > 1 - 0.5 * SAME_NORMAL ** 2) home = patches[i];
      }
      if (!home) {
        patches.push(patchOf(touch));
        continue;
      }
      home.touches.push(touch);
      home.kind = Math.min(home.kind, touch.kind);
      if (touch.distance < home.lead.distance) home.lead = touch;
    }
    return patches;
  }

  /**
   * A box that is sunk a little into a table also overlaps the table's side, from within. Such a patch is known by
   * this: the push that another patch asks for, with as much again to spare, parts its pieces too.
   */
  private dropNeedless(patches: Patch[]): Patch[] {
    if (patches.length === 1) return patches;
    patches.sort(byTrust);
    const rivals = patches.slice(0, MOST_RIVALS);
    const kept: Patch[] = [];
    // Deep patches with turned normals are the least likely to be real, and then shallow ones with their own.
    const turned = patches.filter(({ kind }) => kind !== EXPOSED);
    for (const patch of [...turned, ...patches.slice(0, patches.length - turned.length).reverse()]) {
      if (!rivals.some((rival) => rival !== patch && this.isClearedBy(patch, rival.lead))) kept.push(patch);
      else if (rivals.includes(patch)) rivals.splice(rivals.indexOf(patch), 1);
    }
    return kept.sort((a, b) => a.lead.distance - b.lead.distance);
  }

  private isClearedBy(patch: Patch, rival: Touch): boolean {
    const isAcross = cosine(patch.lead, rival) < ACROSS;
    if (!isAcross && patch.kind === EXPOSED) return false;
    const cleared = Math.min(rival.distance, 2 * rival.distance) - this.tolerance;
    const least = isAcross ? cleared : Math.max(cleared, patch.lead.distance + this.tolerance);
    return patch.touches.every((touch) => touch.gapAlong(rival.normal) >= least);
  }

  /** A corner in a groove is in two patches. Their faces then tell its points apart. */
  private separateIds(patches: readonly Patch[]): void {
    const { ids, owners } = this;
    if (patches.length > 1) {
      const holders = new Map<number, Patch | undefined>();
      for (const patch of patches) {
        for (const i of patch.points)
          holders.set(ids[i], holders.has(ids[i]) && holders.get(ids[i]) !== patch ? undefined : patch);
      }
      for (const { points } of patches) {
        for (const i of points)
          if (!holders.get(ids[i])) ids[i] = mixIds(ids[i], mixIds(owners[i].names[0], owners[i].names[1]));
      }
    }
    for (const { points } of patches) {
      for (let i = 1; i < points.length; i++) {
        for (let j = 0; j < i; j++) if (ids[points[i]] === ids[points[j]]) ids[points[i]] = mixIds(ids[points[i]], i);
      }
    }
  }
}

function patchOf(touch: Touch): Patch {
  return { lead: touch, kind: touch.kind, touches: [touch], points: [] };
}

function cosine({ normal: a }: Touch, { normal: b }: Touch): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
