// Matrices and users' operators, in the one form that the iterations take.
import { type DType, InvalidValueError, type Matrix, type OutOptions, ShapeError, Vector } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { isMatrix } from "../../shared/checks.js";
import { isSparse, requireFinite, requireShape } from "../storage/checks.js";
import { dtypeOf, transposed } from "../storage/compressed.js";
import { norm, scaleInto, unitScale } from "../storage/dense.js";
import type { SparseMatrix } from "../storage/sparse-matrix.js";
import { wholeSymmetric } from "../storage/symmetric.js";
import type { Product, Space } from "./space.js";

/**
 * A matrix that is known only by its products. The vectors that it is given are float64 and apart, and each is the whole
 * of its `data`.
 * @category Iterative solvers
 */
export interface LinearOperator {
  /** By default, the length of the right-hand side. */
  readonly rows?: number;
  /** By default, the same as `rows`. */
  readonly cols?: number;
  /** Writes A x to every element of `out`, and leaves `x` as it is. */
  apply(x: Vector, out: Vector): unknown;
  /** The same for Aᵀ x. Only {@link lsqr} and {@link sparseSvd} need it. */
  applyTranspose?(x: Vector, out: Vector): unknown;
}

/**
 * What an iterative method takes as its matrix.
 * @category Iterative solvers
 */
export type OperatorLike = SparseMatrix | Matrix | LinearOperator;

/**
 * An approximate inverse: an operator, or a sparse factorization of a matrix that is near the system's.
 * @category Iterative solvers
 */
export type Preconditioner = LinearOperator | { solve(b: Vector, options: OutOptions<Vector>): unknown };

export interface Operator {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  /** The entries that it will store in a space. */
  readonly entryCount: number;
  /** Its products with the vectors of a space: A x, and Aᵀ x where that was needed. */
  productsIn(space: Space): [Product, Product];
}

/** What a method needs of its matrix. */
export type Need = "symmetric" | "square" | "transposable";

/** Wraps each array once, and checks the first product, where a forgotten `out` would otherwise pass for zeros. */
function overVectors(operation: string, name: string, product: (x: Vector, out: Vector) => unknown): Product {
  const vectors = new WeakMap<Float64Array, Vector>();
  const vectorOf = (data: Float64Array): Vector => {
    if (!vectors.has(data)) vectors.set(data, Vector.fromArray(data));
    return vectors.get(data) as Vector;
  };
  let isChecked = false;
  return (x, y) => {
    if (!isChecked) y.fill(Number.NaN);
    product(vectorOf(x), vectorOf(y));
    if (isChecked) return;
    isChecked = true;
    const place = y.findIndex((value) => !Number.isFinite(value));
    if (place < 0) return;
    const expected = `${name} to write a finite number to each element of the Vector out`;
    throw new InvalidValueError(operation, `expected ${expected}, got ${y[place]} at ${place}`);
  };
}

function fromSparse(operation: string, a: SparseMatrix, need: Need): Operator {
  requireFinite(operation, a);
  const shape = { rows: a.rows, cols: a.cols, dtype: dtypeOf(a.values) };
  if (need === "transposable") return { ...shape, entryCount: a.entryCount, productsIn: (space) => space.products(a) };
  // The product with the transpose of what is stored is the faster one.
  const byRows = need === "symmetric" ? wholeSymmetric(operation, a) : transposed(a);
  return {
    ...shape,
    entryCount: byRows.values.length,
    productsIn: (space) => space.products(byRows).reverse() as [Product, Product],
  };
}

function fromDense(a: Matrix): LinearOperator {
  const transpose = a.transpose();
  return { apply: (x, out) => a.matmul(x, { out }), applyTranspose: (x, out) => transpose.matmul(x, { out }) };
}

/** `defaultRows` serves an operator that does not state its shape. */
export function toOperator(operation: string, a: OperatorLike, need: Need, defaultRows?: number): Operator {
  if (!isSparse(a) && !isMatrix(a) && (typeof a !== "object" || typeof a?.apply !== "function")) {
    const expected = "a SparseMatrix, a Matrix or an object with apply(x, out)";
    throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(a)}`);
  }
  const { rows = defaultRows as number, cols = rows } = a;
  requireShape(operation, rows, cols);
  if (need !== "transposable" && rows !== cols) {
    throw new ShapeError(operation, `expected a square matrix, got ${rows}×${cols}`);
  }
  if (isSparse(a)) return fromSparse(operation, a as SparseMatrix, need);
  const given = isMatrix(a) ? fromDense(a as Matrix) : (a as LinearOperator);
  if (need === "transposable" && typeof given.applyTranspose !== "function") {
    throw new InvalidValueError(operation, "expected an operator with applyTranspose(x, out), got one without");
  }
  return {
    rows,
    cols,
    dtype: isMatrix(a) ? dtypeOf(a.data) : "float64",
    entryCount: 0,
    productsIn: () => [
      overVectors(operation, "apply", (x, out) => given.apply(x, out)),
      overVectors(operation, "applyTranspose", (x, out) => given.applyTranspose?.(x, out)),
    ],
  };
}

export function toPreconditioner(operation: string, given: Preconditioner, size: number): Product {
  const { apply, solve, rows = size } = (typeof given === "object" ? (given ?? {}) : {}) as Record<string, unknown>;
  if (typeof apply !== "function" && typeof solve !== "function") {
    const expected = "a preconditioner with apply(x, out), such as incompleteLu(a), or a sparse factorization";
    throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(given)}`);
  }
  if (rows !== size) throw new ShapeError(operation, `expected a preconditioner with ${size} rows, got ${rows}`);
  return overVectors(operation, "the preconditioner", (x, out) =>
    "apply" in given ? given.apply(x, out) : given.solve(x, { out }),
  );
}

/** The power of two that brings a product's gain on `x` to about 1, or 1 where that gain is safe. It overwrites `y`. */
export function balancingScale(product: Product, x: Float64Array, y: Float64Array): number {
  product(x, y);
  const gain = norm(y) / norm(x);
  return gain < 1e-40 || gain > 1e40 ? unitScale(gain) : 1;
}

export function scaledProduct(product: Product, scale: number): Product {
  if (scale === 1) return product;
  return (x, y) => {
    product(x, y);
    scaleInto(scale, y, y);
  };
}
