// Reads the elements of any view where they lie, so that a broadcast or strided operand is never copied whole.
import { copyRun } from "./copy.js";
import { mergeAxes } from "./layout/walk.js";
import { type Frame, stridesAlong } from "./names.js";
import type { Stored } from "./stored.js";
import type { TensorData } from "./types.js";

/** Reads a tensor as if it were repeated and rearranged to fill a gapless frame. */
export interface RangeReader {
  /** The elements repeat after this many. */
  readonly period: number;
  /** Copies `count` elements, from the position `start` in the frame's storage on, to `target` at `at`. */
  read(start: number, count: number, target: TensorData, at: number): void;
}

export function rangeReader(source: Stored, frame: Frame): RangeReader {
  const { data, offsets, layout } = source;
  const { shape, strides, size } = frame.layout;
  const { sizes, steps } = mergeAxes(shape, [strides, stridesAlong(source, frame.dims)]);
  const pitches = steps.map((step) => step[1]);
  const rank = sizes.length;
  const index = sizes.map(() => 0);
  const [length, step] = [sizes[0], pitches[0]];

  function read(start: number, count: number, target: TensorData, at: number): void {
    // The offset at which the current run begins.
    let offset = layout.offset;
    for (let axis = 1, rest = Math.floor(start / length); axis < rank; axis++) {
      index[axis] = rest % sizes[axis];
      offset += index[axis] * pitches[axis];
      rest = Math.floor(rest / sizes[axis]);
    }
    for (let k = at, end = at + count, skipped = start % length; k < end; skipped = 0) {
      const n = Math.min(end - k, length - skipped);
      const first = offset + skipped * step;
      if (offsets === undefined) copyRun(n, target, k, 1, data, first, step);
      else for (let i = 0; i < n; i++) target[k + i] = data[offsets[first + i * step]];
      k += n;
      for (let axis = 1; axis < rank; axis++) {
        offset += pitches[axis];
        if (++index[axis] < sizes[axis]) break;
        offset -= sizes[axis] * pitches[axis];
        index[axis] = 0;
      }
    }
  }
  return { period: pitches[rank - 1] === 0 ? size / sizes[rank - 1] : size, read };
}

/** Gives each element in turn, in the order of `dims`. Each is read when it is asked for. */
export function elementSequence({ layout, data, offsets, dtype }: Stored): () => unknown {
  const { shape, strides } = layout;
  let { offset } = layout;
  if (offsets === undefined && dtype !== "bool" && layout.isContiguous()) return () => data[offset++];
  const index = shape.map(() => 0);
  return () => {
    const value = data[offsets ? offsets[offset] : offset];
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      offset += strides[axis];
      if (++index[axis] < shape[axis]) break;
      offset -= shape[axis] * strides[axis];
      index[axis] = 0;
    }
    return dtype === "bool" ? value === 1 : value;
  };
}
