// Python's values, as far as robot descriptions use them. Integers and floats are one kind.
import { parseDecimal } from "../../shared/text.js";

export type Value = null | boolean | number | string | readonly Value[] | ReadonlyMap<string, Value>;

/** A fault in a xacro file, before the place where it stands is known. */
export class XacroFault extends Error {}

export function isList(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

function kindOf(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "object") return isList(value) ? "a list" : "a dictionary";
  return typeof value === "string" ? `the text "${value.slice(0, 40)}"` : String(value);
}

export function toNumber(value: Value): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  throw new XacroFault(`expected a number, got ${kindOf(value)}`);
}

export function toText(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "object") return String(value);
  if (isList(value) && value.every((item) => typeof item === "number")) return `[${value.join(", ")}]`;
  throw new XacroFault(`expected text or a number, got ${kindOf(value)}`);
}

export function isTruthy(value: Value): boolean {
  if (value === null || typeof value !== "object") return Boolean(value);
  return (isList(value) ? value.length : value.size) > 0;
}

/** What xacro makes of the text of a property or parameter: a number, a truth value, or text without its quotes. */
export function fromLiteral(value: Value): Value {
  if (typeof value !== "string") return value;
  if (value.length >= 2 && value.startsWith("'") && value.endsWith("'")) return value.slice(1, -1);
  const number = parseDecimal(value);
  if (!Number.isNaN(number)) return number;
  return /^([Tt]rue|[Ff]alse)$/.test(value) ? /^t/i.test(value) : value;
}

export function toCondition(value: Value): boolean {
  const literal = fromLiteral(typeof value === "string" ? value.trim() : value);
  if (typeof literal === "string")
    throw new XacroFault(`expected a condition to be true or false, got ${kindOf(value)}`);
  return isTruthy(literal);
}

function areEqual(a: Value, b: Value): boolean {
  if (a !== null && b !== null && typeof a === "object" && typeof b === "object") {
    if (!isTruthy(a) || !isTruthy(b)) return isList(a) === isList(b) && isTruthy(a) === isTruthy(b);
    return toText(a) === toText(b);
  }
  return (typeof a === "boolean" ? Number(a) : a) === (typeof b === "boolean" ? Number(b) : b);
}

function contains(whole: Value, part: Value): boolean {
  if (typeof whole === "string") return whole.includes(toText(part));
  if (whole === null || typeof whole !== "object")
    throw new XacroFault(`expected a collection after "in", got ${kindOf(whole)}`);
  return isList(whole) ? whole.some((item) => areEqual(item, part)) : whole.has(toText(part));
}

export function itemOf(whole: Value, key: Value): Value {
  let item: Value | undefined;
  if (typeof whole === "string" || isList(whole)) item = Number.isInteger(key) ? whole.at(key as number) : undefined;
  else if (typeof whole === "object") item = whole?.get(toText(key));
  if (item === undefined) throw new XacroFault(`expected an item ${toText(key)} in ${kindOf(whole)}, got none`);
  return item;
}

export function applyOperator(operator: string, left: Value, right: Value): Value {
  if (operator === "==" || operator === "!=") return areEqual(left, right) === (operator === "==");
  if (operator === "in" || operator === "not in") return contains(right, left) === (operator === "in");
  if (operator === "+" && typeof left === "string" && typeof right === "string") return left + right;
  if (operator === "+" && isList(left) && isList(right)) return [...left, ...right];
  const a = toNumber(left);
  const b = toNumber(right);
  if (b === 0 && ["/", "//", "%"].includes(operator)) throw new XacroFault("expected a divisor, got zero");
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "//":
      return Math.floor(a / b);
    case "%":
      return a - b * Math.floor(a / b);
    case "**":
      return a ** b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    default:
      return a >= b;
  }
}

const MATH_FUNCTIONS =
  "sin cos tan asin acos atan atan2 sinh cosh tanh sqrt exp log10 log2 pow floor ceil trunc hypot abs min max";

/** Python rounds a half to the even neighbor. */
function round(value: number, digits = 0): number {
  const scaled = value * 10 ** digits;
  return (Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled)) / 10 ** digits;
}

export function callFunction(name: string, args: readonly Value[]): Value {
  const [first = null] = args;
  const numbers = (): number[] => (args.length === 1 && isList(first) ? first : args).map(toNumber);
  if (MATH_FUNCTIONS.split(" ").includes(name)) return Math[name as "max"](...numbers());
  switch (name) {
    case "radians":
      return toNumber(first) * (Math.PI / 180);
    case "degrees":
      return toNumber(first) * (180 / Math.PI);
    case "fabs":
      return Math.abs(toNumber(first));
    case "log":
      return Math.log(toNumber(first)) / (args.length > 1 ? Math.log(toNumber(args[1])) : 1);
    case "round":
      return round(toNumber(first), toNumber(args[1] ?? 0));
    case "float":
      return toNumber(fromLiteral(first));
    case "int":
      return Math.trunc(toNumber(fromLiteral(first)));
    case "str":
      return toText(first);
    case "bool":
      return isTruthy(first);
    case "len":
      if (typeof first === "string" || isList(first)) return first.length;
      return first !== null && typeof first === "object" ? first.size : toNumber(null);
    default:
      throw new XacroFault(`expected a supported function, got ${name}()`);
  }
}

export function callMethod(target: Value, name: string, args: readonly Value[]): Value {
  if (typeof target === "string") {
    if (name === "split") return args.length > 0 ? target.split(toText(args[0])) : target.split(/\s+/).filter(Boolean);
    if (name === "lower") return target.toLowerCase();
    if (name === "upper") return target.toUpperCase();
    if (name === "strip" && args.length === 0) return target.trim();
    if (name === "startswith") return target.startsWith(toText(args[0] ?? null));
    if (name === "endswith") return target.endsWith(toText(args[0] ?? null));
  } else if (name === "get" && target !== null && typeof target === "object" && !isList(target)) {
    return contains(target, args[0] ?? null) ? itemOf(target, args[0]) : (args[1] ?? null);
  }
  throw new XacroFault(`expected a supported method of ${kindOf(target)}, got ${name}()`);
}

export function constantNamed(name: string): Value | undefined {
  return new Map<string, Value>([
    ["pi", Math.PI],
    ["tau", 2 * Math.PI],
    ["e", Math.E],
    ["inf", Infinity],
    ["True", true],
    ["False", false],
    ["None", null],
  ]).get(name);
}
