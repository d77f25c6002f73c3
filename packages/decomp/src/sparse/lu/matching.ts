// Gives each column a row so that the product of those entries is greatest, by shortest augmenting paths (Duff and
// Koster, 2001). The dual variables scale the matrix so that the matched entries are about 1 and no other is much larger.
import { SingularMatrixError } from "@orthant/linalg-core";
import { identityOrder } from "../ordering/graph.js";
import { NodeHeap } from "../ordering/heap.js";
import { type Compressed, placeOfEntry } from "../storage/compressed.js";

/** Powers of two, so that scaling rounds nothing. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

export interface Matching {
  /** The column of each row: its place once the large entries are on the diagonal. */
  readonly columnOfRow: Int32Array;
  /** That of the duals, and plain equilibration where it differs. The more promising is first. */
  readonly scalings: readonly Scaling[];
}

/** A scaled diagonal with no element below 2 to minus this is left in place, which keeps a symmetric pattern so. */
const GOOD_DIAGONAL = 7;
/** Duals can grow exponentially along a chain. Past 2 to this power, they distort more often than they help. */
const MILD_DRIFT = 50;

class Assignment {
  /** −log₂ of each magnitude. No cost is below the sum of its row's and its column's duals. */
  readonly costs: Float64Array;
  readonly rowDuals: Float64Array;
  readonly columnDuals: Float64Array;
  readonly columnOfRow: Int32Array;
  readonly rowOfColumn: Int32Array;
  private readonly distances: Float64Array;
  private readonly cameFrom: Int32Array;
  private readonly settledBy: Int32Array;
  private readonly reached: Int32Array;
  private readonly heap = new NodeHeap();

  constructor(
    private readonly a: Compressed,
    isExact: boolean,
  ) {
    const { cols: size, colStarts, rowIndices, values } = a;
    const costs = new Float64Array(values.length);
    const rowDuals = new Float64Array(size).fill(Infinity);
    const columnDuals = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      let least = Infinity;
      for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
        const cost = -Math.LOG2E * Math.log(Math.abs(values[k]));
        costs[k] = isExact ? cost : Math.round(cost);
        if (costs[k] < least) least = costs[k];
      }
      columnDuals[j] = least;
      for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
        if (costs[k] - least < rowDuals[rowIndices[k]]) rowDuals[rowIndices[k]] = costs[k] - least;
      }
    }
    this.costs = costs;
    this.rowDuals = rowDuals;
    this.columnDuals = columnDuals;
    this.columnOfRow = new Int32Array(size).fill(-1);
    this.rowOfColumn = new Int32Array(size).fill(-1);
    this.distances = new Float64Array(size).fill(Infinity);
    this.cameFrom = new Int32Array(size);
    this.settledBy = new Int32Array(size).fill(-1);
    this.reached = new Int32Array(size);
  }

  /** −log₂ of the scaled diagonal element. */
  diagonalCost(j: number): number {
    const k = placeOfEntry(this.a, j, j);
    return k < 0 ? Infinity : this.costs[k] - this.columnDuals[j] - this.rowDuals[j];
  }

  /** Gives a column that no row is left for, or −1. */
  matchAll(): number {
    const { rowOfColumn, columnOfRow } = this;
    for (let j = 0; j < rowOfColumn.length; j++) if (this.diagonalCost(j) <= 0) rowOfColumn[j] = columnOfRow[j] = j;
    for (let j = 0; j < rowOfColumn.length; j++) if (rowOfColumn[j] < 0 && !this.augment(j)) return j;
    return -1;
  }

  /** Dijkstra's search from a column to the nearest free row, through matched rows and their columns. */
  private augment(root: number): boolean {
    const { costs, rowDuals, columnDuals, columnOfRow, rowOfColumn, distances, cameFrom, settledBy, reached, heap } =
      this;
    const { colStarts, rowIndices } = this.a;
    let reachedCount = 0;
    let free = -1;
    let shortest = Infinity;
    heap.length = 0;
    for (let column = root, distance = 0; distance < shortest; ) {
      for (let k = colStarts[column]; k < colStarts[column + 1]; k++) {
        const row = rowIndices[k];
        const through = distance + Math.max(0, costs[k] - columnDuals[column] - rowDuals[row]);
        if (!(through < shortest && through < distances[row])) continue;
        if (distances[row] === Infinity) reached[reachedCount++] = row;
        distances[row] = through;
        cameFrom[row] = column;
        if (columnOfRow[row] >= 0) heap.push(row, -through);
        else {
          free = row;
          shortest = through;
        }
      }
      distance = Infinity;
      while (heap.length > 0 && distance === Infinity) {
        const row = heap.pop();
        if (settledBy[row] === root) continue;
        settledBy[row] = root;
        distance = distances[row];
        column = columnOfRow[row];
      }
    }
    if (free < 0) return false;

    columnDuals[root] += shortest;
    for (let r = 0; r < reachedCount; r++) {
      const row = reached[r];
      if (distances[row] < shortest) {
        rowDuals[row] -= shortest - distances[row];
        columnDuals[columnOfRow[row]] += shortest - distances[row];
      }
      distances[row] = Infinity;
    }
    for (let row = free; row >= 0; ) {
      const column = cameFrom[row];
      const displaced = rowOfColumn[column];
      rowOfColumn[column] = row;
      columnOfRow[row] = column;
      row = displaced;
    }
    return true;
  }
}

/** Rows and columns share the matrix's overall size equally, which keeps both a right-hand side and a solution in range. */
function toScaling(rowDuals: Float64Array, columnDuals: Float64Array): Scaling {
  let excess = 0;
  for (let i = 0; i < rowDuals.length; i++) excess += columnDuals[i] - rowDuals[i];
  const shift = Math.round(excess / (2 * rowDuals.length));
  const powers = (duals: Float64Array, offset: number): Float64Array => {
    const scales = new Float64Array(duals.length);
    for (let i = 0, last = 0, power = 1; i < duals.length; i++) {
      const exponent = Math.max(-1022, Math.min(1022, Math.round(duals[i]) + offset));
      if (exponent !== last) power = 2 ** exponent;
      last = exponent;
      scales[i] = power;
    }
    return scales;
  };
  return { rows: powers(rowDuals, shift), columns: powers(columnDuals, -shift) };
}

/**
 * Takes a finite square matrix, and throws `SingularMatrixError` where its nonzero entries alone make it singular. Unless
 * it is to be exact, it compares whole exponents: their many ties end most searches early, and pivoting mends the rest.
 */
export function matchLargeEntries(operation: string, a: Compressed, isExact = false): Matching {
  const assignment = new Assignment(a, isExact);
  const { rowDuals, columnDuals } = assignment;
  const [firstRowDuals, firstColumnDuals] = [rowDuals.slice(), columnDuals.slice()];
  const unmatched = assignment.matchAll();
  if (unmatched >= 0) {
    const got = `one whose nonzero entries leave no row for column ${unmatched}`;
    throw new SingularMatrixError(operation, `expected a nonsingular matrix, got ${got}`);
  }
  let drift = 0;
  let worstDiagonal = 0;
  for (let i = 0; i < a.cols; i++) {
    drift = Math.max(drift, firstRowDuals[i] - rowDuals[i]);
    worstDiagonal = Math.max(worstDiagonal, assignment.diagonalCost(i));
  }
  const scalings = [toScaling(rowDuals, columnDuals)];
  if (drift > 0) scalings.splice(drift <= MILD_DRIFT ? 1 : 0, 0, toScaling(firstRowDuals, firstColumnDuals));
  return {
    columnOfRow: worstDiagonal <= GOOD_DIAGONAL ? identityOrder(a.cols) : assignment.columnOfRow,
    scalings,
  };
}
