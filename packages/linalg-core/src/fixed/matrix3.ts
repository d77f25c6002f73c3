import { decodeNumbers, openJsonForm } from "../support/json.js";
import { checkNumber, checkXyz, refuseValues } from "./checks.js";
import { closedFormHolds, determinantByElimination, inverseByElimination, refuseSingular } from "./elimination.js";
import { readColumnMajor, readElements, SmallMatrix } from "./small-matrix.js";
import type { SizedVector, SmallMatrixLike, Vector3Like } from "./types.js";
import { Vector3 } from "./vector3.js";

/**
 * An immutable 3×3 matrix. The field `mij` is the element in row i and column j.
 *
 * @example
 * ```ts
 * import { Matrix3 } from "@orthant/linalg-core";
 *
 * const stretch = Matrix3.fromDiagonal({ x: 1, y: 2, z: 4 });
 * console.log(stretch.det(), stretch.inverse().get(2, 2)); // 8 0.25
 * ```
 * @category Small vectors and matrices
 */
export class Matrix3 extends SmallMatrix<3> {
  readonly m00: number;
  readonly m01: number;
  readonly m02: number;
  readonly m10: number;
  readonly m11: number;
  readonly m12: number;
  readonly m20: number;
  readonly m21: number;
  readonly m22: number;

  /** Takes the elements row by row. */
  // biome-ignore format: laid out as the matrix
  constructor(
    m00: number, m01: number, m02: number,
    m10: number, m11: number, m12: number,
    m20: number, m21: number, m22: number,
  ) {
    super();
    // biome-ignore format: laid out as the matrix
    if (
      typeof m00 !== "number" || typeof m01 !== "number" || typeof m02 !== "number" ||
      typeof m10 !== "number" || typeof m11 !== "number" || typeof m12 !== "number" ||
      typeof m20 !== "number" || typeof m21 !== "number" || typeof m22 !== "number"
    ) {
      refuseValues("Matrix3", "9 numbers", m00, m01, m02, m10, m11, m12, m20, m21, m22);
    }
    this.m00 = m00;
    this.m01 = m01;
    this.m02 = m02;
    this.m10 = m10;
    this.m11 = m11;
    this.m12 = m12;
    this.m20 = m20;
    this.m21 = m21;
    this.m22 = m22;
  }

  /** The identity matrix. */
  static identity(): Matrix3 {
    return new Matrix3(1, 0, 0, 0, 1, 0, 0, 0, 1);
  }

  /** The zero matrix. */
  static zero(): Matrix3 {
    return new Matrix3(0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** Converts nested rows, a `Matrix` or a three.js matrix. Throws `ShapeError` unless it is 3×3. */
  static from(source: SmallMatrixLike<3>): Matrix3 {
    const matrix = source as Matrix3;
    if (typeof matrix?.m22 === "number" && matrix.rows === 3) return matrix;
    return fromElements(readElements("Matrix3.from", source, 3));
  }

  /** The matrix with these rows. */
  static fromRows(rows: readonly ArrayLike<number>[]): Matrix3 {
    return fromElements(readElements("Matrix3.fromRows", rows, 3));
  }

  /** The matrix with these columns. */
  static fromColumns(
    a: Vector3Like | SizedVector<3>,
    b: Vector3Like | SizedVector<3>,
    c: Vector3Like | SizedVector<3>,
  ): Matrix3 {
    const [p, q, r] = [Vector3.from(a), Vector3.from(b), Vector3.from(c)];
    return new Matrix3(p.x, q.x, r.x, p.y, q.y, r.y, p.z, q.z, r.z);
  }

  /** Reads 9 numbers column by column, as WebGL, three.js and gl-matrix store them. */
  static fromColumnMajor(values: ArrayLike<number>): Matrix3 {
    return fromElements(readColumnMajor("Matrix3.fromColumnMajor", values, 3));
  }

  /** The diagonal matrix with these elements. */
  static fromDiagonal(diagonal: Vector3Like | SizedVector<3>): Matrix3 {
    const { x, y, z } = Vector3.from(diagonal);
    return new Matrix3(x, 0, 0, 0, y, 0, 0, 0, z);
  }

  /** The outer product `a bᵀ`. */
  static outer(a: Vector3Like | SizedVector<3>, b: Vector3Like | SizedVector<3>): Matrix3 {
    const column = Vector3.from(a);
    const { x, y, z } = Vector3.from(b);
    return Matrix3.fromColumns(column.scale(x), column.scale(y), column.scale(z));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Matrix3 {
    return fromElements(decodeNumbers("Matrix3.fromJSON", openJsonForm(json, "Matrix3").data, 9));
  }

  get rows(): 3 {
    return 3;
  }

  /** A copy of row `i`. */
  row(i: number): Vector3 {
    return new Vector3(this.get(i, 0), this.get(i, 1), this.get(i, 2));
  }

  /** A copy of column `j`. */
  column(j: number): Vector3 {
    return new Vector3(this.get(0, j), this.get(1, j), this.get(2, j));
  }

  /** A copy of the diagonal. */
  diagonal(): Vector3 {
    return new Vector3(this.m00, this.m11, this.m22);
  }

  /** The sum of the diagonal. */
  trace(): number {
    return this.m00 + this.m11 + this.m22;
  }

  /** The transpose. */
  transpose(): Matrix3 {
    const { m00, m01, m02, m10, m11, m12, m20, m21, m22 } = this;
    return new Matrix3(m00, m10, m20, m01, m11, m21, m02, m12, m22);
  }

  /** The sum. */
  add(other: SmallMatrixLike<3>): Matrix3 {
    const b = Matrix3.from(other);
    // biome-ignore format: laid out as the matrix
    return new Matrix3(
      this.m00 + b.m00, this.m01 + b.m01, this.m02 + b.m02,
      this.m10 + b.m10, this.m11 + b.m11, this.m12 + b.m12,
      this.m20 + b.m20, this.m21 + b.m21, this.m22 + b.m22,
    );
  }

  /** The difference. */
  sub(other: SmallMatrixLike<3>): Matrix3 {
    const b = Matrix3.from(other);
    // biome-ignore format: laid out as the matrix
    return new Matrix3(
      this.m00 - b.m00, this.m01 - b.m01, this.m02 - b.m02,
      this.m10 - b.m10, this.m11 - b.m11, this.m12 - b.m12,
      this.m20 - b.m20, this.m21 - b.m21, this.m22 - b.m22,
    );
  }

  /** The element-wise product. */
  mul(other: SmallMatrixLike<3>): Matrix3 {
    const b = Matrix3.from(other);
    // biome-ignore format: laid out as the matrix
    return new Matrix3(
      this.m00 * b.m00, this.m01 * b.m01, this.m02 * b.m02,
      this.m10 * b.m10, this.m11 * b.m11, this.m12 * b.m12,
      this.m20 * b.m20, this.m21 * b.m21, this.m22 * b.m22,
    );
  }

  /** This matrix times a number. */
  scale(factor: number): Matrix3 {
    checkNumber("Matrix3.scale", factor);
    // biome-ignore format: laid out as the matrix
    return new Matrix3(
      this.m00 * factor, this.m01 * factor, this.m02 * factor,
      this.m10 * factor, this.m11 * factor, this.m12 * factor,
      this.m20 * factor, this.m21 * factor, this.m22 * factor,
    );
  }

  /** The product with a column vector. */
  matmul(vector: Vector3Like | SizedVector<3>): Vector3;
  /** The matrix product. */
  matmul(other: SmallMatrixLike<3>): Matrix3;
  matmul(other: Vector3Like | SizedVector<3> | SmallMatrixLike<3>): Vector3 | Matrix3 {
    if ((other as Vector3Like)?.x !== undefined) return timesVector(this, other as Vector3Like);
    return (other as SizedVector<3>)?.stride === undefined
      ? timesMatrix(this, Matrix3.from(other as SmallMatrixLike<3>))
      : timesVector(this, Vector3.from(other as SizedVector<3>));
  }

  /** The determinant. Throws `InvalidValueError` if an element is not finite. */
  det(): number {
    const { m00, m01, m02, m10, m11, m12, m20, m21, m22 } = this;
    const det = m00 * (m11 * m22 - m12 * m21) + m01 * (m12 * m20 - m10 * m22) + m02 * (m10 * m21 - m11 * m20);
    return isReliable(this, det) ? det : determinantByElimination("Matrix3.det", this.toArray(), 3);
  }

  /** The inverse. Throws `SingularMatrixError` if the matrix is singular to working precision, whatever its scale. */
  inverse(): Matrix3 {
    return this.tryInverse() ?? refuseSingular("Matrix3.inverse");
  }

  /** The inverse, or `undefined` if the matrix is singular to working precision. */
  tryInverse(): Matrix3 | undefined {
    const { m00, m01, m02, m10, m11, m12, m20, m21, m22 } = this;
    const c0 = m11 * m22 - m12 * m21;
    const c1 = m12 * m20 - m10 * m22;
    const c2 = m10 * m21 - m11 * m20;
    const det = m00 * c0 + m01 * c1 + m02 * c2;
    if (isReliable(this, det)) {
      return new Matrix3(
        c0 / det,
        (m21 * m02 - m22 * m01) / det,
        (m01 * m12 - m02 * m11) / det,
        c1 / det,
        (m22 * m00 - m20 * m02) / det,
        (m02 * m10 - m00 * m12) / det,
        c2 / det,
        (m20 * m01 - m21 * m00) / det,
        (m00 * m11 - m01 * m10) / det,
      );
    }
    const elements = inverseByElimination("Matrix3.inverse", this.toArray(), 3);
    return elements && fromElements(elements);
  }

  toArray(): number[] {
    const { m00, m01, m02, m10, m11, m12, m20, m21, m22 } = this;
    return [m00, m01, m02, m10, m11, m12, m20, m21, m22];
  }
}

function fromElements(elements: number[]): Matrix3 {
  return new Matrix3(...(elements as ConstructorParameters<typeof Matrix3>));
}

function timesVector(m: Matrix3, { x, y, z }: Vector3Like): Vector3 {
  checkXyz("Matrix3.matmul", x, y, z);
  return new Vector3(
    m.m00 * x + m.m01 * y + m.m02 * z,
    m.m10 * x + m.m11 * y + m.m12 * z,
    m.m20 * x + m.m21 * y + m.m22 * z,
  );
}

function timesMatrix(a: Matrix3, b: Matrix3): Matrix3 {
  const { m00, m01, m02, m10, m11, m12, m20, m21, m22 } = a;
  return new Matrix3(
    m00 * b.m00 + m01 * b.m10 + m02 * b.m20,
    m00 * b.m01 + m01 * b.m11 + m02 * b.m21,
    m00 * b.m02 + m01 * b.m12 + m02 * b.m22,
    m10 * b.m00 + m11 * b.m10 + m12 * b.m20,
    m10 * b.m01 + m11 * b.m11 + m12 * b.m21,
    m10 * b.m02 + m11 * b.m12 + m12 * b.m22,
    m20 * b.m00 + m21 * b.m10 + m22 * b.m20,
    m20 * b.m01 + m21 * b.m11 + m22 * b.m21,
    m20 * b.m02 + m21 * b.m12 + m22 * b.m22,
  );
}

function isReliable({ m00, m01, m02, m10, m11, m12, m20, m21, m22 }: Matrix3, det: number): boolean {
  const { abs } = Math;
  const terms =
    abs(m00) * (abs(m11 * m22) + abs(m12 * m21)) +
    abs(m01) * (abs(m12 * m20) + abs(m10 * m22)) +
    abs(m02) * (abs(m10 * m21) + abs(m11 * m20));
  return closedFormHolds(
    det,
    terms,
    abs(m00) + abs(m01) + abs(m02) + abs(m10) + abs(m11) + abs(m12) + abs(m20) + abs(m21) + abs(m22),
  );
}
