// The ways to make a tensor from plain values.

import { Random, type RandomOptions, ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkFunction, checkInteger, invalid, isList } from "./checks.js";
import { allocate, checkDType, checkElement, dtypeOfArray, dtypeOfValue, MAX_ELEMENTS } from "./dtype.js";
import { denseLayout, Layout } from "./layout/layout.js";
import { advance } from "./layout/strides.js";
import { checkNames, describeShape, type Frame, parseShape } from "./names.js";
import { blank, type Stored, stored } from "./stored.js";
import type { Index, TensorData, TensorDType } from "./types.js";

export interface DTypeChoice {
  readonly dtype?: TensorDType;
}

export function chosenDType(operation: string, options: DTypeChoice = {}): TensorDType | undefined {
  const { dtype } = readOptions(operation, options, ["dtype"]);
  return dtype === undefined ? undefined : checkDType(operation, dtype);
}

function parseFrame(operation: string, shape: unknown): Frame {
  const { dims, sizes } = parseShape(operation, shape);
  return { dims, layout: denseLayout(sizes) };
}

/** Fills a row-major frame with `valueAt(0)`, `valueAt(1)`, …. The first value decides the dtype, unless it is given. */
export function collect(
  operation: string,
  frame: Frame,
  given: TensorDType | undefined,
  valueAt: (position: number) => unknown,
): Stored {
  const size = frame.layout.size;
  if (size === 0) return blank(operation, frame, given ?? "float64");
  const first = valueAt(0);
  const dtype = given ?? dtypeOfValue(first);
  const data: unknown[] = allocate(operation, dtype, size) as unknown[];
  for (let position = 0; position < size; position++) {
    const value = position === 0 ? first : valueAt(position);
    checkElement(operation, dtype, value, position);
    data[position] = value;
  }
  return stored(frame, dtype, data);
}

/** Gives each index of the frame in turn, in row-major order, as a new object. */
export function indexSequence({ dims, layout }: Frame): () => Index {
  const counters = dims.map(() => 0);
  return () => {
    const index: Record<string, number> = {};
    for (let axis = 0; axis < dims.length; axis++) index[dims[axis]] = counters[axis];
    advance(counters, layout.shape);
    return index;
  };
}

function checkLength(operation: string, frame: Frame, length: number): void {
  if (length === frame.layout.size) return;
  const expected = `${frame.layout.size} elements for ${describeShape(frame)}`;
  throw new ShapeError(operation, `expected a flat array of ${expected}, got ${length}`);
}

export function fromValues(operation: string, shape: unknown, values: unknown, options?: DTypeChoice): Stored {
  const frame = parseFrame(operation, shape);
  if (!isList(values)) throw invalid(operation, "an array or a typed array", values);
  checkLength(operation, frame, values.length);
  const own = dtypeOfArray(values);
  const dtype = chosenDType(operation, options) ?? own;
  if (own !== undefined && (dtype === own || dtype === "float64" || dtype === "float32")) {
    const tensor = blank(operation, frame, dtype);
    (tensor.data as Float64Array).set(values as Float64Array);
    return tensor;
  }
  const bitsAsBooleans = (value: unknown): unknown => (value === 0 || value === 1 ? value === 1 : value);
  return collect(operation, frame, dtype, dtype === "bool" ? (i) => bitsAsBooleans(values[i]) : (i) => values[i]);
}

export function fromFunction(shape: unknown, f: (index: never) => unknown, options?: DTypeChoice): Stored {
  const operation = "Tensor.fromFunction";
  const frame = parseFrame(operation, shape);
  checkFunction(operation, f);
  const nextIndex = indexSequence(frame);
  return collect(operation, frame, chosenDType(operation, options), () => f(nextIndex() as never));
}

export function fromLayout(dims: unknown, given: Layout, data: TensorData, options?: DTypeChoice): Stored {
  const operation = "Tensor.fromLayout";
  const names = checkNames(operation, dims);
  if (!isList(given?.strides)) throw invalid(operation, "a Layout", given);
  const layout = Layout.fromStrides(given.shape, given.strides, { offset: given.offset, allowOverlap: true });
  if (names.length !== layout.rank) {
    throw new ShapeError(operation, `expected ${layout.rank} names for ${layout}, got ${names.length}`);
  }
  parseShape(operation, Object.fromEntries(names.map((name, axis) => [name, layout.shape[axis]])));
  const chosen = chosenDType(operation, options);
  const dtype = Array.isArray(data) ? "object" : (dtypeOfArray(data) ?? (isBitArray(data) ? "bool" : undefined));
  // Bytes are as likely to be pixels, and a plain array to be numbers, so neither is taken for granted.
  if (dtype === undefined || (chosen ?? dtypeOfArray(data)) !== dtype) {
    const expected =
      'a Float64Array, Float32Array or Int32Array, 0s and 1s in a Uint8Array with dtype "bool", or an array with dtype "object"';
    throw invalid(operation, expected, data, "; Tensor.from copies and converts");
  }
  if (data.length < layout.minBufferLength() || data.length > MAX_ELEMENTS) {
    const expected = `${layout.minBufferLength()} to ${MAX_ELEMENTS} elements`;
    throw new ShapeError(operation, `expected a buffer of ${expected} for ${layout}, got ${data.length}`);
  }
  return stored({ dims: names, layout }, dtype, data);
}

function isBitArray(data: unknown): boolean {
  const bytes = data as Uint8Array;
  return ArrayBuffer.isView(bytes) && bytes[Symbol.toStringTag] === "Uint8Array" && bytes.every((byte) => byte <= 1);
}

export function filled(operation: string, shape: unknown, value: unknown, dtype?: TensorDType): Stored {
  return fillFrame(operation, parseFrame(operation, shape), value, dtype);
}

function fillFrame(operation: string, frame: Frame, value: unknown, given?: TensorDType): Stored {
  const dtype = given ?? dtypeOfValue(value);
  checkElement(operation, dtype, value);
  const tensor = blank(operation, frame, dtype);
  if (dtype === "object" || !Object.is(value, 0)) (tensor.data as unknown[]).fill(value);
  return tensor;
}

export function scalar(operation: string, value: unknown, dtype?: TensorDType): Stored {
  return fillFrame(operation, { dims: [], layout: denseLayout([]) }, value, dtype);
}

export function identity(shape: unknown, options?: DTypeChoice): Stored {
  const operation = "Tensor.identity";
  const tensor = filled(operation, shape, 0, chosenDType(operation, options));
  if (tensor.dims.length !== 2)
    throw new ShapeError(operation, `expected two dimensions, got ${describeShape(tensor)}`);
  const [rows, cols] = tensor.layout.shape;
  for (let i = 0; i < Math.min(rows, cols); i++) tensor.data[i * cols + i] = 1;
  return tensor;
}

export function random(shape: unknown, options: RandomOptions): Stored {
  const operation = "Tensor.random";
  const {
    seed,
    distribution = "uniform",
    dtype = "float64",
  } = readOptions(operation, options, ["seed", "distribution", "dtype"]);
  if (distribution !== "uniform" && distribution !== "normal") {
    throw invalid(operation, '"uniform" or "normal" as the distribution', distribution);
  }
  const source = new Random(checkInteger(operation, "the seed", seed));
  const tensor = blank(operation, parseFrame(operation, shape), checkDType(operation, dtype, ["float64", "float32"]));
  // Rounding to float32 could otherwise reach 1.
  const top = dtype === "float32" ? 1 - 2 ** -24 : 1;
  for (let i = 0; i < tensor.layout.size; i++) {
    tensor.data[i] = distribution === "normal" ? source.normal() : Math.min(source.uniform(), top);
  }
  return tensor;
}
