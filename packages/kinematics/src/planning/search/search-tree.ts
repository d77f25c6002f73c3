// One tree of the search. Its nodes are also kept in a k-d tree of buckets, whose cells have tight boxes: most random
// positions lie far outside of it, where splitting planes alone would rule out little.

const BUCKET_SIZE = 32;

export interface Node {
  readonly joints: number[];
  readonly parent: Node | undefined;
  /** Whether the edge from its parent is proved free. */
  isProved: boolean;
}

class Cell {
  readonly low: number[];
  readonly high: number[];
  nodes: Node[] = [];
  /** The nodes' coordinates, one after another. */
  points: number[] = [];
  below: Cell | undefined = undefined;
  above: Cell | undefined = undefined;
  axis = 0;
  threshold = 0;

  constructor(size: number) {
    this.low = new Array(size).fill(Infinity);
    this.high = new Array(size).fill(-Infinity);
  }

  add(node: Node, points: number[], at: number): void {
    const { low, high, below, above } = this;
    for (let i = 0; i < low.length; i++) {
      if (points[at + i] < low[i]) low[i] = points[at + i];
      if (points[at + i] > high[i]) high[i] = points[at + i];
    }
    if (below && above) {
      (points[at + this.axis] < this.threshold ? below : above).add(node, points, at);
      return;
    }
    for (let i = 0; i < low.length; i++) this.points.push(points[at + i]);
    if (this.nodes.push(node) > BUCKET_SIZE) this.split();
  }

  squaredDistanceTo(point: number[]): number {
    const { low, high } = this;
    let sum = 0;
    for (let i = 0; i < low.length; i++) {
      // Twice the distance to the range, without a branch.
      const outside = Math.abs(point[i] - low[i]) + Math.abs(point[i] - high[i]) - (high[i] - low[i]);
      sum += outside * outside;
    }
    return sum / 4;
  }

  private split(): void {
    const { low, high, nodes, points } = this;
    for (let i = 0; i < low.length; i++) if (high[i] - low[i] > high[this.axis] - low[this.axis]) this.axis = i;
    this.threshold = (low[this.axis] + high[this.axis]) / 2;
    if (!(this.threshold > low[this.axis])) return;
    [this.below, this.above, this.nodes, this.points] = [new Cell(low.length), new Cell(low.length), [], []];
    for (let i = 0; i < nodes.length; i++) this.add(nodes[i], points, i * low.length);
  }
}

export class SearchTree {
  /** Each after its parent. */
  nodes: Node[] = [];
  private root: Cell;
  /** Of the search for a nearest node. */
  private readonly point: number[] = [];
  private least = 0;
  private best: Node | undefined = undefined;

  /** @param scales What a unit of each joint counts for in the distance between nodes. */
  constructor(private readonly scales: readonly number[]) {
    this.root = new Cell(scales.length);
  }

  add(node: Node): Node {
    this.root.add(node, this.scaled(node.joints), 0);
    this.nodes.push(node);
    return node;
  }

  nearest(joints: number[]): Node {
    this.scaled(joints);
    this.least = Infinity;
    this.best = this.nodes[0];
    this.visit(this.root);
    return this.best;
  }

  /** Removes a node, and all that hangs on it. */
  cut(node: Node): void {
    const { nodes } = this;
    const removed = new Set<Node | undefined>([node]);
    this.nodes = [];
    this.root = new Cell(this.scales.length);
    for (const other of nodes) {
      if (other === node || removed.has(other.parent)) removed.add(other);
      else this.add(other);
    }
  }

  private scaled(joints: number[]): number[] {
    for (let i = 0; i < joints.length; i++) this.point[i] = joints[i] * this.scales[i];
    return this.point;
  }

  private visit({ below, above, nodes, points }: Cell): void {
    const { point } = this;
    if (below && above) {
      const toBelow = below.squaredDistanceTo(point);
      const toAbove = above.squaredDistanceTo(point);
      if (Math.min(toBelow, toAbove) < this.least) this.visit(toBelow <= toAbove ? below : above);
      if (Math.max(toBelow, toAbove) < this.least) this.visit(toBelow <= toAbove ? above : below);
      return;
    }
    for (let node = 0, at = 0; node < nodes.length; node++) {
      let sum = 0;
      for (let i = 0; i < point.length; i++) {
        const difference = points[at++] - point[i];
        sum += difference * difference;
      }
      if (sum >= this.least) continue;
      this.least = sum;
      this.best = nodes[node];
    }
  }
}
