import type { FloatArray } from "@orthant/linalg-core";
import { Printable, readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { checkRange, refuse } from "../checks.js";
import type { Tensors } from "../types.js";
import { checkLearningRate, type Optimizer, type OptimizerJson, OptimizerState } from "./optimizer.js";

/**
 * Options of {@link Sgd}.
 * @category Optimizers
 */
export interface SgdOptions {
  /** What the gradient is multiplied by. */
  readonly learningRate: number;
  /** The share of its velocity that a parameter keeps at each step. Default: 0. */
  readonly momentum?: number;
  /** Whether momentum looks one step ahead. Default: false. */
  readonly nesterov?: boolean;
  /** Each step first shrinks a parameter by the share `learningRate × weightDecay`. Default: 0. */
  readonly weightDecay?: number;
}

/**
 * The JSON form of an {@link Sgd}.
 * @category Optimizers
 */
export type SgdJson = OptimizerJson<"Sgd", SgdOptions>;

/**
 * Stochastic gradient descent, with optional momentum: v ← momentum × v + g, and x ← x − learningRate × v.
 *
 * @example
 * ```ts
 * import { grad, Sgd } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const slope = grad((v: Tensor<"i">) => v.sub(3).square().sum());
 * const optimizer = new Sgd({ learningRate: 0.25 });
 * let x = Tensor.zeros({ i: 2 });
 * while (optimizer.steps < 60) x = optimizer.step(x, slope(x));
 * console.log(x.toArray()); // [3, 3]
 * ```
 * @category Optimizers
 */
export class Sgd extends Printable implements Optimizer {
  /** The size of a step. Assign to it between steps to follow a schedule. */
  learningRate: number;
  readonly #state: OptimizerState;
  readonly #settings: Required<Omit<SgdOptions, "learningRate">>;

  constructor(options: SgdOptions) {
    const keys = ["learningRate", "momentum", "nesterov", "weightDecay"] as const;
    const { learningRate, momentum = 0, nesterov = false, weightDecay = 0 } = readOptions("Sgd", options, keys);
    super();
    this.learningRate = checkLearningRate("Sgd", learningRate);
    this.#state = new OptimizerState("Sgd", momentum === 0 ? 0 : 1);
    if (typeof nesterov !== "boolean") refuse("Sgd", "true or false as nesterov", nesterov);
    this.#settings = {
      momentum: checkRange("Sgd", "momentum", momentum, "from 0 up to 1"),
      nesterov,
      weightDecay: checkRange("Sgd", "weightDecay", weightDecay, "of 0 or more"),
    };
  }

  /** Reverses {@link Sgd.toJSON}. */
  static fromJSON(json: unknown): Sgd {
    return OptimizerState.restore(
      json,
      "Sgd",
      (options: SgdOptions) => new Sgd(options),
      (optimizer) => optimizer.#state,
    );
  }

  /** The number of steps taken. */
  get steps(): number {
    return this.#state.steps;
  }

  /** New parameters, one step down the gradient. See {@link Optimizer.step}. */
  step<P>(params: P, gradient: NoInfer<P | Tensors<P>>): Tensors<P> {
    refuseOptions("Sgd.step", arguments[2]);
    return this.#state.step(params, gradient, this.learningRate, this.#update.bind(this));
  }

  /** A checkpoint that survives `JSON.stringify`. */
  toJSON(): SgdJson {
    return this.#state.save<"Sgd", SgdOptions>("Sgd", { learningRate: this.learningRate, ...this.#settings });
  }

  /** The optimizer's name, learning rate and progress. */
  override toString(): string {
    return this.#state.describe(this.learningRate);
  }

  #update(values: FloatArray, slopes: FloatArray, [velocity]: readonly Float64Array[]): void {
    const { momentum, nesterov, weightDecay } = this.#settings;
    const rate = this.learningRate;
    const kept = 1 - rate * weightDecay;
    for (let i = 0; i < values.length; i++) {
      let direction = slopes[i];
      if (velocity !== undefined) {
        velocity[i] = momentum * velocity[i] + direction;
        direction = nesterov ? direction + momentum * velocity[i] : velocity[i];
      }
      values[i] = kept * values[i] - rate * direction;
    }
  }
}
