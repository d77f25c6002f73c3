// Arithmetic on shapes and strides. Nothing is checked here.

/** Past this many elements, a layout that fails the quick test for overlap is presumed to overlap. */
const EXACT_OVERLAP_LIMIT = 2 ** 20;

export function product(sizes: readonly number[]): number {
  let count = 1;
  for (const size of sizes) {
    if (size === 0) return 0;
    count *= size;
  }
  return count;
}

/** The strides of gapless storage. `order` lists the axes from the slowest to the fastest, and defaults to row-major. */
export function denseStrides(shape: readonly number[], order?: readonly number[]): number[] {
  const strides = shape.map(() => 0);
  let stride = 1;
  for (let place = shape.length - 1; place >= 0; place--) {
    const axis = order ? order[place] : place;
    strides[axis] = stride;
    stride *= Math.max(shape[axis], 1);
  }
  return strides;
}

/** The axes by falling stride magnitude. Ties keep their order. */
export function axesByStride(strides: readonly number[]): number[] {
  // An insertion sort: every operation comes here, with so few axes that `sort` would cost more to call.
  const axes: number[] = [];
  for (let axis = 0; axis < strides.length; axis++) {
    let place = axis;
    for (; place > 0 && Math.abs(strides[axes[place - 1]]) < Math.abs(strides[axis]); place--)
      axes[place] = axes[place - 1];
    axes[place] = axis;
  }
  return axes;
}

/** The least and the greatest offset that a non-empty layout reaches. */
export function offsetBounds(shape: readonly number[], strides: readonly number[], offset: number): [number, number] {
  const bounds: [number, number] = [offset, offset];
  for (let axis = 0; axis < shape.length; axis++) {
    bounds[strides[axis] < 0 ? 0 : 1] += (shape[axis] - 1) * strides[axis];
  }
  return bounds;
}

/** Steps a row-major odometer. Gives false once it has wrapped round to all zeros. */
export function advance(index: number[], shape: readonly number[]): boolean {
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (++index[axis] < shape[axis]) return true;
    index[axis] = 0;
  }
  return false;
}

export function mayOverlap(shape: readonly number[], strides: readonly number[]): boolean {
  const size = product(shape);
  if (size <= 1) return false;
  // No overlap is possible while each stride steps past all that the finer axes reach together.
  let reach = 0;
  let nested = true;
  for (const axis of axesByStride(strides).reverse()) {
    if (shape[axis] === 1) continue;
    const stride = Math.abs(strides[axis]);
    if (stride <= reach) nested = false;
    if (stride === 0) return true;
    reach += (shape[axis] - 1) * stride;
  }
  if (nested) return false;
  if (size > reach + 1 || size > EXACT_OVERLAP_LIMIT) return true;
  const seen = new Set<number>();
  const index = shape.map(() => 0);
  do seen.add(index.reduce((offset, i, axis) => offset + i * strides[axis], 0));
  while (advance(index, shape));
  return seen.size < size;
}

/** Strides that show the same elements in the same row-major order under a new shape of equal size, if any exist. */
export function reshapedStrides(
  shape: readonly number[],
  strides: readonly number[],
  target: readonly number[],
): number[] | undefined {
  if (product(shape) <= 1) return denseStrides(target);
  const result = target.map(() => 0);
  let axis = shape.length - 1;
  // What is left of the evenly spaced run of elements that the new axes are being cut from.
  let remaining = 1;
  let stride = 1;
  for (let next = target.length - 1; next >= 0; next--) {
    while (remaining % target[next] !== 0) {
      while (shape[axis] === 1) axis--;
      if (remaining === 1) stride = strides[axis];
      else if (strides[axis] !== stride * remaining) return undefined;
      remaining *= shape[axis--];
    }
    result[next] = stride;
    stride *= target[next];
    remaining /= target[next];
  }
  return result;
}
