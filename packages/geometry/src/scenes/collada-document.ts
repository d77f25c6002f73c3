// The XML of a COLLADA file: its elements by id, their numbers, and faults with their lines.
import { LimitError, ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { describeValue } from "@orthant/linalg-core/support";
import { parseXml, type XmlElement, XmlError } from "@rgrove/parse-xml";
import { describeText, toText } from "../io/detect.js";
import { Scanner } from "../io/scanner.js";
import { coordinateList } from "../mesh/growing-list.js";
import { MOST_DEPTH } from "./scene.js";

export const OPERATION = "readCollada";
const MOST_CHARACTERS = 268_435_456;
/** Sources may interleave in one array, but no file needs to read its numbers more often than this. */
const MOST_READINGS = 4;

export function childrenOf(element: XmlElement | undefined, name?: string): XmlElement[] {
  const isWanted = (child: XmlElement): boolean =>
    child.type === "element" && (name === undefined || child.name.toLowerCase() === name);
  return ((element?.children ?? []) as XmlElement[]).filter(isWanted);
}

/** The first element at the end of a path of names. */
export function childOf(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((parent, name) => childrenOf(parent, name)[0], element);
}

/**
 * Exporters write what strict XML forbids: "--" in a comment, lines above the declaration, and a bare "&" in a name.
 * Line ends are kept.
 */
function mended(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/<!--[\s\S]*?(?:-->|$)|<\?xml\s[\s\S]*?(?:\?>|$)/gi, (found) => ` ${found.replace(/[^\n]+/g, "")}`)
    .replace(/&(?!#?\w{1,32};)/g, "&amp;");
}

export class ColladaDocument {
  readonly root: XmlElement;
  private readonly text: string;
  /** By the element's name and its id: exporters give one id to a node and to its geometry. */
  private readonly elements = new Map<string, XmlElement>();
  private readonly lists = new Map<XmlElement, Float64Array>();
  private readonly sources = new Map<XmlElement, Float64Array>();
  private copied = 0;

  constructor(input: FileContent) {
    const text = toText(OPERATION, input, undefined);
    if (text.length > MOST_CHARACTERS)
      throw new LimitError(OPERATION, `expected at most ${MOST_CHARACTERS} characters, got ${text.length}`);
    if (!/^\s*</.test(text))
      throw new ParseError(OPERATION, `expected COLLADA, got ${describeText(text)}`, { line: 1 });
    this.text = mended(text);
    try {
      this.root = parseXml(this.text, { includeOffsets: true }).root as XmlElement;
      this.index(this.root, 0);
    } catch (cause) {
      if (cause instanceof RangeError)
        throw new LimitError(OPERATION, `expected at most ${MOST_DEPTH} nested elements, got more`);
      if (!(cause instanceof XmlError)) throw cause;
      const problem = cause.message.slice(0, cause.message.indexOf(" (line ")).slice(0, 200);
      throw new ParseError(OPERATION, `expected well-formed XML: ${problem}`, { line: cause.line });
    }
    if (this.root.name.toLowerCase() !== "collada")
      this.fail(this.root, `expected the root element <COLLADA>, got <${this.root.name}>`);
  }

  fail(element: XmlElement, problem: string, linesBelow = 0): never {
    const line = new Scanner(OPERATION, this.text, element.start).line() + linesBelow;
    throw new ParseError(OPERATION, problem, { line });
  }

  /** The element of that name to which a URL refers. */
  find(name: string, url: string | undefined): XmlElement | undefined {
    const id = url?.trim().replace(/^#/, "") ?? "";
    const unescaped = id.replace(/%([0-7][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    return this.elements.get(`${name} ${id}`) ?? this.elements.get(`${name} ${unescaped}`);
  }

  follow(name: string, from: XmlElement, attribute: string): XmlElement {
    const url = from.attributes[attribute];
    const expected = `expected ${attribute} of <${from.name}> to name a <${name}> of this file`;
    return this.find(name, url) ?? this.fail(from, `${expected}, got ${describeValue(url)}`);
  }

  required(element: XmlElement, ...path: string[]): XmlElement {
    return childOf(element, ...path) ?? this.fail(element, `expected <${path.at(-1)}> in <${element.name}>, got none`);
  }

  /** An attribute that is a whole number. */
  count(element: XmlElement, attribute: string, fallback?: number): number {
    const text = element.attributes[attribute];
    if (text === undefined && fallback !== undefined) return fallback;
    if (/^\s*\d{1,15}\s*$/.test(text)) return Number(text);
    return this.fail(
      element,
      `expected ${attribute} of <${element.name}> to be a whole number, got ${describeValue(text)}`,
    );
  }

  /** The numbers in an element's text, of which there must be `count` if that is given. */
  numbers(element: XmlElement, count?: number): Float64Array {
    const values = this.lists.get(element) ?? this.scan(element);
    this.lists.set(element, values);
    if (count !== undefined && values.length !== count)
      this.fail(element, `expected ${count} numbers in <${element.name}>, got ${values.length}`);
    return values;
  }

  /** The first three values of each item of a `<source>`. */
  triples(source: XmlElement): Float64Array {
    if (!this.sources.has(source)) this.sources.set(source, this.readTriples(source));
    return this.sources.get(source) as Float64Array;
  }

  private readTriples(source: XmlElement): Float64Array {
    const accessor = this.required(source, "technique_common", "accessor");
    const numbers = this.numbers(childOf(source, "float_array") ?? this.follow("float_array", accessor, "source"));
    const [stride, offset] = [this.count(accessor, "stride", 3), this.count(accessor, "offset", 0)];
    // A parameter without a name is skipped, unless none has one.
    const named = childrenOf(accessor, "param").flatMap(({ attributes }, i) => (attributes.name ? i : []));
    const columns = named.length >= 3 ? named : [0, 1, 2];
    if (stride <= columns[2]) this.fail(accessor, `expected a stride of ${columns[2] + 1} or more, got ${stride}`);
    // The count that a file declares is often that of the numbers, and every index is checked anyway.
    const count = Math.max(Math.floor((numbers.length - offset - columns[2] - 1) / stride) + 1, 0);
    if (stride === 3) return numbers.subarray(offset, offset + 3 * count);
    this.copied += 3 * count;
    if (this.copied > MOST_READINGS * this.text.length)
      throw new LimitError(OPERATION, "expected fewer sources that share one array");
    return new Float64Array(3 * count).map((_, i) => numbers[offset + stride * ((i / 3) | 0) + columns[i % 3]]);
  }

  private scan(element: XmlElement): Float64Array {
    const scanner = new Scanner(OPERATION, element.text);
    const values = coordinateList();
    const expected = `a finite number in <${element.name}>`;
    try {
      while (scanner.hasWord()) values.push(scanner.number(expected));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.fail(element, error.message.slice(error.message.indexOf("expected")), (error.line ?? 1) - 1);
    }
    return values.view();
  }

  private index(element: XmlElement, depth: number): void {
    if (depth > MOST_DEPTH) throw new RangeError("too deep");
    const key = `${element.name.toLowerCase()} ${element.attributes.id}`;
    if (element.attributes.id !== undefined && !this.elements.has(key)) this.elements.set(key, element);
    for (const child of childrenOf(element)) this.index(child, depth + 1);
  }
}
