// Solves and inverses. Their derivatives follow Giles, "Collected matrix derivative results" (2008).

import { inverse as invertMatrix, solve as solveMatrix, solveTriangular } from "@orthant/decomp";
import { type Matrix, ShapeError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { asTensor } from "../operations/base.js";
import { checkNumeric } from "../operations/checks.js";
import { type AnyTensor, apply, type Operation, sumOverTangents } from "../operations/operation.js";
import { promote, workingType } from "../storage/dtype.js";
import { denseLayout } from "../storage/layout/layout.js";
import { axisOf, checkSharedSizes, countOf, describeShape, sizeOf, without } from "../storage/names.js";
import { blank, transfer } from "../storage/stored.js";
import type { Without } from "../storage/types.js";
import type { Tensor } from "../tensor.js";
import { chain, checkSquare, forEachMatrix, mapMatrices } from "./batch.js";

type Triangle = "lower" | "upper";

const READS = [[0, 2], [0]];

function evaluate(a: AnyTensor, b: AnyTensor, row: string, col: string, triangle?: Triangle): AnyTensor {
  const name = "solve";
  const dtype = workingType(promote([a, b]));
  const batch = without(a.dims, [row, col]);
  const sides = without(b.dims, a.dims);
  const order = [...batch, col, ...sides];
  const sizes = order.map((dim) => sizeOf(a.dims.includes(dim) ? a : b, dim));
  // It starts as the right-hand sides, laid out so that those of each matrix are a matrix too.
  const x = asTensor(a, blank(name, { dims: order, layout: denseLayout(sizes) }, dtype));
  transfer(x, b.rename({ [row]: col }));
  const shape = { row: sizeOf(a, row), side: countOf(b, sides) };
  forEachMatrix(name, a.dtype === dtype ? a : a.toDType(dtype), row, col, (matrix, index) => {
    const block: Matrix = x.select(index).reshape(shape).toMatrix("row", "side");
    block.copyFrom(triangle ? solveTriangular(matrix, block, { triangle }) : solveMatrix(matrix, block));
  });
  return x.reorder(...without(batch, b.dims), ...b.dims.map((dim) => (dim === row ? col : dim)));
}

/** With a `triangle`, the rest of `a` must be zero, and so must the rest of its tangent. */
export function solveNamed(a: AnyTensor, b: AnyTensor, row: string, col: string, triangle?: Triangle): AnyTensor {
  const sides = without(b.dims, a.dims);
  const opposite = triangle && (triangle === "lower" ? "upper" : "lower");
  // Both cotangents start from the same transposed solve.
  let last: { cotangent: AnyTensor; solved: AnyTensor } | undefined;
  const operation: Operation = {
    name: "solve",
    mixes: [row, col],
    batches: true,
    evaluate: ([matrix, right]: readonly AnyTensor[]) => evaluate(matrix, right, row, col, triangle),
    reads: (input) => READS[input],
    pullBack(cotangent, input, [matrix, , x]: readonly AnyTensor[]) {
      const solved = last?.cotangent === cotangent ? last.solved : solveNamed(matrix, cotangent, col, row, opposite);
      last = input === 0 ? { cotangent, solved } : undefined;
      return input === 0 ? solved.negate().contract(x, ...sides) : solved;
    },
    pushForward(tangents, [matrix, , x]: readonly AnyTensor[]) {
      const right = sumOverTangents(tangents, (t, input) => (input === 0 ? t.contract(x, col).negate() : t));
      return solveNamed(matrix, right, row, col, triangle);
    },
  };
  return apply(operation, a, b);
}

/**
 * The `x` for which `a.contract(x, colDim)` is `b`. So `b` has `rowDim`, and `x` has `colDim` in its place. Other
 * dimensions are broadcast by name: those of `b` alone are right-hand sides that share one factorization.
 *
 * @example
 * ```ts
 * import { Tensor } from "@orthant/tensor";
 * import { solve } from "@orthant/tensor/linalg";
 *
 * const a = Tensor.from({ equation: 2, unknown: 2 }, [2, 1, 1, 3]);
 * const x = solve(a, Tensor.from({ equation: 2 }, [4, 7]), "equation", "unknown");
 * console.log(x.dims, x.toArray()); // ["unknown"] [1, 2]
 * ```
 * @throws `SingularMatrixError` where a matrix is singular to working precision.
 * @category Linear algebra
 */
export function solve<A extends string, B extends string, R extends A & B>(
  a: Tensor<A>,
  b: Tensor<B>,
  rowDim: R,
  colDim: NoInfer<Without<A, R>>,
): Tensor<Without<A | B, R>> {
  refuseOptions("solve", arguments[4]);
  const name = "solve";
  checkSquare(name, a, rowDim, colDim);
  axisOf(name, checkNumeric(name, b), rowDim);
  if ((b.dims as readonly string[]).includes(colDim)) {
    const problem = `expected a right-hand side without "${colDim}", got ${describeShape(b)}; rename that dimension`;
    throw new ShapeError(name, problem);
  }
  checkSharedSizes(name, a, b);
  return solveNamed(a, b, rowDim, colDim);
}

/**
 * The inverse of each matrix, under the same names: `rowDim` numbers the rows of the inverse.
 * @throws `SingularMatrixError` where a matrix has none.
 * @category Linear algebra
 */
export function inverse<D extends string>(a: Tensor<D>, rowDim: NoInfer<D>, colDim: NoInfer<D>): Tensor<D> {
  refuseOptions("inverse", arguments[3]);
  const name = "inverse";
  const sandwich = (outer: AnyTensor, inner: AnyTensor): AnyTensor =>
    chain(rowDim, colDim, outer, inner, outer).negate();
  const operation: Operation = {
    name,
    mixes: [rowDim, colDim],
    batches: true,
    evaluate: ([x]: readonly AnyTensor[]) => mapMatrices(name, x, rowDim, colDim, (matrix) => invertMatrix(matrix)),
    reads: () => [1],
    pullBack: (g, _, [, y]: readonly AnyTensor[]) => sandwich(y.transpose(rowDim, colDim), g),
    pushForward: ([t]: readonly AnyTensor[], [, y]: readonly AnyTensor[]) => sandwich(y, t),
  };
  return apply(operation, checkSquare(name, a, rowDim, colDim));
}
