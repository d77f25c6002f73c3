// Partial LU of one dense front, with threshold pivoting. Only its leading rows and columns are fully summed, and so
// only they may give pivots. A column whose entries there are all too small is left for a later front.
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../../shared/thresholds.js";

export class DenseFront {
  /** The offset of the column-major block. */
  readonly at: number;
  height = 0;
  /** The names of the rows and columns, which are exchanged along with them. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Up to this height, plain loops beat the calls of kernels. */
  private readonly small = threshold(20, 2);
  private readonly panelWidth = threshold(24, 2);

  constructor(
    readonly workspace: Workspace,
    readonly capacity: number,
    private readonly pivotThreshold: number,
  ) {
    this.at = workspace.allocate(capacity * capacity);
    this.rows = new Int32Array(capacity);
    this.columns = new Int32Array(capacity);
  }

  /** Takes as many pivots as it can among the first `summed` rows and columns, moves them first, and counts them. */
  factor(summed: number): number {
    const isSmall = this.height <= this.small;
    let done = 0;
    for (let end = 0; end < summed; ) {
      // A panel takes up the columns that the last one refused, which its pivots may have made fit.
      const first = done;
      end = isSmall ? summed : Math.min(summed, end + this.panelWidth);
      for (let untried = end; done < untried; ) {
        const row = this.findPivot(done, summed);
        if (row < 0) {
          this.swapColumns(done, --untried);
          this.swapRows(done, untried);
          continue;
        }
        this.swapRows(done, row);
        if (isSmall) this.eliminateEverywhere(done++);
        else this.eliminateInPanel(done++, end);
      }
      if (!isSmall) this.update(first, done, end, summed);
    }
    if (!isSmall) this.update(0, done, summed, this.height);
    return done;
  }

  /** The diagonal is preferred, since the ordering counted on it. Gives −1 where no row will do. */
  private findPivot(j: number, summed: number): number {
    const { workspace, height } = this;
    const { data } = workspace;
    const column = this.at + j * height;
    let greatest = 0;
    if (height > this.small) greatest = workspace.maxAbs(height - j, column + j);
    else for (let i = j; i < height; i++) greatest = Math.max(greatest, Math.abs(data[column + i]));
    if (!(greatest > 0 && greatest < Infinity)) return -1;
    if (Math.abs(data[column + j]) / greatest >= this.pivotThreshold) return j;
    const best = j + workspace.iamax(summed - j, column + j, 1);
    return Math.abs(data[column + best]) / greatest >= this.pivotThreshold ? best : -1;
  }

  private swapRows(i: number, j: number): void {
    if (i === j) return;
    const { rows, at, height } = this;
    [rows[i], rows[j]] = [rows[j], rows[i]];
    this.workspace.swap(height, at + i, height, at + j, height);
  }

  private swapColumns(i: number, j: number): void {
    if (i === j) return;
    const { columns, at, height } = this;
    [columns[i], columns[j]] = [columns[j], columns[i]];
    this.workspace.swap(height, at + i * height, 1, at + j * height, 1);
  }

  private eliminateEverywhere(j: number): void {
    const { at, height } = this;
    const { data } = this.workspace;
    const column = at + j * height;
    const reciprocal = 1 / data[column + j];
    for (let i = j + 1; i < height; i++) data[column + i] *= reciprocal;
    for (let later = j + 1; later < height; later++) {
      const target = at + later * height;
      const factor = data[target + j];
      if (factor !== 0) for (let i = j + 1; i < height; i++) data[target + i] -= factor * data[column + i];
    }
  }

  private eliminateInPanel(j: number, end: number): void {
    const { workspace, height } = this;
    const pivot = this.at + j + j * height;
    workspace.scal(height - j - 1, 1 / workspace.data[pivot], pivot + 1, 1);
    workspace.ger(height - j - 1, end - j - 1, -1, pivot + 1, pivot + height, height, pivot + height + 1, height);
  }

  /** Applies the pivots from `first` up to `done` to the columns from `from` up to `to`. */
  private update(first: number, done: number, from: number, to: number): void {
    const { workspace, height: ld } = this;
    const depth = done - first;
    if (depth === 0 || from === to) return;
    const l = this.at + first + first * ld;
    const u = this.at + first + from * ld;
    if (depth > 1) workspace.trsm("left", "lower", false, true, depth, to - from, l, ld, u, ld);
    workspace.gemm(false, false, ld - done, to - from, depth, -1, l + depth, ld, u, ld, 1, u + depth, ld);
  }
}
