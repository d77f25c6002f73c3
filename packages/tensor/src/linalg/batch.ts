// A tensor as a batch of square matrices.
import { type Matrix, ShapeError } from "@orthant/linalg-core";
import { asTensor } from "../operations/base.js";
import { checkNumeric } from "../operations/checks.js";
import type { AnyTensor } from "../operations/operation.js";
import { indexSequence } from "../storage/create.js";
import { workingType } from "../storage/dtype.js";
import { denseLayout } from "../storage/layout/layout.js";
import { axesOf, describeShape, sizeOf, unusedName, without } from "../storage/names.js";
import { blank, copyAs, rowMajor } from "../storage/stored.js";
import type { Index } from "../storage/types.js";

export function checkSquare(name: string, tensor: unknown, row: string, col: string): AnyTensor {
  const a = checkNumeric(name, tensor);
  axesOf(name, a, [row, col]);
  if (sizeOf(a, row) === sizeOf(a, col)) return a;
  throw new ShapeError(name, `expected one size for "${row}" and "${col}", got ${describeShape(a)}`);
}

/** Visits each matrix of an untracked tensor, with its index along the other dimensions. */
export function forEachMatrix(
  name: string,
  tensor: AnyTensor,
  row: string,
  col: string,
  visit: (matrix: Matrix, index: Index) => void,
): void {
  const dtype = workingType(tensor.dtype);
  const isUsable = !tensor.offsets && tensor.dtype === dtype && !tensor.layout.mayOverlap();
  const a = isUsable ? tensor : asTensor(tensor, copyAs(name, tensor, rowMajor(tensor), dtype));
  const dims = without(a.dims, [row, col]);
  const layout = denseLayout(dims.map((dim) => sizeOf(a, dim)));
  const nextIndex = indexSequence({ dims, layout });
  for (let left = layout.size; left > 0; left--) {
    const index = nextIndex();
    visit(a.select(index).toMatrix(row, col), index);
  }
}

/** Replaces each matrix with another of its size. */
export function mapMatrices(
  name: string,
  a: AnyTensor,
  row: string,
  col: string,
  f: (matrix: Matrix) => Matrix,
): AnyTensor {
  const result = asTensor(a, blank(name, rowMajor(a), workingType(a.dtype)));
  forEachMatrix(name, a, row, col, (matrix, index) => result.select(index).toMatrix(row, col).copyFrom(f(matrix)));
  return result;
}

/** Zeros with one element for each matrix. */
export function onePerMatrix(name: string, a: AnyTensor, row: string, col: string): AnyTensor {
  const dims = without(a.dims, [row, col]);
  const layout = denseLayout(dims.map((dim) => sizeOf(a, dim)));
  return asTensor(a, blank(name, { dims, layout }, workingType(a.dtype)));
}

/** The product of matrices that all call their rows and their columns by the same two names. */
export function chain(row: string, col: string, ...factors: AnyTensor[]): AnyTensor {
  return factors.reduce((left, right) => {
    const inner = unusedName(left.dims, right.dims);
    return left.rename({ [col]: inner }).contract(right.rename({ [row]: inner }), inner);
  });
}
