// Flat coordinate arrays: x0, y0, z0, x1, …
import { type FloatArray, ShapeError } from "@orthant/linalg-core";
import { refuse } from "./checks.js";

function isFloatArray(value: unknown): value is FloatArray {
  const tag = ArrayBuffer.isView(value) && (value as FloatArray)[Symbol.toStringTag];
  return tag === "Float64Array" || tag === "Float32Array";
}

/** `values` as a typed array of whole points; a copy only if it is of another type. */
export function readFlat(operation: string, values: ArrayLike<number>, dimension: number): FloatArray {
  const isArray = Array.isArray(values) || (ArrayBuffer.isView(values) && "length" in values);
  if (!isArray) refuse(operation, "a flat array of numbers", values);
  if (!isFloatArray(values)) {
    for (let i = 0; i < values.length; i++) {
      if (typeof values[i] !== "number") refuse(operation, `a number at index ${i} of a flat array`, values[i]);
    }
  }
  if (values.length % dimension !== 0) {
    throw new ShapeError(operation, `expected ${dimension} numbers for each point, got ${values.length} in all`);
  }
  return isFloatArray(values) ? values : Float64Array.from(values);
}

/** The array to write `source`'s results into. */
export function readOut(operation: string, source: FloatArray, out: FloatArray | undefined): FloatArray {
  if (out === undefined) return new Float64Array(source.length);
  if (!isFloatArray(out)) refuse(operation, "a Float64Array or Float32Array as out", out);
  if (out.length !== source.length) {
    throw new ShapeError(operation, `expected an out of length ${source.length}, got ${out.length}`);
  }
  return out;
}

/** `source`, or a copy of it if writing `target` point by point would overwrite points not yet read. */
export function safeToRead(source: FloatArray, target: FloatArray): FloatArray {
  if (source === target || source.buffer !== target.buffer) return source;
  const isApart =
    source.byteOffset >= target.byteOffset + target.byteLength ||
    target.byteOffset >= source.byteOffset + source.byteLength;
  return isApart ? source : source.slice();
}
