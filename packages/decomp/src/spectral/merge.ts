/**
 * What the merge steps of both divide-and-conquer methods share: deflation, and the product of a block-diagonal basis
 * with the vectors of the secular equation, which skips the zero blocks (Dongarra and Sorensen, 1987; Rutter, LAPACK
 * Working Note 69).
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { type Basis, rotateColumns } from "../shared/basis.js";
import { SecularEquation } from "./secular.js";

/** The rows in which a column is nonzero, as bits. */
export const TOP = 1;
export const BOTTOM = 2;
const BOTH = TOP | BOTTOM;
const GROUPS = [TOP, BOTH, BOTTOM];

const FLOAT_VECTORS = 2;
const INDEX_VECTORS = 6;

/** The state of one merge at a time, for problems up to a given order. Indices count from the merged block's corner. */
export class Merge {
  /** The values of the two halves, scaled to order 1. */
  readonly values: Float64Array;
  /** The vector that couples the halves, in their bases and on the same scale. */
  readonly z: Float64Array;
  /** `TOP`, `BOTTOM` or both, for each column. */
  readonly support: Int32Array;
  readonly equation: SecularEquation;

  private readonly ws: Workspace;
  /** The column of each pole of the equation. */
  private readonly columns: Int32Array;
  /** The poles, ordered by the support of their columns: top, both, bottom. */
  private readonly grouped: Int32Array;
  private readonly order: Int32Array;
  private readonly spare: Int32Array;
  private topOnly = 0;
  private bottomOnly = 0;

  constructor(ws: Workspace, capacity: number, poles: "nodes" | "squares") {
    const buffer = new ArrayBuffer(capacity * (8 * FLOAT_VECTORS + 4 * INDEX_VECTORS));
    let used = 0;
    const floats = (): Float64Array => new Float64Array(buffer, 8 * capacity * used++, capacity);
    const indices = (k: number): Int32Array => new Int32Array(buffer, capacity * (8 * FLOAT_VECTORS + 4 * k), capacity);
    this.ws = ws;
    this.values = floats();
    this.z = floats();
    this.equation = new SecularEquation(poles, ws.dtype === "float32" ? 2 ** -30 : 2 ** -52, indices(0));
    this.support = indices(1);
    this.columns = indices(2);
    this.grouped = indices(3);
    this.order = indices(4);
    this.spare = indices(5);
  }

  /**
   * Sets up the equation from the n values, leaving out those that are final to within `tolerance`: where z is small,
   * or becomes zero by a rotation between two close values. Column `pinned`, unless −1, is the first pole regardless.
   */
  deflate(n: number, tolerance: number, pinned: number, first: Basis, second?: Basis): void {
    const { values, z, support, columns, equation } = this;
    const order = sortIndices(n, values, this.order, this.spare);
    let size = 0;
    if (pinned >= 0) columns[size++] = pinned;
    let last = -1;
    for (let k = 0; k < n; k++) {
      const j = order[k];
      if (j === pinned || Math.abs(z[j]) <= tolerance) continue;
      if (last >= 0) {
        const length = Math.sqrt(z[j] * z[j] + z[last] * z[last]);
        const c = z[j] / length;
        const s = z[last] / length;
        const gap = values[j] - values[last];
        if (Math.abs(gap * c * s) <= tolerance) {
          rotateColumns(this.ws, first, j, last, c, s);
          if (second) rotateColumns(this.ws, second, j, last, c, s);
          z[j] = length;
          values[last] += gap * s * s;
          values[j] -= gap * s * s;
          support[j] |= support[last];
          size--;
        }
      }
      columns[size++] = j;
      last = j;
    }
    equation.size = size;
    for (let k = 0; k < size; k++) {
      equation.nodes[k] = values[columns[k]];
      equation.z[k] = z[columns[k]];
    }
    this.groupBySupport();
    this.markKept(n);
  }

  private groupBySupport(): void {
    const { support, columns, grouped } = this;
    const size = this.equation.size;
    let count = 0;
    for (const group of GROUPS) {
      if (group === BOTH) this.topOnly = count;
      if (group === BOTTOM) this.bottomOnly = size - count;
      for (let k = 0; k < size; k++) if (support[columns[k]] === group) grouped[count++] = k;
    }
  }

  /**
   * The new vectors will fill the leading columns. Sets `spare[j]`, for each of those, to the vacated column that takes
   * the deflated vector now in it, or to −1. All other deflated vectors stay where they are.
   */
  private markKept(n: number): void {
    const { columns, spare } = this;
    const size = this.equation.size;
    spare.fill(0, 0, n);
    for (let k = 0; k < size; k++) spare[columns[k]] = -1;
    for (let j = 0, vacant = size; j < size; j++) {
      if (spare[j] < 0) continue;
      while (spare[vacant] === 0) vacant++;
      spare[j] = vacant++;
    }
  }

  /** Solves the equation, and writes its vectors as the square matrices of coefficients that `update` takes. */
  solve(right: number, left?: number): void {
    this.equation.solve();
    this.equation.storeVectors(this.grouped, this.ws.data, right, left);
  }

  /** Replaces the undeflated columns by their combinations in the square matrix at `coefficients`. */
  update(basis: Basis, topRows: number, coefficients: number): void {
    const { ws, columns, grouped, spare, topOnly } = this;
    const { offset, stride } = basis;
    const size = this.equation.size;
    const bottomRows = basis.rows - topRows;
    const inTop = size - this.bottomOnly;
    const inBottom = size - topOnly;
    const top = ws.allocate(topRows * inTop + bottomRows * inBottom);
    const bottom = top + topRows * inTop;
    for (let k = 0; k < size; k++) {
      const column = offset + columns[grouped[k]] * stride;
      if (k < inTop) ws.copy(topRows, column, 1, top + k * topRows, 1);
      if (k >= topOnly) ws.copy(bottomRows, column + topRows, 1, bottom + (k - topOnly) * bottomRows, 1);
    }
    for (let j = 0; j < size; j++) {
      if (spare[j] >= 0) ws.copy(basis.rows, offset + j * stride, 1, offset + spare[j] * stride, 1);
    }
    ws.gemm(false, false, topRows, size, inTop, 1, top, topRows, coefficients, size, 0, offset, stride);
    // biome-ignore format: as the line above.
    ws.gemm(false, false, bottomRows, size, inBottom, 1, bottom, bottomRows, coefficients + topOnly, size, 0, offset + topRows, stride);
    ws.release(top);
  }

  /** Writes the n merged values times `scale`, in the order of their columns after `update`. */
  storeValues(n: number, scale: number, out: Float64Array, start: number): void {
    const { values, spare, equation } = this;
    for (let j = equation.size; j < n; j++) out[start + j] = scale * values[j];
    for (let j = 0; j < equation.size; j++) {
      if (spare[j] >= 0) out[start + spare[j]] = scale * values[j];
      out[start + j] = scale * equation.root(j);
    }
  }
}

/** Merge sort of 0 … n − 1 by ascending key. The result is in one of the two arrays, which it returns. */
function sortIndices(n: number, keys: Float64Array, first: Int32Array, second: Int32Array): Int32Array {
  let source = first;
  let target = second;
  for (let i = 0; i < n; i++) source[i] = i;
  for (let run = 1; run < n; run *= 2) {
    for (let start = 0; start < n; start += 2 * run) {
      const middle = Math.min(start + run, n);
      const end = Math.min(middle + run, n);
      for (let k = start, i = start, j = middle; k < end; k++) {
        target[k] = j === end || (i < middle && keys[source[i]] <= keys[source[j]]) ? source[i++] : source[j++];
      }
    }
    const sorted = target;
    target = source;
    source = sorted;
  }
  return source;
}
