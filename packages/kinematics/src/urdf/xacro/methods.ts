// The methods of Python's texts, lists and dictionaries.
import { define, entriesOf } from "./functions.js";
import {
  areEqual,
  asText,
  type Builtin,
  type Dictionary,
  fault,
  itemOf,
  itemsOf,
  kindOf,
  toInteger,
  type Value,
  XacroFault,
} from "./values.js";

export function methodOf(target: Value, name: string): Builtin {
  let method: Builtin | undefined;
  if (typeof target === "string") method = textMethod(target, name);
  else if (Array.isArray(target)) method = listMethod(target, name);
  else if (target instanceof Map) method = dictionaryMethod(target, name);
  if (!method) throw new XacroFault(`expected a supported method of ${kindOf(target)}, got ${name}()`);
  return method;
}

function reversed(text: string): string {
  return [...text].reverse().join("");
}

/** At most `most` cuts, unless that is negative. Without a separator, it cuts at runs of spaces. */
function split(text: string, separator: string | null, most: number): string[] {
  if (separator === "") fault("a separator", separator);
  const pieces =
    separator === null
      ? text.trimStart().split(/(\s+)/)
      : text
          .split(separator)
          .flatMap((word) => [word, separator])
          .slice(0, -1);
  const kept =
    most < 0 ? pieces : [...pieces.slice(0, 2 * most), pieces.slice(2 * most).join("")].slice(0, pieces.length);
  return kept.filter((word, i) => i % 2 === 0 && (separator !== null || word !== ""));
}

function strip(text: string, name: string, characters: Value): string {
  const isStripped = (character: string): boolean =>
    characters === null ? character.trim() === "" : asText(characters).includes(character);
  let [start, end] = [0, text.length];
  while (name !== "rstrip" && start < end && isStripped(text[start])) start++;
  while (name !== "lstrip" && start < end && isStripped(text[end - 1])) end--;
  return text.slice(start, end);
}

function textMethod(text: string, name: string): Builtin | undefined {
  switch (name) {
    case "split":
    case "rsplit":
      return define(name, "sep? maxsplit?", ([given = null, most = -1]) => {
        const separator = given === null ? null : asText(given);
        if (name === "split") return split(text, separator, toInteger(most));
        return split(reversed(text), separator && reversed(separator), toInteger(most))
          .map(reversed)
          .reverse();
      });
    case "replace":
      return define(name, "old new count?", ([old, other, most = -1], meter) => {
        const words = split(text, asText(old), toInteger(most));
        meter.allow(text.length + (words.length - 1) * (asText(other).length - asText(old).length));
        return words.join(asText(other));
      });
    case "join":
      return define(name, "items", ([items], meter) => {
        const words = itemsOf(items).map(asText);
        meter.allow(words.reduce((length, word) => length + word.length + text.length, 0));
        return words.join(text);
      });
    case "strip":
    case "lstrip":
    case "rstrip":
      return define(name, "chars?", ([characters = null]) => strip(text, name, characters));
    case "startswith":
    case "endswith":
      return define(name, "text", ([ends]) =>
        [ends].flat().some((end) => (name === "endswith" ? text.endsWith(asText(end)) : text.startsWith(asText(end)))),
      );
    case "find":
      return define(name, "sub", ([part]) => text.indexOf(asText(part)));
    case "count":
      return define(name, "sub", ([part]) => split(text, asText(part), -1).length - 1);
    case "zfill":
      return define(name, "width", ([width], meter) => {
        const [sign] = /^[+-]?/.exec(text) as string[];
        meter.allow(toInteger(width));
        return sign + text.slice(sign.length).padStart(toInteger(width) - sign.length, "0");
      });
    case "lower":
      return define(name, "", () => text.toLowerCase());
    case "upper":
      return define(name, "", () => text.toUpperCase());
    case "capitalize":
      return define(name, "", () => text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase());
    case "isdigit":
      return define(name, "", () => /^\d+$/.test(text));
    default:
      return undefined;
  }
}

function listMethod(list: Value[], name: string): Builtin | undefined {
  switch (name) {
    case "pop":
      return define(name, "index?", ([index = -1]) => {
        const item = itemOf(list, index);
        list.splice(toInteger(index), 1);
        return item;
      });
    case "append":
    case "extend":
      return define(name, "value", ([value], meter) => {
        const items = name === "append" ? [value] : [...itemsOf(value)];
        meter.allow(list.length + items.length);
        for (const item of items) list.push(item);
        return null;
      });
    case "index":
      return define(name, "value", ([value]) => {
        const at = list.findIndex((item) => areEqual(item, value));
        return at < 0 ? fault("an item of the list", value) : at;
      });
    case "count":
      return define(name, "value", ([value]) => list.filter((item) => areEqual(item, value)).length);
    case "copy":
      return define(name, "", () => [...list]);
    default:
      return undefined;
  }
}

function dictionaryMethod(dictionary: Dictionary, name: string): Builtin | undefined {
  switch (name) {
    case "get":
      return define(name, "key default?", ([key, fallback = null]) =>
        dictionary.has(key) ? itemOf(dictionary, key) : fallback,
      );
    case "pop":
      return define(name, "key default?", ([key, fallback]) => {
        const item = dictionary.has(key) || fallback === undefined ? itemOf(dictionary, key) : fallback;
        dictionary.delete(key);
        return item;
      });
    case "update":
      return ([source = []], named) => {
        for (const [key, value] of [...entriesOf(source), ...named]) dictionary.set(key, value);
        return null;
      };
    case "keys":
    case "values":
      return define(name, "", () => [...dictionary[name]()]);
    case "items":
      return define(name, "", () => [...dictionary]);
    case "copy":
      return define(name, "", () => new Map(dictionary));
    default:
      return undefined;
  }
}
