import { axesByStride } from "./strides.js";

/** Receives `count` evenly spaced elements of each operand. The arrays are reused between calls. */
export type RunVisitor = (count: number, offsets: readonly number[], steps: readonly number[]) => void;

/**
 * The axes of a shape from the first operand's fastest to its slowest, with each operand's step along each. Axes that
 * follow each other without a gap in every operand are merged, and at least one is left.
 */
export function mergeAxes(
  shape: readonly number[],
  strides: readonly (readonly number[])[],
): { sizes: number[]; steps: number[][] } {
  const sizes: number[] = [];
  const steps: number[][] = [];
  for (const axis of axesByStride(strides[0]).reverse()) {
    if (shape[axis] === 1) continue;
    const step = strides.map((operand) => operand[axis]);
    const last = sizes.length - 1;
    if (last >= 0 && step.every((stride, k) => stride === steps[last][k] * sizes[last])) {
      sizes[last] *= shape[axis];
    } else {
      sizes.push(shape[axis]);
      steps.push(step);
    }
  }
  if (sizes.length === 0) {
    sizes.push(1);
    steps.push(strides.map(() => 1));
  }
  return { sizes, steps };
}

/** Visits every index of a shape in the first operand's memory order, in runs as long as all operands allow. */
export function forEachRun(
  shape: readonly number[],
  strides: readonly (readonly number[])[],
  starts: readonly number[],
  visit: RunVisitor,
): void {
  if (shape.includes(0)) return;
  const { sizes, steps } = mergeAxes(shape, strides);
  const offsets = [...starts];
  const index = sizes.map(() => 0);
  for (;;) {
    visit(sizes[0], offsets, steps[0]);
    let level = 1;
    for (; level < sizes.length; level++) {
      const wraps = ++index[level] === sizes[level];
      const move = wraps ? 1 - sizes[level] : 1;
      for (let k = 0; k < offsets.length; k++) offsets[k] += move * steps[level][k];
      if (!wraps) break;
      index[level] = 0;
    }
    if (level === sizes.length) return;
  }
}
