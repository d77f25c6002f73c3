// The eigenvalues of a real Schur form, and their order.
import { ConvergenceError, type Matrix } from "@orthant/linalg-core";
import { imaginaryPart, orderOfBlockAt, orderOfBlockBefore } from "./blocks.js";
import type { SchurProblem } from "./problem.js";
import { BlockSwapper } from "./swap.js";

/** A diagonal block: a real eigenvalue where `im` is 0, and otherwise the pair `re` ± i `im` on two rows. */
export interface SchurBlock {
  readonly row: number;
  readonly re: number;
  readonly im: number;
}

export function blocksOf(t: Matrix): SchurBlock[] {
  const blocks: SchurBlock[] = [];
  for (let row = 0; row < t.rows; row++) {
    const below = row + 1 < t.rows ? t.get(row + 1, row) : 0;
    const im = below === 0 ? 0 : Math.sqrt(Math.abs(below)) * Math.sqrt(Math.abs(t.get(row, row + 1)));
    blocks.push({ row, re: t.get(row, row), im });
    if (below !== 0) row++;
  }
  return blocks;
}

/** For a message. */
export function describeEigenvalue({ re, im }: SchurBlock): string {
  const text = (x: number): number => Number(x.toPrecision(6));
  return im === 0 ? `${text(re)}` : `${text(re)} ± ${text(im)}i`;
}

/** Moves the eigenvalues of `scale` × H that `first` accepts to the top, in their order, and gives their number. */
export function bringFirst(form: SchurProblem, scale: number, first: (re: number, im: number) => boolean): number {
  const { operation, ws, n, h, ld } = form;
  const swapper = new BlockSwapper(form);
  let count = 0;
  for (let j = 0, order = 0; j < n; j += order) {
    order = orderOfBlockAt(form, j);
    const re = scale * ws.data[h + j * (ld + 1)];
    const im = order === 2 ? scale * imaginaryPart(ws.data, h + j * (ld + 1), ld) : 0;
    if (!(first(re, im) || (order === 2 && first(re, -im)))) continue;
    for (let row = j; row > count; ) {
      const above = orderOfBlockBefore(form, row);
      row -= above;
      if (swapper.swap(row, above, order)) continue;
      const eigenvalue = describeEigenvalue({ row, re, im });
      throw new ConvergenceError(
        operation,
        `expected to move the eigenvalue ${eigenvalue} first, but one that stays behind is too close to it`,
      );
    }
    count += order;
  }
  return count;
}
