// The way of a lower triangle out of a workspace, which spares the copy of its zeros.
import type { FloatArray, StridedMatrix } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../shared/thresholds.js";

/** The rows that go out at once. {@link storeLower} takes so many columns of scratch. */
export function bandHeight(n: number): number {
  return Math.min(n, threshold(n <= 128 ? 128 : 32, 5));
}

/** Rows of the row-major L, transposed, as far as the diagonal: the zeros to their right are in place already. */
export function bandOf(data: FloatArray, n: number, top: number): StridedMatrix {
  const end = Math.min(top + bandHeight(n), n);
  return { data, offset: top * n, rows: end, cols: end - top, rowStride: 1, colStride: n };
}

/** Copies the lower triangle at `l` into zeroed row-major storage. */
export function storeLower(workspace: Workspace, n: number, l: number, ld: number, data: FloatArray): void {
  const height = bandHeight(n);
  const band = workspace.allocate(n * height);
  for (let top = 0; top < n; top += height) {
    const target = bandOf(data, n, top);
    const { rows: end, cols: count } = target;
    workspace.copyMatrix(true, end, count, l + top, ld, band, end);
    // A product of depth zero clears what lay above the diagonal.
    workspace.gemmLower(false, false, count - 1, 0, 0, l, ld, l, ld, 0, band + top + 1, end);
    workspace.store(band, end, target);
  }
  workspace.release(band);
}
