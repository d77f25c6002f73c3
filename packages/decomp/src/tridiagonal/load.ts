import type { StridedMatrix } from "@orthant/linalg-core";
import type { Basis } from "../shared/basis.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { loadFinite, safeScale, scaleBlock } from "../shared/load.js";

/** Checks the whole of a square matrix and loads it, divided by the scale that it returns, which suits its lower triangle. */
export function loadSymmetric(
  operation: string,
  ws: BlockWorkspace,
  a: StridedMatrix,
  { offset, rows: n, stride }: Basis,
): number {
  loadFinite(operation, ws, a, offset, stride);
  let greatest = 0;
  for (let j = 0; j < n; j++) greatest = Math.max(greatest, ws.maxAbs(n - j, offset + j * (stride + 1)));
  const scale = safeScale(ws, greatest);
  scaleBlock(ws, n, n, 1 / scale, offset, stride);
  return scale;
}
