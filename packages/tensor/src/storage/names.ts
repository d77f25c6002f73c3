// Dimension names: what is a legal one, and how names find their axes.
import { InvalidValueError, LimitError, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { checkSize, invalid, isRecord } from "./checks.js";
import { MAX_ELEMENTS } from "./dtype.js";
import type { Layout } from "./layout/layout.js";
import { product } from "./layout/strides.js";

/** Named axes with a layout: a tensor without its elements. */
export interface Frame {
  readonly dims: readonly string[];
  readonly layout: Layout;
}

export function describeShape({ dims, layout }: Frame): string {
  return dims.length === 0 ? "{}" : `{ ${dims.map((dim, axis) => `${dim}: ${layout.shape[axis]}`).join(", ")} }`;
}

function checkDistinct(operation: string, dims: readonly string[]): void {
  const repeated = dims.find((dim, axis) => dims.indexOf(dim) !== axis);
  if (repeated !== undefined) throw new ShapeError(operation, `expected distinct dimensions, got "${repeated}" twice`);
}

/** Checks the names of a new tensor, and copies them. */
export function checkNames(operation: string, dims: unknown): string[] {
  if (!Array.isArray(dims)) throw invalid(operation, "an array of dimension names", dims);
  for (const dim of dims) {
    if (typeof dim !== "string" || dim === "" || dim === "__proto__") throw invalid(operation, "a dimension name", dim);
    if (/^[+-]?\d+$/.test(dim)) {
      const reason = "JavaScript reorders such keys";
      throw new InvalidValueError(operation, `expected a name that is not an integer (${reason}), got "${dim}"`);
    }
  }
  checkDistinct(operation, dims);
  return [...dims];
}

export function parseShape(operation: string, shape: unknown): { dims: string[]; sizes: number[] } {
  if (!isRecord(shape)) throw invalid(operation, "a shape such as { batch: 2, x: 3 }", shape);
  const dims = checkNames(operation, Object.keys(shape));
  const sizes = dims.map((dim) => checkSize(operation, `the size of "${dim}"`, shape[dim]));
  return { dims, sizes: checkElementCount(operation, sizes) };
}

export function checkElementCount(operation: string, sizes: number[]): number[] {
  if (product(sizes) <= MAX_ELEMENTS) return sizes;
  throw new LimitError(operation, `expected at most ${MAX_ELEMENTS} elements, got ${sizes.join(" × ")}`);
}

export function axisOf(operation: string, frame: Frame, dim: unknown): number {
  const axis = frame.dims.indexOf(dim as string);
  if (axis >= 0) return axis;
  throw new ShapeError(operation, `expected a dimension of ${describeShape(frame)}, got ${describeValue(dim)}`);
}

export function axesOf(operation: string, frame: Frame, dims: readonly string[]): number[] {
  const axes = dims.map((dim) => axisOf(operation, frame, dim));
  checkDistinct(operation, dims);
  return axes;
}

/** As {@link axesOf}, where every dimension must be named. */
export function allAxesOf(operation: string, frame: Frame, dims: readonly string[]): number[] {
  const axes = axesOf(operation, frame, dims);
  if (axes.length === frame.dims.length) return axes;
  throw new ShapeError(operation, `expected every dimension of ${describeShape(frame)}, got [${dims.join(", ")}]`);
}

/** The entries of an object whose keys are dimensions, each with its axis. */
export function entriesByAxis<V>(operation: string, frame: Frame, record: Readonly<Record<string, V>>): [number, V][] {
  if (!isRecord(record)) throw invalid(operation, "an object with dimension names as keys", record);
  return Object.keys(record).map((dim) => [axisOf(operation, frame, dim), record[dim]]);
}

export function sizeOf(frame: Frame, dim: string): number {
  return frame.layout.shape[frame.dims.indexOf(dim)];
}

export function shapeOf(frame: Frame, dims = frame.dims): Record<string, number> {
  const shape: Record<string, number> = {};
  for (const dim of dims) shape[dim] = sizeOf(frame, dim);
  return shape;
}

/** The stride of each of these dimensions: 0 for one that the frame lacks, which broadcasts it. */
export function stridesAlong(frame: Frame, dims: readonly string[]): readonly number[] {
  if (frame.dims === dims) return frame.layout.strides;
  return dims.map((dim) => (frame.dims.includes(dim) ? frame.layout.strides[frame.dims.indexOf(dim)] : 0));
}

export function without(dims: readonly string[], removed: readonly string[]): string[] {
  return dims.filter((dim) => !removed.includes(dim));
}

/** Refuses frames that give one name two sizes. */
export function checkSharedSizes(operation: string, a: Frame, b: Frame): void {
  for (let axis = 0; axis < b.dims.length; axis++) {
    const own = a.dims.indexOf(b.dims[axis]);
    if (own >= 0 && a.layout.shape[own] !== b.layout.shape[axis]) {
      const shapes = `${describeShape(a)} and ${describeShape(b)}`;
      throw new ShapeError(operation, `expected one size for "${b.dims[axis]}", got ${shapes}`);
    }
  }
}

/** Refuses a source that does not broadcast to the target. */
export function checkFits(operation: string, target: Frame, source: Frame): void {
  if (source.dims.some((dim) => !target.dims.includes(dim))) {
    const shapes = `${describeShape(target)}, got ${describeShape(source)}`;
    throw new ShapeError(operation, `expected no dimension beyond ${shapes}`);
  }
  checkSharedSizes(operation, target, source);
}

/** A name for a temporary dimension. */
export function unusedName(...taken: readonly (readonly string[])[]): string {
  let name = "_";
  while (taken.some((dims) => dims.includes(name))) name += "_";
  return name;
}

export function countOf(frame: Frame, dims: readonly string[]): number {
  return product(dims.map((dim) => sizeOf(frame, dim)));
}

export function inMemoryOrder({ dims, layout }: Frame): string[] {
  return layout.memoryOrder().map((axis) => dims[axis]);
}
