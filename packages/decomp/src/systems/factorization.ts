import { type DType, type Matrix, type OutOptions, ShapeError } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { Printable, refuseOptions } from "@orthant/linalg-core/support";
import type { AnyRightHandSide, Solution } from "../shared/right-hand-side.js";
import type { LogDeterminant, LongProduct } from "./determinant.js";
import { invertSystem, type Solver, type System, solveSystem } from "./elimination.js";
import type { Packed } from "./packed.js";

/**
 * What a factorization of a square matrix answers without factoring again. For any other shape, each method throws
 * `ShapeError`.
 * @category Linear systems
 */
export interface SquareFactorization<R extends number = number, C extends number = R> {
  /** Solves A x = b in O(n²) for each right-hand side. Throws `SingularMatrixError` where A is singular. */
  solve<B extends AnyRightHandSide<R>>(b: B, options?: OutOptions<NoInfer<Solution<B, C>>>): Solution<B, C>;
  /** The form that `list.map(factors.solve, factors)` takes. */
  solve<B extends AnyRightHandSide<R>>(b: B): Solution<B, C>;
  /** A⁻¹. Throws `SingularMatrixError` where A is singular. */
  inverse(): Matrix<C, R>;
  /** The determinant of A. */
  det(): number;
  /** The determinant of A in a form that stays in range. */
  logDet(): LogDeterminant;
}

export abstract class Factorization<R extends number, C extends number>
  extends Printable
  implements SquareFactorization<R, C>, System
{
  readonly order: number;
  readonly dtype: DType;
  private readonly cols: number;
  private readonly name: string;

  constructor(name: string, { rows, cols, dtype }: Packed) {
    super();
    this.order = rows;
    this.dtype = dtype;
    this.cols = cols;
    this.name = name;
  }

  abstract enter(operation: string, workspace: Workspace): Solver;
  protected abstract determinant(): LongProduct;

  solve<X>(b: AnyRightHandSide, options?: OutOptions<X>): X {
    return solveSystem(this.squareOperation("solve"), this, b, options);
  }

  inverse(extra?: unknown): Matrix<C, R> {
    return invertSystem<number>(this.squareOperation("inverse", extra), this);
  }

  det(extra?: unknown): number {
    this.squareOperation("det", extra);
    return this.determinant().value();
  }

  logDet(extra?: unknown): LogDeterminant {
    this.squareOperation("logDet", extra);
    return this.determinant().logarithm();
  }

  override toString(): string {
    return `${this.name} of a ${this.order}×${this.cols} ${this.dtype} matrix`;
  }

  /** Gives the name of a method that needs a square matrix, after checking that it has one, and no options. */
  protected squareOperation(method: string, extra?: unknown): string {
    const operation = `${this.name}.${method}`;
    refuseOptions(operation, extra);
    if (this.order === this.cols) return operation;
    throw new ShapeError(operation, `expected a square matrix, got ${this.order}×${this.cols}`);
  }
}
