// The matrix functions and equations work in float64, whatever they are given.
import { type AnyMatrix, type DType, type DTypeOptions, LimitError, type Matrix } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { matrixOperand } from "../shared/checks.js";
import { loadFinite } from "../shared/load.js";

/** A float64 copy. Throws `InvalidValueError` for an element that is not finite. */
export function finiteCopy(operation: string, input: AnyMatrix): Matrix {
  const a = matrixOperand(operation, input);
  const size = a.rows * a.cols;
  if (!a.isFinite()) withWorkspace(a.dtype, size, (ws) => loadFinite(operation, ws, a, ws.allocate(size), a.rows));
  return a.clone({ dtype: "float64" });
}

/** Rounds a result to the operands' element type. Throws `LimitError` where it does not fit. */
export function requireInRange<T extends { dtype: DType; isFinite(): boolean; clone(options: DTypeOptions): T }>(
  operation: string,
  result: T,
  dtype: DType,
): T {
  const rounded = result.dtype === dtype ? result : result.clone({ dtype });
  if (rounded.isFinite()) return rounded;
  throw new LimitError(operation, `expected a result within the range of ${dtype}, but it overflows`);
}
