// Lanczos on Aᵀ A, or on A Aᵀ where that is smaller, finds the subspace. Each run is kept to values of like size and is
// orthogonal to the greater ones, so small values lose nothing to the squaring. A dense SVD in the subspace does the rest.
import { type Svd, svd } from "../../svd/svd.js";
import { balancingScale, type OperatorLike, scaledProduct, toOperator } from "../iterative/operator.js";
import { columnsOf, dominantEigenpairs, type LanczosOptions, readLanczosOptions } from "./lanczos.js";

/**
 * The `count` greatest singular values of a matrix or an operator, with their vectors: the best approximation of that
 * rank. An operator needs `rows`, `cols` and `applyTranspose`.
 *
 * @throws `ConvergenceError` at the cap.
 * @example
 * ```ts
 * import { SparseMatrix, sparseSvd } from "@orthant/decomp/sparse";
 *
 * const { u, s } = sparseSvd(SparseMatrix.fromDiagonal([1, -7, 3, 2]), { count: 2 });
 * console.log(s.toArray(), u.cols); // about [7, 3] 2
 * ```
 * @category Sparse eigenvalues
 */
export function sparseSvd(a: OperatorLike, options: LanczosOptions): Svd {
  const operation = "sparseSvd";
  const { rows, cols, dtype, apply, applyTranspose } = toOperator(operation, a, "transposable");
  const [size, height] = [Math.min(rows, cols), Math.max(rows, cols)];
  const settings = readLanczosOptions(operation, options, size, []);
  const [outward, inward] = rows >= cols ? [apply, applyTranspose] : [applyTranspose, apply];
  const scale = balancingScale(
    outward,
    new Float64Array(size).map((_, i) => Math.cos(i * i)),
    height,
  );
  const [there, back] = [scaledProduct(outward, scale), scaledProduct(inward, scale)];
  const image = new Float64Array(height);
  const pairs = dominantEigenpairs(operation, {
    ...settings,
    size,
    operator(x, y) {
      there(x, image);
      back(image, y);
    },
    negligible: 1e-29,
    purifies: false,
  });

  const images = pairs.map(({ value, vector }) => {
    outward(vector, image);
    return { value, vector: image.slice() };
  });
  const small = svd(columnsOf(height, images));
  const [long, short] = [small.u, columnsOf(size, pairs).matmul(small.v)].map((side) => side.clone({ dtype }));
  return { u: rows >= cols ? long : short, s: small.s.clone({ dtype }), v: rows >= cols ? short : long };
}
