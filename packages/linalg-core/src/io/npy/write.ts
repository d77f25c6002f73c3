import { checkChoice, checkLength, checkList, checkSize, refuseShape, refuseValue } from "../../dense/checks.js";
import { checkAxis, copyElements, dtypeOf, hasTwoAxes, layout } from "../../dense/layout.js";
import type { Matrix } from "../../dense/matrix.js";
import type { Axis, OrderOptions } from "../../dense/types.js";
import type { Vector } from "../../dense/vector.js";
import { LimitError } from "../../errors.js";
import { readOptions } from "../../support/options.js";
import { writableLayout } from "../writable.js";
import type { TypeCode } from "./header.js";
import { isLittleEndianHost, MAGIC, MAX_DIMENSIONS, type NpyArray, swapBytes } from "./types.js";

/**
 * Options of {@link writeNpyArray}.
 * @category NumPy
 */
export interface WriteNpyArrayOptions {
  /** The order of the bytes of each element. `"little"` by default. */
  readonly endianness?: "little" | "big";
}

/**
 * Options of {@link writeNpy}.
 * @category NumPy
 */
export interface WriteNpyOptions extends WriteNpyArrayOptions, OrderOptions {}

const TYPES = {
  float64: { code: "f8", array: "Float64Array" },
  float32: { code: "f4", array: "Float32Array" },
  int32: { code: "i4", array: "Int32Array" },
  bool: { code: "b1", array: "Uint8Array" },
} as const;

const ALIGNMENT = 64;

/** A version 1.0 file, whose elements `fill` writes in this machine's byte order. */
export function encodeNpy(
  operation: string,
  { code, shape, order }: Pick<NpyArray, "shape" | "order"> & { readonly code: TypeCode },
  endianness: string | undefined,
  fill: (body: Uint8Array) => void,
): Uint8Array<ArrayBuffer> {
  const little = checkChoice(operation, "endianness", endianness ?? "little", ["little", "big"]) === "little";
  const width = Number(code.slice(1));
  const descr = (width === 1 ? "|" : little ? "<" : ">") + code;
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const dictionary = `{'descr': '${descr}', 'fortran_order': ${order === "column" ? "True" : "False"}, 'shape': (${sizes}), }`;
  const start = Math.ceil((10 + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT;
  const length = start - 10;
  const head = `${MAGIC}${String.fromCharCode(1, 0, length & 255, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  const total = start + shape.reduce((count, size) => count * size, width);
  let bytes: Uint8Array<ArrayBuffer>;
  try {
    bytes = new Uint8Array(total);
  } catch (cause) {
    throw new LimitError(operation, `could not allocate a file of ${total} bytes`, { cause });
  }
  for (let i = 0; i < start; i++) bytes[i] = head.charCodeAt(i);
  const body = bytes.subarray(start);
  fill(body);
  if (little !== isLittleEndianHost()) swapBytes(body, code[0] === "c" ? width / 2 : width);
  return bytes;
}

/**
 * The .npy file of an array of any number of dimensions. `order` says how `data` is laid out.
 *
 * @example
 * ```ts
 * import { readNpyArray, writeNpyArray } from "@orthant/linalg-core/io";
 *
 * const bytes = writeNpyArray({ data: new Int32Array(24), shape: [2, 3, 4], order: "row", dtype: "int32" });
 * console.log(readNpyArray(bytes).shape); // [ 2, 3, 4 ]
 * ```
 * @category NumPy
 */
export function writeNpyArray(array: NpyArray, options?: WriteNpyArrayOptions): Uint8Array<ArrayBuffer> {
  const operation = "writeNpyArray";
  const { endianness } = readOptions(operation, options, ["endianness"]);
  if (typeof array !== "object" || array === null) refuseValue(operation, "{ data, shape, order, dtype }", array);
  const { data, shape, dtype } = array;
  checkChoice(operation, "dtype", dtype, ["float64", "float32", "int32", "bool"]);
  if (data?.[Symbol.toStringTag] !== TYPES[dtype].array)
    refuseValue(operation, `${TYPES[dtype].array} data for ${dtype}`, data);
  checkList(operation, shape);
  if (shape.length > MAX_DIMENSIONS) refuseShape(operation, `at most ${MAX_DIMENSIONS} dimensions`, shape.length);
  for (const size of shape) checkSize(operation, size);
  checkLength(
    operation,
    data,
    shape.reduce((count, size) => count * size, 1),
  );
  const order: Axis = checkAxis(operation, "order", array.order);
  const source = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return encodeNpy(operation, { code: TYPES[dtype].code, shape, order }, endianness, (body) =>
    body.set(dtype === "bool" ? source.map((byte) => (byte ? 1 : 0)) : source),
  );
}

/**
 * The .npy file of a matrix (two dimensions) or a vector (one), in its own element type.
 * @category NumPy
 */
export function writeNpy(source: Matrix | Vector, options?: WriteNpyOptions): Uint8Array<ArrayBuffer> {
  const operation = "writeNpy";
  const given = readOptions(operation, options, ["order", "endianness"]);
  const order = checkAxis(operation, "order", given.order);
  const a = writableLayout(operation, source);
  const { rows, cols } = a;
  const dtype = dtypeOf(a.data);
  const shape = hasTwoAxes(source) ? [rows, cols] : [rows];
  return encodeNpy(operation, { code: TYPES[dtype].code, shape, order }, given.endianness, ({ buffer, byteOffset }) => {
    const data = dtype === "float64" ? new Float64Array(buffer, byteOffset) : new Float32Array(buffer, byteOffset);
    copyElements(a, order === "row" ? layout(data, 0, rows, cols, cols, 1) : layout(data, 0, rows, cols, 1, rows));
  });
}
