// The storage of a tape. What joins the nodes lies in flat arrays of numbers, so a step of scalar code allocates
// nothing, and a sweep reads memory in order.
import { chainProduct, type Operand, type Operation, type Tensor } from "@orthant/tensor";
import type { Form } from "../tracking.js";

/** The position of what has no node, because no variable affects it. */
export const CONSTANT = -1;

export type Derivatives = Pick<Operation, "pullBack" | "pushForward" | "view" | "batches">;

export interface TapeNode extends Form {
  /** Absent from a variable. */
  readonly operation: Derivatives | undefined;
  /** Those of the inputs and the output that the derivatives read. Nothing else is kept alive. */
  readonly values: readonly Operand[];
}

export const NONE: readonly never[] = [];

/** What a step of scalar code is recorded as. Its values are the derivatives by its inputs, as numbers. */
export const WEIGHTED_SUM: Derivatives = {
  batches: true,
  pullBack: (cotangent, input, slopes) => chainProduct(cotangent, slopes[input]),
  pushForward: (tangents, slopes) =>
    tangents.flatMap((t, input) => (t ? [chainProduct(t, slopes[input])] : [])).reduce((a, b) => a.add(b)),
};

export class NodeList {
  readonly nodes: TapeNode[] = [];
  /** The links of the node at position p are those from `starts[p]` up to `starts[p + 1]`. */
  readonly starts: number[] = [0];
  /** For each link, the position of the input. */
  readonly inputs: number[] = [];
  /** For each link of a scalar step, the derivative by that input. */
  readonly slopes: number[] = [];
  /** Whether an enclosing derivative tracks any of the values. */
  isNested = false;
  /** All scalar steps share one node. */
  private scalarNode: TapeNode | undefined;

  /** Adds an input to the node that comes next. */
  link(input: number, slope: number): void {
    this.inputs.push(input);
    this.slopes.push(slope);
  }

  /** Gives the new node's position. */
  add(
    { dims, layout, dtype, tracking }: Tensor,
    operation: Derivatives | undefined,
    values: readonly Operand[],
  ): number {
    this.isNested ||= tracking !== undefined;
    return this.close({ dims, layout, dtype, operation, values });
  }

  /** As {@link add}, for a float64 of no dimensions whose links hold its derivatives. */
  addScalarStep({ dims, layout, dtype }: Form): number {
    this.scalarNode ??= { dims, layout, dtype, operation: WEIGHTED_SUM, values: NONE };
    return this.close(this.scalarNode);
  }

  inputsAt(position: number): number[] {
    return this.inputs.slice(this.starts[position], this.starts[position + 1]);
  }

  valuesAt(position: number): readonly Operand[] {
    const node = this.nodes[position];
    return node === this.scalarNode ? this.slopes.slice(this.starts[position], this.starts[position + 1]) : node.values;
  }

  private close(node: TapeNode): number {
    this.starts.push(this.inputs.length);
    return this.nodes.push(node) - 1;
  }
}
