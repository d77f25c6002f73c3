// Trees of spheres in flat arrays, after Hubbard, "Approximating Polyhedra with Spheres for Time-Critical Collision
// Detection" (1996). Each sphere has two radii. Its piece of the shape lies within the outer one, so a gap to that is a
// gap to the piece. Whatever comes within the inner one, which may be negative, is that near to the shape too.

/** A sphere is x, y, z and the two radii. A node adds its children and its part. */
export const SPHERE_SIZE = 5;
export const NODE_SIZE = 8;
export const OUTER = 3;
/** Above the leaves, it is only the largest of theirs. */
export const INNER = 4;
/** Counted from the node itself, so that a tree can be copied to any place. The children follow one another. */
export const FIRST_CHILD = 5;
export const CHILDREN = 6;
/** As built, a leaf holds the index of one of its spheres here, and any other node holds −1. */
export const PART = 7;

const MOST_CHILDREN = 4;

class Builder {
  readonly nodes: Float64Array;
  count = 1;
  private readonly order: Int32Array;
  /** The least, then the greatest, coordinates of the centers. */
  private readonly box = new Float64Array(6);

  constructor(
    private readonly spheres: Float64Array,
    private readonly leafRadius: number,
    private readonly labels: readonly number[] | undefined,
  ) {
    this.order = new Int32Array(spheres.length / SPHERE_SIZE).map((_, i) => i);
    this.nodes = new Float64Array(2 * NODE_SIZE * this.order.length);
  }

  build(node: number, start: number, end: number): void {
    const { spheres, labels, order, nodes, box } = this;
    const at = NODE_SIZE * node;
    const only = SPHERE_SIZE * order[start];
    nodes[at + PART] = order[start];
    if (end - start === 1) {
      for (let k = 0; k < SPHERE_SIZE; k++) nodes[at + k] = spheres[only + k];
      return;
    }
    this.measure(start, end, true);
    for (let k = 0; k < 3; k++) nodes[at + k] = box[k] / 2 + box[k + 3] / 2;
    let outer = 0;
    let inner = -Infinity;
    let isAlike = labels !== undefined;
    for (let i = start; i < end; i++) {
      const own = SPHERE_SIZE * order[i];
      const x = spheres[own] - nodes[at];
      const y = spheres[own + 1] - nodes[at + 1];
      const z = spheres[own + 2] - nodes[at + 2];
      const distance = Math.sqrt(x * x + y * y + z * z);
      if (spheres[own + OUTER] + distance > outer) outer = spheres[own + OUTER] + distance;
      if (spheres[own + INNER] - distance > inner) inner = spheres[own + INNER] - distance;
      isAlike &&= labels?.[order[i]] === labels?.[order[start]];
    }
    nodes[at + OUTER] = outer;
    nodes[at + INNER] = inner;
    if (isAlike || outer < this.leafRadius) return;

    nodes[at + INNER] = -Infinity;
    nodes[at + PART] = -1;
    const cuts = [start];
    if (end - start <= MOST_CHILDREN) {
      for (let i = start + 1; i <= end; i++) cuts.push(i);
    } else {
      const middle = this.split(start, end);
      if (middle - start > 1) cuts.push(this.split(start, middle));
      cuts.push(middle);
      if (end - middle > 1) cuts.push(this.split(middle, end));
      cuts.push(end);
    }
    const first = this.count;
    this.count += cuts.length - 1;
    nodes[at + FIRST_CHILD] = first - node;
    nodes[at + CHILDREN] = cuts.length - 1;
    for (let i = 1; i < cuts.length; i++) {
      this.build(first + i - 1, cuts[i - 1], cuts[i]);
      nodes[at + INNER] = Math.max(nodes[at + INNER], nodes[NODE_SIZE * (first + i - 1) + INNER]);
    }
  }

  private measure(start: number, end: number, hasRadii: boolean): void {
    const { spheres, order, box } = this;
    for (let k = 0; k < 3; k++) {
      let least = Infinity;
      let most = -Infinity;
      for (let i = start; i < end; i++) {
        const own = SPHERE_SIZE * order[i];
        const radius = hasRadii && spheres[own + OUTER] < Infinity ? spheres[own + OUTER] : 0;
        if (spheres[own + k] - radius < least) least = spheres[own + k] - radius;
        if (spheres[own + k] + radius > most) most = spheres[own + k] + radius;
      }
      box[k] = least;
      box[k + 3] = most;
    }
  }

  /** Parts the spheres at the middle of their longest extent, and gives where the second half begins. */
  private split(start: number, end: number): number {
    const { spheres, order, box } = this;
    this.measure(start, end, false);
    let axis = 0;
    for (let k = 1; k < 3; k++) if (box[k + 3] - box[k] > box[axis + 3] - box[axis]) axis = k;
    const threshold = box[axis] / 2 + box[axis + 3] / 2;
    let middle = start;
    for (let i = start; i < end; i++) {
      const own = order[i];
      if (spheres[SPHERE_SIZE * own + axis] >= threshold) continue;
      order[i] = order[middle];
      order[middle++] = own;
    }
    return middle > start && middle < end ? middle : (start + end) >> 1;
  }
}

/**
 * The nodes over at least one sphere, the root first. Spheres become one leaf if they fit within `leafRadius`, or if
 * they all have the same label.
 */
export function buildSphereTree(
  spheres: number[] | Float64Array,
  leafRadius = 0,
  labels?: readonly number[],
): Float64Array {
  const builder = new Builder(Array.isArray(spheres) ? new Float64Array(spheres) : spheres, leafRadius, labels);
  builder.build(0, 0, spheres.length / SPHERE_SIZE);
  return builder.nodes.slice(0, NODE_SIZE * builder.count);
}
