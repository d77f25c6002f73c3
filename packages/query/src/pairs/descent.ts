// Takes two bodies apart, through their hierarchies, into the pairs of convex pieces that could improve the answer.
import { COUNT, LINK, NODE_WORDS, type Tree } from "../bvh/tree.js";
import { opensFirst } from "../bvh/walk.js";
import { Convex, TRIANGLE } from "../convex/convex.js";
import { composeFrames, dot, type Frame, identityFrame, relativeFrame, rotateBack, SHIFT } from "../convex/frame.js";
import type { Surface } from "../mesh/surface.js";
import { type Body, COMPOUND, MESH } from "./body.js";
import { BoxPair } from "./box-pair.js";
import type { Probe } from "./probe.js";

/** Stands for a second body that is not taken apart. */
const WHOLE = -1;

function loadTriangle({ surface, center }: Body, face: number, triangle: Convex): void {
  const { vertices, faces } = surface as Surface;
  const { data } = triangle;
  const a = 3 * faces[3 * face];
  const b = 3 * faces[3 * face + 1];
  const c = 3 * faces[3 * face + 2];
  for (let k = 0; k < 3; k++) {
    data[k] = vertices[a + k] - center[k];
    data[3 + k] = vertices[b + k] - center[k];
    data[6 + k] = vertices[c + k] - center[k];
    triangle.center[k] = (data[k] + data[3 + k] + data[6 + k]) / 3;
  }
}

function reachAlong(corners: Float64Array, axes: Float64Array, at: number): number {
  return Math.max(dot(corners, 0, axes, at), dot(corners, 3, axes, at), dot(corners, 6, axes, at));
}

/** One level of the descent. Each part of a compound is examined one level down. */
export class Descent {
  private first!: Body;
  private second!: Body;
  private frame1!: Frame;
  private frame2!: Frame;
  private isSwapped = false;
  private next: Descent | undefined = undefined;
  private readonly boxes = new BoxPair();
  private readonly partFrame = identityFrame();
  private readonly axes = new Float64Array(6);
  private readonly heights: number[] = [];
  private readonly triangle1 = new Convex(TRIANGLE, new Float64Array(9), 0);
  private readonly triangle2 = new Convex(TRIANGLE, new Float64Array(9), 0);

  /** @param velocity Of shape 2 relative to shape 1. */
  constructor(
    private readonly probe: Probe,
    private readonly velocity: Float64Array,
  ) {}

  /** The frames place the bodies' centers. `isSwapped` says that the first body belongs to shape 2. */
  start(first: Body, frame1: Frame, second: Body, frame2: Frame, isSwapped: boolean): void {
    if (second.rank < first.rank) {
      this.start(second, frame2, first, frame1, !isSwapped);
      return;
    }
    const { boxes, probe } = this;
    const { pair } = probe.separator;
    relativeFrame(frame1, frame2, boxes.frame);
    if (probe.isMoving) {
      rotateBack(frame1, this.velocity, 0, boxes.velocity, 0);
      if (isSwapped) for (let k = 0; k < 3; k++) boxes.velocity[k] = -boxes.velocity[k];
    }
    pair.frame = boxes.frame;
    pair.first = first.convex ?? this.triangle1;
    pair.second = second.convex ?? this.triangle2;
    probe.size = first.size + second.size;
    if (first.convex) {
      probe.examine(frame1, boxes.velocity, isSwapped);
      return;
    }
    if (first.isEmpty || second.isEmpty) return;
    this.first = first;
    this.second = second;
    this.frame1 = frame1;
    this.frame2 = frame2;
    this.isSwapped = isSwapped;
    boxes.prepare(second, probe.isMoving ? probe.clearance + probe.touch : 0, probe.isMoving);
    const root2 = first.rank === MESH && second.rank === MESH ? 0 : WHOLE;
    this.measure(0, root2);
    if (boxes.bound <= probe.limit) this.enter(0, root2);
  }

  /** Lets go of the bodies, which may be large. */
  release(): void {
    this.first = this.second = undefined as never;
    this.next?.release();
  }

  private measure(node1: number, node2: number): void {
    this.boxes.load(0, this.first, node1);
    if (node2 !== WHOLE) this.boxes.load(1, this.second, node2);
    this.boxes.measure();
  }

  private enter(node1: number, node2: number): void {
    const { boxes, probe } = this;
    const tree1 = this.first.tree as Tree;
    const tree2 = this.second.tree as Tree;
    if (tree1.nodes[node1 + COUNT] > 0 && (node2 === WHOLE || tree2.nodes[node2 + COUNT] > 0)) {
      if (node2 === WHOLE) this.examineLeaf(node1);
      else this.examineMeshLeaves(node1, node2);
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
    if (leftFirst && left <= probe.limit && left < Infinity) this.enter(left1, left2);
    if (!probe.done && right <= probe.limit && right < Infinity) this.enter(right1, right2);
    if (!leftFirst && !probe.done && left <= probe.limit && left < Infinity) this.enter(left1, left2);
  }

  private examineLeaf(node1: number): void {
    const { first, second, probe, frame1, isSwapped } = this;
    const { velocity } = this.boxes;
    const { nodes, order } = first.tree as Tree;
    const end = nodes[node1 + LINK] + nodes[node1 + COUNT];
    for (let i = nodes[node1 + LINK]; i < end && !probe.done; i++) {
      if (first.rank === COMPOUND) {
        const part = first.parts[order[i]];
        composeFrames(frame1, part.centered, this.partFrame);
        this.next ??= new Descent(probe, this.velocity);
        this.next.start(part.body, this.partFrame, second, this.frame2, isSwapped);
        continue;
      }
      loadTriangle(first, order[i], this.triangle1);
      probe.examine(frame1, velocity, isSwapped);
    }
  }

  /** Most pairs of faces are ruled out by their gap along the line between the leaves. */
  private examineMeshLeaves(node1: number, node2: number): void {
    const { first, second, probe, boxes, axes, heights, triangle1, triangle2 } = this;
    const tree1 = first.tree as Tree;
    const tree2 = second.tree as Tree;
    const start1 = tree1.nodes[node1 + LINK];
    const start2 = tree2.nodes[node2 + LINK];
    const count2 = tree2.nodes[node2 + COUNT];
    this.measure(node1, node2);
    boxes.writeAxes(axes);
    const shift = dot(axes, 0, boxes.frame, SHIFT);
    for (let j = 0; j < count2; j++) {
      loadTriangle(second, tree2.order[start2 + j], triangle2);
      heights[j] = shift - reachAlong(triangle2.data, axes, 3);
    }
    for (let i = start1; i < start1 + tree1.nodes[node1 + COUNT]; i++) {
      loadTriangle(first, tree1.order[i], triangle1);
      const reach = reachAlong(triangle1.data, axes, 0);
      for (let j = 0; j < count2 && !probe.done; j++) {
        if (!probe.isMoving && heights[j] - reach > probe.limit + probe.touch) continue;
        loadTriangle(second, tree2.order[start2 + j], triangle2);
        probe.examine(this.frame1, boxes.velocity, this.isSwapped);
      }
    }
  }
}
