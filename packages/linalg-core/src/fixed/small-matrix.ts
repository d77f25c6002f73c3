import { ShapeError } from "../errors.js";
import { describeValue } from "../support/describe.js";
import { encodeNumbers } from "../support/json.js";
import { Printable } from "../support/printable.js";
import { refuseValues } from "./checks.js";
import { allClose } from "./closeness.js";
import type { ApproxOptions, FixedJson, SmallMatrixLike } from "./types.js";

/**
 * What `Matrix2`, `Matrix3` and `Matrix4` share.
 * @category Small vectors and matrices
 */
export abstract class SmallMatrix<N extends 2 | 3 | 4> extends Printable {
  /** Exists only in types, to carry the size. */
  "~shape"?(rows: N, cols: N): void;

  /** The number of rows. */
  abstract get rows(): N;

  /** The elements row by row, as a new array. */
  abstract toArray(): number[];

  /** The number of columns. */
  get cols(): N {
    return this.rows;
  }

  /** The element in row `i` and column `j`. */
  get(i: number, j: number): number {
    const size = this.rows;
    if (!(Number.isInteger(i) && Number.isInteger(j) && i >= 0 && j >= 0 && i < size && j < size)) {
      const got = `${describeValue(i)}, ${describeValue(j)}`;
      throw new ShapeError(`Matrix${size}.get`, `expected indices from 0 to ${size - 1}, got ${got}`);
    }
    return this.toArray()[i * size + j];
  }

  /** The Frobenius norm. */
  norm(): number {
    return Math.hypot(...this.toArray());
  }

  /** Whether no element is NaN or infinite. */
  isFinite(): boolean {
    return this.toArray().every(Number.isFinite);
  }

  /** Whether the elements are exactly equal. */
  equals(other: SmallMatrixLike<N>): boolean {
    const elements = readElements(`Matrix${this.rows}.equals`, other, this.rows);
    return this.toArray().every((value, i) => value === elements[i]);
  }

  /** Whether the elements are equal within a tolerance. */
  approxEquals(other: SmallMatrixLike<N>, options?: ApproxOptions): boolean {
    return allClose(this.toArray(), readElements(`Matrix${this.rows}.approxEquals`, other, this.rows), options);
  }

  /** The rows, as new arrays that `Matrix.fromRows` takes. */
  toRows(): number[][] {
    const size = this.rows;
    const elements = this.toArray();
    return Array.from({ length: size }, (_, i) => elements.slice(i * size, (i + 1) * size));
  }

  /** The elements column by column, as WebGL, three.js and gl-matrix take them. */
  toColumnMajor(): number[];
  /** Writes the elements column by column into `out`, which must have exactly their number. */
  toColumnMajor<Out extends number[] | Float32Array | Float64Array>(out: Out): Out;
  toColumnMajor(out?: number[] | Float32Array | Float64Array): number[] | Float32Array | Float64Array {
    const size = this.rows;
    const elements = this.toArray();
    const target = out === undefined ? elements.slice() : out;
    checkLength(`Matrix${size}.toColumnMajor`, target, size * size);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) target[j * size + i] = elements[i * size + j];
    return target;
  }

  /** A form that survives `JSON.stringify`, non-finite elements included. */
  toJSON(): FixedJson<`Matrix${N}`> {
    return { type: `Matrix${this.rows}`, version: 1, data: encodeNumbers(this.toArray()) };
  }

  override toString(): string {
    const rows = this.toRows().map((row) => `[${row.join(", ")}]`);
    return `Matrix${this.rows}(${rows.join(", ")})`;
  }
}

function checkLength(operation: string, values: ArrayLike<unknown>, length: number): void {
  if (typeof values !== "object" || values?.length !== length) {
    const got = ArrayBuffer.isView(values) ? `length ${values.length}` : describeValue(values);
    throw new ShapeError(operation, `expected an array of length ${length}, got ${got}`);
  }
}

function tabulate(size: number, element: (i: number, j: number) => number): number[] {
  const elements: number[] = [];
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) elements.push(element(i, j));
  return elements;
}

/** Reorders column-major values into rows. */
export function readColumnMajor(operation: string, values: ArrayLike<number>, size: number): number[] {
  checkLength(operation, values, size * size);
  return tabulate(size, (i, j) => values[j * size + i]);
}

/** The elements, row by row, of any accepted kind of matrix. */
export function readElements(operation: string, source: SmallMatrixLike<number>, size: number): number[] {
  if (Array.isArray(source)) {
    checkLength(operation, source, size);
    for (const row of source) checkLength(operation, row, size);
    return tabulate(size, (i, j) => source[i][j]);
  }
  if (typeof source === "object" && source !== null) {
    if ("rows" in source && typeof source.get === "function") {
      if (source.rows === size && source.cols === size) return tabulate(size, (i, j) => source.get(i, j));
      throw new ShapeError(operation, `expected a ${size}×${size} matrix, got ${source.rows}×${source.cols}`);
    }
    if ("elements" in source) return readColumnMajor(operation, source.elements, size);
  }
  return refuseValues(operation, `a ${size}×${size} matrix`, source);
}
