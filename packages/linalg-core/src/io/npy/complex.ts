import { ComplexMatrix } from "../../complex/matrix.js";
import type { ComplexVector } from "../../complex/vector.js";
import { checkDType, refuseShape } from "../../dense/checks.js";
import { checkAxis, hasTwoAxes } from "../../dense/layout.js";
import { Matrix } from "../../dense/matrix.js";
import { readOptions } from "../../support/options.js";
import { writableComplex } from "../writable.js";
import { decodeNpy, openNpy, type ReadNpyOptions } from "./read.js";
import { encodeNpy, type WriteNpyOptions } from "./write.js";

/**
 * Reads a .npy file of complex128 or complex64, or of any real type, as a complex matrix. One dimension becomes a column.
 *
 * @example
 * ```ts
 * import { ComplexVector } from "@orthant/linalg-core/complex";
 * import { readComplexNpy, writeComplexNpy } from "@orthant/linalg-core/io";
 *
 * const bytes = writeComplexNpy(ComplexVector.fromInterleaved([1, 2, 3, 4]));
 * console.log(readComplexNpy(bytes).im.toArray()); // [2, 4]
 * ```
 * @category NumPy
 */
export function readComplexNpy(input: Uint8Array | ArrayBuffer, options?: ReadNpyOptions): ComplexMatrix {
  const operation = "readComplexNpy";
  const given = readOptions(operation, options, ["dtype", "maxElements"]);
  const [buffer, header] = openNpy(operation, input, given.maxElements);
  const { code, shape, order } = header;
  if (shape.length > 2) refuseShape(operation, "at most 2 dimensions", `shape (${shape.join(", ")})`);
  const [rows = 1, cols = 1] = shape;
  const matrix =
    code[0] === "c"
      ? ComplexMatrix.fromInterleaved(code === "c8" ? new Float32Array(buffer) : new Float64Array(buffer), rows, cols, {
          order,
        })
      : ComplexMatrix.from(Matrix.fromArray(decodeNpy(operation, buffer, header).data, rows, cols, { order }));
  return matrix.clone({ dtype: checkDType(operation, given.dtype ?? matrix.dtype) });
}

/**
 * The .npy file of a complex matrix or vector: complex128, or complex64 for parts of float32.
 * @category NumPy
 */
export function writeComplexNpy(
  source: ComplexMatrix | ComplexVector,
  options?: WriteNpyOptions,
): Uint8Array<ArrayBuffer> {
  const operation = "writeComplexNpy";
  const given = readOptions(operation, options, ["order", "endianness"]);
  const order = checkAxis(operation, "order", given.order);
  const a = ComplexMatrix.from(writableComplex(operation, source));
  const shape = hasTwoAxes(source.re ?? source) ? [a.rows, a.cols] : [a.rows];
  const { buffer } = (order === "row" ? a : a.transpose()).toInterleaved();
  const code = a.dtype === "float32" ? "c8" : "c16";
  return encodeNpy(operation, { code, shape, order }, given.endianness, (body) => body.set(new Uint8Array(buffer)));
}
