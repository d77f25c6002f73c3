// The header of a PLY file: a list of elements, each with a count and typed properties.
import { describeValue } from "@orthant/linalg-core/support";
import type { Scanner } from "./scanner.js";

export type PlyType =
  "int8" | "uint8" | "int16" | "uint16" | "int32" | "uint32" | "int64" | "uint64" | "float32" | "float64";

export interface PlyProperty {
  /** In lower case. */
  readonly name: string;
  readonly spelling: string;
  readonly type: PlyType;
  /** The type of the length that comes first, where the property is a list. */
  readonly lengthType?: PlyType;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

export interface PlyHeader {
  readonly encoding: "ascii" | "binary_little_endian" | "binary_big_endian";
  readonly elements: PlyElement[];
}

// biome-ignore format: reads as a table.
export const PLY_TYPE_BYTES: Readonly<Record<PlyType, number>> = {
  int8: 1, uint8: 1, int16: 2, uint16: 2, int32: 4, uint32: 4, int64: 8, uint64: 8, float32: 4, float64: 8,
};

// biome-ignore format: reads as a table.
const C_TYPES: Readonly<Record<string, PlyType>> = {
  char: "int8", uchar: "uint8", short: "int16", ushort: "uint16", int: "int32", uint: "uint32",
  float: "float32", double: "float64",
};

function nextWord(scanner: Scanner, what: string): string {
  if (!scanner.hasWordOnLine()) scanner.unexpected(what);
  return scanner.word().toLowerCase();
}

function toType(scanner: Scanner, word: string): PlyType {
  if (Object.hasOwn(C_TYPES, word)) return C_TYPES[word];
  if (Object.hasOwn(PLY_TYPE_BYTES, word)) return word as PlyType;
  return scanner.fail(`expected a PLY type such as float or uchar, got ${describeValue(word)}`);
}

function readProperty(scanner: Scanner): PlyProperty {
  const first = nextWord(scanner, "a type");
  const isList = first === "list";
  const lengthType = isList ? toType(scanner, nextWord(scanner, "the type of a list's length")) : undefined;
  const type = toType(scanner, isList ? nextWord(scanner, "the type of a list's items") : first);
  if (!scanner.hasWordOnLine()) scanner.unexpected("a property name");
  const spelling = scanner.word();
  return { lengthType, type, name: spelling.toLowerCase(), spelling };
}

/** Leaves the scanner just after `end_header`. */
export function readPlyHeader(scanner: Scanner): PlyHeader {
  if (!scanner.hasWord() || !scanner.accept("ply")) scanner.unexpected('"ply"');
  const elements: PlyElement[] = [];
  let encoding: PlyHeader["encoding"] | undefined;
  for (;;) {
    if (!scanner.hasWord()) scanner.unexpected('"end_header"');
    const keyword = scanner.word().toLowerCase();
    if (keyword === "end_header") break;
    if (keyword === "format") {
      const word = nextWord(scanner, "an encoding");
      if (word === "ascii" || word === "binary_little_endian" || word === "binary_big_endian") encoding = word;
      else scanner.fail(`expected ascii, binary_little_endian or binary_big_endian, got ${describeValue(word)}`);
    } else if (keyword === "element") {
      const name = nextWord(scanner, "an element name");
      const count = scanner.number("an element count");
      if (!Number.isSafeInteger(count) || count < 0) scanner.fail(`expected a whole count of 0 or more, got ${count}`);
      if (name === "vertex" && elements.some((element) => element.name === name)) {
        scanner.fail("expected one vertex element, got a second");
      }
      elements.push({ name, count, properties: [] });
    } else if (keyword === "property") {
      if (elements.length === 0) scanner.fail('expected "element" before the first property');
      elements[elements.length - 1].properties.push(readProperty(scanner));
    } else if (!/^[a-z]/.test(keyword) || /^(pro|ele)/.test(keyword)) {
      // Other words are taken for comments, which some exporters write without the keyword.
      scanner.fail(`expected "element", "property" or "end_header", got ${describeValue(keyword)}`);
    }
    scanner.skipLine();
  }
  if (encoding === undefined) return scanner.fail('expected a "format" line before "end_header"');
  return { encoding, elements };
}
