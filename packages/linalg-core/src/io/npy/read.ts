import { checkDType, refuseShape } from "../../dense/checks.js";
import { Matrix } from "../../dense/matrix.js";
import { LimitError, ParseError } from "../../errors.js";
import type { DType } from "../../storage.js";
import { readOptions } from "../../support/options.js";
import { bytesOf } from "../decode-text.js";
import { checkElementLimit, readLimit } from "../numbers.js";
import { type Header, readHeader } from "./header.js";
import { isLittleEndianHost, type NpyArray, swapBytes } from "./types.js";

/**
 * Options of {@link readNpyArray}.
 * @category NumPy
 */
export interface ReadNpyArrayOptions {
  /** The most elements that the array may have. 2²⁸ by default. */
  readonly maxElements?: number;
}

/**
 * Options of {@link readNpy}.
 * @category NumPy
 */
export interface ReadNpyOptions extends ReadNpyArrayOptions {
  /** float32 by default for a file of float32 or float16, otherwise float64. */
  readonly dtype?: DType;
}

function fromFloat16(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

function exactNumbers(operation: string, values: BigInt64Array | BigUint64Array, start: number): Float64Array {
  const numbers = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    numbers[i] = Number(values[i]);
    if (!Number.isSafeInteger(numbers[i]) && BigInt(numbers[i]) !== values[i]) {
      const problem = `expected integers that float64 holds exactly, got ${values[i]} at byte ${start + 8 * i}`;
      throw new LimitError(operation, problem);
    }
  }
  return numbers;
}

/** The elements in `buffer`, whose bytes are in this machine's order, in a type that holds each exactly. */
export function decodeNpy(operation: string, buffer: ArrayBuffer, { code, shape, order, start }: Header): NpyArray {
  const integers = (
    values: Float64Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array,
  ): NpyArray =>
    values.every((value) => value === (value | 0))
      ? { data: new Int32Array(values), shape, order, dtype: "int32" }
      : { data: new Float64Array(values), shape, order, dtype: "float64" };
  switch (code) {
    case "f8":
      return { data: new Float64Array(buffer), shape, order, dtype: "float64" };
    case "f4":
      return { data: new Float32Array(buffer), shape, order, dtype: "float32" };
    case "f2":
      return { data: new Float32Array(new Uint16Array(buffer)).map(fromFloat16), shape, order, dtype: "float32" };
    case "b1":
      return { data: new Uint8Array(buffer).map((byte) => (byte ? 1 : 0)), shape, order, dtype: "bool" };
    case "i4":
      return { data: new Int32Array(buffer), shape, order, dtype: "int32" };
    case "i8":
      return integers(exactNumbers(operation, new BigInt64Array(buffer), start));
    case "u8":
      return integers(exactNumbers(operation, new BigUint64Array(buffer), start));
    case "c16":
    case "c8":
      throw new ParseError(operation, "expected real numbers or booleans, got complex numbers; use readComplexNpy");
    default:
      return integers(
        new { u4: Uint32Array, i2: Int16Array, u2: Uint16Array, i1: Int8Array, u1: Uint8Array }[code](buffer),
      );
  }
}

/** The header, and a copy of the elements in this machine's byte order. */
export function openNpy(operation: string, input: unknown, maxElements: number | undefined): [ArrayBuffer, Header] {
  const bytes = bytesOf(operation, input, "the bytes of a .npy file as a Uint8Array or an ArrayBuffer");
  const header = readHeader(operation, bytes);
  const { code, shape, start } = header;
  checkElementLimit(operation, shape, readLimit(operation, maxElements));
  const width = Number(code.slice(1));
  const expected = shape.reduce((count, size) => count * size, width);
  const present = bytes.length - start;
  if (present !== expected) {
    const cause = present < expected ? "the file may be cut short" : "the file may hold more than one array";
    const problem = `expected ${expected} bytes of data for shape (${shape.join(", ")}), got ${present}; ${cause}`;
    throw new ParseError(operation, problem, { byteOffset: start + Math.min(present, expected) });
  }
  const own = bytes.slice(start);
  if (header.littleEndian !== isLittleEndianHost()) swapBytes(own, code[0] === "c" ? width / 2 : width);
  return [own.buffer, header];
}

/**
 * Reads a .npy file of any number of dimensions, either order and either endianness, into a copy. float16 becomes
 * float32. Integers of every width become int32 where all fit, and float64 otherwise; one that float64 would round is
 * a `LimitError`. Throws `ParseError` for a malformed file, and for complex, text, object and structured arrays.
 * @category NumPy
 */
export function readNpyArray(input: Uint8Array | ArrayBuffer, options?: ReadNpyArrayOptions): NpyArray {
  const { maxElements } = readOptions("readNpyArray", options, ["maxElements"]);
  return decodeNpy("readNpyArray", ...openNpy("readNpyArray", input, maxElements));
}

/**
 * Reads a .npy file of up to two dimensions as a matrix. One dimension becomes a column, and none a 1×1 matrix.
 *
 * @example
 * ```ts
 * import { Matrix } from "@orthant/linalg-core";
 * import { readNpy, writeNpy } from "@orthant/linalg-core/io";
 *
 * const bytes = writeNpy(Matrix.fromRows([[1, 2], [3, 4]]));
 * console.log(readNpy(bytes).toRows()); // [ [ 1, 2 ], [ 3, 4 ] ]
 * ```
 * @category NumPy
 */
export function readNpy(input: Uint8Array | ArrayBuffer, options?: ReadNpyOptions): Matrix {
  const operation = "readNpy";
  const given = readOptions(operation, options, ["dtype", "maxElements"]);
  const { data, shape, order, dtype: stored } = decodeNpy(operation, ...openNpy(operation, input, given.maxElements));
  if (shape.length > 2) refuseShape(operation, "at most 2 dimensions", `shape (${shape.join(", ")}); use readNpyArray`);
  const dtype = checkDType(operation, given.dtype ?? (stored === "float32" ? stored : "float64"));
  const elements = dtype === stored ? data : dtype === "float64" ? new Float64Array(data) : new Float32Array(data);
  return Matrix.fromArray(elements, shape[0] ?? 1, shape[1] ?? 1, { order });
}
