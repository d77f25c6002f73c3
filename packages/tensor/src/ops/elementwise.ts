// Runs the element-wise loops on operands of any layout and dtype.
import { type FloatArray, InvalidValueError } from "@orthant/linalg-core";
import { allocate, promote, workingType } from "../dtype.js";
import { LONG_RUN, runOf } from "../loops/long-runs.js";
import { type BinaryLoop, type Loops, loopFor, type NumberLoop, type UnaryLoop } from "../loops/types.js";
import type { Frame } from "../names.js";
import type { AnyOperand, AnyTensor } from "../types.js";
import { copyAs, elementsIn, joinFrames, newTensor } from "./frames.js";

export interface UnaryKernel {
  readonly name: string;
  readonly loops: Loops<UnaryLoop>;
  /** Whether int32 operands give an int32 result. */
  readonly integral?: boolean;
}

export interface BinaryKernel {
  readonly name: string;
  readonly loops: Loops<BinaryLoop>;
  /** Loops for a number on the right. */
  readonly numberLoops?: Loops<NumberLoop>;
  /** The method of `Vector` that does the same to a long run. */
  readonly method?: "add" | "sub" | "mul" | "div";
  readonly commutes?: boolean;
  /** The right operand that changes nothing. */
  readonly identity?: number;
  readonly integral?: boolean;
}

/** Integer arithmetic is done in float64, so that an overflow is seen and refused, where it would wrap round. */
export function narrowToInt32(operation: string, frame: Frame, values: FloatArray): AnyTensor {
  const integers = allocate(operation, "int32", frame.layout.size) as Int32Array;
  for (let i = 0; i < integers.length; i++) {
    integers[i] = values[i];
    if (integers[i] !== values[i]) {
      throw new InvalidValueError(operation, `expected a result that fits int32, got ${values[i]}; use float64`);
    }
  }
  return newTensor(frame, "int32", integers);
}

export function evaluateUnary({ name, loops, integral }: UnaryKernel, inputs: readonly AnyOperand[]): AnyTensor {
  const frame = joinFrames(name, inputs);
  const dtype = promote(inputs);
  const working = workingType(dtype);
  const z = allocate(name, working, frame.layout.size) as FloatArray;
  loopFor(loops, working)(z.length, z, elementsIn(name, inputs[0], frame, working, z));
  return dtype === "int32" && integral ? narrowToInt32(name, frame, z) : newTensor(frame, working, z);
}

export function evaluateBinary(kernel: BinaryKernel, inputs: readonly AnyOperand[]): AnyTensor {
  const { name } = kernel;
  const frame = joinFrames(name, inputs);
  const dtype = promote(inputs);
  const working = workingType(dtype);
  const left = kernel.commutes && soleValue(inputs[0]) !== undefined ? 1 : 0;
  const [x, y] = [inputs[left], inputs[1 - left]];
  if (kernel.identity !== undefined && typeof x !== "number" && soleValue(y) === kernel.identity) {
    return copyAs(name, x, frame, dtype);
  }
  const z = allocate(name, working, frame.layout.size) as FloatArray;
  runBinary(kernel, frame, z, elementsIn(name, x, frame, working, z), y);
  return dtype === "int32" && kernel.integral ? narrowToInt32(name, frame, z) : newTensor(frame, working, z);
}

/** z ← x ∘ right, where z and x are laid out as the frame says. */
export function runBinary(kernel: BinaryKernel, frame: Frame, z: FloatArray, x: FloatArray, right: AnyOperand): void {
  const dtype = z.BYTES_PER_ELEMENT === 4 ? "float32" : "float64";
  const size = frame.layout.size;
  const value = soleValue(right);
  const method = size >= LONG_RUN ? kernel.method : undefined;
  if (value === undefined) {
    const y = elementsIn(kernel.name, right, frame, dtype, x === z ? undefined : z);
    if (method) runOf(x, 0, size)[method](runOf(y, 0, size), { out: runOf(z, 0, size) });
    else loopFor(kernel.loops, dtype)(size, z, x, y);
  } else if (kernel.numberLoops) {
    const y = dtype === "float32" ? Math.fround(value) : value;
    if (method) runOf(x, 0, size)[method](y, { out: runOf(z, 0, size) });
    else loopFor(kernel.numberLoops, dtype)(size, z, x, y);
  } else {
    runAgainstNumber(loopFor(kernel.loops, dtype), size, z, x, value);
  }
}

/** The value of a number, or of a tensor that repeats a single element, as the cotangent of a sum does. */
export function soleValue(operand: AnyOperand): number | undefined {
  if (typeof operand === "number") return operand;
  const { layout, offsets, data } = operand;
  if (layout.size === 0 || offsets !== undefined) return undefined;
  for (const stride of layout.strides) if (stride !== 0) return undefined;
  return data[layout.offset] as number;
}

/** Short enough to stay in the first-level cache. */
const CHUNK_LENGTH = 2048;

/** Runs a loop of two arrays with a number for the second, which then needs no array of full length. */
export function runAgainstNumber<Out extends FloatArray | Uint8Array>(
  loop: (n: number, z: Out, x: FloatArray, y: FloatArray) => void,
  size: number,
  z: Out,
  x: FloatArray,
  value: number,
): void {
  const y = x.slice(0, Math.min(size, CHUNK_LENGTH)).fill(value);
  loop(y.length, z, x, y);
  for (let start = CHUNK_LENGTH; start < size; start += CHUNK_LENGTH) {
    loop(Math.min(CHUNK_LENGTH, size - start), z.subarray(start) as Out, x.subarray(start), y);
  }
}
