// Passes over a tape, in either direction. They are loops, so the length of a tape is bounded by memory alone.
import type { Operation, Tensor } from "@orthant/tensor";
import { conform, type Form, zerosLike } from "../tracking.js";
import { CONSTANT, type TapeNode } from "./recorder.js";

/** The stretch of a tape that joins some sources to some outputs. */
export class Sweep {
  private readonly nodes: readonly TapeNode[];
  private readonly sources: readonly number[];
  private readonly first: number;
  private readonly last: number;
  /** From `first` on: the last node that reads each node, or 0 where it is on no path from a source to an output. */
  private readonly lastUse: Int32Array;

  constructor(nodes: readonly TapeNode[], sources: readonly number[], outputs: readonly number[]) {
    const last = outputs.reduce((highest, position) => Math.max(highest, position), CONSTANT);
    const first = sources.reduce((lowest, position) => Math.min(lowest, position), last + 1);
    const isReached = new Uint8Array(last + 1 - first);
    for (const source of sources) if (source <= last) isReached[source - first] = 1;
    for (let at = first; at <= last; at++) {
      for (const input of nodes[at].inputs) if (input >= first) isReached[at - first] |= isReached[input - first];
    }
    const lastUse = new Int32Array(isReached.length);
    for (const output of outputs) if (output >= first && isReached[output - first]) lastUse[output - first] = last + 1;
    for (let at = last; at >= first; at--) {
      if (lastUse[at - first] === 0) continue;
      for (const input of nodes[at].inputs)
        if (input >= first && isReached[input - first]) lastUse[input - first] ||= at;
    }
    this.nodes = nodes;
    this.sources = sources;
    this.first = first;
    this.last = last;
    this.lastUse = lastUse;
  }

  /** The cotangent of each source, given that of one output. It is `undefined` where they are not connected. */
  backward(output: number, seed: Tensor): (Tensor | undefined)[] {
    const { nodes, first } = this;
    const found = new Map<number, Tensor | undefined>(this.sources.map((source) => [source, undefined]));
    const sums = new Cotangents(this.lastUse.length);
    if (this.isOnPath(output)) sums.add(output - first, seed);
    for (let at = output; at >= first; at--) {
      const cotangent = sums.take(at - first);
      if (cotangent === undefined) continue;
      if (found.has(at)) found.set(at, cotangent);
      const { inputs, values } = nodes[at];
      const operation = nodes[at].operation as Operation;
      for (let k = 0; k < inputs.length; k++) {
        if (!this.isOnPath(inputs[k])) continue;
        const [slot, form] = [inputs[k] - first, nodes[inputs[k]]];
        if (operation.view && sums.tryAddToPart(slot, form, operation, cotangent)) continue;
        sums.add(slot, conform(operation.pullBack(cotangent, k, values), form));
      }
    }
    return this.sources.map((source) => found.get(source));
  }

  /** The tangent of each output, given that of one source. It is `undefined` where they are not connected. */
  forward(source: number, seed: Tensor, outputs: readonly number[]): (Tensor | undefined)[] {
    const tangents = new Map<number, Tensor>([[source, seed]]);
    for (let at = source + 1; at <= this.last; at++) {
      if (!this.isOnPath(at)) continue;
      const node = this.nodes[at];
      const given = node.inputs.map((input) => tangents.get(input));
      if (given.every((tangent) => tangent === undefined)) continue;
      tangents.set(at, conform((node.operation as Operation).pushForward(given, node.values), node));
      for (const input of node.inputs)
        if (input >= this.first && this.lastUse[input - this.first] === at) tangents.delete(input);
    }
    return outputs.map((output) => tangents.get(output));
  }

  private isOnPath(position: number): boolean {
    return position >= this.first && this.lastUse[position - this.first] !== 0;
  }
}

/** Running sums. One that was allocated here is updated in place; any other may be shared, and is left alone. */
class Cotangents {
  private readonly sums: (Tensor | undefined)[];
  private readonly isOwned: Uint8Array;

  constructor(count: number) {
    this.sums = new Array(count).fill(undefined);
    this.isOwned = new Uint8Array(count);
  }

  add(slot: number, term: Tensor): void {
    const sum = this.sums[slot];
    if (sum === undefined) this.sums[slot] = term;
    else if (this.isOwned[slot] && term.trace === undefined) sum.addInPlace(term);
    else {
      const total = sum.add(term);
      this.sums[slot] = total;
      this.isOwned[slot] = total.trace === undefined ? 1 : 0;
    }
  }

  /** Adds the cotangent of a view at the cost of the view's size, where padding it would cost that of the whole. */
  tryAddToPart(slot: number, form: Form, operation: Operation, term: Tensor): boolean {
    let sum = this.sums[slot];
    if (term.trace !== undefined || sum?.trace !== undefined) return false;
    if (sum === undefined || !this.isOwned[slot]) sum = sum?.clone() ?? zerosLike(form);
    this.sums[slot] = sum;
    this.isOwned[slot] = 1;
    operation.view?.(sum).addInPlace(term);
    return true;
  }

  take(slot: number): Tensor | undefined {
    const sum = this.sums[slot];
    this.sums[slot] = undefined;
    return sum;
  }
}
