// LU by the multifrontal method on the pattern of A + Aᵀ (Duff and Reid, 1984). A pivot that a front refuses is passed to
// its parent with the Schur complement, so fronts and factors may outgrow what the analysis predicted.
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { invert } from "../ordering/graph.js";
import { allocateValues, type Pattern, withRoom } from "../storage/compressed.js";
import type { Analysis } from "../symbolic/analysis.js";
import type { Arrows } from "../symbolic/scatter.js";
import type { Triangle } from "../symbolic/substitute.js";
import { triangleSize } from "../symbolic/supernodes.js";
import { DenseFront } from "./front.js";

export interface LuPlan extends Analysis {
  readonly pattern: Pattern;
  readonly arrows: Arrows;
  /** The row of A that is planned for each step, as `tree.order` holds the column. */
  readonly rowOrder: Int32Array;
}

/** One side of the factorization: L with the rows of A, or Uᵀ with its columns. */
export interface Side extends Triangle {
  /** The row or column of A that gave each pivot. */
  readonly order: Int32Array;
}

export interface LuTriangles {
  readonly lower: Side;
  readonly upper: Side;
  /** The nonzero elements of L and U, with the diagonal counted once. */
  readonly entryCount: number;
  readonly leastPivot: number;
}

/** What is kept for the rows of the fronts, and again for their columns. Their names are the planned steps. */
class Lines {
  values: Float64Array;
  names: Int32Array;
  readonly pivots: Int32Array;
  /** For each line of the present front, its place there. */
  readonly placeOf: Int32Array;

  constructor(operation: string, { supernodes, rowOrder }: LuPlan) {
    this.values = allocateValues(operation, "float64", supernodes.valueCount) as Float64Array;
    this.names = new Int32Array(supernodes.rows.length);
    this.pivots = new Int32Array(rowOrder.length);
    this.placeOf = new Int32Array(rowOrder.length);
  }
}

/** A Schur complement on the stack. Its lines are named from `namesAt` on, the refused pivots first. */
interface Update {
  readonly side: number;
  readonly refused: number;
  readonly namesAt: number;
}

class Elimination {
  private readonly rows: Lines;
  private readonly columns: Lines;
  private readonly firstColumns: Int32Array;
  private readonly rowStarts: Int32Array;
  private readonly childPlaces: Int32Array;
  private stack: Float64Array;
  private stackTop = 0;
  private readonly waiting: Update[] = [];
  private valueCount = 0;
  private entryCount = 0;
  private leastPivot = Infinity;
  private greatestHeight = 0;
  /** The next supernode. */
  private next = 0;

  constructor(
    private readonly operation: string,
    private readonly plan: LuPlan,
    private readonly values: Float64Array,
  ) {
    this.rows = new Lines(operation, plan);
    this.columns = new Lines(operation, plan);
    this.firstColumns = new Int32Array(plan.supernodes.count + 1);
    this.rowStarts = new Int32Array(plan.supernodes.count + 1);
    this.childPlaces = new Int32Array(plan.rowOrder.length);
    this.stack = allocateValues(operation, "float64", 2 * plan.supernodes.stackLength) as Float64Array;
  }

  /** Works on until the end, and gives 0, or until a front is too tall, and gives its height. */
  proceed(front: DenseFront): number {
    const { count, firstColumns, rowStarts, childCounts } = this.plan.supernodes;
    const { waiting } = this;
    for (; this.next < count; this.next++) {
      const s = this.next;
      let inherited = 0;
      for (let child = 1; child <= childCounts[s]; child++) inherited += waiting[waiting.length - child].refused;
      front.height = rowStarts[s + 1] - rowStarts[s] + inherited;
      if (front.height > front.capacity) return front.height;
      const summed = firstColumns[s + 1] - firstColumns[s] + inherited;
      this.nameLines(front, s);
      this.assemble(front, s);
      for (let left = childCounts[s]; left > 0; left--) this.addUpdate(front, waiting.pop() as Update);
      const width = front.factor(summed);
      this.storeFactors(front, s, width);
      if (summed < front.height) this.pushUpdate(front, s, width, summed);
    }
    return 0;
  }

  /** The supernode's own lines, then those that its children refused, and then those below. */
  private nameLines(front: DenseFront, s: number): void {
    const { firstColumns, rowStarts, rows: planned, childCounts } = this.plan.supernodes;
    const { rows, columns } = front;
    const below = rowStarts[s] + firstColumns[s + 1] - firstColumns[s];
    let i = 0;
    for (let k = rowStarts[s]; k < below; k++, i++) rows[i] = columns[i] = planned[k];
    for (let child = 1; child <= childCounts[s]; child++) {
      const { refused, namesAt } = this.waiting[this.waiting.length - child];
      for (let k = namesAt; k < namesAt + refused; k++, i++) {
        rows[i] = this.rows.names[k];
        columns[i] = this.columns.names[k];
      }
    }
    for (let k = below; k < rowStarts[s + 1]; k++, i++) rows[i] = columns[i] = planned[k];
    while (i-- > 0) this.rows.placeOf[rows[i]] = this.columns.placeOf[columns[i]] = i;
  }

  private assemble({ workspace, at, height }: DenseFront, s: number): void {
    const { data } = workspace;
    const { starts, sources, partners } = this.plan.arrows;
    const { firstColumns } = this.plan.supernodes;
    data.fill(0, at, at + height * height);
    for (let step = firstColumns[s], j = 0; step < firstColumns[s + 1]; step++, j++) {
      for (let k = starts[step]; k < starts[step + 1]; k++) {
        const partner = partners[k];
        const place =
          partner >= 0 ? this.rows.placeOf[partner] + j * height : j + this.columns.placeOf[~partner] * height;
        data[at + place] = this.values[sources[k]];
      }
    }
  }

  private addUpdate({ workspace, at, height }: DenseFront, { side, namesAt }: Update): void {
    const { data } = workspace;
    const { stack, childPlaces, rows, columns } = this;
    for (let i = 0; i < side; i++) childPlaces[i] = rows.placeOf[rows.names[namesAt + i]];
    this.stackTop -= side * side;
    for (let j = 0, source = this.stackTop; j < side; j++) {
      const column = at + columns.placeOf[columns.names[namesAt + j]] * height;
      for (let i = 0; i < side; i++) data[column + childPlaces[i]] += stack[source++];
    }
  }

  private storeFactors(front: DenseFront, s: number, width: number): void {
    const { at, height } = front;
    const { data } = front.workspace;
    const { rows, columns } = this;
    const first = this.firstColumns[s];
    const namesAt = this.rowStarts[s];
    this.firstColumns[s + 1] = first + width;
    this.rowStarts[s + 1] = namesAt + height;
    this.greatestHeight = Math.max(this.greatestHeight, height);
    const end = this.valueCount + triangleSize(width) + width * (height - width);
    this.storeNames(rows, front.rows, s, end);
    this.storeNames(columns, front.columns, s, end);
    const lower = rows.values;
    const upper = columns.values;
    let target = this.valueCount;
    let zeros = 0;
    for (let j = 0; j < width; j++) {
      const pivot = at + j + j * height;
      this.leastPivot = Math.min(this.leastPivot, Math.abs(data[pivot]));
      lower[target] = 1;
      upper[target++] = data[pivot];
      for (let i = 1; i < height - j; i++, target++) {
        lower[target] = data[pivot + i];
        upper[target] = data[pivot + i * height];
        if (lower[target] === 0) zeros++;
        if (upper[target] === 0) zeros++;
      }
    }
    this.entryCount += 2 * (target - this.valueCount) - width - zeros;
    this.valueCount = target;
  }

  private storeNames(lines: Lines, names: Int32Array, s: number, valueCount: number): void {
    const { operation, firstColumns, rowStarts } = this;
    lines.values = withRoom(operation, lines.values, valueCount);
    lines.names = withRoom(operation, lines.names, rowStarts[s + 1]);
    for (let k = rowStarts[s], i = 0; k < rowStarts[s + 1]; k++) lines.names[k] = names[i++];
    for (let k = firstColumns[s], i = 0; k < firstColumns[s + 1]; k++) lines.pivots[k] = names[i++];
  }

  private pushUpdate({ workspace, at, height }: DenseFront, s: number, width: number, summed: number): void {
    const { data } = workspace;
    const side = height - width;
    this.stack = withRoom(this.operation, this.stack, this.stackTop + side * side);
    const { stack } = this;
    let target = this.stackTop;
    for (let j = width; j < height; j++) {
      const end = at + (j + 1) * height;
      if (side > 64) {
        stack.set(data.subarray(end - side, end), target);
        target += side;
      } else for (let source = end - side; source < end; source++) stack[target++] = data[source];
    }
    this.stackTop = target;
    this.waiting.push({ side, refused: summed - width, namesAt: this.rowStarts[s] + width });
  }

  /** `undefined` where a root refused a pivot, as it does only with a column of zeros. */
  finish(): LuTriangles | undefined {
    const { plan, firstColumns, rowStarts, valueCount, greatestHeight, entryCount, leastPivot } = this;
    const { count } = plan.supernodes;
    if (firstColumns[count] < plan.rowOrder.length) return undefined;
    const toSide = ({ values, names: rows, pivots }: Lines, planned: Int32Array): Side => {
      const stepOf = invert(pivots);
      for (let k = 0; k < rowStarts[count]; k++) rows[k] = stepOf[rows[k]];
      for (let k = 0; k < pivots.length; k++) pivots[k] = planned[pivots[k]];
      return { shapes: { count, firstColumns, rowStarts, rows, valueCount, greatestHeight }, values, order: pivots };
    };
    return {
      lower: toSide(this.rows, plan.rowOrder),
      upper: toSide(this.columns, plan.tree.order),
      entryCount,
      leastPivot,
    };
  }
}

/** Factors the matrix that has the plan's pattern and these values. Gives `undefined` where it is exactly singular. */
export function eliminate(
  operation: string,
  plan: LuPlan,
  values: Float64Array,
  pivotThreshold: number,
): LuTriangles | undefined {
  const elimination = new Elimination(operation, plan, values);
  for (let height = plan.supernodes.greatestHeight; height > 0; ) {
    const capacity = Math.ceil(1.2 * height);
    height = withWorkspace("float64", capacity ** 2 + 16, (workspace) =>
      elimination.proceed(new DenseFront(workspace, capacity, pivotThreshold)),
    );
  }
  return elimination.finish();
}
