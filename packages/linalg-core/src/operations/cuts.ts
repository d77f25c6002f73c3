// Index arithmetic that numeric and generic matrices share.
import { checkFunction, checkIndex, checkList, refuseShape } from "../dense/checks.js";
import { listOf } from "../dense/elements.js";

/**
 * The four parts of a matrix that is cut once each way.
 * @category Views
 */
export interface Quadrants<Part> {
  readonly topLeft: Part;
  readonly topRight: Part;
  readonly bottomLeft: Part;
  readonly bottomRight: Part;
}

/**
 * Says which rows and columns to keep. Where a test is left out, all are kept.
 * @category Editing
 */
export interface Retention {
  readonly rows?: (index: number) => boolean;
  readonly cols?: (index: number) => boolean;
}

export function spansBetween(
  operation: string,
  cuts: readonly number[],
  size: number,
): [start: number, count: number][] {
  checkList(operation, cuts);
  let start = 0;
  return [...cuts, size].map((end) => {
    checkIndex(operation, "a cut", end, size + 1);
    if (end < start) refuseShape(operation, "cuts in ascending order", `${end} after ${start}`);
    const span: [number, number] = [start, end - start];
    start = end;
    return span;
  });
}

export function indicesWhere(operation: string, size: number, keep: (index: number) => boolean = () => true): number[] {
  checkFunction(operation, keep);
  const kept: number[] = [];
  for (let i = 0; i < size; i++) if (keep(i)) kept.push(i);
  return kept;
}

export function indicesWithout(
  operation: string,
  what: string,
  size: number,
  removed: number | Iterable<number>,
): number[] {
  const list = Array.from(typeof removed === "number" ? [removed] : listOf(operation, removed));
  for (const index of list) checkIndex(operation, what, index, size);
  const gone = new Set(list);
  return indicesWhere(operation, size, (index) => !gone.has(index));
}
