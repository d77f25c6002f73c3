// The principal square root by the real Schur method (Higham, 1987).
import { type AnyMatrix, isSymmetric, type Matrix, SingularMatrixError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { blocksOf } from "../schur/order.js";
import { schurOf } from "../schur/schur.js";
import { squareOperand } from "../shared/checks.js";
import { PRECISION } from "../shared/precision.js";
import { finiteCopy, requireInRange } from "./result.js";
import { mapEigenvalues, noRealValue, rootOfSchurForm } from "./schur-form.js";

/** `noise` is the size up to which an eigenvalue is only rounding. */
function generalRoot(a: Matrix, noise: number): Matrix {
  const { q, t, count } = schurOf("sqrtm", a, undefined, (re, im) => re > 0 || Math.hypot(re, im) > noise);
  const negative = blocksOf(t).find(({ row, re, im }) => row < count && im === 0 && re < 0);
  if (negative) throw noRealValue("sqrtm", "square root", negative);
  const root = q.matmul(rootOfSchurForm(t, count)).matmul(q.transpose());
  // Rounding spreads the eigenvalues of a Jordan block, and the huge root of that nearby matrix is no root of this one.
  const allowed = Math.max(100 * noise, 1e-10 * a.norm(Infinity));
  const isSuspect = count < a.rows || !(Number.EPSILON * root.norm() ** 2 < allowed);
  if (!isSuspect || root.matmul(root).sub(a).norm(Infinity) <= allowed) return root;
  const problem = "expected a matrix with a principal square root, got one with a defective eigenvalue";
  throw new SingularMatrixError("sqrtm", `${problem} of 0 or less, or too near one`);
}

/**
 * The principal square root: the X with X X = A whose eigenvalues have no negative real part. It is worked in float64.
 * An eigenvalue that is negative only by rounding, as in a singular covariance, counts as zero.
 *
 * @example
 * ```ts
 * import { sqrtm } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(sqrtm(Matrix.fromRows([[4, 5], [0, 9]])).toRows()); // [[2, 1], [0, 3]]
 * ```
 * @throws `InvalidValueError` for a negative eigenvalue, `SingularMatrixError` for a defective zero, as in [[0, 1], [0, 0]].
 * @category Matrix functions
 */
export function sqrtm<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Matrix<N, N>;
export function sqrtm(input: AnyMatrix, extra?: unknown): Matrix {
  refuseOptions("sqrtm", extra);
  const given = squareOperand("sqrtm", input);
  const a = finiteCopy("sqrtm", given);
  const noise = a.scale(4 * Math.sqrt(a.rows) * PRECISION[given.dtype].epsilon).norm();
  const scalarRoot = (re: number): number => {
    if (re < -noise) throw noRealValue("sqrtm", "square root", { row: 0, re, im: 0 });
    return Math.sqrt(Math.max(re, 0));
  };
  return requireInRange("sqrtm", isSymmetric(a) ? mapEigenvalues(a, scalarRoot) : generalRoot(a, noise), given.dtype);
}
