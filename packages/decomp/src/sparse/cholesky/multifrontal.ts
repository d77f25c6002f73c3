// The numeric factorization, by the multifrontal method (Duff and Reid, 1983; Liu, 1992). Each supernode gathers its
// columns of the matrix and its children's updates in a dense front, factors its own columns there, and leaves the
// Schur complement on a stack for its parent. Only the front lives in the kernels' scratch memory.
import { type FloatArray, NotPositiveDefiniteError } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { PRECISION } from "../../shared/precision.js";
import { allocateValues, type Compressed, dtypeOf, type Pattern } from "../storage/compressed.js";
import { requireSymmetric } from "../storage/symmetric.js";
import type { Analysis } from "../symbolic/analysis.js";
import type { Arrows } from "../symbolic/scatter.js";
import type { Supernodes } from "../symbolic/supernodes.js";

export interface CholeskyPlan extends Analysis {
  readonly pattern: Pattern;
  readonly arrows: Arrows;
}

/** Up to this height, plain loops beat the calls of kernels. */
const SMALL_FRONT = 16;
const NARROW_PANEL = 16;

class Fronts {
  private readonly data: FloatArray;
  private readonly front: number;
  /** For each row of the present front, its place there. */
  private readonly placeOf: Int32Array;
  private readonly childPlaces: Int32Array;
  private readonly stack: FloatArray;
  private stackTop = 0;
  private readonly waiting: number[] = [];
  private readonly values: FloatArray;
  private valueCount = 0;
  private firstColumn = 0;
  private height = 0;
  /** A pivot below this share of its diagonal element is all rounding. */
  private readonly pivotFloor: number;
  /** The matrix's diagonal elements in the present supernode. */
  private readonly diagonal: Float64Array;
  private readonly supernodes: Supernodes;

  constructor(
    private readonly operation: string,
    private readonly workspace: Workspace,
    private readonly plan: CholeskyPlan,
    private readonly matrix: Compressed,
    private readonly hasBothTriangles: boolean,
  ) {
    const { supernodes, tree } = plan;
    this.supernodes = supernodes;
    this.diagonal = new Float64Array(supernodes.greatestHeight);
    this.data = workspace.data;
    this.front = workspace.allocate(supernodes.greatestHeight ** 2);
    this.placeOf = new Int32Array(tree.order.length);
    this.childPlaces = new Int32Array(supernodes.greatestHeight);
    this.stack = allocateValues(operation, workspace.dtype, supernodes.stackLength);
    this.values = allocateValues(operation, workspace.dtype, supernodes.valueCount);
    this.pivotFloor = 4 * PRECISION[workspace.dtype].epsilon;
  }

  factorAll(): FloatArray {
    const { count, firstColumns, rowStarts, childCounts } = this.supernodes;
    for (let s = 0; s < count; s++) {
      this.firstColumn = firstColumns[s];
      this.height = rowStarts[s + 1] - rowStarts[s];
      const width = firstColumns[s + 1] - firstColumns[s];
      this.assemble(s, width);
      for (let left = childCounts[s]; left > 0; left--) this.addUpdate(this.waiting.pop() as number);
      if (this.height <= SMALL_FRONT) this.factorSmall(width);
      else {
        this.factorPanel(0, width);
        this.updateColumns(0, width, this.height);
      }
      this.valueCount = this.copyColumns(0, width, this.values, this.valueCount);
      this.stackTop = this.copyColumns(width, this.height, this.stack, this.stackTop);
      if (width < this.height) this.waiting.push(s);
    }
    return this.values;
  }

  private assemble(s: number, width: number): void {
    const { data, front, height, placeOf, firstColumn } = this;
    const { starts, sources, partners } = this.plan.arrows;
    const { values } = this.matrix;
    const { rows, rowStarts } = this.supernodes;
    for (let i = 0; i < height; i++) placeOf[rows[rowStarts[s] + i]] = i;
    data.fill(0, front, front + height * height);
    for (let j = 0; j < width; j++) {
      const column = front + j * height;
      for (let k = starts[firstColumn + j]; k < starts[firstColumn + j + 1]; k++) {
        if (partners[k] >= 0) data[column + placeOf[partners[k]]] += values[sources[k]];
        else if (!this.hasBothTriangles) data[column + placeOf[~partners[k]]] += values[sources[k]];
      }
      this.diagonal[j] = data[column + j];
    }
  }

  /** Takes a child's update off the stack, and adds it to the front. */
  private addUpdate(child: number): void {
    const { data, front, height, stack, childPlaces, placeOf } = this;
    const { rows, rowStarts, firstColumns } = this.supernodes;
    const below = rowStarts[child] + firstColumns[child + 1] - firstColumns[child];
    const side = rowStarts[child + 1] - below;
    for (let i = 0; i < side; i++) childPlaces[i] = placeOf[rows[below + i]];
    this.stackTop -= (side * (side + 1)) >>> 1;
    for (let j = 0, at = this.stackTop; j < side; j++) {
      const column = front + childPlaces[j] * height;
      let i = j;
      for (; i + 4 <= side; i += 4, at += 4) {
        data[column + childPlaces[i]] += stack[at];
        data[column + childPlaces[i + 1]] += stack[at + 1];
        data[column + childPlaces[i + 2]] += stack[at + 2];
        data[column + childPlaces[i + 3]] += stack[at + 3];
      }
      for (; i < side; i++) data[column + childPlaces[i]] += stack[at++];
    }
  }

  /** Packs the front's columns, each from its diagonal down, and gives the end of what it wrote. */
  private copyColumns(from: number, to: number, target: FloatArray, start: number): number {
    const { data, front, height } = this;
    let at = start;
    for (let j = from; j < to; j++) {
      const end = front + (j + 1) * height;
      if (height - j > 64) {
        target.set(data.subarray(end - height + j, end), at);
        at += height - j;
      } else for (let source = end - height + j; source < end; source++) target[at++] = data[source];
    }
    return at;
  }

  private takePivot(j: number): number {
    const at = this.front + j * (this.height + 1);
    const pivot = this.data[at];
    if (!(pivot > 0 && pivot > this.pivotFloor * this.diagonal[j])) {
      const node = this.plan.tree.order[this.firstColumn + j];
      const got = `the pivot ${pivot} for row ${node}, whose diagonal element is ${this.diagonal[j]}`;
      throw new NotPositiveDefiniteError(this.operation, `expected a positive definite matrix, got ${got}`);
    }
    this.data[at] = Math.sqrt(pivot);
    return this.data[at];
  }

  private factorSmall(width: number): void {
    const { data, front, height } = this;
    for (let j = 0; j < width; j++) {
      const column = front + j * height;
      const reciprocal = 1 / this.takePivot(j);
      for (let i = j + 1; i < height; i++) data[column + i] *= reciprocal;
      for (let later = j + 1; later < height; later++) {
        const factor = data[column + later];
        const target = front + later * height;
        for (let i = later; i < height; i++) data[target + i] -= factor * data[column + i];
      }
    }
  }

  /** Factors the columns from `from` up to `to`, which all earlier columns have already updated. */
  private factorPanel(from: number, to: number): void {
    if (to - from > NARROW_PANEL) {
      const middle = from + ((((to - from) >> 1) + 7) & ~7);
      this.factorPanel(from, middle);
      this.updateColumns(from, middle, to);
      this.factorPanel(middle, to);
      return;
    }
    const { workspace, front, height } = this;
    for (let j = from; j < to; j++) {
      const row = front + j + from * height;
      const pivot = front + j + j * height;
      if (j > from) workspace.gemv(false, height - j, j - from, -1, row, height, row, height, 1, pivot, 1);
      workspace.scal(height - j - 1, 1 / this.takePivot(j), pivot + 1, 1);
    }
  }

  /** Applies the factored columns from `from` up to `middle` to those from there up to `to`. */
  private updateColumns(from: number, middle: number, to: number): void {
    const { workspace, front, height } = this;
    const top = front + middle + from * height;
    const target = front + middle + middle * height;
    const side = to - middle;
    const depth = middle - from;
    workspace.gemmLower(false, true, side, depth, -1, top, height, top, height, 1, target, height);
    if (to === height) return;
    workspace.gemm(
      false,
      true,
      height - to,
      side,
      depth,
      -1,
      top + side,
      height,
      top,
      height,
      1,
      target + side,
      height,
    );
  }
}

/** The factor's columns one after another, each from its diagonal through its supernode's last row. */
export function factorNumerically(operation: string, plan: CholeskyPlan, a: Compressed): FloatArray {
  const hasBothTriangles = requireSymmetric(operation, a);
  return withWorkspace(dtypeOf(a.values), plan.supernodes.greatestHeight ** 2 + 16, (workspace) =>
    new Fronts(operation, workspace, plan, a, hasBothTriangles).factorAll(),
  );
}
