// One-sided Jacobi (Hestenes, 1958): plane rotations V make the columns of A V orthogonal, and their lengths are the
// singular values. AᵀA is never formed, so small singular values keep their digits (Demmel and Veselić, 1992).

import {
  Matrix2,
  Matrix3,
  type SmallMatrixLike,
  UnitVector2,
  UnitVector3,
  Vector2,
  Vector3,
} from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { jacobiTangent, MAX_SWEEPS, rotateColumns, scaleToUnitInPlace, sortColumns } from "./jacobi.js";

/**
 * The factors of a 2×2 or 3×3 matrix `u · diag(s) · vᵀ`.
 * @category Small decompositions
 */
export interface SmallSvd<M, V> {
  /** Orthogonal, also where the matrix is singular. It may be a reflection. */
  readonly u: M;
  /** The singular values, descending. */
  readonly s: V;
  /** Orthogonal. It may be a reflection. */
  readonly v: M;
}

/** A column with a smaller squared length has no reliable direction, and is far below rounding beside the largest. */
const NEGLIGIBLE_SQUARE = 1e-280;

function orthogonalizeColumns(a: number[], v: number[], n: number): void {
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        let pp = 0;
        let qq = 0;
        let pq = 0;
        for (let row = 0; row < n * n; row += n) {
          pp += a[row + p] * a[row + p];
          qq += a[row + q] * a[row + q];
          pq += a[row + p] * a[row + q];
        }
        if (pp < NEGLIGIBLE_SQUARE || qq < NEGLIGIBLE_SQUARE) continue;
        if (Math.abs(pq) <= 2 * Number.EPSILON * Math.sqrt(pp) * Math.sqrt(qq)) continue;
        const tan = jacobiTangent(pp, qq, pq);
        const cos = 1 / Math.sqrt(1 + tan * tan);
        rotateColumns(a, n, p, q, cos, tan * cos);
        rotateColumns(v, n, p, q, cos, tan * cos);
        rotated = true;
      }
    }
  }
}

/**
 * The singular value decomposition of a 2×2 matrix. Throws `InvalidValueError` if an element is not finite.
 * @category Small decompositions
 */
export function svd2(matrix: SmallMatrixLike<2>): SmallSvd<Matrix2, Vector2> {
  refuseOptions("svd2", arguments[1]);
  const a = Matrix2.from(matrix).toArray();
  const scale = scaleToUnitInPlace("svd2", a);
  const v = [1, 0, 0, 1];
  orthogonalizeColumns(a, v, 2);
  const s = [new Vector2(a[0], a[2]).norm(), new Vector2(a[1], a[3]).norm()];
  sortColumns(s, -1, a, v);
  const first = s[0] > 0 ? new UnitVector2(a[0], a[2]) : Vector2.unitX();
  const sign = first.x * a[3] - first.y * a[1] < 0 ? -1 : 1;
  return {
    u: new Matrix2(first.x, 0 - sign * first.y, first.y, sign * first.x),
    s: new Vector2(s[0] * scale, s[1] * scale),
    v: new Matrix2(v[0], v[1], v[2], v[3]),
  };
}

/**
 * The singular value decomposition of a 3×3 matrix. Throws `InvalidValueError` if an element is not finite.
 *
 * @example
 * ```ts
 * import { svd3 } from "@orthant/decomp";
 * import { Matrix3 } from "@orthant/linalg-core";
 *
 * const { s } = svd3(new Matrix3(0, 2, 0, -5, 0, 0, 0, 0, 1));
 * console.log(s.toArray()); // [5, 2, 1]
 * ```
 * @category Small decompositions
 */
export function svd3(matrix: SmallMatrixLike<3>): SmallSvd<Matrix3, Vector3> {
  refuseOptions("svd3", arguments[1]);
  const a = Matrix3.from(matrix).toArray();
  const scale = scaleToUnitInPlace("svd3", a);
  const v = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  orthogonalizeColumns(a, v, 3);
  const s = [column(a, 0).norm(), column(a, 1).norm(), column(a, 2).norm()];
  sortColumns(s, -1, a, v);
  // Cross products complete U, so that it is orthogonal however short the later columns are.
  const first = s[0] > 0 ? new UnitVector3(a[0], a[3], a[6]) : Vector3.unitX();
  const normal = s[1] > 0 ? first.cross(column(a, 1).normalize()).tryNormalize({ tolerance: 0.5 }) : undefined;
  const third = normal ?? first.anyPerpendicular();
  return {
    u: Matrix3.fromColumns(first, third.cross(first), third.dot(column(a, 2)) < 0 ? third.negate() : third),
    s: new Vector3(s[0] * scale, s[1] * scale, s[2] * scale),
    v: new Matrix3(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]),
  };
}

function column(a: number[], j: number): Vector3 {
  return new Vector3(a[j], a[3 + j], a[6 + j]);
}
