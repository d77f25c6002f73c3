import type { Aabb3Like, Point3Like } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { Printable, refuseOptions } from "@orthant/linalg-core/support";
import { checkItemCount } from "../bvh/build.js";
import { type BvhHit, type BvhSearchOptions, findNearest, findOverlapping, type ItemBoxes } from "../bvh/search.js";
import { distanceToBox, entryIntoBox } from "../bvh/walk.js";
import { checkFlat, checkXyz, readRay, readXyz, refuse } from "../check.js";
import type { Ray3Like } from "../types.js";
import { DynamicTree } from "./dynamic-tree.js";
import { PairFinder } from "./pairs.js";

/** How the boxes, points and rays of a space become those of three dimensions. */
export interface Space<Box, Point, Ray> {
  readonly dimensions: number;
  /** Writes the six numbers of a finite box. */
  readBox(operation: string, box: Box, out: Float64Array): void;
  /** A box that may be infinite. It is checked later. */
  toProbe(box: Box): Aabb3Like;
  readPoint(operation: string, point: Point): Float64Array;
  readRay(operation: string, ray: Ray): Float64Array;
}

interface State {
  readonly space: Space<unknown, unknown, unknown>;
  readonly tree: DynamicTree;
  readonly finder: PairFinder;
  readonly box: Float64Array;
  /** How many searches are under way, whose callbacks must not change the tree. */
  searches: number;
}

const states = /* @__PURE__ */ new WeakMap<object, State>();

function stateOf(phase: object): State {
  return states.get(phase) as State;
}

function stateToChange(operation: string, phase: object, handle?: number): State {
  const state = stateOf(phase);
  if (state.searches > 0)
    throw new InvalidValueError(operation, "expected no change during a search, got one from distanceTo");
  if (handle !== undefined && !state.tree.has(handle)) refuse(operation, "the handle of a box that is present", handle);
  return state;
}

function checkOrdered(operation: string, boxes: Float64Array, at: number, dimensions: number): void {
  for (let k = 0; k < dimensions; k++) {
    if (boxes[at + k] <= boxes[at + dimensions + k]) continue;
    throw new InvalidValueError(
      operation,
      `expected min ≤ max, got ${boxes[at + k]} and ${boxes[at + dimensions + k]} along ${"xyz"[k]}`,
    );
  }
}

function readBox(operation: string, { space, box }: State, given: unknown): void {
  space.readBox(operation, given, box);
  checkOrdered(operation, box, 0, 3);
}

function search<Result>(state: State, run: (items: ItemBoxes) => Result): Result {
  const { tree } = state;
  state.searches++;
  try {
    return run({ boxes: tree.items, walk: (walker) => tree.walk(walker) });
  } finally {
    state.searches--;
  }
}

/**
 * What the broad phases of space and of the plane can do. Each holds axis-aligned boxes, known by handles. Boxes that
 * touch overlap, and every answer is exact for the boxes as they were last given.
 * @category Broad phase
 */
export abstract class BroadPhaseBase<Box, Point, Ray> extends Printable {
  /** @param space For the package's own use. */
  protected constructor(space: unknown) {
    super();
    const tree = new DynamicTree();
    states.set(this, {
      space: space as State["space"],
      tree,
      finder: new PairFinder(),
      box: new Float64Array(6),
      searches: 0,
    });
  }

  /** The number of boxes. */
  get count(): number {
    return stateOf(this).tree.count;
  }

  /** Adds a finite box, and gives its handle. Handles count up from 0, and those of removed boxes are used again. */
  insert(box: Box): number {
    const operation = "BroadPhase.insert";
    const state = stateToChange(operation, this);
    readBox(operation, state, box);
    checkItemCount(operation, "boxes", state.tree.count + 1);
    const handle = state.tree.insert();
    state.tree.items.set(state.box, 6 * handle);
    return handle;
  }

  /** Gives a handle a new box. */
  move(handle: number, box: Box): void {
    const operation = "BroadPhase.move";
    const state = stateToChange(operation, this, handle ?? null);
    readBox(operation, state, box);
    const { items } = state.tree;
    for (let k = 0; k < 6; k++) items[6 * handle + k] = state.box[k];
    state.tree.moved(handle);
  }

  /**
   * Gives every handle a new box, from a flat list with the coordinates of min and then of max for handle 0, 1 and so
   * on. The places of handles that are not in use must be finite, and are passed over.
   */
  moveAll(boxes: ArrayLike<number>): void {
    const operation = "BroadPhase.moveAll";
    const { tree, space } = stateToChange(operation, this);
    const { dimensions } = space;
    const width = 2 * dimensions;
    const flat = checkFlat(operation, "boxes", boxes, width);
    const given = Math.min(flat.length / width, tree.handleLimit);
    for (let handle = given; handle < tree.handleLimit; handle++) {
      if (tree.has(handle)) throw new ShapeError(operation, `expected a box for handle ${handle}, got ${given} boxes`);
    }
    if (flat.length > width * given) {
      throw new ShapeError(
        operation,
        `expected at most ${given} boxes, as many as were inserted, got ${flat.length / width}`,
      );
    }
    for (let handle = 0; handle < given; handle++) {
      if (tree.has(handle)) checkOrdered(operation, flat, width * handle, dimensions);
    }
    const { items } = tree;
    if (dimensions === 3) items.set(flat);
    else for (let i = 0; i < flat.length; i++) items[i + (i >> 1)] = flat[i];
    tree.movedAll();
  }

  /** Takes a box out. */
  remove(handle: number): void {
    stateToChange("BroadPhase.remove", this, handle ?? null).tree.remove(handle);
  }

  /** Whether a handle is in use. */
  has(handle: number): boolean {
    return stateOf(this).tree.has(handle);
  }

  /** Each pair of boxes that overlap, once and with the lower handle first. The list is flat, and in no set order. */
  overlappingPairs(): Uint32Array {
    const { tree, finder } = stateOf(this);
    return finder.find(tree);
  }

  /** The handles of the boxes that overlap a box, which may be infinite, in ascending order. */
  overlapping(box: Box): Uint32Array {
    const state = stateOf(this);
    return search(state, (items) => findOverlapping("BroadPhase.overlapping", items, state.space.toProbe(box)));
  }

  /** The box that a ray meets first, or `undefined`. The result's `index` is its handle; of equals, the lowest wins. */
  castRay(ray: Ray, options?: BvhSearchOptions): BvhHit | undefined {
    const operation = "BroadPhase.castRay";
    const state = stateOf(this);
    const line = state.space.readRay(operation, ray);
    return search(state, (items) =>
      findNearest(operation, items, options, (boxes, at) => entryIntoBox(boxes, at, line, 0)),
    );
  }

  /** The box nearest to a point, likewise. */
  nearest(point: Point, options?: BvhSearchOptions): BvhHit | undefined {
    const operation = "BroadPhase.nearest";
    const state = stateOf(this);
    const [x, y, z] = state.space.readPoint(operation, point);
    return search(state, (items) =>
      findNearest(operation, items, options, (boxes, at) => distanceToBox(boxes, at, x, y, z)),
    );
  }

  override toString(): string {
    return `BroadPhase(${this.count} box${this.count === 1 ? "" : "es"})`;
  }
}

const SPACE: Space<Aabb3Like, Point3Like, Ray3Like> = {
  dimensions: 3,
  readBox(operation, box, out) {
    readXyz(operation, "box.min", box?.min, out, 0);
    readXyz(operation, "box.max", box.max, out, 3);
  },
  toProbe: (box) => box,
  readPoint: (operation, point) => checkXyz(operation, "point", point),
  readRay: (operation, ray) => readRay(operation, ray, new Float64Array(6)),
};

/**
 * Finds which of many moving bodies may touch, by their boxes. Unlike a {@link Bvh}, it changes in place.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { Ball, BroadPhase } from "@orthant/query";
 *
 * const boxAt = (x: number) => new Ball(1).bounds({ pose: Isometry3.fromTranslation(x, 0, 0) });
 * const phase = new BroadPhase();
 * const [, , third] = [0, 5, 10].map((x) => phase.insert(boxAt(x)));
 * phase.move(third, boxAt(6.5));
 * console.log(phase.overlappingPairs().join()); // 1,2
 * ```
 * @category Broad phase
 */
export class BroadPhase extends BroadPhaseBase<Aabb3Like, Point3Like, Ray3Like> {
  constructor() {
    super(SPACE);
    refuseOptions("BroadPhase", arguments[0]);
  }
}
