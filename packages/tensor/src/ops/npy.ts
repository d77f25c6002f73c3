// NumPy's .npy files. They hold no names, so the reader supplies them.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import {
  type NpyArray,
  type ReadNpyArrayOptions,
  readNpyArray,
  type WriteNpyArrayOptions,
  writeNpyArray,
} from "@orthant/linalg-core/io";
import { Layout } from "../layout/layout.js";
import { checkNames } from "../names.js";
import { untracked } from "../operation.js";
import type { Tensor } from "../tensor.js";
import { checkTensor, elementsIn, newTensor, rowMajor } from "./frames.js";

/**
 * Reads a .npy file into a copy, with a name for each of its axes. Floats keep their precision, and integers become
 * int32 where all fit. For a file of booleans, name the element type: `readNpyTensor<"x", boolean>(bytes, ["x"])`.
 *
 * @example
 * ```ts
 * import { readNpyTensor, Tensor, writeNpyTensor } from "@orthant/tensor";
 *
 * const bytes = writeNpyTensor(Tensor.ones({ y: 2, x: 3 }));
 * console.log(readNpyTensor(bytes, ["y", "x"]).shape); // { y: 2, x: 3 }
 * ```
 * @category NumPy
 */
export function readNpyTensor<D extends string = never, T extends number | boolean = number>(
  input: Uint8Array | ArrayBuffer,
  dims: readonly D[],
  options?: ReadNpyArrayOptions,
): Tensor<D, NoInfer<T>> {
  const names = checkNames("readNpyTensor", dims);
  const { shape, order, dtype, data } = readNpyArray(input, options);
  if (names.length !== shape.length) {
    const expected = `${shape.length} names for the file's shape [${shape.join(", ")}]`;
    throw new ShapeError("readNpyTensor", `expected ${expected}, got [${names.join(", ")}]`);
  }
  return newTensor({ dims: names, layout: Layout.fromShape(shape, { order }) }, dtype, data);
}

/**
 * The .npy file of a tensor, in its own dtype, with the axes in the order of `dims`.
 * @category NumPy
 */
export function writeNpyTensor<D extends string, T extends number | boolean>(
  tensor: Tensor<D, T>,
  options?: WriteNpyArrayOptions,
): Uint8Array<ArrayBuffer> {
  const name = "writeNpyTensor";
  const source = untracked(checkTensor(name, tensor));
  const { dtype, layout } = source;
  if (dtype === "object") throw new InvalidValueError(name, "expected numbers or booleans, got dtype object");
  const data = elementsIn<NpyArray["data"]>(name, source, rowMajor(source), dtype).subarray(0, layout.size);
  return writeNpyArray({ data, shape: layout.shape, order: "row", dtype } as NpyArray, options);
}
