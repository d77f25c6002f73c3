/**
 * Reads and writes matrices as Matrix Market, CSV and NumPy .npy files.
 * @module
 */

export { type CsvTable, type ReadCsvOptions, readCsv } from "./csv/read.js";
export { type WriteCsvOptions, writeCsv } from "./csv/write.js";
export type { DecodeTextOptions, FileContent } from "./decode-text.js";
export { decodeText } from "./decode-text.js";
export {
  readComplexMatrixMarket,
  type WriteComplexMatrixMarketOptions,
  writeComplexMatrixMarket,
} from "./matrix-market/complex.js";
export {
  type ReadMatrixMarketEntriesOptions,
  type ReadMatrixMarketOptions,
  readMatrixMarket,
  readMatrixMarketEntries,
} from "./matrix-market/read.js";
export type {
  MatrixEntries,
  MatrixMarketField,
  MatrixMarketFormat,
  MatrixMarketSymmetry,
} from "./matrix-market/types.js";
export { type WriteMatrixMarketOptions, writeMatrixMarket } from "./matrix-market/write.js";
export { readComplexNpy, writeComplexNpy } from "./npy/complex.js";
export { type ReadNpyArrayOptions, type ReadNpyOptions, readNpy, readNpyArray } from "./npy/read.js";
export type { NpyArray } from "./npy/types.js";
export { type WriteNpyArrayOptions, type WriteNpyOptions, writeNpy, writeNpyArray } from "./npy/write.js";
