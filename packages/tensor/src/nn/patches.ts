// Convolution as matrix products (Chellapilla, Puri and Simard, "High performance convolutional neural networks for
// document processing", 2006). The elements under a window form one column of a matrix of patches, which exists only
// a cache-sized tile at a time. Images are staged with their channels last, so that a patch is a few long runs.
import type { FloatArray } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { copyRun } from "../storage/copy.js";
import { promote, workingType } from "../storage/dtype.js";
import { newLayout } from "../storage/layout/layout.js";
import { denseStrides, product } from "../storage/layout/strides.js";
import type { Frame } from "../storage/names.js";
import { rangeReader } from "../storage/readers.js";
import { blank, reframe, type Stored, stored, transfer } from "../storage/stored.js";
import { paddedLength, type Slide } from "./sliding.js";

/** Any two of these give the third: the output by convolution, and the others as its derivatives. */
export type Role = "input" | "kernel" | "output";

export interface Convolution {
  readonly slides: readonly Slide[];
  /** Row-major. An image is group × batch × its slides × channel, and the kernel group × windows × channel × filter. */
  readonly frames: Readonly<Record<Role, Frame>>;
}

/** Images, and patches, are staged about this many elements at a time. */
const TILE = 1 << 15;

/** Where the elements of the patches lie in a padded image. */
interface Patches {
  /** The distance between neighbors along each slide. */
  readonly pitches: readonly number[];
  readonly imageSize: number;
  /** A patch is a run of this length at each of these offsets. */
  readonly run: number;
  readonly runOffsets: readonly number[];
}

function patchesOf(slides: readonly Slide[], channels: number): Patches {
  const [imageSize, ...pitches] = denseStrides([1, ...slides.map(paddedLength), channels]).slice(0, -1);
  let [run, runOffsets] = [channels, [0]];
  slides.forEach(({ window, dilation }, axis) => {
    const taps = Array.from({ length: window }, (_, tap) => tap * dilation * pitches[axis]);
    if (axis === slides.length - 1 && dilation === 1) run *= window;
    else runOffsets = runOffsets.flatMap((offset) => taps.map((tap) => offset + tap));
  });
  return { pitches, imageSize, run, runOffsets };
}

/** Moves `count` patches, from the `first` on, between the staged images and the columns of `tile`. */
function movePatches(
  workspace: Workspace,
  direction: "gather" | "addBack",
  slides: readonly Slide[],
  { pitches, imageSize, run, runOffsets }: Patches,
  images: number,
  first: number,
  count: number,
  tile: number,
): void {
  const last = slides.length - 1;
  const step = slides[last].stride * pitches[last];
  const depth = run * runOffsets.length;
  for (let done = 0; done < count; ) {
    let [source, rest] = [images, first + done];
    // The patches up to the end of a line are evenly spaced.
    const n = Math.min(count - done, slides[last].count - (rest % slides[last].count));
    for (let axis = last; axis >= 0; axis--) {
      source += (rest % slides[axis].count) * slides[axis].stride * pitches[axis];
      rest = Math.floor(rest / slides[axis].count);
    }
    source += rest * imageSize;
    for (let r = 0, column = tile + done * depth; r < runOffsets.length; r++, column += run) {
      const at = source + runOffsets[r];
      if (direction === "gather") workspace.copyMatrix(false, run, n, at, step, column, depth);
      else if (run >= 8) for (let k = 0; k < n; k++) workspace.axpy(run, 1, column + k * depth, 1, at + k * step, 1);
      else for (let i = 0; i < run; i++) workspace.axpy(n, 1, column + i, depth, at + i, step);
    }
    done += n;
  }
}

/** Computes the tensor of one role from those of the other two, which have the dimensions of their frames, in order. */
export function convolve(
  name: string,
  { slides, frames }: Convolution,
  wanted: Role,
  given: Partial<Record<Role, Stored>>,
): Stored {
  const operands = Object.values(given);
  const dtype = workingType(promote(operands));
  const result = blank(name, frames[wanted], dtype);
  if (operands.some(({ layout }) => layout.size === 0) || result.layout.size === 0) return result;

  const { input = result, kernel = result, output = result } = given;
  const [groups, batch] = input.layout.shape;
  const [channels, filters] = kernel.layout.shape.slice(-2);
  const patches = patchesOf(slides, channels);
  const { pitches, imageSize } = patches;
  const depth = patches.run * patches.runOffsets.length;
  const perImage = product(slides.map(({ count }) => count));
  const imagesAtOnce = Math.min(batch, Math.ceil(TILE / imageSize));
  const width = Math.min(imagesAtOnce * perImage, Math.max(64, (TILE / Math.max(depth, filters)) & -16));
  const sizes = [imagesAtOnce * imageSize, depth * filters, depth * width, filters * width];
  const [readKernel, readOutput] = [rangeReader(kernel, frames.kernel).read, rangeReader(output, frames.output).read];
  const out = result.data as FloatArray;

  withWorkspace(
    dtype,
    sizes.reduce((sum, size) => sum + size + 16, 0),
    (workspace) => {
      const { data } = workspace;
      // Column-major, the weights are filters × depth, the tile depth × width, and the responses filters × width.
      const [images, weights, tile, responses] = sizes.map((size) => workspace.allocate(size));
      const interior = slides.reduce((offset, { before }, axis) => offset + before * pitches[axis], images);
      const dims = input.dims.slice(1);
      data.fill(0, images, images + sizes[0]);

      for (let group = 0; group < groups; group++) {
        if (wanted === "kernel") data.fill(0, weights, weights + sizes[1]);
        else readKernel(group * sizes[1], sizes[1], data, weights);
        for (let image = 0; image < batch; image += imagesAtOnce) {
          const shape = [Math.min(imagesAtOnce, batch - image), ...input.layout.shape.slice(2)];
          const { strides, offset } = input.layout;
          const part = reframe(input, {
            dims,
            layout: newLayout(shape, strides.slice(1), offset + group * strides[0] + image * strides[1]),
          });
          const staged = stored({ dims, layout: newLayout(shape, [imageSize, ...pitches, 1], interior) }, dtype, data);
          if (wanted === "input") data.fill(0, images, images + sizes[0]);
          else transfer(staged, part);

          for (let first = 0, end = shape[0] * perImage; first < end; first += width) {
            const n = Math.min(width, end - first);
            const start = ((group * batch + image) * perImage + first) * filters;
            if (wanted !== "input") movePatches(workspace, "gather", slides, patches, images, first, n, tile);
            if (wanted !== "output") readOutput(start, n * filters, data, responses);
            if (wanted === "output") {
              workspace.gemm(false, false, filters, n, depth, 1, weights, filters, tile, depth, 0, responses, filters);
              copyRun(n * filters, out, start, 1, data, responses, 1);
            } else if (wanted === "kernel") {
              workspace.gemm(false, true, filters, depth, n, 1, responses, filters, tile, depth, 1, weights, filters);
            } else {
              workspace.gemm(true, false, depth, n, filters, 1, weights, filters, responses, filters, 0, tile, depth);
              movePatches(workspace, "addBack", slides, patches, images, first, n, tile);
            }
          }
          if (wanted === "input") transfer(part, staged);
        }
        if (wanted === "kernel") copyRun(sizes[1], out, group * sizes[1], 1, data, weights, 1);
      }
    },
  );
  return result;
}
