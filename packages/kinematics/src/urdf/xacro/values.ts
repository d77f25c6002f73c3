// Python's values, as far as robot descriptions use them. Integers and floats are one kind, as are lists and tuples.
import { parseDecimal } from "../../shared/text.js";

export type Value = null | boolean | number | string | Value[] | Dictionary | Builtin;
export type Dictionary = Map<Value, Value>;
export type Builtin = (args: Value[], named: Dictionary, meter: Meter) => Value;

/** A fault in a xacro file, before the place where it stands is known. */
export class XacroFault extends Error {}

/** Bounds the time and memory of an expansion. Each method throws `LimitError`. */
export interface Meter {
  spend(work: number): void;
  /** Call it before a text or list of this length is made. */
  allow(length: number): void;
  /** Counts a walk through the whole of a value, whose parts may be shared many times over. */
  weigh<T extends Value>(value: T): T;
}

export function kindOf(value: Value | undefined): string {
  if (value === undefined) return "nothing";
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "a list";
  if (value instanceof Map) return "a dictionary";
  return typeof value === "string" ? `the text "${value.slice(0, 40)}"` : toText(value);
}

export function fault(expected: string, got: Value | undefined): never {
  throw new XacroFault(`expected ${expected}, got ${kindOf(got)}`);
}

export function toNumber(value: Value | undefined): number {
  return typeof value === "number" || typeof value === "boolean" ? Number(value) : fault("a number", value);
}

export function toInteger(value: Value | undefined): number {
  return Number.isInteger(toNumber(value)) ? Number(value) : fault("a whole number", value);
}

export function asText(value: Value | undefined): string {
  return typeof value === "string" ? value : fault("text", value);
}

/** What a loop over the value gives. */
export function itemsOf(value: Value | undefined): Value[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Map) return [...value.keys()];
  return typeof value === "string" ? [...value] : fault("a list, a dictionary or text", value);
}

/** Python's `str`. */
export function toText(value: Value): string {
  if (typeof value === "string") return value;
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return String(value).replace("Infinity", "inf").replace("NaN", "nan");
  if (Array.isArray(value)) return `[${value.map(quoted).join(", ")}]`;
  if (typeof value === "function") return fault("a value", value);
  return `{${Array.from(value, ([key, item]) => `${quoted(key)}: ${quoted(item)}`).join(", ")}}`;
}

/** Python's `repr`. */
export function quoted(value: Value): string {
  return typeof value === "string" ? `'${value}'` : toText(value);
}

export function isTruthy(value: Value): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return value instanceof Map ? value.size > 0 : Boolean(value) || Number.isNaN(value);
}

/** Python's `float` of a text, or `undefined`. */
export function parseNumber(text: string): number | undefined {
  const infinite = /^\s*([+-]?)inf(inity)?\s*$/i.exec(text);
  if (infinite) return infinite[1] === "-" ? -Infinity : Infinity;
  const number = parseDecimal(text);
  return Number.isNaN(number) ? undefined : number;
}

/** What xacro makes of the text of a property or parameter: a number, a truth value, or text without its quotes. */
export function fromLiteral(value: Value): Value {
  if (typeof value !== "string") return value;
  if (value.length >= 2 && value.startsWith("'") && value.endsWith("'")) return value.slice(1, -1);
  return parseNumber(value) ?? (/^([Tt]rue|[Ff]alse)$/.test(value) ? /^t/i.test(value) : value);
}

export function toCondition(value: Value): boolean {
  const literal = fromLiteral(typeof value === "string" ? value.trim() : value);
  return typeof literal === "string" ? fault("a condition to be true or false", value) : isTruthy(literal);
}

export function areEqual(a: Value | undefined, b: Value | undefined): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => areEqual(item, b[i]));
  if (a instanceof Map && b instanceof Map)
    return a.size === b.size && [...a].every(([key, item]) => areEqual(item, b.get(key)));
  return (typeof a === "boolean" ? Number(a) : a) === (typeof b === "boolean" ? Number(b) : b);
}

/** Negative where `a` comes first, and NaN where neither does. */
export function compare(a: Value, b: Value): number {
  if (Array.isArray(a) && Array.isArray(b)) {
    const at = a.findIndex((item, i) => i < b.length && !areEqual(item, b[i]));
    return at < 0 ? a.length - b.length : compare(a[at], b[at]);
  }
  const [x, y] = typeof a === "string" && typeof b === "string" ? [a, b] : [toNumber(a), toNumber(b)];
  return x === y ? 0 : x < y ? -1 : x > y ? 1 : Number.NaN;
}

export function itemOf(whole: Value, key: Value): Value {
  let item: Value | undefined;
  if (whole instanceof Map) item = whole.get(key);
  else if ((typeof whole === "string" || Array.isArray(whole)) && typeof key !== "string")
    item = whole.at(toInteger(key));
  const name = typeof key === "object" ? kindOf(key) : toText(key).slice(0, 60);
  return item === undefined ? fault(`an item ${name} in ${kindOf(whole)}`, undefined) : item;
}

export function sliceOf(whole: Value, start: Value, stop: Value, stride: Value): Value {
  const items = whole instanceof Map ? fault("a list or text", whole) : itemsOf(whole);
  const step = stride === null ? 1 : toInteger(stride) || fault("a step other than zero", stride);
  const [least, most] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const place = (index: Value, fallback: number): number => {
    if (index === null) return fallback;
    const at = toInteger(index);
    return Math.min(Math.max(at < 0 ? at + items.length : at, least), most);
  };
  const [from, to] = [place(start, step > 0 ? least : most), place(stop, step > 0 ? most : least)];
  const picked = Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => items[from + i * step]);
  return typeof whole === "string" ? picked.join("") : picked;
}
