// What the iterative solvers share. A method runs until its own estimate of the residual meets the goal. The residual is
// then computed afresh, and the method starts again from it if rounding made the estimate too hopeful.
import { type AnyVector, type DType, InvalidValueError, type OutOptions, type Vector } from "@orthant/linalg-core";
import { describeValue, readOptions, toVector } from "@orthant/linalg-core/support";
import { iterationsOption, toleranceOption } from "../../shared/checks.js";
import { columnsOf, rightHandColumns, rightHandProblem } from "../../shared/right-hand-side.js";
import { dtypeOf } from "../storage/compressed.js";
import { loadColumn, maxAbs, norm, scaleInto, storeColumn, unitScale } from "../storage/dense.js";
import {
  balancingScale,
  type Need,
  type OperatorLike,
  type Preconditioner,
  scaledProduct,
  toOperator,
  toPreconditioner,
} from "./operator.js";
import { openSpace, type Product, type Space } from "./space.js";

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
  readonly initial?: AnyVector;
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

export interface Needs {
  readonly operation: string;
  readonly matrix: Need;
  /** The names of its own options. */
  readonly options: readonly string[];
  /** How many vectors it takes from the space, for so many unknowns. */
  vectorCount(size: number): number;
}

export interface Method {
  /** Improves x from its residual, which it may overwrite, until `advance` says to stop or it can go no further. */
  run(residual: Float64Array, residualNorm: number): void;
  /** Its own test of the true residual, which comes before each run. */
  isSolved?(residual: Float64Array): boolean;
}

/** After this many runs in a row that gain nothing, rounding has the last word. */
const MOST_STALLS = 3;

function loadVector(operation: string, vector: AnyVector, target: Float64Array): Float64Array {
  return loadColumn(operation, rightHandColumns(operation, toVector(operation, vector), target.length), 0, target);
}

/** A system in which b and the products are scaled to about 1, so that no sum of squares leaves the range. */
export class Iteration {
  readonly operation: string;
  readonly space: Space;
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
  private readonly residual: Float64Array;
  private readonly bScale: number;
  private readonly maxIterations: number;
  private readonly dtype: DType;
  private readonly result: Vector;
  private readonly onProgress: IterativeOptions["onProgress"];

  constructor(needs: Needs, a: OperatorLike, b: AnyVector, options: IterativeOptions | undefined) {
    const { operation } = needs;
    const names = ["tolerance", "maxIterations", "initial", "onProgress", "out", ...needs.options];
    const given = readOptions(operation, options, names as (keyof IterativeOptions)[]);
    const operator = toOperator(operation, a, needs.matrix, toVector(operation, b).length);
    const { rows, cols } = operator;
    this.rows = rows;
    this.operation = operation;
    this.space = openSpace(operation, needs.vectorCount(cols) + 4, Math.max(rows, cols), operator.entryCount);
    this.b = loadVector(operation, b, this.space.vector(rows));
    this.residual = this.space.vector(rows);
    this.x = this.space.vector(cols);
    if (given.initial !== undefined) loadVector(operation, given.initial, this.x);
    this.result = rightHandProblem(operation, b, rows, cols, operator.dtype, given.out).answer as Vector;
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
    const [apply, applyTranspose] = operator.productsIn(this.space);
    this.matrixScale = balancingScale(
      needs.matrix === "transposable" ? applyTranspose : apply,
      this.b,
      this.space.vector(cols),
    );
    this.apply = scaledProduct(apply, this.matrixScale);
    this.applyTranspose = scaledProduct(applyTranspose, this.matrixScale);
    // Zero solves A x = 0 exactly, which no other start would reach.
    scaleInto(norm(this.b) > 0 ? this.bScale / this.matrixScale : 0, this.x, this.x);
    if (given.preconditioner !== undefined) {
      const product = toPreconditioner(operation, given.preconditioner, rows);
      this.precondition = scaledProduct(product, balancingScale(product, this.b, this.residual));
    }
  }

  /** Counts a step, and gives whether to take another. */
  advance(residualEstimate: number): boolean {
    this.iterations++;
    this.onProgress?.({ iterations: this.iterations, residualNorm: residualEstimate / this.bScale });
    return residualEstimate > this.aim * this.goal && this.iterations < this.maxIterations;
  }

  solve(method: Method): IterativeSolution {
    const { operation, x, b, residual } = this;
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
        storeColumn(x, columnsOf(this.result), 0);
        return { x: this.result, residualNorm: residualNorm / this.bScale, iterations: this.iterations, converged };
      }
      method.run(residual, residualNorm);
    }
  }
}
