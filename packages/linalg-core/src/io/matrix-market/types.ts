/**
 * A sparse matrix as a list of entries, with indices from 0. Entries at one position add up.
 * @category Matrix Market
 */
export interface MatrixEntries<Indices = Int32Array, Values = Float64Array> {
  readonly rows: number;
  readonly cols: number;
  readonly rowIndices: Indices;
  readonly colIndices: Indices;
  readonly values: Values;
}

/**
 * Whether a Matrix Market file lists every element, column by column, or only entries with their positions.
 * @category Matrix Market
 */
export type MatrixMarketFormat = "array" | "coordinate";

/**
 * What a Matrix Market file's values are. A pattern has none: each of its entries is 1.
 * @category Matrix Market
 */
export type MatrixMarketField = "real" | "integer" | "pattern";

/**
 * Whether a Matrix Market file holds the whole matrix, or a lower triangle that implies the rest.
 * @category Matrix Market
 */
export type MatrixMarketSymmetry = "general" | "symmetric" | "skew-symmetric";

export type Symmetry = MatrixMarketSymmetry | "hermitian";

export interface Header {
  readonly format: MatrixMarketFormat;
  readonly field: MatrixMarketField | "complex";
  readonly symmetry: Symmetry;
  readonly rows: number;
  readonly cols: number;
  /** The number of entries that the file itself holds. */
  readonly count: number;
}

/** The first row of column `col` that a file of this symmetry stores. */
export function firstStoredRow(symmetry: Symmetry, col: number): number {
  return symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? col + 1 : col;
}

/** What the real and the imaginary part of an element are multiplied by to give its mirror image. */
export function mirrorSigns(symmetry: Symmetry): [re: number, im: number] {
  return [symmetry === "skew-symmetric" ? -1 : 1, symmetry === "symmetric" ? 1 : -1];
}
