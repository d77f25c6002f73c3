// Forward mode with sparse tangents (Bischof et al., 1996): each element carries its derivatives by just those parameters
// that it depends on. One run of the function gives the pattern and the values together, so the pattern cannot go stale
// where the code takes another branch.
import {
  applyOperation,
  Layout,
  type Operand,
  type Operation,
  Tensor,
  type Tracker,
  type Tracking,
  track,
} from "@orthant/tensor";
import { applyUntracked, nextLevel, plainValue, seenFrom, trackingOn, unwrap } from "../../tracking.js";
import { elementsAs, partialsOf } from "./partials.js";
import { concatenateRows, eachOnce, type Multiples, pick, type Rows, sequence, sumRows, type Term } from "./rows.js";

interface SparseTracking extends Tracking {
  readonly derivative: Multiples;
}

export class SparseTracker implements Tracker {
  readonly level: number = nextLevel();
  readonly variables: Tensor[];
  isFinished = false;
  private readonly placeOf: Int32Array;
  private readonly identity: Rows;
  /** 1, 2, 3, …, as far as was needed. */
  private counting = new Float64Array(0);

  constructor(leaves: readonly Tensor[]) {
    const count = leaves.reduce((sum, leaf) => sum + leaf.size, 0);
    this.placeOf = new Int32Array(count);
    const ones = new Float64Array(count).fill(1);
    this.identity = { starts: sequence(count + 1), columns: sequence(count), values: ones };
    let end = 0;
    this.variables = leaves.map((leaf) => {
      end += leaf.size;
      return this.pair(leaf, {
        rows: this.identity,
        sources: sequence(leaf.size, end - leaf.size),
        weights: ones.subarray(0, leaf.size),
      });
    });
  }

  /** The Jacobian of these tensors, end to end. */
  rowsOf(outputs: readonly Tensor[]): Rows {
    const constant = (size: number): Multiples => ({
      rows: this.identity,
      sources: new Int32Array(size).fill(-1),
      weights: new Float64Array(size),
    });
    return concatenateRows(outputs.map((output) => this.derivativeOf(seenFrom(this, output)) ?? constant(output.size)));
  }

  apply(operation: Operation, inputs: readonly Operand[]): Tensor {
    if (this.isFinished) return applyUntracked(this, operation, inputs);
    const given = inputs.map((input) => unwrap(this, input));
    const output = applyOperation(operation, given);
    const values = [...given, output].map((value) => (typeof value === "number" ? value : plainValue(value)));
    const derivatives = inputs.map((input) => this.derivativeOf(input));
    if (operation.mixes === "copies") return this.pair(output, this.follow(operation, values, derivatives));

    const terms = derivatives.flatMap((derivative, position): Term[] => {
      if (!derivative) return [];
      const { starts, places, slopes } = partialsOf(operation, values, position);
      const { rows, sources, weights } = pick(derivative, places, slopes);
      return [{ rows, sources, weights, starts }];
    });
    const isMultiple = terms.length === 1 && !terms[0].starts;
    return this.pair(output, isMultiple ? terms[0] : eachOnce(sumRows(terms, output.size, this.placeOf)));
  }

  /** Sends the elements' own numbers through an operation that only copies, to see where each goes. */
  private follow(
    operation: Operation,
    values: readonly Operand[],
    derivatives: readonly (Multiples | undefined)[],
  ): Multiples {
    const tracked = derivatives.filter((derivative) => derivative !== undefined);
    const count = tracked.reduce((sum, { sources }) => sum + sources.length, 0);
    if (this.counting.length < count) this.counting = new Float64Array(sequence(count, 1));
    let end = 0;
    const numbers = derivatives.map((derivative, position) => {
      if (!derivative) return undefined;
      const { dims, layout, size } = values[position] as Tensor;
      end += size;
      return Tensor.fromLayout(dims, Layout.fromShape(layout.shape), this.counting.subarray(end - size, end));
    });
    const found = elementsAs(operation.pushForward(numbers, values), values[values.length - 1] as Tensor);
    const places = new Int32Array(found.length);
    for (let k = 0; k < found.length; k++) places[k] = found[k] - 1;
    return pick(tracked.length === 1 ? tracked[0] : eachOnce(concatenateRows(tracked)), places);
  }

  private derivativeOf(operand: Operand): Multiples | undefined {
    return trackingOn<SparseTracking>(this, operand)?.derivative;
  }

  private pair(value: Tensor, derivative: Multiples): Tensor {
    const tracking: SparseTracking = { tracker: this, value, derivative };
    return track(tracking);
  }
}
