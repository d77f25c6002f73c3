// Takes two bodies apart, through their hierarchies, into the pairs of convex pieces that could matter to a visitor.
import type { Body } from "../bodies/body.js";
import type { Composite, Faces, Part, PieceTaker } from "../bodies/composite.js";
import { COUNT, LINK, NODE_WORDS } from "../bvh/tree.js";
import { opensFirst } from "../bvh/walk.js";
import { Convex, HALF_SPACE, TRIANGLE } from "../convex/convex.js";
import { composeFrames, dot, type Frame, identityFrame, relativeFrame, rotateBack, SHIFT } from "../convex/frame.js";
import { mixIds } from "../ids.js";
import { BoxPair } from "./box-pair.js";
import type { Pieces, Visitor } from "./visitor.js";
import { Window } from "./window.js";

/** Stands for a second body that is not taken apart. */
const WHOLE = -1;

function centerTriangle({ data, center }: Convex): void {
  for (let k = 0; k < 3; k++) center[k] = (data[k] + data[3 + k] + data[6 + k]) / 3;
}

function reachAlong(corners: Float64Array, axes: Float64Array, at: number): number {
  return Math.max(dot(corners, 0, axes, at), dot(corners, 3, axes, at), dot(corners, 6, axes, at));
}

/** One level of the descent. Each part of a compound is examined one level down. */
export class Descent implements PieceTaker {
  readonly corners = new Float64Array(9);
  private visitor!: Visitor;
  private first!: Body;
  private second!: Body;
  private frame1!: Frame;
  private frame2!: Frame;
  private isSwapped = false;
  private hasWindow = false;
  private next: Descent | undefined = undefined;
  private readonly boxes = new BoxPair();
  private readonly window = new Window();
  private readonly partFrame = identityFrame();
  private readonly axes = new Float64Array(6);
  private readonly heights: number[] = [];
  private readonly triangle1 = new Convex(TRIANGLE, this.corners, 0);
  private readonly triangle2 = new Convex(TRIANGLE, new Float64Array(9), 0);

  /** @param velocity Of shape 2 relative to shape 1. */
  constructor(
    private readonly pieces: Pieces,
    private readonly velocity: Float64Array,
  ) {}

  /** The frames place the bodies' centers. `isSwapped` says that the first body belongs to shape 2. */
  start(visitor: Visitor, first: Body, frame1: Frame, second: Body, frame2: Frame, isSwapped: boolean): void {
    if (second.rank < first.rank) {
      this.start(visitor, second, frame2, first, frame1, !isSwapped);
      return;
    }
    const { boxes, pieces } = this;
    const { pair } = pieces.separator;
    relativeFrame(frame1, frame2, boxes.frame);
    if (visitor.isMoving) {
      rotateBack(frame1, this.velocity, 0, boxes.velocity, 0);
      if (isSwapped) for (let k = 0; k < 3; k++) boxes.velocity[k] = -boxes.velocity[k];
    }
    pair.frame = boxes.frame;
    pair.first = first.convex ?? this.triangle1;
    pair.second = second.convex ?? this.triangle2;
    pieces.first.frame = frame1;
    pieces.first.faces = first.faces;
    pieces.second.frame = frame2;
    pieces.second.faces = second.faces;
    pieces.isSwapped = isSwapped;
    pieces.velocity = boxes.velocity;
    pieces.size = first.size + second.size;
    if (!first.composite) {
      visitor.visit(pieces);
      return;
    }
    if (first.isEmpty || second.isEmpty) return;
    this.visitor = visitor;
    this.first = first;
    this.second = second;
    this.frame1 = frame1;
    this.frame2 = frame2;
    this.isSwapped = isSwapped;
    const root2 = first.faces && second.faces ? 0 : WHOLE;
    this.hasWindow = root2 === WHOLE && second.rank !== HALF_SPACE;
    if (!this.hasWindow) this.window.open();
    else if (this.visitFewLeaves(first.composite)) return;
    boxes.prepare(second, visitor.isMoving ? visitor.margin : 0, visitor.isMoving);
    this.measure(0, root2);
    if (boxes.bound <= visitor.limit) this.enter(0, root2);
  }

  /** Lets go of the bodies, which may be large. */
  release(): void {
    if (this.first === undefined) return;
    this.first = this.second = undefined as never;
    this.next?.release();
  }

  takeFace(slot: number): boolean {
    centerTriangle(this.triangle1);
    this.pieces.first.slot = slot;
    this.visitor.visit(this.pieces);
    return !this.visitor.done;
  }

  takePart({ body, centered, index }: Part): boolean {
    const { parts, paths } = this.pieces;
    const side = this.isSwapped ? 1 : 0;
    const outer = parts[side];
    const path = paths[side];
    if (outer < 0) parts[side] = index;
    paths[side] = mixIds(path, index);
    composeFrames(this.frame1, centered, this.partFrame);
    this.next ??= new Descent(this.pieces, this.velocity);
    this.next.start(this.visitor, body, this.partFrame, this.second, this.frame2, this.isSwapped);
    parts[side] = outer;
    paths[side] = path;
    return !this.visitor.done;
  }

  /** The quick way for a body that reaches only a few leaves, as most do. False if it reaches more. */
  private visitFewLeaves(composite: Composite): boolean {
    const { window, visitor } = this;
    window.fit(this.first, composite.hierarchy, this.second, this.boxes, visitor);
    const count = visitor.isMoving || visitor.limit < Infinity ? window.gather(composite, visitor.isMoving) : -1;
    for (let i = 0; i < count && !visitor.done && window.entries[i] <= visitor.limit; i++)
      this.visitLeaf(window.leaves[i]);
    return count >= 0;
  }

  private measure(node1: number, node2: number): void {
    this.boxes.load(0, this.first, node1);
    if (node2 !== WHOLE) this.boxes.load(1, this.second, node2);
    this.boxes.measure();
  }

  /** The deepest node under this one that holds all that the window meets there, or −1 if it meets nothing. */
  private narrow(nodes: Int32Array, from: number): number {
    const { window } = this;
    let node = from;
    while (nodes[node + COUNT] === 0) {
      const left = nodes[node + LINK] * NODE_WORDS;
      const meetsLeft = window.meetsNode(nodes, left);
      const meetsRight = window.meetsNode(nodes, left + NODE_WORDS);
      if (meetsLeft === meetsRight) return meetsLeft === 0 ? -1 : node;
      node = left + meetsRight * NODE_WORDS;
    }
    return node;
  }

  private enter(from1: number, node2: number): void {
    const { boxes, visitor } = this;
    const tree1 = (this.first.composite as Composite).hierarchy;
    const tree2 = node2 === WHOLE ? tree1 : (this.second.composite as Composite).hierarchy;
    const node1 = this.hasWindow ? this.narrow(tree1.nodes, from1) : from1;
    if (node1 < 0) return;
    if (tree1.nodes[node1 + COUNT] > 0 && (node2 === WHOLE || tree2.nodes[node2 + COUNT] > 0)) {
      if (node2 === WHOLE) this.visitLeaf(node1);
      else this.visitFacePairs(node1, node2);
      return;
    }
    const opens1 = node2 === WHOLE || opensFirst(tree1, node1, tree2, node2);
    const left1 = opens1 ? tree1.nodes[node1 + LINK] * NODE_WORDS : node1;
    const left2 = opens1 ? node2 : tree2.nodes[node2 + LINK] * NODE_WORDS;
    const right1 = opens1 ? left1 + NODE_WORDS : left1;
    const right2 = opens1 ? left2 : left2 + NODE_WORDS;
    this.measure(left1, left2);
    const left = boxes.bound;
    const leftSpacing = boxes.spacing;
    this.measure(right1, right2);
    const right = boxes.bound;
    const leftFirst = left < right || (left === right && leftSpacing <= boxes.spacing);
    if (leftFirst && left <= visitor.limit && left < Infinity) this.enter(left1, left2);
    if (!visitor.done && right <= visitor.limit && right < Infinity) this.enter(right1, right2);
    if (!leftFirst && !visitor.done && left <= visitor.limit && left < Infinity) this.enter(left1, left2);
  }

  private visitLeaf(node: number): void {
    const { first, visitor, window } = this;
    const composite = first.composite as Composite;
    const { nodes } = composite.hierarchy;
    composite.supply(nodes[node + LINK], nodes[node + COUNT], window.box, this);
    if (this.hasWindow && visitor.limit !== window.limit && (visitor.isMoving || window.limit > 0)) {
      window.fit(first, composite.hierarchy, this.second, this.boxes, visitor);
    }
  }

  /** Most pairs of faces are ruled out by their gap along the line between the leaves. */
  private visitFacePairs(node1: number, node2: number): void {
    const { visitor, pieces, boxes, axes, heights, triangle1, triangle2 } = this;
    const faces1 = this.first.faces as Faces;
    const faces2 = this.second.faces as Faces;
    const start1 = faces1.hierarchy.nodes[node1 + LINK];
    const end1 = start1 + faces1.hierarchy.nodes[node1 + COUNT];
    const start2 = faces2.hierarchy.nodes[node2 + LINK];
    const count2 = faces2.hierarchy.nodes[node2 + COUNT];
    this.measure(node1, node2);
    boxes.writeAxes(axes);
    const shift = dot(axes, 0, boxes.frame, SHIFT);
    for (let j = 0; j < count2; j++) {
      heights[j] = faces2.load(start2 + j, triangle2.data) ? shift - reachAlong(triangle2.data, axes, 3) : Infinity;
    }
    for (let slot = start1; slot < end1; slot++) {
      if (!faces1.load(slot, triangle1.data)) continue;
      centerTriangle(triangle1);
      pieces.first.slot = slot;
      const reach = reachAlong(triangle1.data, axes, 0);
      for (let j = 0; j < count2 && !visitor.done; j++) {
        if (!visitor.isMoving && heights[j] - reach > visitor.limit + pieces.touch) continue;
        if (!faces2.load(start2 + j, triangle2.data)) continue;
        centerTriangle(triangle2);
        pieces.second.slot = start2 + j;
        visitor.visit(pieces);
      }
    }
  }
}
