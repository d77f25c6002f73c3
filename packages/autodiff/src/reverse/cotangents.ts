import { Tensor } from "@orthant/tensor";
import { conform, type Form, zerosLike } from "../tracking.js";
import type { Derivatives } from "./node-list.js";

/** Running sums. One that was allocated here is updated in place; any other may be shared, and is left alone. */
export class Cotangents {
  private readonly sums: (Tensor | undefined)[];
  private readonly isOwned: Uint8Array;
  /** The terms that steps of scalar code have contributed. */
  private readonly numbers: Float64Array;
  private readonly hasNumber: Uint8Array;

  constructor(count: number) {
    this.sums = new Array(count).fill(undefined);
    this.isOwned = new Uint8Array(count);
    this.numbers = new Float64Array(count);
    this.hasNumber = new Uint8Array(count);
  }

  add(slot: number, term: Tensor): void {
    const sum = this.sums[slot];
    if (sum === undefined) this.sums[slot] = term;
    else if (this.isOwned[slot] && term.tracking === undefined) sum.addInPlace(term);
    else {
      const total = sum.add(term);
      this.sums[slot] = total;
      this.isOwned[slot] = total.tracking === undefined ? 1 : 0;
    }
  }

  /** Adds the cotangent of a view at the cost of the view's size, where padding it would cost that of the whole. */
  tryAddToPart(slot: number, form: Form, operation: Derivatives, term: Tensor): boolean {
    let sum = this.sums[slot];
    if (term.tracking !== undefined || sum?.tracking !== undefined) return false;
    if (sum === undefined || !this.isOwned[slot]) sum = sum?.clone() ?? zerosLike(form);
    this.sums[slot] = sum;
    this.isOwned[slot] = 1;
    operation.view?.(sum).addInPlace(term);
    return true;
  }

  addNumber(slot: number, term: number): void {
    this.numbers[slot] += term;
    this.hasNumber[slot] = 1;
  }

  /** The sum for a node of no dimensions, unless there is none or an enclosing derivative tracks it. */
  tryTakeNumber(slot: number): number | undefined {
    const sum = this.sums[slot];
    if (sum === undefined) return this.hasNumber[slot] ? this.numbers[slot] : undefined;
    if (sum.tracking !== undefined) return undefined;
    this.sums[slot] = undefined;
    return this.numbers[slot] + sum.item();
  }

  take(slot: number, form: Form): Tensor | undefined {
    if (this.hasNumber[slot]) this.add(slot, conform(Tensor.scalar(this.numbers[slot]) as Tensor, form));
    const sum = this.sums[slot];
    this.sums[slot] = undefined;
    return sum;
  }
}
