// Python's binary operators, with its rounding and its printf-style formatting.
import {
  areEqual,
  asText,
  compare,
  fault,
  itemOf,
  itemsOf,
  type Meter,
  quoted,
  toInteger,
  toNumber,
  toText,
  type Value,
  XacroFault,
} from "./values.js";

const CONVERSION = /%(?:\((\w*)\))?([-+ 0]*)([1-9]\d*)?(?:\.(\d+))?(.?)/gs;
/** Digits enough to tell a double that lies halfway from one that only nearly does. */
const GUARD_DIGITS = 30;
const MOST_DIGITS = 100 - GUARD_DIGITS;

export function applyComparison(operator: string, left: Value, right: Value): boolean {
  if (operator === "==" || operator === "!=") return areEqual(left, right) === (operator === "==");
  if (operator === "is" || operator === "is not") return (left === right) === (operator === "is");
  if (operator === "in" || operator === "not in") {
    const isIn =
      typeof right === "string" ? right.includes(toText(left)) : itemsOf(right).some((item) => areEqual(item, left));
    return isIn === (operator === "in");
  }
  const order = compare(left, right);
  return (operator[0] === "<" ? order < 0 : order > 0) || (operator.length === 2 && order === 0);
}

function isSequence(value: Value): value is string | Value[] {
  return typeof value === "string" || Array.isArray(value);
}

export function applyOperator(operator: string, left: Value, right: Value, meter: Meter): Value {
  if (operator === "+" && isSequence(left) && typeof left === typeof right && isSequence(right)) {
    meter.allow(left.length + right.length);
    return typeof left === "string" ? left + asText(right) : [...left, ...right];
  }
  if (operator === "*" && isSequence(right) && !isSequence(left)) return applyOperator("*", right, left, meter);
  if (operator === "*" && isSequence(left)) {
    const length = left.length * Math.max(toInteger(right), 0);
    meter.allow(length);
    return typeof left === "string" ? "".padEnd(length, left) : Array.from({ length }, (_, i) => left[i % left.length]);
  }
  if (operator === "%" && typeof left === "string") return format(left, meter.weigh(right), meter);
  if (operator === "&" || operator === "|" || operator === "^") {
    const [a, b] = [BigInt(toInteger(left)), BigInt(toInteger(right))];
    const bits = Number(operator === "&" ? a & b : operator === "|" ? a | b : a ^ b);
    return typeof left === "boolean" && typeof right === "boolean" ? bits === 1 : bits;
  }
  const [a, b] = [toNumber(left), toNumber(right)];
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (operator === "**") return real("**", a ** b, [a, b]);
  if (b === 0) throw new XacroFault("expected a divisor, got zero");
  if (operator === "/") return a / b;
  // Both come from the exact remainder: 1 // 0.1 is 9, though 1 / 0.1 rounds to 10.
  const remainder = a % b;
  const wraps = remainder !== 0 && remainder < 0 !== b < 0;
  if (operator === "%") return wraps ? remainder + b : remainder;
  return Math.round((a - remainder) / b) - Number(wraps);
}

/** Python raises an error where C gives NaN or overflows. */
export function real(name: string, result: number, args: readonly number[]): number {
  if (Number.isFinite(result) || !args.every(Number.isFinite)) return result;
  throw new XacroFault(`expected ${name} to have a finite value, got none for ${args.slice(0, 3).join(", ")}`);
}

/** The magnitude with so many decimals. Its exact value decides, and a true half goes to the even digit. */
function decimals(value: number, digits: number): string {
  const exact = Math.abs(value).toFixed(digits + GUARD_DIGITS);
  const kept = exact.slice(0, -GUARD_DIGITS).replace(/\.$/, "");
  const isHalf = /^50*$/.test(exact.slice(-GUARD_DIGITS));
  return isHalf && Number(kept.at(-1)) % 2 === 0 ? kept : Math.abs(value).toFixed(digits);
}

export function round(value: number, digits: number): number {
  if (digits > MOST_DIGITS || !(Math.abs(value) < 1e21)) return value;
  if (digits < 0) return round(value / 10 ** -digits, 0) * 10 ** Math.min(-digits, 308);
  return Math.sign(value) * Number(decimals(value, digits));
}

function magnitudeText(type: string, value: number, digits: number): string {
  const size = Math.abs(value);
  if (size === Infinity || Number.isNaN(size)) return toText(size);
  if (type === "d" || type === "i") return String(BigInt(Math.trunc(size)));
  if (type === "x") return toInteger(size).toString(16);
  if (type === "f") return decimals(size, digits);
  if (type === "e") return size.toExponential(digits).replace(/e([+-])(\d)$/, "e$10$2");
  const significant = Math.max(digits, 1);
  const exponent = Number(size.toExponential(significant - 1).split("e")[1]);
  const isPlain = exponent >= -4 && exponent < significant;
  const text = isPlain
    ? decimals(size, Math.min(significant - 1 - exponent, MOST_DIGITS))
    : magnitudeText("e", size, significant - 1);
  return text.replace(/\.(\d*?)0*(?=e|$)/, (_, kept) => (kept ? `.${kept}` : ""));
}

function format(template: string, given: Value, meter: Meter): string {
  const values = Array.isArray(given) ? given : [given];
  let [used, length] = [0, template.length];
  const text = template.replace(CONVERSION, (whole, key, flags: string, width = "0", precision, type: string) => {
    if (type === "%") return "%";
    if (!/^[srdixfeg]$/.test(type)) fault("a format of %s, %r, %d, %x, %f, %e or %g", whole);
    const value = key === undefined ? values[used++] : itemOf(given, key);
    if (value === undefined) fault(`a value for ${whole}`, value);
    const isText = type === "s" || type === "r";
    const sign = isText ? "" : toNumber(value) < 0 ? "-" : (/\+/.exec(flags) ?? / /.exec(flags) ?? [""])[0];
    const body = isText
      ? (type === "s" ? toText(value) : quoted(value)).slice(0, precision && Number(precision))
      : magnitudeText(type, toNumber(value), Math.min(Number(precision ?? 6), MOST_DIGITS));
    length += Math.max(Number(width), body.length);
    meter.allow(length);
    if (flags.includes("-")) return (sign + body).padEnd(Number(width));
    if (flags.includes("0") && !isText) return sign + body.padStart(Number(width) - sign.length, "0");
    return (sign + body).padStart(Number(width));
  });
  return used < values.length && !(given instanceof Map) ? fault(`${used} values to format`, values.length) : text;
}
