import { diagonalMatrix, orthogonalityRatio, residualRatio } from "../support/index.js";

export function eighRatios(a, { values, vectors }) {
  const list = values.toArray();
  const isAscending = list.every((value, i) => value <= (list[i + 1] ?? Infinity));
  return {
    residual: residualRatio(a, vectors, diagonalMatrix(list), vectors.transpose()),
    orthogonality: orthogonalityRatio(vectors),
    order: isAscending ? 0 : Infinity,
  };
}
