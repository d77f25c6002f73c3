// NumPy's .npy files. They hold no names, so the reader supplies them.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import {
  type NpyArray,
  type ReadNpyArrayOptions,
  readNpyArray,
  type WriteNpyArrayOptions,
  writeNpyArray,
} from "@orthant/linalg-core/io";
import { checkTensor } from "./operations/checks.js";
import { untracked } from "./operations/operation.js";
import { UNCHECKED } from "./storage/checks.js";
import { Layout } from "./storage/layout/layout.js";
import { checkNames } from "./storage/names.js";
import { copyAs, liesAs, rowMajor } from "./storage/stored.js";
import { Tensor } from "./tensor.js";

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
  return new Tensor(UNCHECKED, names as D[], Layout.fromShape(shape, { order }), dtype, data, undefined, undefined);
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
  const frame = rowMajor(source);
  const ordered = liesAs(source, frame) ? source : copyAs(name, source, frame);
  const data = (ordered.data as NpyArray["data"]).subarray(ordered.layout.offset, ordered.layout.offset + layout.size);
  return writeNpyArray({ data, shape: layout.shape, order: "row", dtype } as NpyArray, options);
}
