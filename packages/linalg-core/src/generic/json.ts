// Elements of any type in a JSON form. What JSON holds faithfully stands as it is; all else is tagged.

import { refuseValue } from "../dense/checks.js";
import { ParseError } from "../errors.js";
import { describeValue } from "../support/describe.js";
import { decodeNumber, encodeNumber } from "../support/json.js";
import { Complex, isComplex } from "./complex.js";
import { isRational, Rational } from "./rational.js";

const OPERATION = "GenericMatrix.fromJSON";

export function encodeElement(value: unknown): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number")
    return encodeNumber(value) === value ? value : { type: "number", value: encodeNumber(value) };
  if (typeof value === "bigint") return { type: "bigint", value: String(value) };
  if (value === undefined) return { type: "undefined" };
  if (typeof value !== "object") refuseValue("toJSON", "elements that JSON can hold", value);
  const own = isRational(value) || isComplex(value) ? value.toJSON?.() : undefined;
  return own?.type === "Rational" || own?.type === "Complex" ? own : { type: "object", value };
}

export function decodeElement(json: unknown, revive: (json: unknown) => unknown): unknown {
  if (typeof json !== "object" || json === null) return json;
  const { type, value } = json as { type?: unknown; value?: unknown };
  if (type === "number") return decodeNumber(OPERATION, value);
  if (type === "bigint" && typeof value === "string" && /^-?\d+$/.test(value)) return BigInt(value);
  if (type === "undefined") return undefined;
  if (type === "Rational") return Rational.fromJSON(json);
  if (type === "Complex") return Complex.fromJSON(json);
  if (type === "object") return revive(value);
  throw new ParseError(
    OPERATION,
    `expected a tagged element, got ${describeValue(value)} of type ${describeValue(type)}`,
  );
}
