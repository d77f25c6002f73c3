// A tensor as text for people, and as JSON.
import { OrthantError, ParseError } from "@orthant/linalg-core";
import { decodeNumbers, describeValue, encodeNumbers, openJsonForm } from "@orthant/linalg-core/support";
import { checkDType, isNumeric } from "../dtype.js";
import { checkNames, describeShape } from "../names.js";
import type { AnyTensor, TensorJson } from "../types.js";
import { readAt, toArray } from "./access.js";
import { fromValues } from "./create.js";

/** Up to this many elements print in full. */
const FULL_SIZE = 200;

function formatElement(value: unknown): string {
  if (typeof value !== "number") return describeValue(value);
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

export function format(tensor: AnyTensor): string {
  const { shape, strides, size } = tensor.layout;
  const header = `Tensor ${describeShape(tensor)} ${tensor.dtype}${tensor.tracking ? ", tracked" : ""}`;
  if (size === 0) return `${header} []`;
  const edge = size <= FULL_SIZE ? size : shape.length <= 3 ? 3 : 1;
  let budget = 4 * FULL_SIZE;
  const print = (axis: number, offset: number): string => {
    if (axis === shape.length) {
      budget--;
      return formatElement(readAt(tensor, offset));
    }
    const parts: string[] = [];
    for (let i = 0; i < shape[axis]; i++) {
      if (budget <= 0 || (i === edge && shape[axis] > 2 * edge)) {
        parts.push("…");
        if (budget <= 0) break;
        i = shape[axis] - edge;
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

export function fromJSON(json: unknown): AnyTensor {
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
