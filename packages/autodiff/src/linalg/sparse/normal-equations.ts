// The lower triangle of Jᵀ J, in a pattern that is analyzed once and again only if a later Jacobian outgrows it.
import { analyzeCholesky, type CholeskyAnalysis, type SparseCholesky, SparseMatrix } from "@orthant/decomp/sparse";
import { attempt } from "../../optimize/flat.js";
import { checkEntryCount, type Rows } from "./rows.js";

/** Where the entries of each column of J are. */
interface ColumnIndex {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly places: Int32Array;
}

function indexColumns({ starts: rowStarts, columns }: Rows, size: number): ColumnIndex {
  const starts = new Int32Array(size + 1);
  for (let p = 0; p < columns.length; p++) starts[columns[p] + 1]++;
  for (let j = 0; j < size; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const [rows, places] = [new Int32Array(columns.length), new Int32Array(columns.length)];
  for (let row = 0, p = 0; p < columns.length; row++) {
    for (; p < rowStarts[row + 1]; p++) {
      const k = next[columns[p]]++;
      rows[k] = row;
      places[k] = p;
    }
  }
  return { starts, rows, places };
}

/** Jᵀ J at one point. */
export interface Gram {
  /** Of Jᵀ J with another diagonal, and with zeros in the rest of the held rows and columns. */
  tryFactor(diagonal: Float64Array, held: Uint8Array): SparseCholesky | undefined;
}

export class NormalEquations {
  private pattern: SparseMatrix;
  private analysis: CholeskyAnalysis | undefined;

  constructor(readonly size: number) {
    this.pattern = SparseMatrix.identity(size);
  }

  gramOf(jacobian: Rows): Gram {
    const index = indexColumns(jacobian, this.size);
    let sums = this.accumulate(jacobian, index);
    if (!sums) {
      this.widen(jacobian, index);
      sums = this.accumulate(jacobian, index) as Float64Array;
    }
    this.analysis ??= analyzeCholesky(this.pattern);
    const { pattern, analysis } = this;
    const { cols, colStarts, rowIndices, values } = pattern;
    return {
      tryFactor(diagonal, held) {
        values.set(sums);
        for (let j = 0; j < cols; j++) {
          values[colStarts[j]] = diagonal[j];
          for (let k = colStarts[j] + 1; k < colStarts[j + 1]; k++) if (held[j] || held[rowIndices[k]]) values[k] = 0;
        }
        return attempt(() => analysis.factor(pattern));
      },
    };
  }

  /** The values, or `undefined` where one falls outside the pattern. */
  private accumulate({ starts, columns, values }: Rows, index: ColumnIndex): Float64Array | undefined {
    const { colStarts, rowIndices } = this.pattern;
    const sums = new Float64Array(rowIndices.length);
    const placeOf = new Int32Array(this.size).fill(-1);
    for (let j = 0; j < this.size; j++) {
      const first = colStarts[j];
      for (let k = first; k < colStarts[j + 1]; k++) placeOf[rowIndices[k]] = k;
      for (let k = index.starts[j]; k < index.starts[j + 1]; k++) {
        const value = values[index.places[k]];
        for (let p = starts[index.rows[k]], end = starts[index.rows[k] + 1]; p < end; p++) {
          if (columns[p] <= j) continue;
          const place = placeOf[columns[p]];
          if (place < first) return undefined;
          sums[place] += value * values[p];
        }
      }
    }
    return sums;
  }

  private widen({ starts, columns }: Rows, index: ColumnIndex): void {
    const { size, pattern } = this;
    const what = "the normal equations";
    for (let row = 1; row < starts.length; row++) checkEntryCount((starts[row] - starts[row - 1]) ** 2 / 2, what);
    const colStarts = new Int32Array(size + 1);
    const listedBy = new Int32Array(size).fill(-1);
    let rowIndices = new Int32Array(columns.length + 2 * size);
    let length = 0;
    for (let j = 0; j < size; j++) {
      if (length + size > rowIndices.length) {
        const longer = new Int32Array(2 * checkEntryCount(length + size, what));
        longer.set(rowIndices);
        rowIndices = longer;
      }
      for (let k = pattern.colStarts[j]; k < pattern.colStarts[j + 1]; k++) {
        listedBy[pattern.rowIndices[k]] = j;
        rowIndices[length++] = pattern.rowIndices[k];
      }
      for (let k = index.starts[j]; k < index.starts[j + 1]; k++) {
        for (let p = starts[index.rows[k]], end = starts[index.rows[k] + 1]; p < end; p++) {
          if (columns[p] < j || listedBy[columns[p]] === j) continue;
          listedBy[columns[p]] = j;
          rowIndices[length++] = columns[p];
        }
      }
      colStarts[j + 1] = length;
    }
    const entries = { rowIndices: rowIndices.subarray(0, length), values: new Float64Array(length) };
    this.pattern = SparseMatrix.fromCompressedColumns({ rows: size, cols: size, colStarts, ...entries });
    this.analysis = undefined;
  }
}
