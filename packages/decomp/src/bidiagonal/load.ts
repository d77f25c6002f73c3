import type { Matrix } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { allocateBasis, type Basis } from "../shared/basis.js";
import { loadFinite, loadScaled, safeScale, scaleBlock } from "../shared/load.js";

/** Loads a matrix, or its transpose if it is wide, divided by a scale that keeps it in range. */
export function loadTall(operation: string, ws: Workspace, a: Matrix): { tall: Basis; scale: number } {
  const { rows, cols } = a;
  const tall = allocateBasis(ws, Math.max(rows, cols), Math.min(rows, cols));
  const { offset, stride } = tall;
  if (rows >= cols) return { tall, scale: loadScaled(operation, ws, a, offset, stride) };
  ws.load(a.transpose(), offset, stride);
  let greatest = 0;
  for (let j = 0; j < rows; j++) greatest = Math.max(greatest, ws.maxAbs(cols, offset + j * stride));
  // Loading it as it stands raises the error, with the element's own row and column in it.
  if (!Number.isFinite(greatest)) loadFinite(operation, ws, a, offset, rows);
  const scale = safeScale(ws, greatest);
  scaleBlock(ws, cols, rows, 1 / scale, offset, stride);
  return { tall, scale };
}
