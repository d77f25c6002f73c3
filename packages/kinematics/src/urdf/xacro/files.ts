import { LimitError, ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { parseDocument } from "yaml";
import { parseDecimal, readText } from "../../shared/text.js";
import { checkNesting } from "../../yaml/document.js";
import type { ReadFile } from "../types.js";
import { type Element, readXml } from "../xml.js";
import { type Value, XacroFault } from "./values.js";

const MOST_FILES = 500;
const MOST_YAML_CHARACTERS = 262_144;

/** Stops an expansion that needs a file for which the caller's callback gave a promise. */
export class FilePending extends Error {
  readonly arrival: Promise<void>;

  constructor(arrival: Promise<void>) {
    super("waiting for a file");
    this.arrival = arrival;
  }
}

/** `name` as seen from the file `from`, without "." and ".." where they can be folded away. */
export function resolveName(name: string, from: string | undefined): string {
  const path = name.trim().replaceAll("\\", "/");
  const folder = /^(\/|[a-z][\w+.-]*:\/)/i.test(path) ? "" : (from ?? "").replaceAll("\\", "/").replace(/[^/]*$/, "");
  const [, root, rest] = /^([a-z][\w+.-]+:\/\/[^/]*\/|\/*)(.*)$/is.exec(folder + path) as string[];
  const parts: string[] = [];
  for (const part of rest.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return root + parts.join("/");
}

/** The files that a description names, each asked for once and parsed once. */
export class Files {
  private readonly operation: string;
  private readonly readFile: ReadFile | undefined;
  private readonly contents = new Map<string, { content?: FileContent; failure?: unknown }>();
  private readonly documents = new Map<string, Element>();
  private readonly tables = new Map<string, Value>();

  constructor(operation: string, readFile: ReadFile | undefined) {
    this.operation = operation;
    this.readFile = readFile;
  }

  xml(name: string): Element {
    if (!this.documents.has(name)) this.documents.set(name, readXml(this.operation, this.content(name), name));
    return this.documents.get(name) as Element;
  }

  yaml(name: string): Value {
    if (!this.tables.has(name)) this.tables.set(name, readTable(this.operation, this.content(name), name));
    return this.tables.get(name) as Value;
  }

  private content(name: string): FileContent {
    if (!this.readFile) throw new XacroFault(`expected the readFile option, to read ${name}`);
    if (!this.contents.has(name)) this.ask(name, this.readFile);
    const { content, failure } = this.contents.get(name) ?? {};
    if (content !== undefined && content !== null) return content;
    const answer = failure === undefined ? "nothing" : `the error: ${(failure as Error)?.message ?? failure}`;
    throw new XacroFault(`expected readFile to give ${name}, got ${answer}`, { cause: failure });
  }

  private ask(name: string, readFile: ReadFile): void {
    if (this.contents.size >= MOST_FILES)
      throw new LimitError(this.operation, `expected at most ${MOST_FILES} files, got more`);
    const keep = (content: FileContent | undefined): void => void this.contents.set(name, { content });
    const keepFailure = (failure: unknown): void => void this.contents.set(name, { failure });
    let answer: ReturnType<ReadFile>;
    try {
      answer = readFile(name);
    } catch (failure) {
      keepFailure(failure);
      return;
    }
    if (typeof (answer as Promise<FileContent>)?.then === "function")
      throw new FilePending(Promise.resolve(answer).then(keep, keepFailure));
    keep(answer as FileContent | undefined);
  }
}

/** A YAML file for `load_yaml`, with xacro's unit tags. */
function readTable(operation: string, content: FileContent, name: string): Value {
  const text = readText(operation, content, MOST_YAML_CHARACTERS);
  checkNesting(operation, text);
  const units = { degrees: Math.PI / 180, radians: 1, meters: 1, millimeters: 0.001, foot: 0.3048, inches: 0.0254 };
  const customTags = Object.entries(units).map(([unit, factor]) => ({
    tag: `!${unit}`,
    resolve: (source: string, refuse: (problem: string) => void): unknown =>
      Number.isNaN(parseDecimal(source)) ? refuse(`expected a number after !${unit}`) : factor * parseDecimal(source),
  }));
  const document = parseDocument(text, { customTags, merge: true, uniqueKeys: false, prettyErrors: false });
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    const line = text.slice(0, error.pos[0]).split("\n").length;
    throw new ParseError(operation, `expected valid YAML: ${error.message} (in ${name})`, { line });
  }
  try {
    return document.toJS({ mapAsMap: true, maxAliasCount: 1000 });
  } catch (cause) {
    const problem = (cause as Error).message;
    if (!/excessive|stack/i.test(problem))
      throw new ParseError(operation, `expected valid YAML: ${problem} (in ${name})`, { cause });
    throw new LimitError(operation, `expected fewer aliases and less nesting in ${name}`, { cause });
  }
}
