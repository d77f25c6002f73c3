// The real drivers of LU on a complex workspace, and the one-off answers about a square matrix.
import { lowerTriangle, type OutOptions, Permutation, upperTriangle } from "@orthant/linalg-core";
import { Complex, ComplexMatrix } from "@orthant/linalg-core/complex";
import { refuseOptions } from "@orthant/linalg-core/support";
import { type LuSummary, loadAndFactor } from "../lu/factor.js";
import { estimateLuInverseNorm, luSolver } from "../lu/solve.js";
import { leadingDimension } from "../shared/load.js";
import { LongProduct } from "../systems/determinant.js";
import { type Solver, systemCapacity } from "../systems/elimination.js";
import {
  ComplexFactorization,
  type ComplexLogDeterminant,
  type ComplexSquareFactorization,
  type ComplexSystem,
  invertComplex,
  type PolarProduct,
  solveComplex,
} from "./factorization.js";
import { type ComplexWorkspace, withComplexWorkspace } from "./kernels/workspace.js";
import {
  type ComplexMatrixOperand,
  type ComplexRightHandSide,
  type ComplexSolution,
  complexOperand,
  complexSquare,
  loadComplex,
  planesOf,
  storeColumns,
} from "./operands.js";
import { modulus } from "./scalar.js";

/**
 * P A = L U, for an m×n A and k = min(m, n). The factors are copies, made when first read.
 * @category Complex matrices
 */
export interface ComplexLu<R extends number = number, C extends number = R> extends ComplexSquareFactorization<R, C> {
  /** m×k, lower triangular with ones on its diagonal. No element exceeds 1 in magnitude. */
  readonly l: ComplexMatrix<R, number>;
  /** k×n, upper triangular. */
  readonly u: ComplexMatrix<number, C>;
  /** The order of the rows: `p.permuteRows` of each part of A gives that part of L U. */
  readonly p: Permutation<R>;
  /** Whether A is square and no pivot is zero to working precision. */
  isInvertible(): boolean;
}

/** A complex product and quotient each round several times, so a pivot that vanishes is left this much larger. */
const ROUNDINGS = 4;

class PackedComplexLu extends ComplexFactorization implements ComplexLu {
  private lower?: ComplexMatrix;
  private upper?: ComplexMatrix;
  private rowOrder?: Permutation;

  constructor(
    packed: ComplexMatrix,
    private readonly summary: LuSummary,
    /** The 1-norm of the scaled matrix. */
    private readonly oneNorm: number,
  ) {
    super("Lu", packed);
  }

  get l(): ComplexMatrix {
    if (!this.lower) {
      const { re, im } = this.packed.slice({}, { end: this.summary.swaps.length });
      this.lower = ComplexMatrix.from({ re: lowerTriangle(re), im: lowerTriangle(im) });
      this.lower.diagonal().fill(1);
    }
    return this.lower;
  }

  get u(): ComplexMatrix {
    const { re, im } = this.packed.slice({ end: this.summary.swaps.length });
    this.upper ??= ComplexMatrix.from({ re: upperTriangle(re), im: upperTriangle(im) }).scale(this.summary.scale);
    return this.upper;
  }

  get p(): Permutation {
    this.rowOrder ??= Permutation.fromSwaps(this.order, this.summary.swaps);
    return this.rowOrder;
  }

  isInvertible(): boolean {
    return this.order === this.packed.cols && this.summary.vanishingPivot < 0;
  }

  enter(operation: string, ws: ComplexWorkspace): Solver {
    return luSolver(operation, ws, {
      ...this.summary,
      a: loadComplex(ws, this.packed),
      lda: leadingDimension(this.order),
    });
  }

  conditionEstimate(extra?: unknown): number {
    const operation = this.requireSquare("conditionEstimate", extra);
    const n = this.order;
    if (n === 0 || !this.isInvertible()) return n === 0 ? 1 : Infinity;
    return withComplexWorkspace(this.dtype, systemCapacity(n, n), (ws) => {
      const factors = { ...this.summary, a: loadComplex(ws, this.packed), lda: leadingDimension(n) };
      return this.oneNorm * estimateLuInverseNorm(operation, ws, factors);
    });
  }

  protected determinant(): PolarProduct {
    const size = new LongProduct().timesSwaps(this.summary.swaps);
    let phase = new Complex(1);
    for (const { re, im } of this.packed.diagonal().toArray()) {
      const magnitude = modulus(re, im);
      size.times(magnitude).times(this.summary.scale);
      if (magnitude > 0) phase = phase.mul(new Complex(re / magnitude, im / magnitude));
    }
    return { size, phase };
  }
}

function factor(operation: string, a: ComplexMatrix): ComplexLu {
  const { rows, cols } = a;
  return withComplexWorkspace(a.dtype, systemCapacity(rows, cols), (ws) => {
    let oneNorm = 0;
    const measure = (loaded: number, ld: number): void => {
      oneNorm = ws.oneNorm(rows, cols, loaded, ld);
    };
    const factors = loadAndFactor(operation, ws, planesOf(a), measure, ROUNDINGS);
    return new PackedComplexLu(storeColumns(ws, rows, cols, factors.a, factors.lda), factors, oneNorm);
  });
}

function systemOf(operation: string, input: ComplexMatrixOperand): ComplexSystem {
  const a = complexSquare(operation, input);
  return {
    order: a.rows,
    dtype: a.dtype,
    enter: (_, ws) => luSolver(operation, ws, loadAndFactor(operation, ws, planesOf(a), undefined, ROUNDINGS)),
  };
}

/**
 * LU with partial pivoting, for a complex matrix of any shape and rank. Factor once to solve for many right-hand sides.
 * @category Complex matrices
 */
export function lu<R extends number, C extends number>(a: ComplexMatrixOperand<R, C>): ComplexLu<R, C> {
  refuseOptions("lu", arguments[1]);
  return factor("lu", complexOperand("lu", a));
}

/**
 * Solves A x = b for a square complex A. Throws `SingularMatrixError` where A is singular to working precision.
 *
 * @example
 * ```ts
 * import { solve } from "@orthant/decomp/complex";
 * import { ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
 *
 * const impedance = ComplexMatrix.fromRows([[{ re: 3, im: 4 }]]);
 * console.log(solve(impedance, ComplexVector.from([10])).abs().toArray()); // [2]
 * ```
 * @category Complex matrices
 */
export function solve<N extends number, B extends ComplexRightHandSide<N>>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  b: B,
  options?: OutOptions<NoInfer<ComplexSolution<B, N>>>,
): ComplexSolution<B, N> {
  return solveComplex("solve", systemOf("solve", a), b, options);
}

/**
 * The inverse of a complex matrix. Throws `SingularMatrixError` where there is none.
 * @category Complex matrices
 */
export function inverse<N extends number>(a: ComplexMatrixOperand<N, NoInfer<N>>): ComplexMatrix<N, N> {
  refuseOptions("inverse", arguments[1]);
  return invertComplex("inverse", systemOf("inverse", a));
}

/**
 * The determinant of a complex matrix; 1 for a 0×0 one.
 * @category Complex matrices
 */
export function det<N extends number>(a: ComplexMatrixOperand<N, NoInfer<N>>): Complex {
  refuseOptions("det", arguments[1]);
  return factor("det", complexSquare("det", a)).det();
}

/**
 * The phase of a complex determinant, and the logarithm of its magnitude.
 * @category Complex matrices
 */
export function logDet<N extends number>(a: ComplexMatrixOperand<N, NoInfer<N>>): ComplexLogDeterminant {
  refuseOptions("logDet", arguments[1]);
  return factor("logDet", complexSquare("logDet", a)).logDet();
}
