// Pooling: a reduction over sliding windows, which are views.
import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { asTensor } from "../operations/base.js";
import { checkNumeric } from "../operations/checks.js";
import { concatenate } from "../operations/join.js";
import type { AnyTensor } from "../operations/operation.js";
import { greatest, total } from "../operations/reduce.js";
import { windows } from "../operations/regroup.js";
import { mean } from "../operations/statistics.js";
import { invalid, isRecord } from "../storage/checks.js";
import { fromValues, scalar } from "../storage/create.js";
import { workingType } from "../storage/dtype.js";
import { unusedName } from "../storage/names.js";
import type { OnlyDims, Shape } from "../storage/types.js";
import type { Tensor } from "../tensor.js";
import { planSlides, type Slide, type SlidingOptions } from "./sliding.js";

function planPooling(name: string, x: AnyTensor, window: unknown, options: SlidingOptions | undefined): Slide[] {
  checkNumeric(name, x);
  if (!isRecord(window)) throw invalid(name, "a window such as { y: 2, x: 2 }", window);
  return planSlides(name, x, window as Shape, readOptions(name, options, ["stride", "padding", "dilation"]), true);
}

/** How many elements of each window are not padding. It refuses a window of padding alone, which has no value. */
function coverage(name: string, { dim, length, window, stride, dilation, before, count }: Slide): number[] {
  return Array.from({ length: count }, (_, k) => {
    const start = k * stride - before;
    const first = Math.max(0, Math.ceil(-start / dilation));
    const end = Math.min(window, Math.ceil((length - start) / dilation));
    if (end > first) return end - first;
    throw new ShapeError(
      name,
      `expected windows that each hold an element of "${dim}", got only padding in window ${k}`,
    );
  });
}

/** The padded tensor's windows, and the dimensions that run within each. */
function windowsOf(name: string, x: AnyTensor, slides: readonly Slide[], filler: number): [AnyTensor, string[]] {
  let padded = x;
  for (const { dim, before, after } of slides) {
    if (before + after === 0) continue;
    const value = asTensor(x, scalar(name, filler, x.dtype));
    const [head, tail] = [before, after].map((size) => value.broadcast({ ...padded.shape, [dim]: size }));
    padded = concatenate([head, padded, tail], dim);
  }
  const within: string[] = [];
  for (const { dim, window, stride, dilation } of slides) {
    within.push(unusedName(padded.dims));
    padded = windows(padded, dim, { [within[within.length - 1]]: window }, { stride, dilation });
  }
  return [padded, within];
}

/**
 * The greatest element of each window. Windows follow each other, unless `stride` is given, and a remainder too short
 * for one is dropped. Padding never wins, and equal elements share the derivative.
 *
 * @example
 * ```ts
 * import { Tensor } from "@orthant/tensor";
 * import { maxPool } from "@orthant/tensor/nn";
 *
 * const image = Tensor.from({ y: 2, x: 4 }, [1, 2, 3, 4, 8, 7, 6, 5]);
 * console.log(maxPool(image, { y: 2, x: 2 }).toArray()); // [8, 6]
 * ```
 * @category Neural networks
 */
export function maxPool<D extends string, Window extends { readonly [Name in D]?: number }>(
  x: Tensor<D>,
  window: OnlyDims<Window, D>,
  options?: SlidingOptions<NoInfer<keyof Window & string>>,
): Tensor<D> {
  const name = "maxPool";
  const slides = planPooling(name, x, window, options as SlidingOptions);
  for (const slide of slides) coverage(name, slide);
  return greatest(name, ...windowsOf(name, x, slides, x.dtype === "int32" ? -(2 ** 31) : -Infinity));
}

/**
 * As {@link maxPool}, for the mean of each window. Padding does not count toward it.
 * @category Neural networks
 */
export function meanPool<D extends string, Window extends { readonly [Name in D]?: number }>(
  x: Tensor<D>,
  window: OnlyDims<Window, D>,
  options?: SlidingOptions<NoInfer<keyof Window & string>>,
): Tensor<D> {
  const name = "meanPool";
  const slides = planPooling(name, x, window, options as SlidingOptions);
  if (slides.every(({ before, after }) => before + after === 0)) return mean(name, ...windowsOf(name, x, slides, 0));
  const counts = slides.map((slide) =>
    asTensor(x, fromValues(name, { [slide.dim]: slide.count }, coverage(name, slide), { dtype: workingType(x.dtype) })),
  );
  return total(name, ...windowsOf(name, x, slides, 0)).div(counts.reduce((a, b) => a.mul(b)));
}
