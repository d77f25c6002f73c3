// The faces of a height field, made from its heights when they are asked for. A leaf is a block of 2 × 2 cells, whose
// eight slots run cell by cell and row by row.
import { buildTree } from "../bvh/build.js";
import { COUNT, type Hierarchy, LINK, NODE_WORDS, snapBoxes } from "../bvh/tree.js";
import { buildMeshTree, IndexedMesh } from "../mesh/indexed-mesh.js";
import { Faces, type PieceTaker } from "./composite.js";

const BLOCK_SLOTS = 8;
/** More than rounding can move a place on the largest grid, in blocks. */
const ROUNDING = 1e-7;
/** A bit for each corner of a cell's two faces, set where the corner is in the next row, or the next column. */
const NEXT_ROW = 0b011_010;
const NEXT_COLUMN = 0b110_100;

export interface Grid {
  /** Row by row. */
  readonly heights: Float64Array;
  readonly rows: number;
  readonly cols: number;
  readonly spacing: { readonly x: number; readonly z: number };
  /** The numbers of the cells without faces, ascending, where cells count row by row. */
  readonly holes: Uint32Array;
}

/** How many entries of an ascending list precede the first for which the test fails. */
function countWhile(list: Uint32Array, holds: (entry: number, index: number) => boolean): number {
  let low = 0;
  for (let high = list.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (holds(list[middle], middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The number of the cell that holds a face. */
export function cellOfFace({ holes }: Grid, face: number): number {
  return (face >> 1) + countWhile(holes, (hole, before) => hole - before <= face >> 1);
}

/** A byte for each block, with a bit for each of its cells that has faces. */
function markCells({ rows, cols, holes }: Grid): Uint8Array {
  const marks = new Uint8Array((rows >> 1) * (cols >> 1));
  for (let row = 0, cell = 0, hole = 0; row < rows - 1; row++) {
    for (let col = 0; col < cols - 1; col++, cell++) {
      if (hole < holes.length && holes[hole] === cell) hole++;
      else marks[(row >> 1) * (cols >> 1) + (col >> 1)] |= 1 << (2 * (row & 1) + (col & 1));
    }
  }
  return marks;
}

function buildHierarchy({ heights, rows, cols, spacing }: Grid, marks: Uint8Array): Hierarchy {
  const blocks: number[] = [];
  for (let block = 0; block < marks.length; block++) if (marks[block] !== 0) blocks.push(block);
  const boxes = new Float64Array(6 * blocks.length);
  blocks.forEach((block, i) => {
    const top = 2 * Math.floor(block / (cols >> 1));
    const left = 2 * (block % (cols >> 1));
    const bottom = Math.min(top + 2, rows - 1);
    const right = Math.min(left + 2, cols - 1);
    let low = Infinity;
    let high = -Infinity;
    for (let row = top; row <= bottom; row++) {
      for (let col = left; col <= right; col++) {
        low = Math.min(low, heights[row * cols + col]);
        high = Math.max(high, heights[row * cols + col]);
      }
    }
    boxes[6 * i] = (left - (cols - 1) / 2) * spacing.x;
    boxes[6 * i + 1] = low;
    boxes[6 * i + 2] = (top - (rows - 1) / 2) * spacing.z;
    boxes[6 * i + 3] = (right - (cols - 1) / 2) * spacing.x;
    boxes[6 * i + 4] = high;
    boxes[6 * i + 5] = (bottom - (rows - 1) / 2) * spacing.z;
  });
  const { grid, nodes, order } = buildTree(snapBoxes(boxes), 1);
  for (let node = 0; node < nodes.length; node += NODE_WORDS) {
    if (nodes[node + COUNT] === 0) continue;
    nodes[node + LINK] = blocks[order[nodes[node + LINK]]] * BLOCK_SLOTS;
    nodes[node + COUNT] = BLOCK_SLOTS;
  }
  return { grid, nodes };
}

/** The whole surface as a mesh's arrays, with a vertex for each height. */
export function triangulateGrid({ heights, rows, cols, spacing, holes }: Grid): [Float64Array, Uint32Array] {
  const vertices = new Float64Array(3 * heights.length);
  const faces = new Uint32Array(6 * ((rows - 1) * (cols - 1) - holes.length));
  for (let row = 0, vertex = 0, hole = 0, at = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++, vertex++) {
      vertices[3 * vertex] = (col - (cols - 1) / 2) * spacing.x;
      vertices[3 * vertex + 1] = heights[vertex];
      vertices[3 * vertex + 2] = (row - (rows - 1) / 2) * spacing.z;
      if (row === rows - 1 || col === cols - 1) continue;
      if (hole < holes.length && holes[hole] === vertex - row) hole++;
      else for (let k = 0; k < 6; k++) faces[at++] = vertex + ((NEXT_ROW >> k) & 1) * cols + ((NEXT_COLUMN >> k) & 1);
    }
  }
  return [vertices, faces];
}

export class GridFaces extends Faces {
  private readonly marks: Uint8Array;
  /** The node of each block, or −1. */
  private readonly leaves: Int32Array;
  private mesh: IndexedMesh | undefined = undefined;

  /** @param arrays Gives the result of {@link triangulateGrid}, which batches need. */
  constructor(
    private readonly field: Grid,
    private readonly arrays: () => { readonly vertices: Float64Array; readonly faces: Uint32Array },
  ) {
    const marks = markCells(field);
    super(buildHierarchy(field, marks));
    this.marks = marks;
    this.leaves = new Int32Array(marks.length).fill(-1);
    const { nodes } = this.hierarchy;
    for (let node = 0; node < nodes.length; node += NODE_WORDS) {
      if (nodes[node + COUNT] > 0) this.leaves[nodes[node + LINK] / BLOCK_SLOTS] = node;
    }
  }

  /** The blocks under a small box are found without a descent. */
  override seed(box: Float64Array, nodes: Int32Array, most: number): number {
    const { rows, cols, spacing } = this.field;
    const { center, leaves } = this;
    const left = Math.max(Math.floor(0.5 * ((box[0] + center[0]) / spacing.x + 0.5 * (cols - 1)) - ROUNDING), 0);
    const top = Math.max(Math.floor(0.5 * ((box[2] + center[2]) / spacing.z + 0.5 * (rows - 1)) - ROUNDING), 0);
    const right = Math.min(
      Math.floor(0.5 * ((box[3] + center[0]) / spacing.x + 0.5 * (cols - 1)) + ROUNDING),
      (cols >> 1) - 1,
    );
    const bottom = Math.min(
      Math.floor(0.5 * ((box[5] + center[2]) / spacing.z + 0.5 * (rows - 1)) + ROUNDING),
      (rows >> 1) - 1,
    );
    if (left > right || top > bottom) return 0;
    if ((right - left + 1) * (bottom - top + 1) > most) return super.seed(box, nodes, most);
    let count = 0;
    for (let row = top | 0; row <= bottom; row++) {
      for (let col = left | 0; col <= right; col++) {
        nodes[count] = leaves[row * (cols >> 1) + col];
        if (nodes[count] >= 0) count++;
      }
    }
    return count;
  }

  supply(first: number, _count: number, box: Float64Array, taker: PieceTaker): void {
    const { heights, rows, cols, spacing } = this.field;
    const { center } = this;
    const { corners } = taker;
    const marks = this.marks[first >> 3];
    const top = this.rowAt(first);
    const left = this.columnAt(first);
    for (let cell = 0; cell < 4; cell++) {
      const row = top + (cell >> 1);
      const col = left + (cell & 1);
      const x0 = (col - 0.5 * (cols - 1)) * spacing.x - center[0];
      const x1 = (col + 1 - 0.5 * (cols - 1)) * spacing.x - center[0];
      const z0 = (row - 0.5 * (rows - 1)) * spacing.z - center[2];
      const z1 = (row + 1 - 0.5 * (rows - 1)) * spacing.z - center[2];
      if (((marks >> cell) & +(x0 <= box[3]) & +(x1 >= box[0]) & +(z0 <= box[5]) & +(z1 >= box[2])) === 0) continue;
      const below = heights[(row + 1) * cols + col] - center[1];
      const beside = heights[row * cols + col + 1] - center[1];
      for (let half = 0; half < 2; half++) {
        const own = heights[(row + half) * cols + col + half] - center[1];
        const isUnder = +(own < box[1]) & +(below < box[1]) & +(beside < box[1]);
        if ((isUnder | (+(own > box[4]) & +(below > box[4]) & +(beside > box[4]))) !== 0) continue;
        corners[0] = x0;
        corners[1] = half === 0 ? own : below;
        corners[2] = half === 0 ? z0 : z1;
        corners[3] = half === 0 ? x0 : x1;
        corners[4] = half === 0 ? below : own;
        corners[5] = z1;
        corners[6] = x1;
        corners[7] = beside;
        corners[8] = z0;
        if (!taker.takeFace(first + 2 * cell + half)) return;
      }
    }
  }

  load(slot: number, corners: Float64Array, center = this.center): boolean {
    if (((this.marks[slot >> 3] >> ((slot >> 1) & 3)) & 1) === 0) return false;
    const { heights, rows, cols, spacing } = this.field;
    const top = this.rowAt(slot);
    const left = this.columnAt(slot);
    for (let corner = 0, bit = 3 * (slot & 1); corner < 9; corner += 3, bit++) {
      const row = top + ((NEXT_ROW >> bit) & 1);
      const col = left + ((NEXT_COLUMN >> bit) & 1);
      corners[corner] = (col - 0.5 * (cols - 1)) * spacing.x - center[0];
      corners[corner + 1] = heights[row * cols + col] - center[1];
      corners[corner + 2] = (row - 0.5 * (rows - 1)) * spacing.z - center[2];
    }
    return true;
  }

  faceAt(slot: number): number {
    const { cols, holes } = this.field;
    const cell = this.rowAt(slot) * (cols - 1) + this.columnAt(slot);
    return 2 * (cell - countWhile(holes, (hole) => hole < cell)) + (slot & 1);
  }

  vertexAt(slot: number, corner: number): number {
    const bit = 3 * (slot & 1) + corner;
    const row = this.rowAt(slot) + ((NEXT_ROW >> bit) & 1);
    return row * this.field.cols + this.columnAt(slot) + ((NEXT_COLUMN >> bit) & 1);
  }

  indexed(): IndexedMesh {
    if (!this.mesh) {
      const { vertices, faces } = this.arrays();
      this.mesh = new IndexedMesh(vertices, faces, buildMeshTree("HeightField", vertices, faces));
    }
    return this.mesh;
  }

  private rowAt(slot: number): number {
    return 2 * (((slot >> 3) / (this.field.cols >> 1)) | 0) + ((slot >> 2) & 1);
  }

  private columnAt(slot: number): number {
    return 2 * ((slot >> 3) % (this.field.cols >> 1)) + ((slot >> 1) & 1);
  }
}
