import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkInteger, invalid, isRecord } from "../checks.js";

/**
 * A half-open range of indices: `[start, end]`, or `{ start, end, step }` with any field left out. Negative bounds
 * count from the end, and a negative step walks backwards. A bound outside the axis is an error.
 * @category Layouts
 */
export type Slice =
  readonly [start: number, end: number] | { readonly start?: number; readonly end?: number; readonly step?: number };

export interface ResolvedSlice {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

export function resolveSlice(operation: string, slice: Slice, size: number): ResolvedSlice {
  let fields: { start?: number; end?: number; step?: number };
  if (Array.isArray(slice) && slice.length === 2) fields = { start: slice[0], end: slice[1] };
  else if (isRecord(slice)) fields = readOptions(operation, slice as typeof fields, ["start", "end", "step"]);
  else throw invalid(operation, "[start, end] or { start, end, step }", slice);

  const step = checkInteger(operation, "the step", fields.step ?? 1);
  if (step === 0) throw invalid(operation, "a step other than 0", step);
  const bound = (what: string, value: number | undefined, fallback: number): number => {
    if (value === undefined) return fallback;
    if (Math.abs(checkInteger(operation, what, value)) > size) {
      throw new ShapeError(operation, `expected ${what} from ${-size} to ${size}, got ${value}`);
    }
    const index = value < 0 ? value + size : value;
    return step < 0 ? Math.min(index, size - 1) : index;
  };
  const start = bound("the start", fields.start, step > 0 ? 0 : size - 1);
  const end = bound("the end", fields.end, step > 0 ? size : -1);
  const count = Math.max(0, Math.ceil((end - start) / step));
  return { start: count === 0 ? 0 : start, count, step: count > 1 ? step : 1 };
}
