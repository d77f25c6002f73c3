import { InvalidValueError } from "@orthant/linalg-core";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import type { Tensor } from "@orthant/tensor";
import { checkNumeric, refuse } from "../checks.js";
import { conform, snapshot } from "../tracking.js";
import { alignWith, checkFloat, flatten, flattenOutputs, type Tree } from "../tree.js";
import type { Jacobian } from "../types.js";
import { checkScalar, gradientsOf, jacobiansOf } from "./derivatives.js";
import { CONSTANT } from "./node-list.js";
import { Recorder } from "./recorder.js";

/**
 * Records each operation on its variables, so that derivatives can be asked for afterwards, any number of times. It
 * copies whatever a derivative will read, so later changes to an input do not affect it. The garbage collector frees
 * a tape together with its tensors.
 *
 * @example
 * ```ts
 * import { Tape } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const tape = new Tape();
 * const x = tape.variable(Tensor.from({ i: 2 }, [3, 4]));
 * const scale = tape.variable(2);
 * const gradient = tape.gradient(x.norm().mul(scale), { x, scale });
 * console.log(gradient.x.toArray(), gradient.scale.item()); // [1.2, 1.6] 5
 * ```
 * @category Derivatives
 */
export class Tape extends Printable {
  readonly #recorder = new Recorder(true);

  /** The number of nodes: one for each variable, and one for each operation that a variable affects. */
  get length(): number {
    return this.#recorder.list.nodes.length;
  }

  /** A read-only copy, by which derivatives can be taken. A number gives a tensor of no dimensions. */
  variable<D extends string = never>(value: Tensor<D> | number): Tensor<D> {
    const operation = "Tape.variable";
    return this.#recorder.variable(checkFloat(operation, this.#admit(operation, value), "value")) as Tensor<D>;
  }

  /** A read-only copy without derivatives. A plain tensor works too, but is copied by each operation that keeps it. */
  constant<D extends string = never>(value: Tensor<D> | number): Tensor<D> {
    return this.#recorder.wrap(snapshot(this.#admit("Tape.constant", value)), CONSTANT) as Tensor<D>;
  }

  /**
   * The derivatives of one output by `inputs`: variables or intermediate results, alone or in records and arrays. An
   * output with dimensions needs a `cotangent` of its shape, which weights its elements.
   */
  gradient<P extends object, O extends string = never>(
    output: Tensor<O>,
    inputs: P,
    options: { readonly cotangent?: Tensor<NoInfer<O>> } = {},
  ): P {
    const operation = "Tape.gradient";
    const { cotangent } = readOptions(operation, options, ["cotangent"]);
    const tree = this.#inputs(operation, inputs);
    const end =
      cotangent === undefined
        ? checkScalar(operation, output, "reduce it, select one element, pass a cotangent, or call jacobian")
        : checkNumeric(operation, output);
    this.#checkOutput(operation, end);
    if (cotangent === undefined) return tree.rebuild(gradientsOf(this.#recorder, end, tree.leaves));
    const seed = alignWith(operation, end, this.#admit(operation, cotangent), "a cotangent");
    return tree.rebuild(gradientsOf(this.#recorder, end, tree.leaves, snapshot(conform(seed, end))));
  }

  /** The derivatives of every element of `outputs` by `inputs`. Each has its input's dimensions last, and primed. */
  jacobian<Y extends object, P extends object>(outputs: Y, inputs: P): Jacobian<Y, P> {
    const operation = "Tape.jacobian";
    const tree = this.#inputs(operation, inputs);
    const ends = flattenOutputs(operation, outputs);
    for (const end of ends.leaves) this.#checkOutput(operation, end);
    return ends.rebuild(
      jacobiansOf(operation, this.#recorder, ends.leaves, tree.leaves).map((row) => tree.rebuild(row)),
    );
  }

  /** The number of nodes, in words. */
  override toString(): string {
    return `Tape of ${this.length} ${this.length === 1 ? "node" : "nodes"}`;
  }

  /** A value from outside the tape. Only an enclosing call such as `grad` may be tracking it. */
  #admit(operation: string, value: unknown): Tensor {
    const { leaves, paths } = flatten(operation, value, "value");
    if (paths[0] !== "value") refuse(operation, "one tensor or number", value);
    const [tensor] = leaves;
    this.#recorder.checkUnmixed(operation, tensor);
    if (tensor.tracking === undefined || tensor.tracking.tracker.level < this.#recorder.level) return tensor;
    const problem = "got one that this tape or a later call tracks; call stopGradient first";
    throw new InvalidValueError(operation, `expected a tensor from outside the tape, ${problem}`);
  }

  #inputs(operation: string, inputs: unknown): Tree {
    const tree = flatten(operation, inputs, "inputs");
    tree.leaves.forEach((leaf, k) => {
      this.#recorder.checkUnmixed(operation, leaf);
      if (this.#recorder.positionOf(leaf) !== CONSTANT) return;
      const expected = `a variable of this tape, or a result of one, as ${tree.paths[k]}`;
      throw new InvalidValueError(operation, `expected ${expected}, got a constant`);
    });
    return tree;
  }

  #checkOutput(operation: string, output: Tensor): void {
    this.#recorder.checkUnmixed(operation, output);
    if (output.tracking === undefined || output.tracking.tracker.level <= this.#recorder.level) return;
    const problem = "got one that a later call tracks; create the tape inside the function being differentiated";
    throw new InvalidValueError(operation, `expected an output of this tape, ${problem}`);
  }
}
