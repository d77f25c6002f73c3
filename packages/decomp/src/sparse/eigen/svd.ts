// Lanczos on Aᵀ A, or on A Aᵀ where that is smaller, finds the subspace. Each run is kept to values of like size and is
// orthogonal to the greater ones, so small values lose nothing to the squaring. A dense SVD in the subspace does the rest.
import { type Svd, svd } from "../../svd/svd.js";
import { balancingScale, type OperatorLike, scaledProduct, toOperator } from "../iterative/operator.js";
import { openSpace } from "../iterative/space.js";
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
  const { rows, cols, dtype, entryCount, productsIn } = toOperator(operation, a, "transposable");
  const [size, height] = [Math.min(rows, cols), Math.max(rows, cols)];
  const settings = readLanczosOptions(operation, options, size, []);
  const space = openSpace(operation, 2, height, entryCount);
  const [apply, applyTranspose] = productsIn(space);
  const [outward, inward] = rows >= cols ? [apply, applyTranspose] : [applyTranspose, apply];
  const [source, image] = [space.vector(size), space.vector(height)];
  source.set(source.map((_, i) => Math.cos(i * i)));
  const scale = balancingScale(outward, source, image);
  const [there, back] = [scaledProduct(outward, scale), scaledProduct(inward, scale)];
  const pairs = dominantEigenpairs(operation, {
    ...settings,
    size,
    operator(x, y) {
      source.set(x);
      there(source, image);
      back(image, source);
      y.set(source);
    },
    negligible: 1e-29,
    purifies: false,
  });

  const images = pairs.map(({ value, vector }) => {
    source.set(vector);
    outward(source, image);
    return { value, vector: image.slice() };
  });
  const small = svd(columnsOf(height, images));
  const [long, short] = [small.u, columnsOf(size, pairs).matmul(small.v)].map((side) => side.clone({ dtype }));
  return { u: rows >= cols ? long : short, s: small.s.clone({ dtype }), v: rows >= cols ? short : long };
}
