// The Wengert list: one node for each tensor operation, in the order in which they ran.
import { InvalidValueError } from "@orthant/linalg-core";
import {
  applyOperation,
  type Operand,
  type Operation,
  type Tensor,
  type Tracker,
  type Tracking,
  track,
} from "@orthant/tensor";
import { applyUntracked, type Form, nextLevel, seenFrom, snapshot, trackingOn } from "../tracking.js";

/** The position of what has no node, because no variable affects it. */
export const CONSTANT = -1;

export interface TapeNode extends Form {
  /** Absent from a variable. */
  readonly operation: Derivatives | undefined;
  /** The position of each input. */
  readonly inputs: readonly number[];
  /** Those of the inputs and the output that the derivatives read. Nothing else is kept alive. */
  readonly values: readonly Operand[];
}

interface TapeTracking extends Tracking {
  readonly position: number;
}

const NONE: readonly never[] = [];

export type Derivatives = Pick<Operation, "pullBack" | "pushForward" | "view">;

/** What a step of scalar code is recorded as. Its `values` are the derivatives by its inputs, as numbers. */
export const WEIGHTED_SUM: Derivatives = {
  pullBack: (cotangent, input, slopes) => cotangent.mul(slopes[input]),
  pushForward: (tangents, slopes) =>
    tangents.flatMap((t, input) => (t ? [t.mul(slopes[input])] : [])).reduce((a, b) => a.add(b)),
};

function numberIn(operand: Operand): number {
  if (typeof operand === "number") return operand;
  return operand.offsets || operand.tracking ? operand.item() : (operand.data[operand.layout.offset] as number);
}

export class Recorder implements Tracker {
  readonly level: number = nextLevel();
  /** Whether a user's `Tape` owns it. Two of those never nest; the recorder of a call such as `grad` nests freely. */
  readonly isExplicit: boolean;
  nodes: TapeNode[] = [];
  isFinished = false;

  constructor(isExplicit: boolean) {
    this.isExplicit = isExplicit;
  }

  variable(value: Tensor): Tensor {
    return this.record(snapshot(value), undefined, NONE, NONE);
  }

  wrap(value: Tensor, position: number): Tensor {
    const tracking: TapeTracking = { tracker: this, value, position };
    return track(tracking);
  }

  positionOf(tensor: Tensor): number {
    return trackingOn<TapeTracking>(this, seenFrom(this, tensor))?.position ?? CONSTANT;
  }

  checkUnmixed(operation: string, operand: Operand): void {
    if (!this.isExplicit || typeof operand === "number") return;
    const tracker = operand.tracking?.tracker as Partial<Recorder> | undefined;
    if (tracker === this || !tracker?.isExplicit) return;
    const remedy = "use one tape, or call stopGradient on the other's tensor";
    throw new InvalidValueError(operation, `expected tensors of one tape, got tensors of two; ${remedy}`);
  }

  apply(operation: Operation, inputs: readonly Operand[]): Tensor {
    if (this.isFinished) return applyUntracked(this, operation, inputs);
    const count = inputs.length;
    const positions = new Array<number>(count);
    const unwrapped = new Array<Operand>(count);
    let isConstant = true;
    for (let k = 0; k < count; k++) {
      const tracking = trackingOn<TapeTracking>(this, inputs[k]);
      if (tracking === undefined) this.checkUnmixed(operation.name, inputs[k]);
      positions[k] = tracking ? tracking.position : CONSTANT;
      unwrapped[k] = tracking ? tracking.value : inputs[k];
      isConstant &&= positions[k] === CONSTANT;
    }
    const output = applyOperation(operation, unwrapped);
    if (isConstant) return this.wrap(output, CONSTANT);

    if (operation.slope && output.rank === 0 && output.dtype === "float64" && output.tracking === undefined) {
      const [result, first, second] = [numberIn(output), numberIn(unwrapped[0]), numberIn(unwrapped[count - 1])];
      const slopes = new Array<number>(count);
      for (let k = 0; k < count; k++)
        slopes[k] = positions[k] === CONSTANT ? 0 : operation.slope(k, result, first, second);
      return this.record(output, WEIGHTED_SUM, positions, slopes);
    }

    let values: Operand[] | undefined;
    for (let k = 0; k < count; k++) {
      if (positions[k] === CONSTANT) continue;
      for (const read of operation.reads(k)) {
        values ??= new Array<Operand>(count + 1);
        // What came from outside the tape is still the caller's to change.
        values[read] ??=
          read === count ? output : unwrapped[read] === inputs[read] ? snapshot(inputs[read]) : unwrapped[read];
      }
    }
    return this.record(output, operation, positions, values ?? NONE);
  }

  /** Frees the nodes. Tensors that outlive this become constants. */
  finish(): void {
    this.isFinished = true;
    this.nodes = [];
  }

  private record(
    value: Tensor,
    operation: Derivatives | undefined,
    inputs: readonly number[],
    values: readonly Operand[],
  ): Tensor {
    const { dims, layout, dtype } = value;
    return this.wrap(value, this.nodes.push({ dims, layout, dtype, operation, inputs, values }) - 1);
  }
}

/** Runs `body` on a recorder that lives only as long as the call. */
export function withRecorder<Result>(body: (recorder: Recorder) => Result): Result {
  const recorder = new Recorder(false);
  try {
    return body(recorder);
  } finally {
    recorder.finish();
  }
}
