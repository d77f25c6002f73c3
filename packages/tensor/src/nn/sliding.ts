// How a window slides along each dimension: what convolution and pooling share.
import { countWindows } from "../operations/regroup.js";
import { checkPositive, checkSize, invalid, isRecord } from "../storage/checks.js";
import { axisOf, checkElementCount, countOf, type Frame, without } from "../storage/names.js";
import type { Shape } from "../storage/types.js";

/**
 * One value for all the dimensions that a window slides along, or one for each. Those left out take the default.
 * @category Neural networks
 */
export type PerDim<D extends string, Value> = Value | { readonly [Name in D]?: Value };

/**
 * The elements added at both ends of a dimension, or `[before, after]`. `"same"` adds what leaves ⌈length / stride⌉
 * windows, and puts an odd one after.
 * @category Neural networks
 */
export type Padding = number | readonly [before: number, after: number] | "same";

/**
 * Places the windows of a convolution or a pooling along the dimensions `D`.
 * @category Neural networks
 */
export interface SlidingOptions<D extends string = string> {
  /** The distance from one window to the next. Default: 1 in a convolution, and the window's size in a pooling. */
  readonly stride?: PerDim<D, number>;
  /** Default: none, so that every window lies inside. */
  readonly padding?: PerDim<D, Padding>;
  /** The distance between neighbors within a window. Default: 1. */
  readonly dilation?: PerDim<D, number>;
}

export interface Slide {
  readonly dim: string;
  /** Of the dimension, without its padding. */
  readonly length: number;
  readonly window: number;
  readonly stride: number;
  readonly dilation: number;
  readonly before: number;
  readonly after: number;
  /** The number of windows. */
  readonly count: number;
}

function valueFor(name: string, option: string, given: unknown, dims: readonly string[], dim: string): unknown {
  if (!isRecord(given)) return given;
  const unknown = Object.keys(given).find((key) => !dims.includes(key));
  if (unknown !== undefined) throw invalid(name, `${option} along ${dims.join(", ")}`, unknown);
  return Object.hasOwn(given, dim) ? given[dim] : undefined;
}

function endsOf(name: string, padding: unknown, needed: number): number[] {
  if (padding === "same") return [Math.floor(needed / 2), Math.ceil(needed / 2)];
  const ends = typeof padding === "number" ? [padding, padding] : padding;
  if (!Array.isArray(ends) || ends.length !== 2)
    throw invalid(name, 'a number, [before, after] or "same" as padding', padding);
  return Array.from(ends, (end) => checkSize(name, "the padding", end));
}

/** `windows` holds the size of the window along each dimension. With `tiles`, windows follow each other by default. */
export function planSlides(name: string, x: Frame, windows: Shape, options: SlidingOptions, tiles: boolean): Slide[] {
  const dims = Object.keys(windows);
  if (dims.length === 0) throw invalid(name, "one or more dimensions to slide along", windows);
  const slides = dims.map((dim): Slide => {
    const option = (key: keyof SlidingOptions, fallback: number): unknown => {
      const value = valueFor(name, key, options[key], dims, dim);
      return value === undefined ? fallback : value;
    };
    const length = x.layout.shape[axisOf(name, x, dim)];
    const window = checkPositive(name, `the window's size along "${dim}"`, windows[dim]);
    const stride = checkPositive(name, "the stride", option("stride", tiles ? window : 1));
    const dilation = checkPositive(name, "the dilation", option("dilation", 1));
    const reach = (Math.ceil(length / stride) - 1) * stride + (window - 1) * dilation + 1;
    const [before, after] = endsOf(name, option("padding", 0), Math.max(0, reach - length));
    const count = countWindows(name, dim, before + length + after, window, stride, dilation);
    return { dim, length, window, stride, dilation, before, after, count };
  });
  checkElementCount(name, [...slides.map(paddedLength), countOf(x, without(x.dims, dims))]);
  return slides;
}

export function paddedLength({ before, length, after }: Slide): number {
  return before + length + after;
}
