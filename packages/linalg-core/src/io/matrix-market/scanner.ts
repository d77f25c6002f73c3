import { LimitError, ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { parseNumber } from "../numbers.js";

const isLineEnd = (code: number): boolean => code === 10 || code === 13;
const isBlank = (code: number): boolean => code === 32 || code === 9 || code === 0xa0 || code === 12;
const PERCENT = 37;

/** Walks the words of a Matrix Market text, line by line, without splitting it. */
export class Scanner {
  readonly #operation: string;
  readonly #text: string;
  #position = 0;
  #line = 1;

  constructor(operation: string, text: string) {
    this.#operation = operation;
    this.#text = text;
  }

  /** The number of characters not yet read. */
  get remaining(): number {
    return this.#text.length - this.#position;
  }

  fail(problem: string): never {
    throw new ParseError(this.#operation, problem, { line: this.#line });
  }

  /** Reads up to the end of the line, and stays on it. */
  restOfLine(): string {
    const start = this.#position;
    while (this.remaining > 0 && !isLineEnd(this.#text.charCodeAt(this.#position))) this.#position++;
    return this.#text.slice(start, this.#position);
  }

  /** Moves to the next character that is not white space. False at the end of the text. */
  skipSpace(): boolean {
    const text = this.#text;
    for (; this.#position < text.length; this.#position++) {
      const code = text.charCodeAt(this.#position);
      if (code === 10 || (code === 13 && text.charCodeAt(this.#position + 1) !== 10)) this.#line++;
      else if (code !== 13 && !isBlank(code)) return true;
    }
    return false;
  }

  /** Moves to the next word outside comments. False at the end of the text. */
  skipComments(): boolean {
    while (this.skipSpace()) {
      if (this.#text.charCodeAt(this.#position) !== PERCENT) return true;
      this.restOfLine();
    }
    return false;
  }

  /** The next word of this line, which must be a number. */
  number(what: string): number {
    const text = this.#text;
    let start = this.#position;
    while (start < text.length && isBlank(text.charCodeAt(start))) start++;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (isBlank(code) || isLineEnd(code)) break;
    }
    this.#position = end;
    const value = parseNumber(text, start, end);
    if (value !== undefined) return value;
    const word = text.slice(start, end);
    const hint = word.includes(",") ? "; Matrix Market separates by spaces and has decimal points, not commas" : "";
    const atEnd = end < text.length ? "the end of the line" : "the end of the file, which may be cut short";
    return this.fail(`expected ${what}, got ${word ? describeValue(word) : atEnd}${hint}`);
  }

  /** As {@link number}, but refuses an integer that float64 would round. */
  integer(what: string): number {
    const start = this.#position;
    const value = this.number(what);
    if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER)) return value;
    const word = this.#text.slice(start, this.#position).trim();
    if (!/^[+-]?\d+$/.test(word) || (Number.isFinite(value) && BigInt(word) === BigInt(value))) return value;
    const problem = `expected integers that float64 holds exactly, got ${describeValue(word)}; to round them, declare the field real`;
    throw new LimitError(this.#operation, `line ${this.#line}: ${problem}`);
  }

  /** Checks that nothing but a comment is left on this line. */
  endLine(after: string): void {
    if (isLineEnd(this.#text.charCodeAt(this.#position))) return;
    const rest = this.restOfLine().trim();
    if (rest !== "" && rest[0] !== "%")
      this.fail(`expected the line to end after ${after}, got ${describeValue(rest)}`);
  }
}
