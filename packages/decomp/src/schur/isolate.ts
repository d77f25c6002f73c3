import type { BlockWorkspace } from "../shared/kernels.js";
/**
 * Finds the eigenvalues that a permutation alone exposes (Parlett and Reinsch, 1969). They come out exact, and a
 * matrix that is triangular in some order needs no iteration.
 */

export interface Isolation {
  /** Outside rows and columns `lo` up to `hi`, the permuted matrix is upper triangular. */
  readonly lo: number;
  readonly hi: number;
  /** The original index of each row and column, unless none has moved. */
  readonly origin: readonly number[] | undefined;
}

const isZero = (ws: BlockWorkspace, at: number): boolean => ws.data[at] === 0 && ws.maxAbs(1, at) === 0;

function hasEmptyLine(ws: BlockWorkspace, n: number, a: number, lineStride: number, step: number): boolean {
  for (let line = 0; line < n; line++) {
    let k = 0;
    while (k < n && (k === line || isZero(ws, a + line * lineStride + k * step))) k++;
    if (k === n) return true;
  }
  return false;
}

/**
 * Takes out of `active`, one after another, the lines that are zero off the diagonal within it, and gives them in the
 * order taken. Ties go to the line that comes last in `active`.
 */
function peel(ws: BlockWorkspace, active: number[], a: number, lineStride: number, step: number): number[] {
  const couples = (line: number, k: number): number =>
    k === line || isZero(ws, a + line * lineStride + k * step) ? 0 : 1;
  const counts = active.map((line) => active.reduce((count, k) => count + couples(line, k), 0));
  const taken: number[] = [];
  for (let at = counts.lastIndexOf(0); at >= 0; at = counts.lastIndexOf(0)) {
    const [line] = active.splice(at, 1);
    counts.splice(at, 1);
    for (let i = 0; i < active.length; i++) counts[i] -= couples(active[i], line);
    taken.push(line);
  }
  return taken;
}

/** Reorders n lines in place, so that line i is the former line `origin[i]`. */
function gatherLines(ws: BlockWorkspace, origin: readonly number[], a: number, lineStride: number, step: number): void {
  const n = origin.length;
  const isPlaced = new Uint8Array(n);
  for (let start = 0; start < n; start++) {
    for (let i = start; !isPlaced[i]; i = origin[i]) {
      isPlaced[i] = 1;
      if (origin[i] !== start) ws.swap(n, a + i * lineStride, step, a + origin[i] * lineStride, step);
    }
  }
}

/** Permutes the rows and columns of A alike, so as to leave the smallest block that is not triangular. */
export function isolateEigenvalues(ws: BlockWorkspace, n: number, a: number, lda: number): Isolation {
  if (!hasEmptyLine(ws, n, a, 1, lda) && !hasEmptyLine(ws, n, a, lda, 1)) return { lo: 0, hi: n, origin: undefined };
  const active = Array.from({ length: n }, (_, i) => i);
  const last = peel(ws, active, a, 1, lda).reverse();
  const first = peel(ws, active.reverse(), a, lda, 1);
  const origin = [...first, ...active.reverse(), ...last];
  gatherLines(ws, origin, a, 1, lda);
  gatherLines(ws, origin, a, lda, 1);
  return { lo: first.length, hi: n - last.length, origin };
}

/** Returns the rows of an n×n matrix to the order from before {@link isolateEigenvalues}. */
export function restoreRowOrder(ws: BlockWorkspace, { origin }: Isolation, a: number, lda: number): void {
  if (!origin) return;
  const place = origin.slice();
  origin.forEach((from, i) => {
    place[from] = i;
  });
  gatherLines(ws, place, a, 1, lda);
}
