import { Complex, ComplexMatrix } from "@orthant/linalg-core/complex";
import { type CholeskyOptions, readsUpper } from "../cholesky/cholesky.js";
import { estimateCholeskyCondition, factorOrRefuse, solveWithUpper } from "../cholesky/factor.js";
import { bandHeight, storeLower } from "../cholesky/store.js";
import { leadingDimension, scaleBlock } from "../shared/load.js";
import { LongProduct } from "../systems/determinant.js";
import { loadForElimination, type Solver, systemCapacity } from "../systems/elimination.js";
import { ComplexFactorization, type ComplexSquareFactorization, type PolarProduct } from "./factorization.js";
import { type ComplexWorkspace, withComplexWorkspace } from "./kernels/workspace.js";
import { type ComplexMatrixOperand, complexSquare, loadComplex, planesOf } from "./operands.js";

/**
 * A = L Lᴴ.
 * @category Complex matrices
 */
export interface ComplexCholesky<N extends number = number> extends ComplexSquareFactorization<N> {
  /** Lower triangular with a real, positive diagonal. It is what the methods use: clone it before editing. */
  readonly l: ComplexMatrix<N, N>;
}

class ComplexLowerFactor extends ComplexFactorization implements ComplexCholesky {
  constructor(
    readonly l: ComplexMatrix,
    private readonly scale: number,
  ) {
    super("Cholesky", l);
  }

  enter(_operation: string, ws: ComplexWorkspace): Solver {
    const u = this.loadUpper(ws);
    return { scale: this.scale, solveInPlace: (count, x, ldx) => solveWithUpper(ws, this.order, u, count, x, ldx) };
  }

  conditionEstimate(extra?: unknown): number {
    this.requireSquare("conditionEstimate", extra);
    const n = this.order;
    return withComplexWorkspace(this.dtype, systemCapacity(n, n), (ws) =>
      estimateCholeskyCondition(ws, n, this.loadUpper(ws)),
    );
  }

  protected determinant(): PolarProduct {
    const size = new LongProduct();
    for (const pivot of this.l.re.diagonal()) size.times(pivot).times(pivot);
    return { size, phase: new Complex(1) };
  }

  /** Loads Lᴴ, scaled as it was when it was factored. */
  private loadUpper(ws: ComplexWorkspace): number {
    const n = this.order;
    const u = loadComplex(ws, this.l.transpose());
    scaleBlock(ws.real, n, n, -1, u + ws.im, leadingDimension(n));
    scaleBlock(ws, n, n, 1 / Math.sqrt(this.scale), u, leadingDimension(n));
    return u;
  }
}

/**
 * Factors a Hermitian positive definite matrix, from its lower triangle unless `triangle` says otherwise. The imaginary
 * part of the diagonal is taken as zero. Throws `NotPositiveDefiniteError` where no factor exists.
 * @category Complex matrices
 */
export function cholesky<N extends number>(
  a: ComplexMatrixOperand<N, NoInfer<N>>,
  options?: CholeskyOptions,
): ComplexCholesky<N>;
/** The form that `list.map(cholesky)` takes. */
export function cholesky<N extends number>(a: ComplexMatrixOperand<N, NoInfer<N>>): ComplexCholesky<N>;
export function cholesky(input: ComplexMatrixOperand, options?: CholeskyOptions): ComplexCholesky {
  const given = complexSquare("cholesky", input);
  const a = readsUpper("cholesky", options) ? given.adjoint() : given;
  const { rows: n, dtype } = a;
  return withComplexWorkspace(dtype, systemCapacity(n, n + bandHeight(n)), (ws) => {
    const ld = leadingDimension(n);
    const l = ws.allocate(ld * n);
    const scale = loadForElimination("cholesky", ws, planesOf(a), l, ld);
    factorOrRefuse("cholesky", "matrix", ws, n, l, ld);
    scaleBlock(ws, n, n, Math.sqrt(scale), l, ld);
    const result = ComplexMatrix.zeros(n, n, { dtype });
    storeLower(ws.real, n, l, ld, result.re.data);
    storeLower(ws.real, n, l + ws.im, ld, result.im.data);
    return new ComplexLowerFactor(result, scale);
  });
}
