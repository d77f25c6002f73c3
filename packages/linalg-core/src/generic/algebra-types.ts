import type { VariableOptions, VarianceOptions } from "../operations/statistics.js";
import type { GenericMatrix } from "./matrix.js";

/**
 * Matrix arithmetic that needs only addition and multiplication. Every result is a new matrix.
 * @category Arithmetic
 */
export interface SemiringMatrices<T> {
  /** All zeros. */
  zeros(rows: number, cols: number): GenericMatrix<T>;
  /** Ones on the diagonal and zeros elsewhere. */
  identity(size: number): GenericMatrix<T>;
  /** The element-wise sum. */
  add(a: GenericMatrix<T>, b: GenericMatrix<T>): GenericMatrix<T>;
  /** The element-wise product. */
  mul(a: GenericMatrix<T>, b: GenericMatrix<T>): GenericMatrix<T>;
  /** `factor` times each element. */
  scale(a: GenericMatrix<T>, factor: T): GenericMatrix<T>;
  /** The matrix product. */
  matmul(a: GenericMatrix<T>, b: GenericMatrix<T>): GenericMatrix<T>;
  /** A square matrix multiplied by itself `exponent` times. The 0th power is the identity. */
  power(a: GenericMatrix<T>, exponent: number): GenericMatrix<T>;
  /** The Kronecker product. */
  kronecker(a: GenericMatrix<T>, b: GenericMatrix<T>): GenericMatrix<T>;
  /** The conjugate of each element. */
  conjugate(a: GenericMatrix<T>): GenericMatrix<T>;
  /** The conjugate transpose. */
  adjoint(a: GenericMatrix<T>): GenericMatrix<T>;
  /** The sum of the elements. */
  sum(a: GenericMatrix<T>): T;
  /** The sum of the diagonal of a square matrix. */
  trace(a: GenericMatrix<T>): T;
  /** The sum of the products of the conjugates of `a`'s elements with `b`'s. */
  dot(a: GenericMatrix<T>, b: GenericMatrix<T>): T;
  /** Whether the shapes are the same and the elements equal. */
  equals(a: GenericMatrix<T>, b: GenericMatrix<T>): boolean;
}

/**
 * Matrix arithmetic that also needs subtraction.
 * @category Arithmetic
 */
export interface RingMatrices<T> extends SemiringMatrices<T> {
  /** The element-wise difference. */
  sub(a: GenericMatrix<T>, b: GenericMatrix<T>): GenericMatrix<T>;
  /** Each element subtracted from zero. */
  negate(a: GenericMatrix<T>): GenericMatrix<T>;
  /** The determinant of a square matrix, exact where the elements' arithmetic is. */
  det(a: GenericMatrix<T>): T;
}

/**
 * Matrix arithmetic that also needs division. A matrix is singular where a pivot `equals` zero or, given the field's
 * `epsilon`, is only rounding.
 * @category Arithmetic
 */
export interface FieldMatrices<T> extends RingMatrices<T> {
  /** The element-wise quotient. */
  div(a: GenericMatrix<T>, b: GenericMatrix<T>): GenericMatrix<T>;
  /** The inverse of a square matrix. Throws `SingularMatrixError` where there is none. */
  inverse(a: GenericMatrix<T>): GenericMatrix<T>;
  /** The inverse of a square matrix, or `undefined` where there is none. */
  tryInverse(a: GenericMatrix<T>): GenericMatrix<T> | undefined;
  /** The X of A X = B for a square A. Throws `SingularMatrixError` where A has no inverse. */
  solve(a: GenericMatrix<T>, b: GenericMatrix<T>): GenericMatrix<T>;
  /** The number of independent rows. Where arithmetic rounds it is an estimate, and needs the field's `epsilon`. */
  rank(a: GenericMatrix<T>): number;
  /** The reduced row echelon form. */
  reducedEchelon(a: GenericMatrix<T>): GenericMatrix<T>;
  /** The covariance of each pair of variables, as for a numeric matrix. The second of a pair is conjugated. */
  covariance(a: GenericMatrix<T>, options?: VarianceOptions & VariableOptions): GenericMatrix<T>;
}
