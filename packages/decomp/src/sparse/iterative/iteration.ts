// What the iterative solvers share. A method runs until its own estimate of the residual meets the goal. The residual is
// then computed afresh, and the method starts again from it if rounding made the estimate too hopeful.
import { type DType, InvalidValueError, type OutOptions, type Vector } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { isMatrix, iterationsOption, toleranceOption } from "../../shared/checks.js";
import { rightHandColumns } from "../../shared/right-hand-side.js";
import { dtypeOf } from "../storage/compressed.js";
import { loadColumn, maxAbs, norm, resultFor, scaleInto, storeColumn, unitScale } from "../storage/dense.js";
import {
  balancingScale,
  type Need,
  type OperatorLike,
  type Preconditioner,
  type Product,
  scaledProduct,
  toOperator,
  toPreconditioner,
} from "./operator.js";

/**
 * The state of an iterative solver after a step.
 * @category Iterative solvers
 */
export interface IterativeProgress {
  /** The number of steps taken. */
  readonly iterations: number;
  /** ‖b − A x‖: the method's estimate during the iteration, and the true one in the result. */
  readonly residualNorm: number;
}

/**
 * Options of the iterative solvers.
 * @category Iterative solvers
 */
export interface IterativeOptions extends OutOptions<Vector> {
  /** It has converged once ‖b − A x‖ is at most this share of ‖b‖. Default: 1e-8, or 1e-4 where x is float32. */
  readonly tolerance?: number;
  /** Default: ten times the number of unknowns. */
  readonly maxIterations?: number;
  /** The x to start from. Default: zeros. */
  readonly initial?: Vector;
  /** An approximation of A⁻¹. */
  readonly preconditioner?: Preconditioner;
  /** Called after each step. */
  readonly onProgress?: (progress: IterativeProgress) => void;
}

/**
 * What an iterative solver found.
 * @category Iterative solvers
 */
export interface IterativeSolution extends IterativeProgress {
  /** The last iterate. */
  readonly x: Vector;
  /** Whether the true residual of `x` meets the tolerance. False at the cap, and where no more is gained. */
  readonly converged: boolean;
}

export interface Method {
  /** Improves x from its residual, which it may overwrite, until `advance` says to stop or it can go no further. */
  run(residual: Float64Array, residualNorm: number): void;
  /** Its own test of the true residual, which comes before each run. */
  isSolved?(residual: Float64Array): boolean;
}

/** After this many runs in a row that gain nothing, rounding has the last word. */
const MOST_STALLS = 3;

function loadVector(operation: string, name: string, vector: Vector, length: number): Float64Array {
  if (isMatrix(vector))
    throw new InvalidValueError(operation, `expected a Vector as ${name}, got ${describeValue(vector)}`);
  return loadColumn(operation, rightHandColumns(operation, vector, length), 0, new Float64Array(length));
}

/** A system in which b and the products are scaled to about 1, so that no sum of squares leaves the range. */
export class Iteration {
  readonly x: Float64Array;
  readonly apply: Product;
  readonly applyTranspose: Product;
  readonly precondition: Product | undefined;
  readonly rows: number;
  readonly tolerance: number;
  /** The tolerance times ‖b‖. */
  readonly goal: number;
  /** What A has been multiplied by. */
  readonly matrixScale: number;
  /** The share of the tolerance that a run aims at. */
  aim = 1;
  private iterations = 0;
  private readonly b: Float64Array;
  private readonly bScale: number;
  private readonly maxIterations: number;
  private readonly dtype: DType;
  private readonly result: Vector;
  private readonly onProgress: IterativeOptions["onProgress"];

  constructor(
    readonly operation: string,
    need: Need,
    a: OperatorLike,
    b: Vector,
    options: IterativeOptions | undefined,
    ownOptions: readonly string[],
  ) {
    const names = ["tolerance", "maxIterations", "initial", "onProgress", "out", ...ownOptions];
    const given = readOptions(operation, options, names as (keyof IterativeOptions)[]);
    const operator = toOperator(operation, a, need, b?.length ?? 0);
    const { rows, cols } = operator;
    this.rows = rows;
    this.b = loadVector(operation, "b", b, rows);
    this.x =
      given.initial === undefined ? new Float64Array(cols) : loadVector(operation, "initial", given.initial, cols);
    this.result = resultFor(
      operation,
      b,
      cols,
      operator.dtype === "float32" ? dtypeOf(b.data) : "float64",
      given.out,
    ) as Vector;
    this.dtype = dtypeOf(this.result.data);
    this.tolerance = toleranceOption(operation, given.tolerance, this.dtype === "float32" ? 1e-4 : 1e-8);
    this.maxIterations = iterationsOption(operation, given.maxIterations, 10 * cols);
    this.onProgress = given.onProgress;
    if (this.onProgress !== undefined && typeof this.onProgress !== "function") {
      throw new InvalidValueError(
        operation,
        `expected a function as onProgress, got ${describeValue(this.onProgress)}`,
      );
    }

    this.bScale = unitScale(maxAbs(this.b));
    scaleInto(this.bScale, this.b, this.b);
    this.goal = this.tolerance * norm(this.b);
    const probed = need === "transposable" ? operator.applyTranspose : operator.apply;
    this.matrixScale = balancingScale(probed, this.b, cols);
    this.apply = scaledProduct(operator.apply, this.matrixScale);
    this.applyTranspose = scaledProduct(operator.applyTranspose, this.matrixScale);
    // Zero solves A x = 0 exactly, which no other start would reach.
    scaleInto(norm(this.b) > 0 ? this.bScale / this.matrixScale : 0, this.x, this.x);
    if (given.preconditioner !== undefined) {
      const product = toPreconditioner(operation, given.preconditioner, rows);
      this.precondition = scaledProduct(product, balancingScale(product, this.b, rows));
    }
  }

  /** Counts a step, and gives whether to take another. */
  advance(residualEstimate: number): boolean {
    this.iterations++;
    this.onProgress?.({ iterations: this.iterations, residualNorm: residualEstimate / this.bScale });
    return residualEstimate > this.aim * this.goal && this.iterations < this.maxIterations;
  }

  solve(method: Method): IterativeSolution {
    const { operation, x, b } = this;
    const residual = new Float64Array(b.length);
    for (let least = Infinity, stalls = 0; ; this.aim = 0.5) {
      // The scales are powers of two, so this rounds as storing the result will.
      if (this.dtype === "float32") for (let i = 0; i < x.length; i++) x[i] = Math.fround(x[i]);
      this.apply(x, residual);
      for (let i = 0; i < b.length; i++) residual[i] = b[i] - residual[i];
      const residualNorm = norm(residual);
      if (!Number.isFinite(residualNorm)) {
        throw new InvalidValueError(
          operation,
          `expected finite products, got ${residualNorm} by step ${this.iterations}`,
        );
      }
      const converged = method.isSolved?.(residual) ?? residualNorm <= this.goal;
      stalls = residualNorm < (1 - 1e-6) * least ? 0 : stalls + 1;
      least = Math.min(least, residualNorm);
      if (converged || stalls === MOST_STALLS || this.iterations >= this.maxIterations) {
        scaleInto(this.matrixScale / this.bScale, x, x);
        storeColumn(x, rightHandColumns(operation, this.result, x.length), 0);
        return { x: this.result, residualNorm: residualNorm / this.bScale, iterations: this.iterations, converged };
      }
      method.run(residual, residualNorm);
    }
  }
}
