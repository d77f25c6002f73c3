// Forward mode on tensors: each value carries its tangent, and nothing is recorded.
import { refuseOptions } from "@orthant/linalg-core/support";
import {
  applyOperation,
  type Operand,
  type Operation,
  type Tensor,
  type Tracker,
  type Tracking,
  track,
} from "@orthant/tensor";
import { checkFunction } from "../checks.js";
import { applyUntracked, conform, nextLevel, seenFrom, snapshot, trackingOn, unwrap, zerosLike } from "../tracking.js";
import { flattenOutputs, flattenParams, matchLeaves } from "../tree.js";
import type { WithNumbers } from "../types.js";

interface DualTracking extends Tracking {
  readonly tangent: Tensor;
}

class Perturbation implements Tracker {
  readonly level: number = nextLevel();
  isFinished = false;

  pair(value: Tensor, tangent: Tensor): Tensor {
    const tracking: DualTracking = { tracker: this, value, tangent: conform(tangent, value) };
    return track(tracking);
  }

  tangentOf(operand: Operand): Tensor | undefined {
    return trackingOn<DualTracking>(this, operand)?.tangent;
  }

  apply(operation: Operation, inputs: readonly Operand[]): Tensor {
    if (this.isFinished) return applyUntracked(this, operation, inputs);
    const values = inputs.map((input) => unwrap(this, input));
    const output = applyOperation(operation, values);
    const tangents = inputs.map((input) => this.tangentOf(input));
    return this.pair(output, operation.pushForward(tangents, [...values, output]));
  }
}

/**
 * Turns a function into one that gives its value and its derivative along a direction (the Jacobian-vector product),
 * by forward mode. The direction is arranged as the parameters are, and `tangent` as the value is.
 *
 * @example
 * ```ts
 * import { jvp } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const x = Tensor.from({ i: 2 }, [3, 4]);
 * const { value, tangent } = jvp((v: Tensor<"i">) => v.square())(x, Tensor.from({ i: 2 }, [1, 0]));
 * console.log(value.toArray(), tangent.toArray()); // [9, 16] [6, 0]
 * ```
 * @category Derivatives
 */
export function jvp<Y extends object, P extends object = Record<string, Tensor>, Rest extends unknown[] = []>(
  f: (params: P, ...rest: Rest) => Y,
): (params: WithNumbers<P>, direction: WithNumbers<P>, ...rest: Rest) => { value: Y; tangent: Y } {
  refuseOptions("jvp", arguments[1]);
  const operation = "jvp";
  checkFunction(operation, f);
  return (params, direction, ...rest) => {
    const tree = flattenParams(operation, params);
    const tangents = matchLeaves(operation, tree, direction, "direction");
    const tracker = new Perturbation();
    try {
      const duals = tree.leaves.map((leaf, k) => tracker.pair(snapshot(leaf), snapshot(tangents[k])));
      const outputs = flattenOutputs(operation, f(tree.rebuild(duals), ...rest));
      const leaves = outputs.leaves.map((leaf) => seenFrom(tracker, leaf));
      return {
        value: outputs.rebuild(leaves.map((leaf) => snapshot(unwrap(tracker, leaf)))),
        tangent: outputs.rebuild(leaves.map((leaf) => snapshot(tracker.tangentOf(leaf) ?? zerosLike(leaf)))),
      };
    } finally {
      tracker.isFinished = true;
    }
  };
}
