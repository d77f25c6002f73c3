import { Aabb3, type Aabb3Like, type Point3Like } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { decodeNumbers, encodeNumbers, type JsonNumber, Printable, refuseOptions } from "@orthant/linalg-core/support";
import { checkFlat, checkXyz, readRay, readXyz, refuse } from "../check.js";
import { pointAt } from "../results.js";
import { readForm } from "../shapes/json.js";
import type { Ray3Like } from "../types.js";
import { buildTree, checkItemCount } from "./build.js";
import { CONTENT, copyTree, packTree, readContent, type ToBytesOptions, unpackTree } from "./format.js";
import { type BvhHit, type BvhSearchOptions, findNearest, findOverlapping, type ItemBoxes } from "./search.js";
import { emptyBox, fitTree, growBox, snapBoxes, type Tree } from "./tree.js";
import { boxesMeet, distanceToBox, entryIntoBox, walkLeafPairs, walkTree } from "./walk.js";

const BOXES_PER_LEAF = 2;

/**
 * Boxes, or their flat coordinates: min x, y, z, then max x, y, z for each.
 * @category Bounding volume hierarchies
 */
export type BoxList = ArrayLike<number> | readonly Aabb3Like[];

interface Contents {
  readonly tree: Tree;
  readonly boxes: Float64Array;
}

const contents = /* @__PURE__ */ new WeakMap<Bvh, Contents>();

function withContents(given: Contents): Bvh {
  const bvh = Object.assign(new Bvh([]), { count: given.boxes.length / 6 });
  contents.set(bvh, given);
  return bvh;
}

/** A `Bvh` of another copy of this package is read through its bytes. */
function contentsOf(operation: string, bvh: Bvh): Contents {
  if (!contents.has(bvh)) {
    if (typeof bvh?.overlappingPairs !== "function") refuse(operation, "a Bvh", bvh);
    contents.set(bvh, contentsOf(operation, Bvh.fromBytes(bvh.toBytes())));
  }
  return contents.get(bvh) as Contents;
}

function itemsOf(operation: string, bvh: Bvh): ItemBoxes {
  const { tree, boxes } = contentsOf(operation, bvh);
  return { boxes, walk: (walker) => walkTree(tree, walker) };
}

function checkOrdered(operation: string, boxes: Float64Array): Float64Array {
  for (let at = 0; at < boxes.length; at += 6) {
    if (boxes[at] <= boxes[at + 3] && boxes[at + 1] <= boxes[at + 4] && boxes[at + 2] <= boxes[at + 5]) continue;
    throw new InvalidValueError(operation, `expected min ≤ max in box ${at / 6}, got [${boxes.subarray(at, at + 6)}]`);
  }
  return boxes;
}

function copyBoxes(operation: string, list: BoxList): Float64Array {
  if (!Array.isArray(list) || typeof list[0] !== "object") {
    const flat = checkFlat(operation, "boxes", list as ArrayLike<number>, 6);
    return checkOrdered(operation, flat === list ? flat.slice() : flat);
  }
  const boxes = new Float64Array(6 * list.length);
  for (let i = 0; i < list.length; i++) {
    readXyz(operation, `boxes[${i}].min`, list[i]?.min, boxes, 6 * i);
    readXyz(operation, `boxes[${i}].max`, list[i].max, boxes, 6 * i + 3);
  }
  return checkOrdered(operation, boxes);
}

/**
 * A bounding volume hierarchy over any axis-aligned boxes. An item is known by the index of its box. Boxes that touch
 * overlap. For boxes that move every frame, a {@link BroadPhase} is quicker.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { Ball, Bvh } from "@orthant/query";
 *
 * const ball = new Ball(1);
 * const poses = [0, 5, 1.5].map((x) => Isometry3.fromTranslation(x, 0, 0));
 * const bvh = new Bvh(poses.map((pose) => ball.bounds({ pose })));
 * console.log(bvh.overlappingPairs().join()); // 0,2
 * ```
 * @category Bounding volume hierarchies
 */
export class Bvh extends Printable {
  /** The number of boxes. */
  readonly count: number;

  /** Copies the boxes, which must be finite. */
  constructor(boxes: BoxList) {
    super();
    refuseOptions("Bvh", arguments[1]);
    const copy = copyBoxes("Bvh", boxes);
    this.count = copy.length / 6;
    checkItemCount("Bvh", "boxes", this.count);
    contents.set(this, { tree: buildTree(snapBoxes(copy), BOXES_PER_LEAF), boxes: copy });
  }

  /**
   * Opens what {@link Bvh.toBytes} wrote, without rebuilding. The result is a view of the bytes if they start at a
   * multiple of 8, and never writes to them. Throws `ParseError` for damaged data.
   */
  static fromBytes(bytes: Uint8Array | ArrayBufferLike): Bvh {
    const operation = "Bvh.fromBytes";
    const { tree, numbers } = unpackTree(operation, bytes, CONTENT.boxes);
    const boxes = readContent(operation, tree, () =>
      checkOrdered(operation, checkFlat(operation, "boxes", numbers, 6)),
    );
    return withContents({ tree, boxes });
  }

  /** Reverses `toJSON`, and builds the hierarchy anew. */
  static fromJSON(json: unknown): Bvh {
    return readForm(json, "Bvh", ({ form }) => new Bvh(decodeNumbers("Bvh.fromJSON", form.boxes)));
  }

  /** The box around all boxes, or `undefined` if there are none. */
  bounds(): Aabb3 | undefined {
    const { boxes } = contentsOf("Bvh.bounds", this);
    const box = emptyBox();
    for (let at = 0; at < boxes.length; at += 3) growBox(box, boxes, at);
    return boxes.length > 0 ? new Aabb3(pointAt(box, 0), pointAt(box, 3)) : undefined;
  }

  /** The indices of the boxes that overlap a box, which may be infinite, in ascending order. */
  overlapping(box: Aabb3Like): Uint32Array {
    return findOverlapping("Bvh.overlapping", itemsOf("Bvh.overlapping", this), box);
  }

  /**
   * Pairs of boxes that overlap, flat and in no particular order. Without `other`, each pair within this hierarchy
   * appears once, the lower index first. With it, a pair is an index here and an index there.
   */
  overlappingPairs(other?: Bvh): Uint32Array {
    const first = contentsOf("Bvh.overlappingPairs", this);
    const second = other === undefined ? undefined : contentsOf("Bvh.overlappingPairs", other);
    const { boxes } = second ?? first;
    const pairs: number[] = [];
    walkLeafPairs(first.tree, second?.tree, (a, b) => {
      if (!boxesMeet(first.boxes, 6 * a, boxes, 6 * b)) return;
      if (second || a < b) pairs.push(a, b);
      else pairs.push(b, a);
    });
    return Uint32Array.from(pairs);
  }

  /** The item that a ray meets first, or `undefined`. Of equally distant items, the lowest index wins. */
  castRay(ray: Ray3Like, options?: BvhSearchOptions): BvhHit | undefined {
    const operation = "Bvh.castRay";
    const line = readRay(operation, ray, new Float64Array(6));
    return findNearest(operation, itemsOf(operation, this), options, (boxes, at) => entryIntoBox(boxes, at, line, 0));
  }

  /** The item nearest to a point, or `undefined`. Of equally distant items, the lowest index wins. */
  nearest(point: Point3Like, options?: BvhSearchOptions): BvhHit | undefined {
    const operation = "Bvh.nearest";
    const [x, y, z] = checkXyz(operation, "point", point);
    return findNearest(operation, itemsOf(operation, this), options, (boxes, at) => distanceToBox(boxes, at, x, y, z));
  }

  /**
   * A new hierarchy over as many boxes in new places. It keeps the grouping, which is quicker than building; queries
   * stay right, but slow down as neighbors drift apart.
   */
  refit(boxes: BoxList): Bvh {
    const moved = copyBoxes("Bvh.refit", boxes);
    if (moved.length !== 6 * this.count) {
      throw new ShapeError("Bvh.refit", `expected ${this.count} boxes, got ${moved.length / 6}`);
    }
    const tree = copyTree(contentsOf("Bvh.refit", this).tree);
    fitTree(tree, snapBoxes(moved));
    return withContents({ tree, boxes: moved });
  }

  /** A copy of the boxes and their hierarchy in one buffer, to store, or to transfer to or share with workers. */
  toBytes(options?: ToBytesOptions): Uint8Array {
    const { tree, boxes } = contentsOf("Bvh.toBytes", this);
    return packTree("Bvh.toBytes", tree, boxes, undefined, options);
  }

  /** A versioned form that holds the boxes. */
  toJSON(): { readonly type: "Bvh"; readonly version: number; readonly boxes: JsonNumber[] } {
    return { type: "Bvh", version: 1, boxes: encodeNumbers(contentsOf("Bvh.toJSON", this).boxes) };
  }

  override toString(): string {
    return `Bvh(${this.count} box${this.count === 1 ? "" : "es"})`;
  }
}
