// Splits delimited text into records, with the quoting of RFC 4180.
import { ParseError } from "../../errors.js";

/** The delimiter that stands for any run of spaces and tabs. */
export const WHITESPACE = " ";

export interface CsvRecord {
  /** Without quotes, and without the white space around them. */
  readonly cells: string[];
  /** The line on which it begins, counted from 1. */
  readonly line: number;
  /** Where it begins and ends in the text. */
  readonly start: number;
  readonly end: number;
}

export interface Source {
  readonly text: string;
  /** Where to begin, and the number of the line there. */
  readonly start: number;
  readonly line: number;
  readonly commentPrefixes: readonly string[];
}

const QUOTE = 34;
const isLineEnd = (code: number): boolean => code === 10 || code === 13;
const isBlank = (code: number): boolean => code === 32 || code === 9;
/** These begin like a comment, but are cells. */
const SPREADSHEET_ERROR = /^#(N\/A|NV|DIV\/0!|[A-Z]+[!?]|#+[,;\t|])/;

export function endOfLine(text: string, from: number): number {
  let end = from;
  while (end < text.length && !isLineEnd(text.charCodeAt(end))) end++;
  return end;
}

export function afterLineEnd(text: string, end: number): number {
  return text.charCodeAt(end) === 13 && text.charCodeAt(end + 1) === 10 ? end + 2 : end + 1;
}

/** Gives the records of a text one at a time, leaving out comments and records with nothing in them. */
export class RecordReader {
  readonly #text: string;
  readonly #commentPrefixes: readonly string[];
  readonly #delimiter: number;
  readonly #splitsOnBlanks: boolean;
  #position: number;
  #line: number;

  constructor(source: Source, delimiter: string) {
    this.#text = source.text;
    this.#commentPrefixes = source.commentPrefixes;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#splitsOnBlanks = delimiter === WHITESPACE;
    this.#position = source.start;
    this.#line = source.line;
  }

  next(): CsvRecord | undefined {
    const text = this.#text;
    while (this.#position < text.length) {
      const start = this.#position;
      const line = this.#line;
      this.#skipPadding();
      const cells = this.#atLineEnd() || this.#atComment() ? [] : this.#cells();
      const end = endOfLine(text, this.#position);
      this.#position = afterLineEnd(text, end);
      this.#line++;
      for (const cell of cells) if (cell !== "") return { cells, line, start, end };
    }
    return undefined;
  }

  #skipPadding(): void {
    for (; this.#position < this.#text.length; this.#position++) {
      const code = this.#text.charCodeAt(this.#position);
      if (!isBlank(code) || (code === this.#delimiter && !this.#splitsOnBlanks)) return;
    }
  }

  #atComment(): boolean {
    for (const prefix of this.#commentPrefixes) {
      if (this.#text.startsWith(prefix, this.#position)) {
        return !SPREADSHEET_ERROR.test(this.#text.slice(this.#position, this.#position + 24));
      }
    }
    return false;
  }

  #atLineEnd(): boolean {
    return this.#position >= this.#text.length || isLineEnd(this.#text.charCodeAt(this.#position));
  }

  #cells(): string[] {
    const cells: string[] = [];
    for (;;) {
      const quoted = this.#text.charCodeAt(this.#position) === QUOTE ? this.#quoted() : "";
      cells.push(quoted + this.#bare());
      if (this.#atLineEnd()) return cells;
      this.#position++;
      this.#skipPadding();
      if (this.#splitsOnBlanks && (this.#atLineEnd() || this.#text.startsWith("# ", this.#position))) return cells;
    }
  }

  #bare(): string {
    const text = this.#text;
    const start = this.#position;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === this.#delimiter || isLineEnd(code) || (code === 9 && this.#splitsOnBlanks)) break;
    }
    this.#position = end;
    return text.slice(start, end).trim();
  }

  #quoted(): string {
    const text = this.#text;
    const start = this.#position + 1;
    let end = text.indexOf('"', start);
    while (end >= 0 && text.charCodeAt(end + 1) === QUOTE) end = text.indexOf('"', end + 2);
    if (end < 0)
      throw new ParseError("readCsv", "expected a closing quote, got the end of the file", { line: this.#line });
    this.#position = end + 1;
    const content = text.slice(start, end);
    this.#line += content.match(/\r\n?|\n/g)?.length ?? 0;
    return content.replaceAll('""', '"');
  }
}
