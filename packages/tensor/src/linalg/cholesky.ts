// The derivatives follow Murray, "Differentiation of the Cholesky decomposition" (2016), whose Φ keeps the lower
// triangle and halves the diagonal.

import { cholesky as factorMatrix } from "@orthant/decomp";
import { refuseOptions } from "@orthant/linalg-core/support";
import { asTensor } from "../operations/base.js";
import { type AnyTensor, apply, type Operation } from "../operations/operation.js";
import { filled } from "../storage/create.js";
import { sizeOf, unusedName } from "../storage/names.js";
import type { Tensor } from "../tensor.js";
import { chain, checkSquare, mapMatrices } from "./batch.js";
import { solveNamed } from "./solve.js";

const NAME = "cholesky";

function phi(x: AnyTensor, row: string, col: string): AnyTensor {
  const n = sizeOf(x, row);
  const weights = filled(NAME, { [row]: n, [col]: n }, 0, x.dtype);
  const data = weights.data as Float64Array;
  for (let i = 0; i < n; i++) data.fill(1, i * n, i * n + i)[i * n + i] = 0.5;
  return x.mul(asTensor(x, weights));
}

/** T⁻¹ X T⁻ᵀ for a triangular T. */
function congruence(t: AnyTensor, triangle: "lower" | "upper", x: AnyTensor, row: string, col: string): AnyTensor {
  const side = unusedName(x.dims);
  const solveAndTranspose = (right: AnyTensor): AnyTensor =>
    solveNamed(t, right.rename({ [col]: side }), row, col, triangle).rename({ [side]: row });
  return solveAndTranspose(solveAndTranspose(x));
}

/**
 * The lower triangular L with A = L Lᵀ, for each matrix. Only the lower triangle of A is read, so the derivative by
 * the upper one is zero.
 * @throws `NotPositiveDefiniteError` where a matrix has no such factor.
 * @category Linear algebra
 */
export function cholesky<D extends string>(a: Tensor<D>, rowDim: NoInfer<D>, colDim: NoInfer<D>): Tensor<D> {
  refuseOptions("cholesky", arguments[3]);
  const lower = (x: AnyTensor): AnyTensor => phi(x, rowDim, colDim);
  const plusTranspose = (x: AnyTensor): AnyTensor => x.add(x.transpose(rowDim, colDim));
  const operation: Operation = {
    name: NAME,
    mixes: [rowDim, colDim],
    batches: true,
    evaluate: ([x]: readonly AnyTensor[]) => mapMatrices(NAME, x, rowDim, colDim, (matrix) => factorMatrix(matrix).l),
    reads: () => [1],
    pullBack(g, _, [, l]: readonly AnyTensor[]) {
      const upper = l.transpose(rowDim, colDim);
      return lower(plusTranspose(congruence(upper, "upper", lower(chain(rowDim, colDim, upper, g)), rowDim, colDim)));
    },
    pushForward: ([t]: readonly AnyTensor[], [, l]: readonly AnyTensor[]) =>
      chain(rowDim, colDim, l, lower(congruence(l, "lower", plusTranspose(lower(t)), rowDim, colDim))),
  };
  return apply(operation, checkSquare(NAME, a, rowDim, colDim));
}
