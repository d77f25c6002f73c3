import { type AnyMatrix, isLowerTriangular, isUpperTriangular, type Matrix } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { refuseOptions } from "@orthant/linalg-core/support";
import { squareOperand } from "../shared/checks.js";
import { storeMatrix } from "../shared/load.js";
import { exponentialScratch, exponentiate } from "./exponential.js";
import { finiteCopy, requireInRange } from "./result.js";

/** (eˣ − eʸ) / (x − y), as the greater exponential times (eᵈ − 1) / d, in which nothing cancels. */
function dividedDifference(x: number, y: number): number {
  const d = -Math.abs(x - y);
  return Math.exp(Math.max(x, y)) * (d === 0 ? 1 : Math.expm1(d) / d);
}

/**
 * The exponential of a square matrix: x(t) = exp(A t) x(0) solves x′ = A x. It is worked in float64. Throws
 * `LimitError` where it overflows.
 *
 * @example
 * ```ts
 * import { expm } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * // Position and velocity, three seconds on.
 * console.log(expm(Matrix.fromRows([[0, 1], [0, 0]]).scale(3)).toRows()); // [[1, 3], [0, 1]]
 * ```
 * @category Matrix functions
 */
export function expm<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Matrix<N, N>;
export function expm(input: AnyMatrix, extra?: unknown): Matrix {
  refuseOptions("expm", extra);
  const given = squareOperand("expm", input);
  const isLower = isLowerTriangular(given);
  const a = isLower ? finiteCopy("expm", given).transpose() : given;
  const n = a.rows;
  const result = withWorkspace("float64", exponentialScratch(n), (ws) => {
    const { data } = ws;
    const restoreBands = (x: number, ld: number, factor: number): void => {
      for (let j = 0; j < n; j++, x += ld + 1) {
        const own = factor * a.get(j, j);
        data[x] = Math.exp(own);
        if (j > 0) data[x - 1] = factor * a.get(j - 1, j) * dividedDifference(factor * a.get(j - 1, j - 1), own);
      }
    };
    const magnitudes = { real: ws, of: (at: number) => Math.abs(data[at]) };
    const { offset, stride } = exponentiate(ws, a, magnitudes, isUpperTriangular(a) ? restoreBands : undefined);
    return storeMatrix(ws, n, n, offset, stride);
  });
  return requireInRange("expm", isLower ? result.transpose().clone() : result, given.dtype);
}
