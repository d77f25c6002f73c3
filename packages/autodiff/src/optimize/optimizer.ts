// What first-order optimizers share: matching gradients to parameters, and running averages that survive JSON.
import { type FloatArray, InvalidValueError, OrthantError, ParseError, ShapeError } from "@orthant/linalg-core";
import { type JsonForm, openJsonForm } from "@orthant/linalg-core/support";
import { Tensor, type TensorJson } from "@orthant/tensor";
import { checkRange, isPlainObject, refuse } from "../checks.js";
import { plainValue, shapeOf } from "../tracking.js";
import { alignWith, flattenParams, matchLeaves } from "../tree.js";
import type { Tensors } from "../types.js";

/**
 * What `Sgd` and `Adam` have in common, for code that takes either, or an optimizer of your own.
 * @category Optimizers
 */
export interface Optimizer {
  /** The size of a step. Assign to it between steps to follow a schedule. */
  learningRate: number;
  /** The number of steps taken. */
  readonly steps: number;
  /**
   * New parameters, one step down the gradient. An optimizer serves one set of parameters. A gradient that is not
   * finite is refused, and leaves the optimizer as it was.
   */
  step<P>(params: P, gradient: NoInfer<P | Tensors<P>>): Tensors<P>;
}

/**
 * The JSON form of an optimizer: all that a run needs to resume, but for the parameters.
 * @category Optimizers
 */
export interface OptimizerJson<Type extends string, Options> extends JsonForm<Type> {
  readonly options: Required<Options>;
  readonly steps: number;
  /** The running averages of each parameter, by its path. */
  readonly averages: Readonly<Record<string, readonly TensorJson[]>>;
}

/** An array that begins with the elements of a plain tensor, in row-major order. */
function elementsOf(tensor: Tensor): FloatArray {
  const { layout, offsets } = tensor;
  return (layout.offset === 0 && layout.isContiguous() && !offsets ? tensor : tensor.clone()).data as FloatArray;
}

function checkFinite(operation: string, path: string, values: FloatArray, count: number): void {
  let probe = 0;
  for (let i = 0; i < count; i++) probe += values[i] * 0;
  if (probe === 0) return;
  const found = values.find((value) => !Number.isFinite(value));
  throw new InvalidValueError(operation, `expected a finite gradient for ${path}, got ${found}`);
}

/** Moves one parameter's elements in place, and updates its running averages. */
type Update = (values: FloatArray, slopes: FloatArray, averages: readonly Float64Array[]) => void;

export function checkLearningRate(operation: string, learningRate: unknown): number {
  return checkRange(operation, "learningRate", learningRate, "of 0 or more");
}

/** The count of steps, and the running averages of each parameter. */
export class OptimizerState {
  readonly #name: string;
  readonly #averageCount: number;
  #steps = 0;
  #averages = new Map<string, Tensor[]>();

  constructor(name: string, averageCount: number) {
    this.#name = name;
    this.#averageCount = averageCount;
  }

  get steps(): number {
    return this.#steps;
  }

  step<P>(params: P, gradient: unknown, learningRate: number, update: Update): Tensors<P> {
    const operation = `${this.#name}.step`;
    checkLearningRate(operation, learningRate);
    const tree = flattenParams(operation, params);
    const slopes = matchLeaves(operation, tree, gradient, "gradient").map((leaf) => elementsOf(plainValue(leaf)));
    if (this.#steps > 0 && this.#averages.size !== tree.leaves.length) {
      throw new ShapeError(
        operation,
        `expected the ${this.#averages.size} tensors of earlier steps, got ${tree.leaves.length}`,
      );
    }
    const averages = tree.leaves.map((leaf, k) => {
      const path = tree.paths[k];
      if (leaf.tracking !== undefined)
        refuse(operation, `a plain tensor as ${path}`, leaf, "; call stopGradient first");
      checkFinite(operation, path, slopes[k], leaf.size);
      return this.#averagesFor(operation, path, leaf);
    });
    this.#steps++;
    this.#averages = new Map(tree.paths.map((path, k) => [path, averages[k]]));
    return tree.rebuild(
      tree.leaves.map((leaf, k) => {
        const next = leaf.clone();
        update(
          next.data as FloatArray,
          slopes[k],
          averages[k].map((average) => average.data as Float64Array),
        );
        return next;
      }),
    );
  }

  describe(learningRate: number): string {
    return `${this.#name}(learning rate ${learningRate}, ${this.#steps} ${this.#steps === 1 ? "step" : "steps"})`;
  }

  save<Type extends string, Options>(type: Type, options: Required<Options>): OptimizerJson<Type, Options> {
    const entries = [...this.#averages].map(([path, averages]) => [path, averages.map((average) => average.toJSON())]);
    return { type, version: 1, options, steps: this.#steps, averages: Object.fromEntries(entries) };
  }

  static restore<Kind>(
    json: unknown,
    type: string,
    create: (options: never) => Kind,
    stateOf: (optimizer: Kind) => OptimizerState,
  ): Kind {
    const operation = `${type}.fromJSON`;
    const { options, steps, averages } = openJsonForm(json, type);
    try {
      const optimizer = create((options ?? null) as never);
      const state = stateOf(optimizer);
      state.#steps = checkRange(operation, "count of steps", steps, "that is a whole number");
      if (!isPlainObject(averages)) refuse(operation, "an object of averages", averages);
      for (const [path, forms] of Object.entries(averages)) {
        if (!Array.isArray(forms) || forms.length !== state.#averageCount) {
          refuse(operation, `${state.#averageCount} averages for ${path}`, forms);
        }
        state.#averages.set(
          path,
          forms.map((form) => Tensor.fromJSON(form).toDType("float64")),
        );
      }
      return optimizer;
    } catch (cause) {
      if (!(cause instanceof OrthantError)) throw cause;
      throw new ParseError(operation, cause.message.slice(cause.operation.length + 2), { cause });
    }
  }

  #averagesFor(operation: string, path: string, leaf: Tensor): Tensor[] {
    if (this.#steps === 0) return Array.from({ length: this.#averageCount }, () => Tensor.zeros(shapeOf(leaf)));
    const known = this.#averages.get(path);
    if (known === undefined)
      throw new ShapeError(operation, `expected the tensors of earlier steps, got a new ${path}`);
    return known.map((average) => {
      const aligned = alignWith(operation, average, leaf, path) === leaf ? average : average.reorder(...leaf.dims);
      return aligned === average ? average : aligned.clone();
    });
  }
}
