import { decodeNumbers, openJsonForm } from "../support/json.js";
import { checkNumber, checkXy, refuseValues } from "./checks.js";
import { closedFormHolds, determinantByElimination, inverseByElimination, refuseSingular } from "./elimination.js";
import { readColumnMajor, readElements, SmallMatrix } from "./small-matrix.js";
import type { SizedVector, SmallMatrixLike, Vector2Like } from "./types.js";
import { Vector2 } from "./vector2.js";

/**
 * An immutable 2×2 matrix. The field `mij` is the element in row i and column j.
 *
 * @example
 * ```ts
 * import { Matrix2 } from "@orthant/linalg-core";
 *
 * const inverse = new Matrix2(2, 0, 0, 4).inverse();
 * console.log(inverse.matmul({ x: 1, y: 1 }).toString()); // Vector2(0.5, 0.25)
 * ```
 * @category Small vectors and matrices
 */
export class Matrix2 extends SmallMatrix<2> {
  readonly m00: number;
  readonly m01: number;
  readonly m10: number;
  readonly m11: number;

  /** Takes the elements row by row. */
  constructor(m00: number, m01: number, m10: number, m11: number) {
    super();
    if (typeof m00 !== "number" || typeof m01 !== "number" || typeof m10 !== "number" || typeof m11 !== "number") {
      refuseValues("Matrix2", "4 numbers", m00, m01, m10, m11);
    }
    this.m00 = m00;
    this.m01 = m01;
    this.m10 = m10;
    this.m11 = m11;
  }

  /** The identity matrix. */
  static identity(): Matrix2 {
    return new Matrix2(1, 0, 0, 1);
  }

  /** The zero matrix. */
  static zero(): Matrix2 {
    return new Matrix2(0, 0, 0, 0);
  }

  /** Converts nested rows, a `Matrix` or a three.js matrix. Throws `ShapeError` unless it is 2×2. */
  static from(source: SmallMatrixLike<2>): Matrix2 {
    const matrix = source as Matrix2;
    if (typeof matrix?.m11 === "number" && matrix.rows === 2) return matrix;
    return fromElements(readElements("Matrix2.from", source, 2));
  }

  /** The matrix with these rows. */
  static fromRows(rows: readonly ArrayLike<number>[]): Matrix2 {
    return fromElements(readElements("Matrix2.fromRows", rows, 2));
  }

  /** The matrix with these columns. */
  static fromColumns(a: Vector2Like | SizedVector<2>, b: Vector2Like | SizedVector<2>): Matrix2 {
    const [p, q] = [Vector2.from(a), Vector2.from(b)];
    return new Matrix2(p.x, q.x, p.y, q.y);
  }

  /** Reads 4 numbers column by column, as WebGL, three.js and gl-matrix store them. */
  static fromColumnMajor(values: ArrayLike<number>): Matrix2 {
    return fromElements(readColumnMajor("Matrix2.fromColumnMajor", values, 2));
  }

  /** The diagonal matrix with these elements. */
  static fromDiagonal(diagonal: Vector2Like | SizedVector<2>): Matrix2 {
    const { x, y } = Vector2.from(diagonal);
    return new Matrix2(x, 0, 0, y);
  }

  /** The outer product `a bᵀ`. */
  static outer(a: Vector2Like | SizedVector<2>, b: Vector2Like | SizedVector<2>): Matrix2 {
    const column = Vector2.from(a);
    const { x, y } = Vector2.from(b);
    return Matrix2.fromColumns(column.scale(x), column.scale(y));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Matrix2 {
    return fromElements(decodeNumbers("Matrix2.fromJSON", openJsonForm(json, "Matrix2").data, 4));
  }

  get rows(): 2 {
    return 2;
  }

  /** A copy of row `i`. */
  row(i: number): Vector2 {
    return new Vector2(this.get(i, 0), this.get(i, 1));
  }

  /** A copy of column `j`. */
  column(j: number): Vector2 {
    return new Vector2(this.get(0, j), this.get(1, j));
  }

  /** A copy of the diagonal. */
  diagonal(): Vector2 {
    return new Vector2(this.m00, this.m11);
  }

  /** The sum of the diagonal. */
  trace(): number {
    return this.m00 + this.m11;
  }

  /** The transpose. */
  transpose(): Matrix2 {
    const { m00, m01, m10, m11 } = this;
    return new Matrix2(m00, m10, m01, m11);
  }

  /** The sum. */
  add(other: SmallMatrixLike<2>): Matrix2 {
    const b = Matrix2.from(other);
    return new Matrix2(this.m00 + b.m00, this.m01 + b.m01, this.m10 + b.m10, this.m11 + b.m11);
  }

  /** The difference. */
  sub(other: SmallMatrixLike<2>): Matrix2 {
    const b = Matrix2.from(other);
    return new Matrix2(this.m00 - b.m00, this.m01 - b.m01, this.m10 - b.m10, this.m11 - b.m11);
  }

  /** The element-wise product. */
  mul(other: SmallMatrixLike<2>): Matrix2 {
    const b = Matrix2.from(other);
    return new Matrix2(this.m00 * b.m00, this.m01 * b.m01, this.m10 * b.m10, this.m11 * b.m11);
  }

  /** This matrix times a number. */
  scale(factor: number): Matrix2 {
    checkNumber("Matrix2.scale", factor);
    return new Matrix2(this.m00 * factor, this.m01 * factor, this.m10 * factor, this.m11 * factor);
  }

  /** The product with a column vector. */
  matmul(vector: Vector2Like | SizedVector<2>): Vector2;
  /** The matrix product. */
  matmul(other: SmallMatrixLike<2>): Matrix2;
  matmul(other: Vector2Like | SizedVector<2> | SmallMatrixLike<2>): Vector2 | Matrix2 {
    if ((other as Vector2Like)?.x !== undefined) return timesVector(this, other as Vector2Like);
    return (other as SizedVector<2>)?.stride === undefined
      ? timesMatrix(this, Matrix2.from(other as SmallMatrixLike<2>))
      : timesVector(this, Vector2.from(other as SizedVector<2>));
  }

  /** The determinant. Throws `InvalidValueError` if an element is not finite. */
  det(): number {
    const { m00, m01, m10, m11 } = this;
    const det = m00 * m11 - m01 * m10;
    return isReliable(this, det) ? det : determinantByElimination("Matrix2.det", this.toArray(), 2);
  }

  /** The inverse. Throws `SingularMatrixError` if the matrix is singular to working precision, whatever its scale. */
  inverse(): Matrix2 {
    return this.tryInverse() ?? refuseSingular("Matrix2.inverse");
  }

  /** The inverse, or `undefined` if the matrix is singular to working precision. */
  tryInverse(): Matrix2 | undefined {
    const { m00, m01, m10, m11 } = this;
    const det = m00 * m11 - m01 * m10;
    if (isReliable(this, det)) return new Matrix2(m11 / det, 0 - m01 / det, 0 - m10 / det, m00 / det);
    const elements = inverseByElimination("Matrix2.inverse", this.toArray(), 2);
    return elements && fromElements(elements);
  }

  toArray(): number[] {
    const { m00, m01, m10, m11 } = this;
    return [m00, m01, m10, m11];
  }
}

function fromElements(elements: number[]): Matrix2 {
  return new Matrix2(...(elements as ConstructorParameters<typeof Matrix2>));
}

function timesVector(m: Matrix2, { x, y }: Vector2Like): Vector2 {
  checkXy("Matrix2.matmul", x, y);
  return new Vector2(m.m00 * x + m.m01 * y, m.m10 * x + m.m11 * y);
}

function timesMatrix(a: Matrix2, b: Matrix2): Matrix2 {
  const { m00, m01, m10, m11 } = a;
  return new Matrix2(
    m00 * b.m00 + m01 * b.m10,
    m00 * b.m01 + m01 * b.m11,
    m10 * b.m00 + m11 * b.m10,
    m10 * b.m01 + m11 * b.m11,
  );
}

function isReliable({ m00, m01, m10, m11 }: Matrix2, det: number): boolean {
  const { abs } = Math;
  return closedFormHolds(det, abs(m00 * m11) + abs(m01 * m10), abs(m00) + abs(m01) + abs(m10) + abs(m11));
}
