import {
  type AnyMatrix,
  type DType,
  InvalidValueError,
  isSymmetric,
  isZero,
  type Matrix,
  OrthantError,
  SingularMatrixError,
  symmetrizeInPlace,
} from "@orthant/linalg-core";
import { dtypeAmong } from "@orthant/linalg-core/support";
import { finiteCopy, requireInRange } from "../functions/result.js";
import { lu } from "../lu/lu.js";
import { requireShape, squareOperand } from "../shared/checks.js";
import { PRECISION } from "../shared/precision.js";
import { refineSolution } from "./refine.js";
import { inUnits, OPERATION, type Regulator, stateUnits } from "./regulator.js";
import { solveByStableSubspace } from "./stable-subspace.js";
import { isDiscreteOption, type TimeOptions } from "./sylvester.js";

/**
 * No feedback both solves a Riccati equation and makes the closed loop stable. Code `NO_STABILIZING_SOLUTION`.
 * @category Matrix equations
 */
export class NoStabilizingSolutionError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("NO_STABILIZING_SOLUTION", operation, problem, options);
    this.name = "NoStabilizingSolutionError";
  }
}

function weightOperand(name: string, input: AnyMatrix, order: number, dtype: DType): Matrix {
  const weight = finiteCopy(OPERATION, input);
  requireShape(OPERATION, name, weight, order, order);
  if (isSymmetric(weight, { tolerance: Math.sqrt(PRECISION[dtype].epsilon) })) return symmetrizeInPlace(weight);
  throw new InvalidValueError(OPERATION, `expected ${name} to be symmetric, but it differs from its transpose`);
}

/** Gives `undefined` where these units lead to no solution, which includes any singular or overflowing step on the way. */
function attempt(problem: Regulator): Matrix | undefined {
  try {
    // Without a cost, a stable plant is best left alone, and rounding noise in place of that zero would never converge.
    const idle = isZero(problem.q) ? refineSolution(problem, problem.q) : undefined;
    const start = idle ? undefined : solveByStableSubspace(problem);
    return start ? refineSolution(problem, start) : idle;
  } catch (error) {
    if (error instanceof OrthantError) return undefined;
    throw error;
  }
}

/**
 * The stabilizing X of the linear-quadratic regulator, with the state cost Q and the input cost R, both symmetric. In
 * continuous time it solves Aᵀ X + X A − X B R⁻¹ Bᵀ X + Q = 0, and the gain is K = R⁻¹ Bᵀ X. In discrete time it solves
 * Aᵀ X A − X − Aᵀ X B K + Q = 0 with K = (R + Bᵀ X B)⁻¹ Bᵀ X A, where A and R may be singular. It is worked in float64.
 *
 * @example
 * ```ts
 * import { solveRiccati } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[0, 1], [0, 0]]);
 * const b = Matrix.fromRows([[0], [1]]);
 * const x = solveRiccati(a, b, Matrix.identity(2), Matrix.identity(1));
 * console.log(b.transpose().matmul(x).toArray()); // [1, 1.732…]
 * ```
 * @throws {@link NoStabilizingSolutionError}, and `SingularMatrixError` for a singular R in continuous time.
 * @category Matrix equations
 */
export function solveRiccati<N extends number, M extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  b: AnyMatrix<NoInfer<N>, M>,
  q: AnyMatrix<NoInfer<N>, NoInfer<N>>,
  r: AnyMatrix<NoInfer<M>, NoInfer<M>>,
  options?: TimeOptions,
): Matrix<N, N> {
  const isDiscrete = isDiscreteOption(OPERATION, options);
  const dtype = dtypeAmong([a, b, q, r]);
  const system = finiteCopy(OPERATION, squareOperand(OPERATION, a));
  const input = finiteCopy(OPERATION, b);
  requireShape(OPERATION, "B", input, system.rows, input.cols);
  const [stateCost, inputCost] = [weightOperand("Q", q, system.rows, dtype), weightOperand("R", r, input.cols, dtype)];
  if (!isDiscrete && !lu(inputCost).isInvertible()) {
    throw new SingularMatrixError(OPERATION, "expected R to be invertible in continuous time, but it is singular");
  }
  const problem = { isDiscrete, a: system, b: input, q: stateCost, r: inputCost };
  for (const d of stateUnits(problem)) {
    const x = attempt(inUnits(problem, d));
    if (x)
      return requireInRange(
        OPERATION,
        x.mapInPlace((value, i, j) => value / d[i] / d[j]),
        dtype,
      );
  }
  const boundary = isDiscrete ? "unit circle" : "imaginary axis";
  const causes = `B must reach every unstable mode of A, and Q weigh every mode on the ${boundary}, by more than rounding`;
  throw new NoStabilizingSolutionError(
    OPERATION,
    `expected a stabilizing solution, but to working precision there is none; ${causes}`,
  );
}
