// Passes over a tape, in either direction. They are loops, so the length of a tape is bounded by memory alone.
import type { Tensor } from "@orthant/tensor";
import { conform } from "../tracking.js";
import { Cotangents } from "./cotangents.js";
import { CONSTANT, type Derivatives, type NodeList, WEIGHTED_SUM } from "./node-list.js";

/** The stretch of a tape that joins some sources to some outputs. */
export class Sweep {
  readonly list: NodeList;
  readonly sources: readonly number[];
  readonly first: number;
  readonly last: number;
  /** From `first` on: the last node that reads each node, or 0 where it is on no path from a source to an output. */
  private readonly lastUse: Int32Array;

  constructor(list: NodeList, sources: readonly number[], outputs: readonly number[]) {
    const { starts, inputs } = list;
    const last = outputs.reduce((highest, position) => Math.max(highest, position), CONSTANT);
    const first = sources.reduce((lowest, position) => Math.min(lowest, position), last + 1);
    const isReached = new Uint8Array(last + 1 - first);
    for (const source of sources) if (source <= last) isReached[source - first] = 1;
    for (let at = first; at <= last; at++) {
      for (let k = starts[at]; k < starts[at + 1]; k++) {
        if (inputs[k] >= first) isReached[at - first] |= isReached[inputs[k] - first];
      }
    }
    const lastUse = new Int32Array(isReached.length);
    for (const output of outputs) if (output >= first && isReached[output - first]) lastUse[output - first] = last + 1;
    for (let at = last; at >= first; at--) {
      if (lastUse[at - first] === 0) continue;
      for (let k = starts[at]; k < starts[at + 1]; k++) {
        if (inputs[k] >= first && isReached[inputs[k] - first]) lastUse[inputs[k] - first] ||= at;
      }
    }
    this.list = list;
    this.sources = sources;
    this.first = first;
    this.last = last;
    this.lastUse = lastUse;
  }

  /** The cotangent of each source, given that of one output. It is `undefined` where they are not connected. */
  backward(output: number, seed: Tensor): (Tensor | undefined)[] {
    const { list, first } = this;
    const { nodes, starts, inputs, slopes } = list;
    const found = new Map<number, Tensor | undefined>(this.sources.map((source) => [source, undefined]));
    const lastSource = this.sources.reduce((highest, position) => Math.max(highest, position), CONSTANT);
    const sums = new Cotangents(this.lastUse.length);
    if (this.isOnPath(output)) sums.add(output - first, seed);
    for (let at = output; at >= first; at--) {
      const operation = nodes[at].operation as Derivatives;
      const weight =
        operation === WEIGHTED_SUM && (at > lastSource || !found.has(at)) ? sums.tryTakeNumber(at - first) : undefined;
      if (weight !== undefined) {
        for (let k = starts[at]; k < starts[at + 1]; k++) {
          // A factor of zero wins, as in `chainProduct`.
          const term = weight === 0 || slopes[k] === 0 ? 0 : weight * slopes[k];
          if (this.isOnPath(inputs[k])) sums.addNumber(inputs[k] - first, term);
        }
        continue;
      }
      const cotangent = sums.take(at - first, nodes[at]);
      if (cotangent === undefined) continue;
      if (found.has(at)) found.set(at, cotangent);
      const values = list.valuesAt(at);
      for (let k = starts[at]; k < starts[at + 1]; k++) {
        if (!this.isOnPath(inputs[k])) continue;
        const [slot, form] = [inputs[k] - first, nodes[inputs[k]]];
        if (operation.view && sums.tryAddToPart(slot, form, operation, cotangent)) continue;
        sums.add(slot, conform(operation.pullBack(cotangent, k - starts[at], values), form));
      }
    }
    return this.sources.map((source) => found.get(source));
  }

  /** The tangent of each output, given that of one source. It is `undefined` where they are not connected. */
  forward(source: number, seed: Tensor, outputs: readonly number[]): (Tensor | undefined)[] {
    const tangents = new Map<number, Tensor>([[source, seed]]);
    for (let at = source + 1; at <= this.last; at++) {
      if (!this.isOnPath(at)) continue;
      const node = this.list.nodes[at];
      const inputs = this.list.inputsAt(at);
      const given = inputs.map((input) => tangents.get(input));
      if (given.every((tangent) => tangent === undefined)) continue;
      tangents.set(at, conform((node.operation as Derivatives).pushForward(given, this.list.valuesAt(at)), node));
      for (const input of inputs)
        if (input >= this.first && this.lastUse[input - this.first] === at) tangents.delete(input);
    }
    return outputs.map((output) => tangents.get(output));
  }

  isOnPath(position: number): boolean {
    return position >= this.first && this.lastUse[position - this.first] !== 0;
  }
}
