import {
  checkIndex,
  checkShape,
  checkSize,
  MAX_ELEMENTS,
  readDType,
  refuseShape,
  refuseValue,
} from "./dense/checks.js";
import { toMatrix } from "./dense/coerce.js";
import { listOf } from "./dense/elements.js";
import { formatRows } from "./dense/format.js";
import { apartFrom, transposed } from "./dense/layout.js";
import { gatherRows } from "./dense/lines.js";
import type { Matrix } from "./dense/matrix.js";
import { zeroMatrix } from "./dense/matrix-storage.js";
import { readOut } from "./dense/operands.js";
import { checkedColumn, columnOf, operandColumn } from "./dense/product.js";
import type { AnyMatrix, AnyVector } from "./dense/small-operands.js";
import type { DTypeOptions, OutOptions } from "./dense/types.js";
import { type Vector, zeroVector } from "./dense/vector.js";
import { InvalidValueError, LimitError, OrthantError, ParseError } from "./errors.js";
import { Random } from "./random.js";
import { type JsonForm, openJsonForm } from "./support/json.js";
import { readOptions } from "./support/options.js";
import { Printable } from "./support/printable.js";

/**
 * The stored form of a {@link Permutation}.
 * @category Permutations
 */
export interface PermutationJson extends JsonForm<"Permutation"> {
  readonly indices: readonly number[];
}

function identityIndices(operation: string, size: number): Uint32Array {
  checkSize(operation, size);
  if (size > MAX_ELEMENTS) throw new LimitError(operation, `expected a size up to ${MAX_ELEMENTS}, got ${size}`);
  const indices = new Uint32Array(size);
  for (let i = 0; i < size; i++) indices[i] = i;
  return indices;
}

function exchange(indices: Uint32Array, i: number, j: number): void {
  const kept = indices[i];
  indices[i] = indices[j];
  indices[j] = kept;
}

/**
 * An immutable reordering of n things, stored as n indices: place i of the result takes what was at `indices[i]`. As
 * a matrix P it has its ones at (i, `indices[i]`).
 *
 * @example
 * ```ts
 * import { Permutation, Vector } from "@orthant/linalg-core";
 *
 * const p = Permutation.from([2, 0, 1]);
 * console.log(p.permuteVector(Vector.from([10, 20, 30])).toArray()); // [ 30, 10, 20 ]
 * console.log(p.parity(), p.compose(p.inverse()).isIdentity()); // even true
 * ```
 * @category Permutations
 */
export class Permutation<N extends number = number> extends Printable {
  /** The number of things reordered. */
  readonly size: number;
  /** Where each place takes its element from. Do not write to it. */
  readonly indices: Uint32Array;

  /** Exists only in types, to carry the size. */
  "~shape"?(size: N): void;

  private constructor(indices: Uint32Array, size: number) {
    super();
    if (size === undefined) refuseValue("new Permutation", "a factory such as Permutation.from to be used", indices);
    this.size = size;
    this.indices = indices;
  }

  /** The permutation that moves nothing. */
  static identity<N extends number>(size: N): Permutation<N> {
    return new Permutation(identityIndices("Permutation.identity", size), size);
  }

  /** The permutation with a copy of these indices, which must hold each of 0 to n − 1 once. */
  static from<const T extends ArrayLike<number>>(indices: T): Permutation<T["length"]> {
    const list = listOf("Permutation.from", indices);
    const size = list.length;
    const copy = new Uint32Array(size);
    // `copy` first serves to mark the indices seen, which saves an allocation.
    for (let i = 0; i < size; i++) {
      checkIndex("Permutation.from", "an index", list[i], size);
      if (copy[list[i]]++)
        throw new InvalidValueError("Permutation.from", `expected each index once, got ${list[i]} twice`);
    }
    for (let i = 0; i < size; i++) copy[i] = list[i];
    return new Permutation(copy, size);
  }

  /** The result of exchanging place i with place `swaps[i]`, for i = 0, 1, … in turn: LAPACK's pivots, from 0. */
  static fromSwaps<N extends number>(size: N, swaps: ArrayLike<number>): Permutation<N> {
    const operation = "Permutation.fromSwaps";
    const indices = identityIndices(operation, size);
    const list = listOf(operation, swaps);
    if (list.length > size) refuseShape(operation, `at most ${size} swaps`, list.length);
    for (let i = 0; i < list.length; i++) {
      checkIndex(operation, "an index", list[i], size);
      exchange(indices, i, list[i]);
    }
    return new Permutation(indices, size);
  }

  /** A seeded shuffle, with every order equally likely. */
  static random<N extends number>(size: N, options: { readonly seed: number }): Permutation<N> {
    const indices = identityIndices("Permutation.random", size);
    const random = new Random(readOptions("Permutation.random", options, ["seed"]).seed as number);
    for (let i = size - 1; i > 0; i--) exchange(indices, i, random.integer(i + 1));
    return new Permutation(indices, size);
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): Permutation {
    const { indices } = openJsonForm(json, "Permutation");
    try {
      return Permutation.from(indices as number[]);
    } catch (cause) {
      if (!(cause instanceof OrthantError)) throw cause;
      throw new ParseError("Permutation.fromJSON", cause.message.slice(cause.operation.length + 2), { cause });
    }
  }

  /** The index that place `index` takes its element from. `inverse().get(i)` is where element i goes. */
  get(index: number): number {
    checkIndex("get", "an index", index, this.size);
    return this.indices[index];
  }

  /** This permutation followed by an exchange of places i and j: P with two rows exchanged. */
  swap(i: number, j: number): Permutation<N> {
    checkIndex("swap", "an index", i, this.size);
    checkIndex("swap", "an index", j, this.size);
    const indices = this.indices.slice();
    exchange(indices, i, j);
    return new Permutation(indices, this.size);
  }

  /** The permutation that applies `other` first and then this: the product of their matrices. */
  compose(other: Permutation<N>): Permutation<N> {
    if (!ArrayBuffer.isView(other?.indices)) refuseValue("compose", "a Permutation", other);
    if (other.size !== this.size) refuseShape("compose", `size ${this.size}`, other.size);
    return new Permutation(
      this.indices.map((index) => other.indices[index]),
      this.size,
    );
  }

  /** The permutation that undoes this one: the transpose of its matrix. */
  inverse(): Permutation<N> {
    const indices = new Uint32Array(this.size);
    for (let i = 0; i < this.size; i++) indices[this.indices[i]] = i;
    return new Permutation(indices, this.size);
  }

  /** Whether it takes an even or an odd number of exchanges. */
  parity(): "even" | "odd" {
    return this.det() === 1 ? "even" : "odd";
  }

  /** The determinant of its matrix: 1 when even, −1 when odd. */
  det(): 1 | -1 {
    const indices = this.indices.slice();
    let exchanges = 0;
    for (let i = 0; i < this.size; i++) for (; indices[i] !== i; exchanges++) exchange(indices, i, indices[i]);
    return exchanges % 2 === 0 ? 1 : -1;
  }

  /** P x. Give `{ out: x }` to permute in place. */
  permuteVector(x: AnyVector<N>, options?: OutOptions<Vector<N>>): Vector<N> {
    const operation = "permuteVector";
    const source = operandColumn(operation, x, this.size);
    const out = readOut(operation, options);
    const result = out ?? zeroVector(operation, this.size, source.dtype);
    const target = out ? checkedColumn(operation, out, this.size) : columnOf(result);
    gatherRows(operation, "an index", out ? apartFrom(operation, source, target) : source, this.indices, target);
    return result;
  }

  /** P A: row i of the result is row `indices[i]` of A. Give `{ out: a }` to permute in place. */
  permuteRows<C extends number>(a: AnyMatrix<N, C>, options?: OutOptions<Matrix<N, NoInfer<C>>>): Matrix<N, C> {
    return permuteLines("permuteRows", this, a, readOut("permuteRows", options));
  }

  /** A Pᵀ: column j of the result is column `indices[j]` of A. Give `{ out: a }` to permute in place. */
  permuteColumns<R extends number>(a: AnyMatrix<R, N>, options?: OutOptions<Matrix<NoInfer<R>, N>>): Matrix<R, N> {
    return permuteLines("permuteColumns", this, a, readOut("permuteColumns", options));
  }

  /** Whether it moves nothing. */
  isIdentity(): boolean {
    return this.indices.every((index, i) => index === i);
  }

  /** Whether the sizes and the indices are the same. */
  equals(other: Permutation<N>): boolean {
    return other?.indices?.length === this.size && this.indices.every((index, i) => index === other.indices[i]);
  }

  /** The dense matrix P. */
  toMatrix(options?: DTypeOptions): Matrix<N, N> {
    const result = zeroMatrix("toMatrix", this.size, this.size, readDType("toMatrix", options));
    for (let i = 0; i < this.size; i++) result.data[i * this.size + this.indices[i]] = 1;
    return result;
  }

  /** A copy of the indices. */
  toArray(): number[] {
    return Array.from(this.indices);
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): PermutationJson {
    return { type: "Permutation", version: 1, indices: this.toArray() };
  }

  /** The size and the indices, with the middle of a long list left out. */
  override toString(): string {
    return `Permutation ${this.size} ${formatRows(1, this.size, (_, i) => this.indices[i])[0]}`;
  }
}

function permuteLines(operation: "permuteRows" | "permuteColumns", p: Permutation, a: AnyMatrix, out?: Matrix): Matrix {
  a = toMatrix(operation, a);
  const byRow = operation === "permuteRows";
  checkShape(operation, a, byRow ? p.size : a.rows, byRow ? a.cols : p.size);
  const result = out ?? zeroMatrix(operation, a.rows, a.cols, a.dtype);
  checkShape(operation, result, a.rows, a.cols);
  const source = out ? apartFrom(operation, a, out) : a;
  if (byRow) gatherRows(operation, "a row", source, p.indices, result);
  else gatherRows(operation, "a column", transposed(source), p.indices, transposed(result));
  return result;
}
