/**
 * The principal logarithm by inverse scaling and squaring on the real Schur form (Al-Mohy, Higham and Relton, 2013): s
 * square roots bring T near the identity, where a Padé approximant gives log T / 2ˢ.
 */
import {
  type AnyMatrix,
  ConvergenceError,
  isLowerTriangular,
  isSymmetric,
  isUpperTriangular,
  Matrix,
  operatorNorm,
  SingularMatrixError,
} from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { lu } from "../lu/lu.js";
import { blocksOf, type SchurBlock } from "../schur/order.js";
import { schurOf } from "../schur/schur.js";
import { squareOperand } from "../shared/checks.js";
import { solve } from "../systems/solve.js";
import { finiteCopy, requireInRange } from "./result.js";
import { mapEigenvalues, noRealValue, rootOfSchurForm } from "./schur-form.js";

/** Up to this size of X, the approximant of degree 7 to log(I + X) has a backward error below the unit roundoff. */
const REACH = 0.264;
const MOST_ROOTS = 200;
/** That approximant is the Gauss–Legendre rule for ∫₀¹ X (I + τ X)⁻¹ dτ. These are its nodes and weights on [−1, 1]. */
const GAUSS_RULE = [
  [-0.9491079123427585, 0.1294849661688697],
  [-0.7415311855993945, 0.27970539148927664],
  [-0.4058451513773972, 0.3818300505051189],
  [0, 0.4179591836734694],
  [0.4058451513773972, 0.3818300505051189],
  [0.7415311855993945, 0.27970539148927664],
  [0.9491079123427585, 0.1294849661688697],
];

function singular(): SingularMatrixError {
  return new SingularMatrixError(
    "logm",
    "expected an invertible matrix, got one that is singular to working precision and has no logarithm",
  );
}

/** `noise` is the size up to which an eigenvalue is only rounding. */
function requirePositive(re: number, noise: number): number {
  if (re > noise) return re;
  throw re >= -noise ? singular() : noRealValue("logm", "logarithm", { row: 0, re, im: 0 });
}

function isWithinReach(x: Matrix): boolean {
  if (blocksOf(x).some(({ re, im }) => Math.hypot(re, im) > REACH)) return false;
  if (operatorNorm(x, 1) <= REACH) return true;
  const square = x.matmul(x);
  return operatorNorm(square.matmul(x), 1) <= REACH ** 3 && operatorNorm(square.matmul(square), 1) <= REACH ** 4;
}

function logOfSchurForm(t: Matrix, blocks: readonly SchurBlock[]): Matrix {
  const identity = Matrix.identity(t.rows);
  let root = t;
  let roots = 0;
  for (; !isWithinReach(root.sub(identity)); roots++) {
    if (roots === MOST_ROOTS) {
      throw new ConvergenceError(
        "logm",
        `expected ${MOST_ROOTS} square roots to bring the matrix near the identity, but they do not`,
      );
    }
    root = rootOfSchurForm(root);
  }
  const x = root.sub(identity);
  const log = Matrix.zeros(t.rows, t.rows);
  for (const [node, weight] of GAUSS_RULE) {
    log.addInPlace(solve(x.scale((1 + node) / 2).addInPlace(identity), x).scaleInPlace(weight * 2 ** (roots - 1)));
  }
  // Subtracting the identity has cost the diagonal blocks their digits, but they are known exactly.
  for (const { row, re, im } of blocks) {
    const order = im === 0 ? 1 : 2;
    const block = log.block(row, row, order, order);
    if (im > 0) block.copyFrom(t.block(row, row, 2, 2).div(im).scaleInPlace(Math.atan2(im, re)));
    block.diagonal().fill(Math.log(Math.hypot(re, im)));
  }
  return log;
}

function generalLog(a: Matrix, noise: number): Matrix {
  const { q, t } = schurOf("logm", a);
  const blocks = blocksOf(t);
  for (const { row, re, im } of blocks) {
    // Rounding can turn a defective eigenvalue into a pair, whose block is then lopsided and all but triangular.
    const least = im === 0 ? 0 : Math.min(Math.abs(t.get(row, row + 1)), Math.abs(t.get(row + 1, row)));
    if (im === 0 || (least <= 4 * noise && im > 100 * least)) requirePositive(re, Math.max(noise, im));
  }
  return q.matmul(logOfSchurForm(t, blocks)).matmul(q.transpose());
}

/**
 * The principal logarithm: the X with exp X = A whose eigenvalues have imaginary parts between −π and π. It is worked
 * in float64.
 *
 * @example
 * ```ts
 * import { logm } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const quarterTurn = Matrix.fromRows([[0, -1], [1, 0]]);
 * console.log(logm(quarterTurn).get(1, 0) / Math.PI); // 0.5
 * ```
 * @throws `InvalidValueError` for a negative eigenvalue, `SingularMatrixError` for a singular matrix.
 * @category Matrix functions
 */
export function logm<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Matrix<N, N>;
export function logm(input: AnyMatrix, extra?: unknown): Matrix {
  refuseOptions("logm", extra);
  const given = squareOperand("logm", input);
  const a = finiteCopy("logm", given);
  if (!lu(a).isInvertible()) throw singular();
  // The eigenvalues of a triangle are exact, however small.
  const noise = isUpperTriangular(a) || isLowerTriangular(a) ? 0 : a.scale(Number.EPSILON).norm();
  const log = isSymmetric(a)
    ? mapEigenvalues(a, (value) => Math.log(requirePositive(value, noise)))
    : generalLog(a, noise);
  return requireInRange("logm", log, given.dtype);
}
