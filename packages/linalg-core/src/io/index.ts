/**
 * Reads and writes matrices as Matrix Market, CSV and NumPy .npy files.
 * @module
 */
export type { DecodeTextOptions, FileContent } from "./decode-text.js";
export { decodeText } from "./decode-text.js";
