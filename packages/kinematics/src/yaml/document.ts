import { LimitError, ParseError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLMap } from "yaml";
import { numberHint, parseDecimal } from "../shared/text.js";

const MOST_FLOW_DEPTH = 100;
const ANGLE = /^(deg|rad)\s*\(([^()]*)\)$/i;

/** A YAML file, read node by node: aliases are looked up and never expanded, and every fault has its line. */
export class YamlFile {
  readonly root: unknown;
  private readonly operation: string;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(operation: string, text: string) {
    this.operation = operation;
    checkNesting(operation, text);
    // The failsafe schema leaves every scalar a string, so that "010" and "1e3" are read by one rule, ours.
    const options = { schema: "failsafe", lineCounter: this.lines, uniqueKeys: false, prettyErrors: false };
    this.document = parseDocument(text.replaceAll("\u00a0", " "), options);
    const [error] = this.document.errors;
    if (error?.code === "RESOURCE_EXHAUSTION") throw new LimitError(operation, "expected less deeply nested YAML");
    if (error) {
      const problem = error.code === "MULTIPLE_DOCS" ? "the file holds several documents" : error.message;
      throw new ParseError(operation, `expected valid YAML: ${problem}`, {
        line: this.lines.linePos(error.pos[0]).line,
      });
    }
    this.root = this.document.contents;
  }

  lineOf(node: unknown): number | undefined {
    return isNode(node) && node.range ? this.lines.linePos(node.range[0]).line : undefined;
  }

  fail(node: unknown, problem: string): never {
    throw new ParseError(this.operation, problem, { line: this.lineOf(node) });
  }

  resolve(node: unknown): unknown {
    if (!isAlias(node)) return node;
    return node.resolve(this.document) ?? this.fail(node, `expected an anchor for the alias *${node.source}`);
  }

  /** The entries of a mapping by their keys in lower case. */
  entries(node: unknown, name: string): Map<string, unknown> {
    const map = this.resolve(node);
    if (!isMap(map))
      this.fail(node, `expected ${name} to be a mapping of "key: value" lines, got ${describeNode(map)}`);
    const entries = new Map<string, unknown>();
    for (const { key, value } of map.items) {
      const text = keyText(key);
      if (text === "<<") this.fail(key, `expected the keys of ${name} written out, got a merge key`);
      if (entries.has(text)) this.fail(key, `expected ${text} once, got it twice`);
      entries.set(text, value);
    }
    return entries;
  }

  /** What stands under `key`, if the node is a mapping that has it. */
  valueAt(node: unknown, key: string): unknown {
    const map = this.resolve(node);
    return isMap(map) ? map.items.find((pair) => keyText(pair.key) === key)?.value : undefined;
  }

  /** Every mapping that has `key`, with the keys that lead to it. */
  findMappingsWith(key: string): { path: string[]; map: YAMLMap }[] {
    const found: { path: string[]; map: YAMLMap }[] = [];
    const visit = (node: unknown, path: string[]): void => {
      if (!isMap(node)) return;
      if (node.items.some((pair) => keyText(pair.key) === key)) found.push({ path, map: node });
      else
        for (const pair of node.items) visit(pair.value, [...path, isScalar(pair.key) ? String(pair.key.value) : ""]);
    };
    visit(this.root, []);
    return found;
  }

  list(node: unknown, name: string, lengths: readonly number[]): unknown[] {
    const list = this.resolve(node);
    if (!isSeq(list) || !lengths.includes(list.items.length)) {
      const count = [...new Set(lengths)].join(" or ");
      this.fail(
        node,
        `expected ${name} to be a list of ${count} values separated by commas, got ${describeNode(list)}`,
      );
    }
    return list.items;
  }

  /** A finite number. An angle may be `deg(…)`, `rad(…)` or tagged `!degrees`, and a bound `.inf` or `-.inf`. */
  number(node: unknown, name: string, kind: "plain" | "angle" | "bound" = "plain"): number {
    const scalar = this.resolve(node);
    const text = isScalar(scalar) ? String(scalar.value).trim() : "";
    if (kind === "bound" && /^[+-]?\.inf$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
    const call = kind === "plain" ? null : ANGLE.exec(text);
    const tag = isScalar(scalar) && scalar.tag?.startsWith("!") ? scalar.tag : undefined;
    if (tag !== undefined && (kind === "plain" || call || (tag !== "!degrees" && tag !== "!radians"))) {
      this.fail(node, `expected ${name} to be a number, got one tagged ${tag}`);
    }
    const value = parseDecimal(call ? call[2] : text);
    if (!Number.isFinite(value)) {
      this.fail(node, `expected ${name} to be a finite number, got ${describeNode(scalar)}${numberHint(text)}`);
    }
    return tag === "!degrees" || call?.[1].toLowerCase() === "deg" ? fromDegrees(value) : value;
  }
}

export function fromDegrees(degrees: number): number {
  return (degrees / 180) * Math.PI;
}

function keyText(key: unknown): string {
  return isScalar(key) ? String(key.value).trim().toLowerCase() : "";
}

function describeNode(node: unknown): string {
  if (isSeq(node)) return `a list of ${node.items.length}`;
  if (isMap(node)) return "a mapping";
  return isScalar(node) && node.value !== "" ? describeValue(node.value) : "nothing";
}

/** The parser recurses, and takes long to fail on brackets nested by the thousand. */
export function checkNesting(operation: string, text: string): void {
  let depth = 0;
  for (const [mark] of text.matchAll(/#.*|[[\]{}]/g)) {
    if (mark === "[" || mark === "{") depth++;
    else if (mark[0] !== "#") depth = Math.max(depth - 1, 0);
    if (depth > MOST_FLOW_DEPTH)
      throw new LimitError(operation, `expected at most ${MOST_FLOW_DEPTH} nested brackets, got more`);
  }
}
