// A tensor as text for people, and as JSON.
import { type FormatOptions, OrthantError, ParseError } from "@orthant/linalg-core";
import { decodeNumbers, describeValue, encodeNumbers, openJsonForm, readOptions } from "@orthant/linalg-core/support";
import { invalid } from "../storage/checks.js";
import { fromValues } from "../storage/create.js";
import { checkDType, isNumeric } from "../storage/dtype.js";
import { checkNames, describeShape } from "../storage/names.js";
import type { Stored } from "../storage/stored.js";
import type { TensorJson } from "../storage/types.js";
import { readAt, toArray } from "./access.js";
import type { AnyTensor } from "./operation.js";

/** Up to this many elements print in full. */
const FULL_SIZE = 200;
/** Engines limit the length of a string. */
const MOST_PRINTED = 2 ** 22;

function formatElement(value: unknown, precision: number): string {
  if (typeof value !== "number") return describeValue(value);
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(precision)));
}

export function format(tensor: AnyTensor, options?: FormatOptions): string {
  const name = "Tensor.toString";
  const { precision = 6, maxLines } = readOptions(name, options, ["precision", "maxLines"]);
  if (!(Number.isInteger(precision) && precision >= 1 && precision <= 17)) {
    throw invalid(name, "a precision from 1 to 17", precision);
  }
  if (maxLines !== undefined && maxLines !== Infinity && !(Number.isInteger(maxLines) && maxLines > 0)) {
    throw invalid(name, "maxLines of 1 or more", maxLines);
  }
  const { shape, strides, size } = tensor.layout;
  const header = `Tensor ${describeShape(tensor)} ${tensor.dtype}${tensor.tracking ? ", tracked" : ""}`;
  if (size === 0) return `${header} []`;
  const shown = maxLines ?? (size <= FULL_SIZE ? size : shape.length <= 3 ? 6 : 2);
  let budget = maxLines === undefined ? 4 * FULL_SIZE : MOST_PRINTED;
  const print = (axis: number, offset: number): string => {
    if (axis === shape.length) {
      budget--;
      return formatElement(readAt(tensor, offset), precision);
    }
    const parts: string[] = [];
    for (let i = 0; i < shape[axis]; i++) {
      if (budget <= 0 || (i === Math.ceil(shown / 2) && shape[axis] > shown)) {
        parts.push("…");
        i = shape[axis] - Math.floor(shown / 2);
        if (budget <= 0 || i === shape[axis]) break;
      }
      parts.push(print(axis + 1, offset + i * strides[axis]));
    }
    return `[${parts.join(axis === shape.length - 1 ? ", " : `,\n${" ".repeat(axis + 1)}`)}]`;
  };
  return `${header}${shape.length > 1 ? "\n" : " "}${print(0, tensor.layout.offset)}`;
}

export function toJSON(tensor: AnyTensor): TensorJson {
  const { dims, layout, dtype } = tensor;
  const values = toArray(tensor);
  const data = isNumeric(dtype) ? encodeNumbers(values as number[]) : values;
  return { type: "Tensor", version: 1, dims: [...dims], shape: [...layout.shape], dtype, data };
}

export function fromJSON(json: unknown): Stored {
  const name = "Tensor.fromJSON";
  const { dims, shape, dtype: given, data } = openJsonForm(json, "Tensor");
  try {
    const names = checkNames(name, dims);
    if (!Array.isArray(shape) || shape.length !== names.length) {
      throw new ParseError(name, `expected ${names.length} sizes, got ${describeValue(shape)}`);
    }
    const dtype = checkDType(name, given);
    const sizes = Object.fromEntries(names.map((dim, axis) => [dim, shape[axis]]));
    return fromValues(name, sizes, isNumeric(dtype) ? decodeNumbers(name, data) : data, { dtype });
  } catch (cause) {
    if (!(cause instanceof OrthantError) || cause.code === "PARSE") throw cause;
    throw new ParseError(name, cause.message.slice(name.length + 2), { cause });
  }
}
