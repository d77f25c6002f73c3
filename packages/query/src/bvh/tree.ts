// The packed hierarchy that every query walks.
//
// Boxes are whole numbers on a uniform grid of 2²⁸ cells across the root, rounded outward by at least one cell. That
// is as small as float32, but equally fine at any scale and any distance from the origin, and the spare cell absorbs
// the rounding of box tests.

/** Words in a node: min x, y, z, max x, y, z, {@link LINK} and {@link COUNT}. Nodes are addressed by word offset. */
export const NODE_WORDS = 8;
/** In a leaf, its first place in `order`. In a branch, the number of its first child; the second follows it. */
export const LINK = 6;
/** In a leaf, how many items it holds. Zero in a branch. */
export const COUNT = 7;
/** No path from the root is longer, so traversal stacks have a fixed size. */
export const MAX_DEPTH = 96;
export const MAX_ITEMS = 2 ** 26;
export const GRID_CELLS = 2 ** 28;

const SMALLEST_EXTENT = 1e-50;

export interface Hierarchy {
  /** The grid's origin x, y, z, and its cells per unit of length. */
  readonly grid: Float64Array;
  /** The root comes first, and children after their parent. Empty when there are no items. */
  readonly nodes: Int32Array;
}

export interface Tree extends Hierarchy {
  /** The header, `grid`, `nodes` and `order`, in the serialized form. */
  readonly bytes: Uint8Array;
  /** Item numbers, leaf by leaf. */
  readonly order: Uint32Array;
}

/** The boxes of the items, six words each, on their grid. */
export interface GridBoxes {
  readonly grid: Float64Array;
  readonly cells: Int32Array;
}

/** The box that holds nothing, ready for {@link growBox}. */
export function emptyBox(): Float64Array {
  return new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
}

export function growBox(box: Float64Array, points: ArrayLike<number>, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = points[at + axis];
    if (value < box[axis]) box[axis] = value;
    if (value > box[axis + 3]) box[axis + 3] = value;
  }
}

function gridAround(box: Float64Array): Float64Array {
  if (box[0] > box[3]) return Float64Array.of(0, 0, 0, 1);
  const extent = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2], SMALLEST_EXTENT);
  return Float64Array.of(box[0], box[1], box[2], GRID_CELLS / extent);
}

export function snapBoxes(boxes: Float64Array): GridBoxes {
  const bounds = emptyBox();
  for (let at = 0; at < boxes.length; at += 3) growBox(bounds, boxes, at);
  const grid = gridAround(bounds);
  const cells = new Int32Array(boxes.length);
  for (let at = 0; at < boxes.length; at += 6) {
    for (let axis = 0; axis < 3; axis++) {
      cells[at + axis] = (((boxes[at + axis] - grid[axis]) * grid[3]) | 0) - 1;
      cells[at + axis + 3] = (((boxes[at + axis + 3] - grid[axis]) * grid[3]) | 0) + 2;
    }
  }
  return { grid, cells };
}

export function snapTriangles(vertices: Float64Array, faces: Uint32Array): GridBoxes {
  // Only vertices in use count: a stray one far away would coarsen the grid.
  const used = new Uint8Array(vertices.length / 3);
  for (let i = 0; i < faces.length; i++) used[faces[i]] = 1;
  const bounds = emptyBox();
  for (let i = 0; i < used.length; i++) if (used[i] === 1) growBox(bounds, vertices, 3 * i);
  const grid = gridAround(bounds);
  const scale = grid[3];
  const cells = new Int32Array(2 * faces.length);
  for (let at = 0; at < faces.length; at += 3) {
    const a = 3 * faces[at];
    const b = 3 * faces[at + 1];
    const c = 3 * faces[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      const origin = grid[axis];
      const p = ((vertices[a + axis] - origin) * scale) | 0;
      const q = ((vertices[b + axis] - origin) * scale) | 0;
      const r = ((vertices[c + axis] - origin) * scale) | 0;
      cells[2 * at + axis] = lesser(lesser(p, q), r) - 1;
      cells[2 * at + axis + 3] = greater(greater(p, q), r) + 2;
    }
  }
  return { grid, cells };
}

/** The minimum of two grid coordinates, without a branch: here a branch would be mispredicted half the time. */
export const lesser = (a: number, b: number): number => {
  const difference = (b - a) | 0;
  return (a + (difference & (difference >> 31))) | 0;
};

/** The maximum of two grid coordinates, without a branch. */
export const greater = (a: number, b: number): number => {
  const difference = (b - a) | 0;
  return (b - (difference & (difference >> 31))) | 0;
};

/** Recomputes every node's box from the leaves up, keeping the structure. */
export function fitTree({ grid, nodes, order }: Tree, boxes: GridBoxes): void {
  const { cells } = boxes;
  grid.set(boxes.grid);
  for (let node = nodes.length - NODE_WORDS; node >= 0; node -= NODE_WORDS) {
    const link = nodes[node + LINK];
    const count = nodes[node + COUNT];
    if (count === 0) {
      const left = link * NODE_WORDS;
      for (let k = 0; k < 3; k++) {
        nodes[node + k] = lesser(nodes[left + k], nodes[left + NODE_WORDS + k]);
        nodes[node + k + 3] = greater(nodes[left + k + 3], nodes[left + NODE_WORDS + k + 3]);
      }
      continue;
    }
    for (let k = 0; k < 3; k++) {
      let low = 2 * GRID_CELLS;
      let high = -1;
      for (let i = link; i < link + count; i++) {
        low = lesser(low, cells[6 * order[i] + k]);
        high = greater(high, cells[6 * order[i] + k + 3]);
      }
      nodes[node + k] = low;
      nodes[node + k + 3] = high;
    }
  }
}

/** Writes a node's box in ordinary coordinates: min x, y, z, then max x, y, z. */
export function readNodeBox({ grid, nodes }: Hierarchy, node: number, box: Float64Array): void {
  const cell = 1 / grid[3];
  for (let axis = 0; axis < 3; axis++) {
    box[axis] = grid[axis] + nodes[node + axis] * cell;
    box[axis + 3] = grid[axis] + nodes[node + axis + 3] * cell;
  }
}

/** The sum of a node's edge lengths, in cells. Of two nodes, a paired descent opens the larger. */
export function nodeGirth(nodes: Int32Array, node: number): number {
  return nodes[node + 3] - nodes[node] + (nodes[node + 4] - nodes[node + 1]) + (nodes[node + 5] - nodes[node + 2]);
}
