import { decodeNumbers, openJsonForm } from "../support/json.js";
import { checkNumber, checkXyzw, refuseValues } from "./checks.js";
import { closedFormHolds, determinantByElimination, inverseByElimination, refuseSingular } from "./elimination.js";
import { readColumnMajor, readElements, SmallMatrix } from "./small-matrix.js";
import type { SizedVector, SmallMatrixLike, Vector4Like } from "./types.js";
import { Vector4 } from "./vector4.js";

/**
 * An immutable 4×4 matrix. The field `mij` is the element in row i and column j.
 *
 * @example
 * ```ts
 * import { Matrix4 } from "@orthant/linalg-core";
 *
 * const uniform = new Float32Array(16);
 * Matrix4.identity().scale(2).toColumnMajor(uniform);
 * ```
 * @category Small vectors and matrices
 */
export class Matrix4 extends SmallMatrix<4> {
  readonly m00: number;
  readonly m01: number;
  readonly m02: number;
  readonly m03: number;
  readonly m10: number;
  readonly m11: number;
  readonly m12: number;
  readonly m13: number;
  readonly m20: number;
  readonly m21: number;
  readonly m22: number;
  readonly m23: number;
  readonly m30: number;
  readonly m31: number;
  readonly m32: number;
  readonly m33: number;

  /** Takes the elements row by row. */
  // biome-ignore format: laid out as the matrix
  constructor(
    m00: number, m01: number, m02: number, m03: number,
    m10: number, m11: number, m12: number, m13: number,
    m20: number, m21: number, m22: number, m23: number,
    m30: number, m31: number, m32: number, m33: number,
  ) {
    super();
    // biome-ignore format: laid out as the matrix
    if (
      typeof m00 !== "number" || typeof m01 !== "number" || typeof m02 !== "number" || typeof m03 !== "number" ||
      typeof m10 !== "number" || typeof m11 !== "number" || typeof m12 !== "number" || typeof m13 !== "number" ||
      typeof m20 !== "number" || typeof m21 !== "number" || typeof m22 !== "number" || typeof m23 !== "number" ||
      typeof m30 !== "number" || typeof m31 !== "number" || typeof m32 !== "number" || typeof m33 !== "number"
    ) {
      refuseValues("Matrix4", "16 numbers", m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33);
    }
    this.m00 = m00;
    this.m01 = m01;
    this.m02 = m02;
    this.m03 = m03;
    this.m10 = m10;
    this.m11 = m11;
    this.m12 = m12;
    this.m13 = m13;
    this.m20 = m20;
    this.m21 = m21;
    this.m22 = m22;
    this.m23 = m23;
    this.m30 = m30;
    this.m31 = m31;
    this.m32 = m32;
    this.m33 = m33;
  }

  /** The identity matrix. */
  static identity(): Matrix4 {
    return new Matrix4(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
  }

  /** The zero matrix. */
  static zero(): Matrix4 {
    return new Matrix4(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** Converts nested rows, a `Matrix` or a three.js matrix. Throws `ShapeError` unless it is 4×4. */
  static from(source: SmallMatrixLike<4>): Matrix4 {
    const matrix = source as Matrix4;
    if (typeof matrix?.m33 === "number" && matrix.rows === 4) return matrix;
    return fromElements(readElements("Matrix4.from", source, 4));
  }

  /** The matrix with these rows. */
  static fromRows(rows: readonly ArrayLike<number>[]): Matrix4 {
    return fromElements(readElements("Matrix4.fromRows", rows, 4));
  }

  /** The matrix with these columns. */
  static fromColumns(
    a: Vector4Like | SizedVector<4>,
    b: Vector4Like | SizedVector<4>,
    c: Vector4Like | SizedVector<4>,
    d: Vector4Like | SizedVector<4>,
  ): Matrix4 {
    const [p, q, r, s] = [Vector4.from(a), Vector4.from(b), Vector4.from(c), Vector4.from(d)];
    return new Matrix4(p.x, q.x, r.x, s.x, p.y, q.y, r.y, s.y, p.z, q.z, r.z, s.z, p.w, q.w, r.w, s.w);
  }

  /** Reads 16 numbers column by column, as WebGL, three.js and gl-matrix store them. */
  static fromColumnMajor(values: ArrayLike<number>): Matrix4 {
    return fromElements(readColumnMajor("Matrix4.fromColumnMajor", values, 4));
  }

  /** The diagonal matrix with these elements. */
  static fromDiagonal(diagonal: Vector4Like | SizedVector<4>): Matrix4 {
    const { x, y, z, w } = Vector4.from(diagonal);
    return new Matrix4(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, w);
  }

  /** The outer product `a bᵀ`. */
  static outer(a: Vector4Like | SizedVector<4>, b: Vector4Like | SizedVector<4>): Matrix4 {
    const column = Vector4.from(a);
    const { x, y, z, w } = Vector4.from(b);
    return Matrix4.fromColumns(column.scale(x), column.scale(y), column.scale(z), column.scale(w));
  }

  /** Reverses `toJSON`. */
  static fromJSON(json: unknown): Matrix4 {
    return fromElements(decodeNumbers("Matrix4.fromJSON", openJsonForm(json, "Matrix4").data, 16));
  }

  get rows(): 4 {
    return 4;
  }

  /** A copy of row `i`. */
  row(i: number): Vector4 {
    return new Vector4(this.get(i, 0), this.get(i, 1), this.get(i, 2), this.get(i, 3));
  }

  /** A copy of column `j`. */
  column(j: number): Vector4 {
    return new Vector4(this.get(0, j), this.get(1, j), this.get(2, j), this.get(3, j));
  }

  /** A copy of the diagonal. */
  diagonal(): Vector4 {
    return new Vector4(this.m00, this.m11, this.m22, this.m33);
  }

  /** The sum of the diagonal. */
  trace(): number {
    return this.m00 + this.m11 + this.m22 + this.m33;
  }

  /** The transpose. */
  transpose(): Matrix4 {
    const { m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33 } = this;
    return new Matrix4(m00, m10, m20, m30, m01, m11, m21, m31, m02, m12, m22, m32, m03, m13, m23, m33);
  }

  /** The sum. */
  add(other: SmallMatrixLike<4>): Matrix4 {
    const b = Matrix4.from(other);
    // biome-ignore format: laid out as the matrix
    return new Matrix4(
      this.m00 + b.m00, this.m01 + b.m01, this.m02 + b.m02, this.m03 + b.m03,
      this.m10 + b.m10, this.m11 + b.m11, this.m12 + b.m12, this.m13 + b.m13,
      this.m20 + b.m20, this.m21 + b.m21, this.m22 + b.m22, this.m23 + b.m23,
      this.m30 + b.m30, this.m31 + b.m31, this.m32 + b.m32, this.m33 + b.m33,
    );
  }

  /** The difference. */
  sub(other: SmallMatrixLike<4>): Matrix4 {
    const b = Matrix4.from(other);
    // biome-ignore format: laid out as the matrix
    return new Matrix4(
      this.m00 - b.m00, this.m01 - b.m01, this.m02 - b.m02, this.m03 - b.m03,
      this.m10 - b.m10, this.m11 - b.m11, this.m12 - b.m12, this.m13 - b.m13,
      this.m20 - b.m20, this.m21 - b.m21, this.m22 - b.m22, this.m23 - b.m23,
      this.m30 - b.m30, this.m31 - b.m31, this.m32 - b.m32, this.m33 - b.m33,
    );
  }

  /** The element-wise product. */
  mul(other: SmallMatrixLike<4>): Matrix4 {
    const b = Matrix4.from(other);
    // biome-ignore format: laid out as the matrix
    return new Matrix4(
      this.m00 * b.m00, this.m01 * b.m01, this.m02 * b.m02, this.m03 * b.m03,
      this.m10 * b.m10, this.m11 * b.m11, this.m12 * b.m12, this.m13 * b.m13,
      this.m20 * b.m20, this.m21 * b.m21, this.m22 * b.m22, this.m23 * b.m23,
      this.m30 * b.m30, this.m31 * b.m31, this.m32 * b.m32, this.m33 * b.m33,
    );
  }

  /** This matrix times a number. */
  scale(factor: number): Matrix4 {
    checkNumber("Matrix4.scale", factor);
    // biome-ignore format: laid out as the matrix
    return new Matrix4(
      this.m00 * factor, this.m01 * factor, this.m02 * factor, this.m03 * factor,
      this.m10 * factor, this.m11 * factor, this.m12 * factor, this.m13 * factor,
      this.m20 * factor, this.m21 * factor, this.m22 * factor, this.m23 * factor,
      this.m30 * factor, this.m31 * factor, this.m32 * factor, this.m33 * factor,
    );
  }

  /** The product with a column vector. */
  matmul(vector: Vector4Like | SizedVector<4>): Vector4;
  /** The matrix product. */
  matmul(other: SmallMatrixLike<4>): Matrix4;
  matmul(other: Vector4Like | SizedVector<4> | SmallMatrixLike<4>): Vector4 | Matrix4 {
    if ((other as Vector4Like)?.x !== undefined) return timesVector(this, other as Vector4Like);
    return (other as SizedVector<4>)?.stride === undefined
      ? timesMatrix(this, Matrix4.from(other as SmallMatrixLike<4>))
      : timesVector(this, Vector4.from(other as SizedVector<4>));
  }

  /** The determinant. Throws `InvalidValueError` if an element is not finite. */
  det(): number {
    const { m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33 } = this;
    const det =
      (m00 * m11 - m01 * m10) * (m22 * m33 - m23 * m32) -
      (m00 * m12 - m02 * m10) * (m21 * m33 - m23 * m31) +
      (m00 * m13 - m03 * m10) * (m21 * m32 - m22 * m31) +
      (m01 * m12 - m02 * m11) * (m20 * m33 - m23 * m30) -
      (m01 * m13 - m03 * m11) * (m20 * m32 - m22 * m30) +
      (m02 * m13 - m03 * m12) * (m20 * m31 - m21 * m30);
    return isReliable(this, det) ? det : determinantByElimination("Matrix4.det", this.toArray(), 4);
  }

  /** The inverse. Throws `SingularMatrixError` if the matrix is singular to working precision, whatever its scale. */
  inverse(): Matrix4 {
    return this.tryInverse() ?? refuseSingular("Matrix4.inverse");
  }

  /** The inverse, or `undefined` if the matrix is singular to working precision. */
  tryInverse(): Matrix4 | undefined {
    const { m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33 } = this;
    // The 2×2 minors of the top two and the bottom two rows, named by their columns.
    const top01 = m00 * m11 - m01 * m10;
    const top02 = m00 * m12 - m02 * m10;
    const top03 = m00 * m13 - m03 * m10;
    const top12 = m01 * m12 - m02 * m11;
    const top13 = m01 * m13 - m03 * m11;
    const top23 = m02 * m13 - m03 * m12;
    const low01 = m20 * m31 - m21 * m30;
    const low02 = m20 * m32 - m22 * m30;
    const low03 = m20 * m33 - m23 * m30;
    const low12 = m21 * m32 - m22 * m31;
    const low13 = m21 * m33 - m23 * m31;
    const low23 = m22 * m33 - m23 * m32;
    const det = top01 * low23 - top02 * low13 + top03 * low12 + top12 * low03 - top13 * low02 + top23 * low01;
    if (isReliable(this, det)) {
      return new Matrix4(
        (m11 * low23 - m12 * low13 + m13 * low12) / det,
        (m02 * low13 - m01 * low23 - m03 * low12) / det,
        (m31 * top23 - m32 * top13 + m33 * top12) / det,
        (m22 * top13 - m21 * top23 - m23 * top12) / det,
        (m12 * low03 - m10 * low23 - m13 * low02) / det,
        (m00 * low23 - m02 * low03 + m03 * low02) / det,
        (m32 * top03 - m30 * top23 - m33 * top02) / det,
        (m20 * top23 - m22 * top03 + m23 * top02) / det,
        (m10 * low13 - m11 * low03 + m13 * low01) / det,
        (m01 * low03 - m00 * low13 - m03 * low01) / det,
        (m30 * top13 - m31 * top03 + m33 * top01) / det,
        (m21 * top03 - m20 * top13 - m23 * top01) / det,
        (m11 * low02 - m10 * low12 - m12 * low01) / det,
        (m00 * low12 - m01 * low02 + m02 * low01) / det,
        (m31 * top02 - m30 * top12 - m32 * top01) / det,
        (m20 * top12 - m21 * top02 + m22 * top01) / det,
      );
    }
    const elements = inverseByElimination("Matrix4.inverse", this.toArray(), 4);
    return elements && fromElements(elements);
  }

  toArray(): number[] {
    const { m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33 } = this;
    return [m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33];
  }
}

function fromElements(elements: number[]): Matrix4 {
  return new Matrix4(...(elements as ConstructorParameters<typeof Matrix4>));
}

function timesVector(m: Matrix4, { x, y, z, w }: Vector4Like): Vector4 {
  checkXyzw("Matrix4.matmul", x, y, z, w);
  return new Vector4(
    m.m00 * x + m.m01 * y + m.m02 * z + m.m03 * w,
    m.m10 * x + m.m11 * y + m.m12 * z + m.m13 * w,
    m.m20 * x + m.m21 * y + m.m22 * z + m.m23 * w,
    m.m30 * x + m.m31 * y + m.m32 * z + m.m33 * w,
  );
}

function timesMatrix(a: Matrix4, b: Matrix4): Matrix4 {
  const { m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33 } = a;
  return new Matrix4(
    m00 * b.m00 + m01 * b.m10 + m02 * b.m20 + m03 * b.m30,
    m00 * b.m01 + m01 * b.m11 + m02 * b.m21 + m03 * b.m31,
    m00 * b.m02 + m01 * b.m12 + m02 * b.m22 + m03 * b.m32,
    m00 * b.m03 + m01 * b.m13 + m02 * b.m23 + m03 * b.m33,
    m10 * b.m00 + m11 * b.m10 + m12 * b.m20 + m13 * b.m30,
    m10 * b.m01 + m11 * b.m11 + m12 * b.m21 + m13 * b.m31,
    m10 * b.m02 + m11 * b.m12 + m12 * b.m22 + m13 * b.m32,
    m10 * b.m03 + m11 * b.m13 + m12 * b.m23 + m13 * b.m33,
    m20 * b.m00 + m21 * b.m10 + m22 * b.m20 + m23 * b.m30,
    m20 * b.m01 + m21 * b.m11 + m22 * b.m21 + m23 * b.m31,
    m20 * b.m02 + m21 * b.m12 + m22 * b.m22 + m23 * b.m32,
    m20 * b.m03 + m21 * b.m13 + m22 * b.m23 + m23 * b.m33,
    m30 * b.m00 + m31 * b.m10 + m32 * b.m20 + m33 * b.m30,
    m30 * b.m01 + m31 * b.m11 + m32 * b.m21 + m33 * b.m31,
    m30 * b.m02 + m31 * b.m12 + m32 * b.m22 + m33 * b.m32,
    m30 * b.m03 + m31 * b.m13 + m32 * b.m23 + m33 * b.m33,
  );
}

function isReliable(
  { m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, m30, m31, m32, m33 }: Matrix4,
  det: number,
): boolean {
  const { abs } = Math;
  const terms =
    (abs(m00 * m11) + abs(m01 * m10)) * (abs(m22 * m33) + abs(m23 * m32)) +
    (abs(m00 * m12) + abs(m02 * m10)) * (abs(m21 * m33) + abs(m23 * m31)) +
    (abs(m00 * m13) + abs(m03 * m10)) * (abs(m21 * m32) + abs(m22 * m31)) +
    (abs(m01 * m12) + abs(m02 * m11)) * (abs(m20 * m33) + abs(m23 * m30)) +
    (abs(m01 * m13) + abs(m03 * m11)) * (abs(m20 * m32) + abs(m22 * m30)) +
    (abs(m02 * m13) + abs(m03 * m12)) * (abs(m20 * m31) + abs(m21 * m30));
  const top = abs(m00) + abs(m01) + abs(m02) + abs(m03) + abs(m10) + abs(m11) + abs(m12) + abs(m13);
  const low = abs(m20) + abs(m21) + abs(m22) + abs(m23) + abs(m30) + abs(m31) + abs(m32) + abs(m33);
  return closedFormHolds(det, terms, top + low);
}
