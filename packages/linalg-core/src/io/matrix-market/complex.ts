import { ComplexMatrix } from "../../complex/matrix.js";
import type { ComplexVector } from "../../complex/vector.js";
import { checkChoice, refuseShape, shapeText } from "../../dense/checks.js";
import { InvalidValueError } from "../../errors.js";
import { readOptions } from "../../support/options.js";
import type { FileContent } from "../decode-text.js";
import { formatNumber } from "../numbers.js";
import { elementOf, writableComplex } from "../writable.js";
import { type ReadMatrixMarketOptions, readDenseParts } from "./read.js";
import {
  firstStoredRow,
  type MatrixMarketFormat,
  type MatrixMarketSymmetry,
  mirrorSigns,
  type Symmetry,
} from "./types.js";
import { startFile } from "./write.js";

/**
 * Options of {@link writeComplexMatrixMarket}.
 * @category Matrix Market
 */
export interface WriteComplexMatrixMarketOptions {
  /** `"array"` by default. */
  readonly format?: MatrixMarketFormat;
  /** `"general"` by default. Any other must hold exactly, and halves the file. */
  readonly symmetry?: MatrixMarketSymmetry | "hermitian";
  /** Text to put under the banner, of any number of lines. */
  readonly comment?: string;
}

const OPERATION = "writeComplexMatrixMarket";

/**
 * Reads a Matrix Market file of any field and symmetry, Hermitian too, as a dense complex matrix.
 *
 * @example
 * ```ts
 * import { readComplexMatrixMarket } from "@orthant/linalg-core/io";
 *
 * const a = readComplexMatrixMarket("%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 1\n");
 * console.log(a.im.toRows()); // [[0, -1], [1, 0]]
 * ```
 * @category Matrix Market
 */
export function readComplexMatrixMarket(input: FileContent, options?: ReadMatrixMarketOptions): ComplexMatrix {
  return ComplexMatrix.from(readDenseParts("readComplexMatrixMarket", input, options, true));
}

function checkSymmetry(a: ComplexMatrix, symmetry: Symmetry): void {
  if (a.rows !== a.cols) refuseShape(OPERATION, `a ${symmetry} matrix to be square`, shapeText(a));
  for (const [k, sign] of mirrorSigns(symmetry).entries()) {
    const part = k === 0 ? a.re : a.im;
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j <= i; j++) {
        const [lower, upper] = [elementOf(part, i, j), elementOf(part, j, i)];
        if (upper === sign * lower || (Number.isNaN(lower) && Number.isNaN(upper) && (i > j || sign > 0))) continue;
        const mirror = i === j ? "" : ` and ${a.get(j, i)} at (${j}, ${i})`;
        throw new InvalidValueError(
          OPERATION,
          `expected a ${symmetry} matrix, got ${a.get(i, j)} at (${i}, ${j})${mirror}`,
        );
      }
    }
  }
}

/**
 * The Matrix Market text of a complex matrix, or of a vector as one column. Values read back exactly.
 * @category Matrix Market
 */
export function writeComplexMatrixMarket(
  source: ComplexMatrix | ComplexVector,
  options?: WriteComplexMatrixMarketOptions,
): string {
  const {
    format = "array",
    symmetry = "general",
    comment = "",
  } = readOptions(OPERATION, options, ["format", "symmetry", "comment"]);
  const isArray = checkChoice(OPERATION, "format", format, ["array", "coordinate"]) === "array";
  checkChoice(OPERATION, "symmetry", symmetry, ["general", "symmetric", "skew-symmetric", "hermitian"]);
  const a = ComplexMatrix.from(writableComplex(OPERATION, source));
  if (symmetry !== "general") checkSymmetry(a, symmetry);
  const forEachStored = (visit: (row: number, col: number, re: number, im: number) => void): void => {
    for (let col = 0; col < a.cols; col++) {
      for (let row = firstStoredRow(symmetry, col); row < a.rows; row++) {
        const [re, im] = [elementOf(a.re, row, col), elementOf(a.im, row, col)];
        if (isArray || re !== 0 || im !== 0) visit(row, col, re, im);
      }
    }
  };
  let count = 0;
  if (!isArray) forEachStored(() => count++);
  const writer = startFile(OPERATION, `${format} complex ${symmetry}`, comment);
  writer.line(isArray ? `${a.rows} ${a.cols}` : `${a.rows} ${a.cols} ${count}`);
  forEachStored((row, col, re, im) =>
    writer.line(`${isArray ? "" : `${row + 1} ${col + 1} `}${formatNumber(re)} ${formatNumber(im)}`),
  );
  return writer.finish();
}
