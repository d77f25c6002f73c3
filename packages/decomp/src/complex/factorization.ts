// What complex LU and Cholesky have in common: the way from a right-hand side to its solution.

import { type DType, type OutOptions, ShapeError } from "@orthant/linalg-core";
import { Complex, ComplexMatrix } from "@orthant/linalg-core/complex";
import { Printable, refuseOptions } from "@orthant/linalg-core/support";
import { leadingDimension } from "../shared/load.js";
import { commonDType, outOption } from "../shared/right-hand-side.js";
import type { LongProduct } from "../systems/determinant.js";
import { finishSolution, loadForElimination, type Solver, systemCapacity } from "../systems/elimination.js";
import { type ComplexWorkspace, withComplexWorkspace } from "./kernels/workspace.js";
import {
  answerFor,
  type ComplexRightHandSide,
  type ComplexSolution,
  complexRightHandSide,
  planesOf,
} from "./operands.js";

/**
 * A determinant as `sign × exp(logAbs)`, a form that neither overflows nor underflows.
 * @category Complex matrices
 */
export interface ComplexLogDeterminant {
  /** Of magnitude 1, or 0 where a pivot is exactly zero. */
  readonly sign: Complex;
  /** The natural logarithm of the magnitude; −Infinity where the sign is 0. */
  readonly logAbs: number;
}

/**
 * What a factorization of a square complex matrix answers without factoring again. For any other shape, each method
 * throws `ShapeError`.
 * @category Complex matrices
 */
export interface ComplexSquareFactorization<R extends number = number, C extends number = R> {
  /** Solves A x = b in O(n²) for each right-hand side. Throws `SingularMatrixError` where A is singular. */
  solve<B extends ComplexRightHandSide<R>>(b: B, options?: OutOptions<ComplexSolution<B, C>>): ComplexSolution<B, C>;
  /** A⁻¹. Throws `SingularMatrixError` where A is singular. */
  inverse(): ComplexMatrix<C, R>;
  /** The determinant of A. */
  det(): Complex;
  /** The determinant of A in a form that stays in range. */
  logDet(): ComplexLogDeterminant;
  /** An O(n²) estimate of ‖A‖₁ ‖A⁻¹‖₁ from below, seldom off by more than a factor of 3. Infinity for a singular A. */
  conditionEstimate(): number;
}

/** A square matrix, or its factors, that can be brought into a workspace. */
export interface ComplexSystem {
  readonly order: number;
  readonly dtype: DType;
  /** Allocates at most `systemCapacity` elements. Throws `SingularMatrixError` where there is no solution. */
  enter(operation: string, ws: ComplexWorkspace): Solver;
}

export function solveComplex<X>(
  operation: string,
  system: ComplexSystem,
  input: ComplexRightHandSide,
  options?: OutOptions<X>,
): X {
  const n = system.order;
  const b = complexRightHandSide(operation, input, n);
  const dtype = commonDType(system.dtype, b.dtype);
  const answer = answerFor(operation, b, n, dtype, outOption(operation, options));
  const columns = planesOf(b);
  const ldx = leadingDimension(n);
  withComplexWorkspace(dtype, systemCapacity(n, n + columns.cols), (ws) => {
    const x = ws.allocate(ldx * columns.cols);
    const scale = loadForElimination(`${operation} (right-hand side)`, ws, columns, x, ldx);
    const solver = system.enter(operation, ws);
    solver.solveInPlace(columns.cols, x, ldx);
    finishSolution(operation, ws, n, columns.cols, x, ldx, scale, solver.scale);
    ws.store(x, ldx, planesOf(answer));
  });
  return answer as X;
}

export function invertComplex(operation: string, system: ComplexSystem): ComplexMatrix {
  const out = ComplexMatrix.identity(system.order, { dtype: system.dtype });
  return solveComplex(operation, system, out, { out });
}

/** A determinant as a real product, which may be negative, times a number of magnitude 1. */
export interface PolarProduct {
  readonly size: LongProduct;
  readonly phase: Complex;
}

export abstract class ComplexFactorization extends Printable implements ComplexSquareFactorization, ComplexSystem {
  readonly order: number;
  readonly dtype: DType;

  constructor(
    private readonly name: string,
    protected readonly packed: ComplexMatrix,
  ) {
    super();
    this.order = packed.rows;
    this.dtype = packed.dtype;
  }

  abstract enter(operation: string, ws: ComplexWorkspace): Solver;
  abstract conditionEstimate(extra?: unknown): number;
  protected abstract determinant(): PolarProduct;

  solve<X>(b: ComplexRightHandSide, options?: OutOptions<X>): X {
    return solveComplex(this.requireSquare("solve"), this, b, options);
  }

  inverse(extra?: unknown): ComplexMatrix {
    return invertComplex(this.requireSquare("inverse", extra), this);
  }

  det(extra?: unknown): Complex {
    this.requireSquare("det", extra);
    const { size, phase } = this.determinant();
    // A part that is zero stays so when the magnitude overflows.
    const scaled = (part: number): number => (part === 0 ? 0 : part * size.value() + 0);
    return new Complex(scaled(phase.re), scaled(phase.im));
  }

  logDet(extra?: unknown): ComplexLogDeterminant {
    this.requireSquare("logDet", extra);
    const { size, phase } = this.determinant();
    const { sign, logAbs } = size.logarithm();
    return { sign: new Complex(sign * phase.re + 0, sign * phase.im + 0), logAbs };
  }

  override toString(): string {
    return `${this.name} of a ${this.order}×${this.packed.cols} complex ${this.dtype} matrix`;
  }

  /** Gives the method's full name. */
  protected requireSquare(method: string, extra?: unknown): string {
    refuseOptions(`${this.name}.${method}`, extra);
    const { rows, cols } = this.packed;
    if (rows === cols) return `${this.name}.${method}`;
    throw new ShapeError(`${this.name}.${method}`, `expected a square matrix, got ${rows}×${cols}`);
  }
}
