import { reduceRows, withDType } from "../dense/by-axis.js";
import { checkChoice } from "../dense/checks.js";
import { toMatrix } from "../dense/coerce.js";
import { transposed } from "../dense/layout.js";
import { maxAbsOf, normOf, sumAbsOf } from "../dense/reductions.js";
import type { AnyMatrix } from "../dense/small-operands.js";
import type { Axis } from "../dense/types.js";
import { type Vector, vectorOver } from "../dense/vector.js";
import { readOptions, refuseOptions } from "../support/options.js";

/**
 * The norm that a vector p-norm induces: the greatest column sum of magnitudes for 1, and the greatest row sum for
 * `Infinity`. The one for 2 is the first singular value, from `svd` in `@orthant/decomp`.
 * @category Norms
 */
export function operatorNorm(a: AnyMatrix, p: number): number {
  refuseOptions("operatorNorm", arguments[2]);
  a = toMatrix("operatorNorm", a);
  const lines = checkChoice("operatorNorm", "p", p, [1, Infinity]) === 1 ? transposed(a) : a;
  return maxAbsOf(vectorOver(reduceRows("operatorNorm", lines, sumAbsOf)).asRow());
}

/**
 * The p-norm of each row or of each column, Euclidean by default.
 *
 * @example
 * ```ts
 * import { Matrix, norms } from "@orthant/linalg-core";
 *
 * console.log(norms(Matrix.fromRows([[3, 4], [5, 12]]), { per: "row" }).toArray()); // [ 5, 13 ]
 * ```
 * @category Norms
 */
export function norms<R extends number, C extends number, A extends Axis>(
  a: AnyMatrix<R, C>,
  options: { readonly per: A; readonly p?: number },
): Vector<A extends "row" ? R : C> {
  a = toMatrix("norms", a);
  const { per, p } = readOptions("norms", options, ["per", "p"]);
  const lines = checkChoice<Axis | undefined>("norms", "per", per, ["row", "column"]) === "row" ? a : transposed(a);
  return withDType(
    reduceRows("norms", lines, (line) => normOf("norms", line, p)),
    a.dtype,
  ) as Vector<never>;
}
