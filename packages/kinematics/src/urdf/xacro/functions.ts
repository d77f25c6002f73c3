// The functions and constants of Python and its math module that xacro offers.
import { applyOperator, real, round } from "./operators.js";
import {
  asText,
  type Builtin,
  compare,
  type Dictionary,
  fault,
  isTruthy,
  itemsOf,
  type Meter,
  parseNumber,
  quoted,
  toInteger,
  toNumber,
  toText,
  type Value,
  XacroFault,
} from "./values.js";

const OF_ONE_NUMBER =
  "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh sqrt cbrt exp expm1 log10 log2 log1p floor ceil trunc abs";

/**
 * A function with Python's rules for arguments. `signature` names the parameters: one that ends in "?" may be left
 * out, and "*" gathers the remaining positional arguments in a list.
 */
export function define(name: string, signature: string, body: (args: Value[], meter: Meter) => Value): Builtin {
  const parameters = signature.split(" ").filter(Boolean);
  const keys = parameters.map((parameter) => parameter.replace("?", ""));
  const rest = keys.indexOf("*");
  return (args, named, meter) => {
    if (rest < 0 && args.length > keys.length) fault(`at most ${keys.length} arguments of ${name}()`, args.length);
    const bound = rest < 0 ? [...args] : [...args.slice(0, rest), args.slice(rest)];
    for (const [key, value] of named) {
      const at = keys.indexOf(key as string);
      if (at < 0 || bound[at] !== undefined) fault(`a parameter of ${name}() that has no value yet`, key);
      bound[at] = value;
    }
    const missing = parameters.find((parameter, i) => bound[i] === undefined && !parameter.endsWith("?"));
    return missing ? fault(`${missing} of ${name}()`, undefined) : body(bound, meter);
  };
}

export function call(target: Value, args: Value[], meter: Meter, named: Dictionary = new Map()): Value {
  if (typeof target !== "function") return fault("a function", target);
  return meter.weigh(target(meter.weigh(args), meter.weigh(named), meter));
}

export function entriesOf(source: Value): [Value, Value][] {
  if (source instanceof Map) return [...source];
  return itemsOf(source).map((pair) =>
    Array.isArray(pair) && pair.length === 2 ? [pair[0], pair[1]] : fault("a pair", pair),
  );
}

function numberFrom(value: Value): number {
  return typeof value === "string" ? (parseNumber(value) ?? fault("a number", value)) : toNumber(value);
}

function sorted(items: Value[], key: Value, meter: Meter, direction: number): Value[] {
  const keyed = items.map((item) => [key === null ? item : call(key, [item], meter), item]);
  return keyed.sort(([a], [b]) => direction * compare(a, b)).map(([, item]) => item);
}

function range([first, second, third = 1]: Value[], meter: Meter): Value[] {
  const [start, stop] = (second === undefined ? [0, first] : [first, second]).map(toInteger);
  const step = toInteger(third) || fault("a step other than zero", third);
  const length = Math.max(Math.ceil((stop - start) / step), 0);
  meter.allow(length);
  return Array.from({ length }, (_, i) => start + i * step);
}

function zip(lists: Value): Value[][] {
  const columns = itemsOf(lists).map(itemsOf);
  const length = columns.reduce((least, column) => Math.min(least, column.length), columns[0]?.length ?? 0);
  return Array.from({ length }, (_, i) => columns.map((column) => column[i]));
}

/** By name. Each expansion makes its own, so that importing this file does no work. */
export function pythonGlobals(): Map<string, Value> {
  const globals = new Map<string, Value>([
    ["pi", Math.PI],
    ["tau", 2 * Math.PI],
    ["e", Math.E],
    ["inf", Infinity],
    ["nan", Number.NaN],
  ]);
  const add = (name: string, signature: string, body: Parameters<typeof define>[2]): void =>
    void globals.set(name, define(name, signature, body));
  const addReal = (name: string, signature: string, body: (...args: number[]) => number): void =>
    add(name, signature, (args) => {
      const numbers = (signature === "*" ? args.flat(2) : args).map(toNumber);
      return real(name, body(...numbers), numbers);
    });

  for (const name of OF_ONE_NUMBER.split(" ")) addReal(name, "x", Math[name as "sin"]);
  addReal("fabs", "x", Math.abs);
  addReal("atan2", "y x", Math.atan2);
  addReal("pow", "x y", Math.pow);
  addReal("hypot", "*", Math.hypot);
  addReal("fmod", "x y", (x, y) => x % y);
  addReal("copysign", "x y", (x, y) => (y < 0 || Object.is(y, -0) ? -1 : 1) * Math.abs(x));
  addReal("log", "x base?", (x, base) => Math.log(x) / (base === undefined ? 1 : Math.log(base)));
  addReal("radians", "x", (x) => x * (Math.PI / 180));
  addReal("degrees", "x", (x) => x * (180 / Math.PI));
  add("isnan", "x", ([x]) => Number.isNaN(toNumber(x)));
  add("isinf", "x", ([x]) => Math.abs(toNumber(x)) === Infinity);
  add("isfinite", "x", ([x]) => Number.isFinite(toNumber(x)));
  add("round", "number ndigits?", ([x, digits]) => round(toNumber(x), toInteger(digits ?? 0)));
  add("divmod", "a b", ([a, b], meter) =>
    ["//", "%"].map((operator) => applyOperator(operator, toNumber(a), b, meter)),
  );

  add("float", "x", ([x]) => numberFrom(x));
  add("int", "x", ([x]) => toInteger(Math.trunc(numberFrom(x))));
  add("bool", "x", ([x]) => isTruthy(x));
  add("str", "object?", ([x = ""]) => toText(x));
  add("repr", "object", ([x]) => quoted(x));
  add("ord", "c", ([c]) =>
    [...asText(c)].length === 1 ? (asText(c).codePointAt(0) as number) : fault("one character", c),
  );
  for (const name of ["list", "tuple"]) add(name, "items?", ([items = []]) => [...itemsOf(items)]);
  globals.set("dict", ([source = []], named) => new Map([...entriesOf(source), ...named]));
  add("isinstance", "object type", ([value, type]) => {
    const kinds = {
      str: typeof value === "string",
      bool: typeof value === "boolean",
      list: Array.isArray(value),
      dict: value instanceof Map,
    };
    const found = Object.entries(kinds).find(([name]) => globals.get(name) === type);
    if (!found) throw new XacroFault("expected str, bool, list or dict in isinstance(); other types are not supported");
    return found[1];
  });

  add("len", "items", ([items]) => itemsOf(items).length);
  add("all", "items", ([items]) => itemsOf(items).every(isTruthy));
  add("any", "items", ([items]) => itemsOf(items).some(isTruthy));
  add("sum", "items start?", ([items, start = 0], meter) =>
    itemsOf(items).reduce((total, item) => applyOperator("+", total, item, meter), start),
  );
  for (const [name, direction] of [
    ["min", 1],
    ["max", -1],
  ] as const) {
    add(name, "* key?", ([given, key = null], meter) => {
      const args = itemsOf(given);
      const [first] = sorted(args.length === 1 ? itemsOf(args[0]) : args, key, meter, direction);
      return first === undefined ? fault(`a value for ${name}()`, first) : first;
    });
  }
  add("sorted", "items key? reverse?", ([items, key = null, reverse = false], meter) =>
    sorted(itemsOf(items), key, meter, isTruthy(reverse) ? -1 : 1),
  );
  add("reversed", "items", ([items]) => [...itemsOf(items)].reverse());
  add("range", "first second? third?", range);
  add("enumerate", "items start?", ([items, start = 0]) =>
    itemsOf(items).map((item, i) => [i + toInteger(start), item]),
  );
  add("zip", "*", ([lists]) => zip(lists));
  add("map", "function *", ([mapper, lists], meter) => zip(lists).map((args) => call(mapper, args, meter)));
  add("filter", "function items", ([test, items], meter) =>
    itemsOf(items).filter((item) => isTruthy(test === null ? item : call(test, [item], meter))),
  );

  // A dictionary's items can always be read as attributes here.
  add("dotify", "d", ([dictionary]) => dictionary);
  add("tokenize", "s sep? skip_empty?", ([text, separators = ",; ", skipsEmpty = true]) => {
    const marks = new Set(asText(separators));
    const words = Array.from(asText(text), (character) => (marks.has(character) ? "\0" : character))
      .join("")
      .split("\0");
    return isTruthy(skipsEmpty) ? words.filter(Boolean) : words;
  });
  return globals;
}
