// Convolution by name. The dimensions are gathered into those of `patches.ts` by views, around one bilinear operation.
import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { asTensor } from "../operations/base.js";
import { sparingZeros } from "../operations/chain.js";
import { checkNumeric } from "../operations/checks.js";
import { type AnyTensor, apply, type Operation, sumOverTangents } from "../operations/operation.js";
import { reshape } from "../operations/regroup.js";
import { reorder } from "../operations/views.js";
import { invalid, isRecord } from "../storage/checks.js";
import { denseLayout, pickAxes } from "../storage/layout/layout.js";
import {
  axesOf,
  checkElementCount,
  checkSharedSizes,
  countOf,
  describeShape,
  type Frame,
  shapeOf,
  sizeOf,
  without,
} from "../storage/names.js";
import type { OnlyDims, Without } from "../storage/types.js";
import type { Tensor } from "../tensor.js";
import { type Convolution, convolve, type Role } from "./patches.js";
import { planSlides, type SlidingOptions } from "./sliding.js";

const NAME = "conv";
const ROLES: readonly Role[] = ["input", "kernel", "output"];
const READS_OTHER = [[1], [0]];

/**
 * Tells {@link conv} which dimensions meet.
 * @category Neural networks
 */
export interface ConvOptions<Over = Readonly<Record<string, string>>, Channel extends string = string>
  extends SlidingOptions<NoInfer<keyof Over & string>> {
  /** Each dimension of the input that the kernel slides along, with the kernel's own: `{ y: "ky", x: "kx" }`. */
  readonly over: Over;
  /** The dimension of both that is summed, if there is one. */
  readonly channel?: Channel;
}

type Operands = Partial<Record<Role, AnyTensor>>;

/** The tensor of one role from the other two. Its derivative by either is that one's role from the rest. */
function complete(convolution: Convolution, wanted: Role, given: Operands, isChainRule: boolean): AnyTensor {
  const roles = ROLES.filter((role) => role !== wanted);
  const product = (a: AnyTensor, b: AnyTensor): AnyTensor =>
    asTensor(a, convolve(NAME, convolution, wanted, { [roles[0]]: a, [roles[1]]: b }));
  const operation: Operation = {
    name: NAME,
    mixes: convolution.frames.input.dims.slice(2, -1),
    evaluate: ([a, b]: readonly AnyTensor[]) => (isChainRule ? sparingZeros(product, a, b) : product(a, b)),
    reads: (k) => READS_OTHER[k],
    pullBack: (g, k, values) => complete(convolution, roles[k], { [wanted]: g, [roles[1 - k]]: values[1 - k] }, true),
    pushForward: (tangents, values) =>
      sumOverTangents(tangents, (t, k) =>
        complete(convolution, wanted, { [roles[k]]: t, [roles[1 - k]]: values[1 - k] }, true),
      ),
  };
  return apply(operation, ...roles.map((role) => given[role] as AnyTensor));
}

function rowMajorFrame(dims: readonly string[], sizes: number[]): Frame {
  return { dims, layout: denseLayout(checkElementCount(NAME, sizes)) };
}

/**
 * Slides a kernel over one or more dimensions of `x`, and sums the products under it and along `channel`. As in neural
 * networks, the kernel is not flipped, and padding is zeros. The result keeps the other dimensions of `x`, and then
 * those of the kernel. Any that both have are matched, which gives grouped and depthwise convolutions.
 *
 * @example
 * ```ts
 * import { Tensor } from "@orthant/tensor";
 * import { conv } from "@orthant/tensor/nn";
 *
 * const images = Tensor.ones({ batch: 8, y: 28, x: 28, in: 3 });
 * const kernel = Tensor.ones({ ky: 3, kx: 3, in: 3, out: 16 });
 * const features = conv(images, kernel, { over: { y: "ky", x: "kx" }, channel: "in", stride: 2, padding: 1 });
 * console.log(features.shape); // { batch: 8, y: 14, x: 14, out: 16 }
 * ```
 * @category Neural networks
 */
export function conv<
  D extends string,
  K extends string,
  const Over extends { readonly [Name in D]?: K },
  Channel extends D & K = never,
>(
  x: Tensor<D>,
  kernel: Tensor<K>,
  options: ConvOptions<Over, Channel> & { readonly over: OnlyDims<Over, D> },
): Tensor<Without<D, Channel> | Without<K, Channel | (Over[keyof Over] & string)>> {
  const [input, weights] = [checkNumeric(NAME, x), checkNumeric(NAME, kernel)];
  const keys = ["over", "channel", "stride", "padding", "dilation"] as const;
  const { over, channel, ...sliding } = readOptions(NAME, options as unknown as ConvOptions, keys);
  if (!isRecord(over)) throw invalid(NAME, 'pairs of dimensions as over, such as { y: "ky", x: "kx" }', over);
  const [along, taps] = [Object.keys(over), Object.values(over)];
  const channels = channel === undefined ? [] : [channel];
  axesOf(NAME, input, [...along, ...channels]);
  axesOf(NAME, weights, [...taps, ...channels]);
  const inputRest = without(input.dims, [...along, ...channels]);
  const kernelRest = without(weights.dims, [...taps, ...channels]);
  const clash = along.find((dim) => kernelRest.includes(dim));
  if (clash !== undefined) {
    throw new ShapeError(
      NAME,
      `expected a kernel without "${clash}", which it slides along, got ${describeShape(weights)}`,
    );
  }
  const [batch, filters] = [without(inputRest, kernelRest), without(kernelRest, inputRest)];
  const groups = without(inputRest, batch);
  checkSharedSizes(NAME, input, {
    dims: [...groups, ...channels],
    layout: pickAxes(weights.layout, axesOf(NAME, weights, [...groups, ...channels])),
  });

  const slides = planSlides(
    NAME,
    input,
    Object.fromEntries(along.map((dim, k) => [dim, sizeOf(weights, taps[k])])),
    sliding,
    false,
  );
  const [groupCount, batchCount, channelCount] = [groups, batch, channels].map((dims) => countOf(input, dims));
  const filterCount = countOf(weights, filters);
  const [places, offsets] = ["place", "offset"].map((stem) => slides.map((_, axis) => `${stem}${axis}`));
  const sizes = (key: "length" | "window" | "count"): number[] => slides.map((slide) => slide[key]);
  const frames = {
    input: rowMajorFrame(
      ["group", "batch", ...places, "channel"],
      [groupCount, batchCount, ...sizes("length"), channelCount],
    ),
    kernel: rowMajorFrame(
      ["group", ...offsets, "channel", "filter"],
      [groupCount, ...sizes("window"), channelCount, filterCount],
    ),
    output: rowMajorFrame(
      ["group", "batch", ...places, "filter"],
      [groupCount, batchCount, ...sizes("count"), filterCount],
    ),
  };
  const operands = {
    input: reshape(reorder(input, [...groups, ...batch, ...along, ...channels]), shapeOf(frames.input)),
    kernel: reshape(reorder(weights, [...groups, ...taps, ...channels, ...filters]), shapeOf(frames.kernel)),
  };
  const output = reshape(complete({ slides, frames }, "output", operands, false), {
    ...shapeOf(input, [...groups, ...batch]),
    ...Object.fromEntries(slides.map(({ dim, count }) => [dim, count])),
    ...shapeOf(weights, filters),
  });
  return reorder(output, [...without(input.dims, channels), ...filters]);
}
