import type { AnyMatrix, OutOptions } from "@orthant/linalg-core";
import { dtypeAmong, readOptions } from "@orthant/linalg-core/support";
import { choiceOption, squareOperand } from "../shared/checks.js";
import { leadingDimension } from "../shared/load.js";
import type { AnyRightHandSide, Solution } from "../shared/right-hand-side.js";
import { loadForElimination, type System, singularError, solveSystem } from "./elimination.js";

/**
 * Options of {@link solveTriangular}.
 * @category Linear systems
 */
export interface TriangularOptions {
  /** The triangle that is read. The other may hold anything. */
  readonly triangle: "lower" | "upper";
  /** Takes the diagonal as ones. Default: false. */
  readonly unitDiagonal?: boolean;
}

/**
 * Solves T x = b by substitution, in O(n²) for each right-hand side. For Tᵀ, pass `t.transpose()` and name the other
 * triangle. Throws `SingularMatrixError` for a zero on the diagonal.
 *
 * @example
 * ```ts
 * import { solveTriangular } from "@orthant/decomp";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const t = Matrix.fromRows([[2, 0], [1, 1]]);
 * console.log(solveTriangular(t, Vector.from([4, 5]), { triangle: "lower" }).toArray()); // [2, 3]
 * ```
 * @category Linear systems
 */
export function solveTriangular<N extends number, B extends AnyRightHandSide<N>>(
  t: AnyMatrix<N, NoInfer<N>>,
  b: B,
  options: TriangularOptions & OutOptions<NoInfer<Solution<B, N>>>,
): Solution<B, N> {
  const operation = "solveTriangular";
  const matrix = squareOperand(operation, t, dtypeAmong([b]));
  const { out } = readOptions(operation, options, ["triangle", "unitDiagonal", "out"]);
  const triangle = choiceOption(operation, "triangle", options?.triangle ?? (null as never), ["lower", "upper"]);
  const unitDiagonal = choiceOption(operation, "unitDiagonal", options.unitDiagonal, [false, true]);
  const n = matrix.rows;
  const lda = leadingDimension(n);
  const enter: System["enter"] = (_, workspace) => {
    const a = workspace.allocate(lda * n);
    const source = unitDiagonal ? matrix.clone() : matrix;
    if (unitDiagonal) source.diagonal().fill(1);
    const scale = loadForElimination(operation, workspace, source, a, lda, triangle);
    for (let i = 0; i < n; i++) if (workspace.data[a + i + i * lda] === 0) throw singularError(operation, i);
    return {
      scale,
      solveInPlace: (count, x, ldx) => workspace.trsm("left", triangle, false, false, n, count, a, lda, x, ldx),
    };
  };
  return solveSystem(operation, { order: n, dtype: matrix.dtype, enter }, b, { out });
}
