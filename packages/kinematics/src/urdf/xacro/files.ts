import { LimitError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { describeFailure } from "../names.js";
import type { ReadFile } from "../types.js";
import { type Element, readXml } from "../xml.js";
import { type Value, XacroFault } from "./values.js";

const MOST_FILES = 500;

/** Stops a step that needs a file for which the caller's callback gave a promise. */
export class FilePending extends Error {
  readonly arrival: Promise<void>;

  constructor(arrival: Promise<void>) {
    super("waiting for a file");
    this.arrival = arrival;
  }
}

/** The files that a description names, each asked for once and parsed once. */
export class Files {
  private readonly operation: string;
  private readonly readFile: ReadFile | undefined;
  private readonly contents = new Map<string, { content?: FileContent; failure?: unknown }>();
  private readonly documents = new Map<string, Element>();
  private readonly tables = new Map<string, () => Value>();

  constructor(operation: string, readFile: ReadFile | undefined) {
    this.operation = operation;
    this.readFile = readFile;
  }

  xml(name: string): Element {
    if (!this.documents.has(name)) this.documents.set(name, readXml(this.operation, this.content(name), name));
    return this.documents.get(name) as Element;
  }

  table(name: string, parse: (content: FileContent) => () => Value): Value {
    if (!this.tables.has(name)) this.tables.set(name, parse(this.content(name)));
    return (this.tables.get(name) as () => Value)();
  }

  has(name: string): boolean {
    if (!this.readFile) throw new XacroFault(`expected the readFile option, to read ${name}`);
    if (!this.contents.has(name)) this.ask(name, this.readFile);
    return (this.contents.get(name)?.content ?? undefined) !== undefined;
  }

  private content(name: string): FileContent {
    if (this.has(name)) return this.contents.get(name)?.content as FileContent;
    throw new XacroFault(describeFailure(name, this.contents.get(name)?.failure));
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
