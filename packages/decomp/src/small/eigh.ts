// Cyclic Jacobi, with Rutishauser's (1966) updates of the diagonal. Unlike the roots of the characteristic cubic, it
// stays accurate where eigenvalues cluster.

import { Matrix2, Matrix3, type SmallMatrixLike, Vector2, Vector3 } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { jacobiTangent, MAX_SWEEPS, rotateColumns, scaleToUnitInPlace, sortColumns } from "./jacobi.js";

/**
 * The factors of a symmetric 2×2 or 3×3 matrix `vectors · diag(values) · vectorsᵀ`.
 * @category Small decompositions
 */
export interface SmallEigh<M, V> {
  /** The eigenvalues, ascending. */
  readonly values: V;
  /** The eigenvectors, as the columns of a rotation matrix. */
  readonly vectors: M;
}

/** Returns the sorted eigenvalues, and turns `vectors` from the identity into the eigenvectors. */
function diagonalize(operation: string, a: number[], vectors: number[], n: number): number[] {
  for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) a[j * n + i] = a[i * n + j];
  const scale = scaleToUnitInPlace(operation, a);
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const pp = a[p * n + p];
        const qq = a[q * n + q];
        const pq = a[p * n + q];
        if (Math.abs(pq) <= (Number.EPSILON / 2) * Math.sqrt(Math.abs(pp * qq))) continue;
        const tan = jacobiTangent(pp, qq, pq);
        const cos = 1 / Math.sqrt(1 + tan * tan);
        rotateColumns(vectors, n, p, q, cos, tan * cos);
        rotateColumns(a, n, p, q, cos, tan * cos);
        a[p * n + p] = pp - tan * pq;
        a[q * n + q] = qq + tan * pq;
        a[p * n + q] = a[q * n + p] = 0;
        if (n === 3) {
          const other = 3 - p - q;
          a[p * n + other] = a[other * n + p];
          a[q * n + other] = a[other * n + q];
        }
        rotated = true;
      }
    }
  }
  const values = n === 2 ? [a[0] * scale, a[3] * scale] : [a[0] * scale, a[4] * scale, a[8] * scale];
  sortColumns(values, 1, vectors);
  return values;
}

/**
 * The eigenvalues and eigenvectors of a symmetric 2×2 matrix. Only the lower triangle is read. Throws
 * `InvalidValueError` if it is not finite.
 * @category Small decompositions
 */
export function eigh2(matrix: SmallMatrixLike<2>): SmallEigh<Matrix2, Vector2> {
  refuseOptions("eigh2", arguments[1]);
  const v = [1, 0, 0, 1];
  const values = diagonalize("eigh2", Matrix2.from(matrix).toArray(), v, 2);
  return { values: new Vector2(values[0], values[1]), vectors: new Matrix2(v[0], 0 - v[2], v[2], v[0]) };
}

/**
 * The eigenvalues and eigenvectors of a symmetric 3×3 matrix, such as an inertia or stress tensor. Only the lower
 * triangle is read. Throws `InvalidValueError` if it is not finite.
 *
 * @example
 * ```ts
 * import { eigh3 } from "@orthant/decomp";
 *
 * const { values } = eigh3([[2, 1, 0], [1, 2, 0], [0, 0, 7]]);
 * console.log(values.toArray()); // [1, 3, 7]
 * ```
 * @category Small decompositions
 */
export function eigh3(matrix: SmallMatrixLike<3>): SmallEigh<Matrix3, Vector3> {
  refuseOptions("eigh3", arguments[1]);
  const v = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const values = diagonalize("eigh3", Matrix3.from(matrix).toArray(), v, 3);
  const first = new Vector3(v[0], v[3], v[6]);
  const second = new Vector3(v[1], v[4], v[7]);
  return {
    values: new Vector3(values[0], values[1], values[2]),
    vectors: Matrix3.fromColumns(first, second, first.cross(second)),
  };
}
