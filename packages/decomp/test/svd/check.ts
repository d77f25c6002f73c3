import { diagonalMatrix, orthogonalityRatio, residualRatio } from "../support/index.js";

export function svdRatios(a, { u, s, v }) {
  const values = s.toArray();
  const isDescending = values.every((value, i) => value >= (values[i + 1] ?? 0));
  return {
    residual: residualRatio(a, u, diagonalMatrix(values, u.cols, v.cols), v.transpose()),
    U: orthogonalityRatio(u),
    V: orthogonalityRatio(v),
    order: isDescending ? 0 : Infinity,
  };
}
