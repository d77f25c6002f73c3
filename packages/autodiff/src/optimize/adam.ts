// Kingma and Ba (2015), with the decoupled weight decay of Loshchilov and Hutter (2019).

import type { FloatArray } from "@orthant/linalg-core";
import { Printable, readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { checkRange } from "../checks.js";
import type { Tensors } from "../types.js";
import { checkLearningRate, type Optimizer, type OptimizerJson, OptimizerState } from "./optimizer.js";

/**
 * Options of {@link Adam}.
 * @category Optimizers
 */
export interface AdamOptions {
  /** About the most that a parameter moves in one step. Default: 0.001. */
  readonly learningRate?: number;
  /** The share of the mean gradient that is kept at each step. Default: 0.9. */
  readonly beta1?: number;
  /** The share of the mean squared gradient that is kept at each step. Default: 0.999. */
  readonly beta2?: number;
  /** Added to the root of the mean squared gradient. Default: 1e-8. */
  readonly epsilon?: number;
  /** Each step first shrinks a parameter by the share `learningRate × weightDecay`, as in AdamW. Default: 0. */
  readonly weightDecay?: number;
}

/**
 * The JSON form of an {@link Adam}.
 * @category Optimizers
 */
export type AdamJson = OptimizerJson<"Adam", AdamOptions>;

/** Averages that decay below this are set to 0, since arithmetic on subnormal numbers is many times slower. */
const NEGLIGIBLE = 1e-290;
/** Beside an `epsilon` of at least this, neither those averages nor their roots count. */
const LEAST_ORDINARY_EPSILON = 1e-120;
/** A mean square whose root is above this, or below its reciprocal, is kept as the negative of that root. */
const GREATEST_ROOT = 1e145;

/**
 * The Adam optimizer, which scales each element's step by the recent size of its gradient.
 *
 * @example
 * ```ts
 * import { Adam, grad } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * let params = { w: Tensor.zeros({ i: 2 }) };
 * const slope = grad(({ w }: typeof params) => w.sub(3).square().sum());
 * const optimizer = new Adam({ learningRate: 0.1 });
 * while (optimizer.steps < 500) params = optimizer.step(params, slope(params));
 * console.log(params.w.toArray()); // close to [3, 3]
 * ```
 * @category Optimizers
 */
export class Adam extends Printable implements Optimizer {
  /** The size of a step. Assign to it between steps to follow a schedule. */
  learningRate: number;
  readonly #state: OptimizerState;
  readonly #settings: Required<Omit<AdamOptions, "learningRate">>;

  constructor(options: AdamOptions = {}) {
    const given = readOptions("Adam", options, ["learningRate", "beta1", "beta2", "epsilon", "weightDecay"]);
    const { learningRate = 0.001, beta1 = 0.9, beta2 = 0.999, epsilon = 1e-8, weightDecay = 0 } = given;
    super();
    this.learningRate = checkLearningRate("Adam", learningRate);
    this.#state = new OptimizerState("Adam", 2);
    this.#settings = {
      beta1: checkRange("Adam", "beta1", beta1, "from 0 up to 1"),
      beta2: checkRange("Adam", "beta2", beta2, "from 0 up to 1"),
      epsilon: checkRange("Adam", "epsilon", epsilon, "above 0"),
      weightDecay: checkRange("Adam", "weightDecay", weightDecay, "of 0 or more"),
    };
  }

  /** Reverses {@link Adam.toJSON}. */
  static fromJSON(json: unknown): Adam {
    return OptimizerState.restore(
      json,
      "Adam",
      (options: AdamOptions) => new Adam(options),
      (optimizer) => optimizer.#state,
    );
  }

  /** The number of steps taken. */
  get steps(): number {
    return this.#state.steps;
  }

  /** New parameters, one step down the gradient. See {@link Optimizer.step}. */
  step<P>(params: P, gradient: NoInfer<P | Tensors<P>>): Tensors<P> {
    refuseOptions("Adam.step", arguments[2]);
    return this.#state.step(params, gradient, this.learningRate, this.#update.bind(this));
  }

  /** A checkpoint that survives `JSON.stringify`. */
  toJSON(): AdamJson {
    return this.#state.save<"Adam", AdamOptions>("Adam", { learningRate: this.learningRate, ...this.#settings });
  }

  /** The optimizer's name, learning rate and progress. */
  override toString(): string {
    return this.#state.describe(this.learningRate);
  }

  #update(values: FloatArray, slopes: FloatArray, [means, squares]: readonly Float64Array[]): void {
    const { beta1, beta2, epsilon, weightDecay } = this.#settings;
    const rate = this.learningRate / (1 - beta1 ** this.steps);
    const unbias = 1 / (1 - beta2 ** this.steps);
    const kept = 1 - this.learningRate * weightDecay;
    const isOrdinary = epsilon >= LEAST_ORDINARY_EPSILON;
    for (let i = 0; i < values.length; i++) {
      const slope = slopes[i];
      const mean = beta1 * means[i] + (1 - beta1) * slope;
      const square = beta2 * squares[i] + (1 - beta2) * slope * slope;
      if (isOrdinary && squares[i] >= 0 && square < GREATEST_ROOT * GREATEST_ROOT) {
        means[i] = Math.abs(mean) < NEGLIGIBLE ? 0 : mean;
        squares[i] = square < NEGLIGIBLE ? 0 : square;
        values[i] = kept * values[i] - (rate * mean) / (Math.sqrt(square * unbias) + epsilon);
        continue;
      }
      const before = squares[i] < 0 ? -squares[i] : Math.sqrt(squares[i]);
      const root = Math.hypot(Math.sqrt(beta2) * before, Math.sqrt(1 - beta2) * slope);
      means[i] = mean;
      squares[i] = root === 0 || (root < GREATEST_ROOT && root > 1 / GREATEST_ROOT) ? root * root : -root;
      const bias = 1 / Math.sqrt(unbias);
      values[i] = kept * values[i] - rate * bias * (mean / (root + epsilon * bias || epsilon));
    }
  }
}
