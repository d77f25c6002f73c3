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
import { applyUntracked, nextLevel, seenFrom, snapshot, trackingOn } from "../tracking.js";
import { CONSTANT, NONE, NodeList } from "./node-list.js";

interface TapeTracking extends Tracking {
  readonly position: number;
}

/** Whether an operand is a number, or an untracked tensor of no dimensions. */
function isScalar(operand: Operand): boolean {
  return typeof operand === "number" || (operand.dims.length === 0 && operand.tracking === undefined);
}

function isFloat64(operand: Operand): boolean {
  return typeof operand !== "number" && operand.dtype === "float64";
}

function numberIn(operand: Operand): number {
  if (typeof operand === "number") return operand;
  return operand.offsets ? operand.item() : (operand.data[operand.layout.offset] as number);
}

/** A snapshot in which a broadcast stays one. */
function compactSnapshot(operand: Operand): Operand {
  if (typeof operand === "number" || operand.tracking !== undefined || !operand.layout.isBroadcast())
    return snapshot(operand);
  const repeated = operand.dims.filter((_, axis) => operand.layout.strides[axis] === 0);
  const distinct = operand.select(Object.fromEntries(repeated.map((dim) => [dim, 0]))).clone();
  return distinct.broadcast(operand.shape).reorder(...operand.dims);
}

export class Recorder implements Tracker {
  readonly level: number = nextLevel();
  /** Whether a user's `Tape` owns it. Two of those never nest; the recorder of a call such as `grad` nests freely. */
  readonly isExplicit: boolean;
  list: NodeList = new NodeList();
  isFinished = false;

  constructor(isExplicit: boolean) {
    this.isExplicit = isExplicit;
  }

  variable(value: Tensor): Tensor {
    const own = snapshot(value);
    return this.wrap(own, this.list.add(own, undefined, NONE));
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
    const step = this.tryScalarStep(operation, inputs);
    if (step) return step;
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

    let values: Operand[] | undefined;
    for (let k = 0; k < count; k++) {
      if (positions[k] === CONSTANT) continue;
      for (const read of operation.reads(k)) {
        values ??= new Array<Operand>(count + 1);
        // What came from outside the tape is still the caller's to change.
        values[read] ??=
          read === count ? output : unwrapped[read] === inputs[read] ? compactSnapshot(inputs[read]) : unwrapped[read];
      }
    }
    for (let k = 0; k < count; k++) this.list.link(positions[k], 0);
    return this.wrap(output, this.list.add(output, operation, values ?? NONE));
  }

  /** Frees the nodes. Tensors that outlive this become constants. */
  finish(): void {
    this.isFinished = true;
    this.list = new NodeList();
  }

  /** Records a float64 function of one or two scalars by its derivatives as numbers, in straight-line code. */
  private tryScalarStep(operation: Operation, inputs: readonly Operand[]): Tensor | undefined {
    if (operation.slope === undefined || inputs.length > 2) return undefined;
    const isUnary = inputs.length === 1;
    const left = trackingOn<TapeTracking>(this, inputs[0]);
    const right = isUnary ? undefined : trackingOn<TapeTracking>(this, inputs[1]);
    const a = left ? left.value : inputs[0];
    const b = isUnary ? a : right ? right.value : inputs[1];
    if (!(isScalar(a) && isScalar(b) && (isFloat64(a) || isFloat64(b)))) return undefined;
    const p = left ? left.position : CONSTANT;
    const q = right ? right.position : CONSTANT;
    const output = operation.evaluate(isUnary ? [a] : [a, b]);
    if (p === CONSTANT && q === CONSTANT) return this.wrap(output, CONSTANT);
    if (!(isScalar(output) && isFloat64(output))) return undefined;
    const result = numberIn(output);
    const first = numberIn(a);
    const second = numberIn(b);
    // Both come before any link, so that a `slope` that throws leaves the list whole.
    const byFirst = p === CONSTANT ? 0 : operation.slope(0, result, first, second);
    const bySecond = q === CONSTANT ? 0 : operation.slope(1, result, first, second);
    if (p !== CONSTANT) this.list.link(p, byFirst);
    if (q !== CONSTANT) this.list.link(q, bySecond);
    return this.wrap(output, this.list.addScalarStep(output));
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
