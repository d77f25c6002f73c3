import { ParseError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";

const LINE_FEED = 10;
const RETURN = 13;
const HASH = 35;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const LOWER_CASE_BIT = 32;

// biome-ignore format: the powers of ten that a float64 holds exactly.
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/** Controls, spaces, no-break and zero-width spaces, and the byte-order marks of files that were joined. */
function isSpace(code: number): boolean {
  return code <= 32 || (code >= 0xa0 && (code === 0xa0 || code === 0xfeff || code === 0x200b || code === 0x3000));
}

/** Reads words and numbers from text without cutting it into strings. `#` starts a comment. */
export class Scanner {
  readonly text: string;
  position: number;
  private readonly operation: string;
  private decimalMark = 0;

  constructor(operation: string, text: string, position = 0) {
    this.operation = operation;
    this.text = text;
    this.position = position;
  }

  /** Moves to the next word of this line, and tells whether there is one. A backslash continues a line. */
  hasWordOnLine(): boolean {
    const { text } = this;
    for (; this.position < text.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (code === LINE_FEED || code === RETURN || code === HASH) return false;
      if (code === BACKSLASH) {
        const continuation = /^\\[ \t]*(\r*\n|\r)/.exec(text.slice(this.position, this.position + 80));
        if (!continuation) return true;
        this.position += continuation[0].length - 1;
      } else if (!isSpace(code)) return true;
    }
    return false;
  }

  /** Moves to the next word on any line, and tells whether there is one. */
  hasWord(): boolean {
    while (!this.hasWordOnLine()) {
      this.skipLine();
      if (this.position >= this.text.length) return false;
      this.position++;
    }
    return true;
  }

  /** Moves to the end of the line. */
  skipLine(): void {
    const { text } = this;
    let i = this.position;
    while (i < text.length && text.charCodeAt(i) !== LINE_FEED && text.charCodeAt(i) !== RETURN) i++;
    this.position = i;
  }

  skipWord(): void {
    while (!this.endsWord(this.position)) this.position++;
  }

  word(): string {
    const start = this.position;
    this.skipWord();
    return this.text.slice(start, this.position);
  }

  /** Passes the present word if it is `keyword` in any letter case. `keyword` is in lower case. */
  accept(keyword: string): boolean {
    const { text, position } = this;
    if (position + keyword.length > text.length) return false;
    for (let i = 0; i < keyword.length; i++) {
      if ((text.charCodeAt(position + i) | LOWER_CASE_BIT) !== keyword.charCodeAt(i)) return false;
    }
    if (!this.endsWord(position + keyword.length)) return false;
    this.position += keyword.length;
    return true;
  }

  /** Reads the next word of this line as a finite number, correctly rounded. */
  number(what: string): number {
    this.hasWordOnLine();
    const { text } = this;
    const start = this.position;
    let i = start;
    let code = text.charCodeAt(i);
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = text.charCodeAt(++i);
    let digits = 0;
    let digitCount = 0;
    let exponent = 0;
    for (; code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++i), digitCount++) {
      digits = 10 * digits + (code - ZERO);
    }
    const mark = code === POINT || code === COMMA ? code : 0;
    if (mark !== 0) {
      for (code = text.charCodeAt(++i); code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++i), exponent--) {
        digits = 10 * digits + (code - ZERO);
      }
      digitCount -= exponent;
      if (mark === COMMA && exponent === 0) this.unexpected(what);
    }
    // Fortran writes its exponents with a D.
    if ((code | LOWER_CASE_BIT) === 101 || (code | LOWER_CASE_BIT) === 100) {
      code = text.charCodeAt(++i);
      const exponentSign = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) code = text.charCodeAt(++i);
      if (!(code >= ZERO && code <= ZERO + 9)) this.unexpected(what);
      let written = 0;
      for (; code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++i)) written = 10 * written + (code - ZERO);
      exponent += exponentSign * written;
    }
    if (digitCount === 0 || !this.endsWord(i)) this.unexpected(what);
    if (mark !== 0 && mark !== this.decimalMark) {
      if (this.decimalMark !== 0)
        this.fail(`expected decimal points or decimal commas, got both, at ${this.quoteWord()}`);
      this.decimalMark = mark;
    }
    let value: number;
    // One operation on two exact operands rounds correctly (Clinger, 1990).
    if (digits <= Number.MAX_SAFE_INTEGER && Math.abs(exponent) < POWERS_OF_TEN.length) {
      value = sign * (exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent]);
    } else {
      value = Number(text.slice(start, i));
      if (Number.isNaN(value)) value = Number(text.slice(start, i).replace(",", ".").replace(/d/i, "e"));
      if (!Number.isFinite(value)) this.unexpected(what);
    }
    this.position = i;
    return value;
  }

  /** Reads the next word of this line if it is NaN or an infinity, as C libraries print them. */
  nonFinite(): number | undefined {
    if (!this.hasWordOnLine()) return undefined;
    const { text, position } = this;
    const first = text.charCodeAt(position);
    const start = first === MINUS || first === PLUS ? position + 1 : position;
    if (text.charCodeAt(start) <= ZERO + 9 && text.charCodeAt(start + 2) !== HASH) return undefined;
    const word = /^(?:(inf|infinity|1\.#inf0*)|nan(\(\w*\))?|1\.#(qnan|snan|ind)0*)(?!\S)/i.exec(
      text.slice(start, start + 16),
    );
    if (!word) return undefined;
    this.position = start + word[0].length;
    return word[1] ? (first === MINUS ? -Infinity : Infinity) : Number.NaN;
  }

  /** Reads a whole number that ends its word or stands before a slash. */
  integer(what: string): number {
    const { text } = this;
    let i = this.position;
    let code = text.charCodeAt(i);
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = text.charCodeAt(++i);
    const firstDigit = i;
    let value = 0;
    for (; code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++i)) value = 10 * value + (code - ZERO);
    if (i === firstDigit || !(code === 47 || this.endsWord(i))) this.unexpected(what);
    this.position = i;
    return sign * value;
  }

  unexpected(expected: string): never {
    return this.fail(`expected ${expected}, got ${this.quoteWord()}`);
  }

  fail(problem: string): never {
    throw new ParseError(this.operation, problem, { line: this.line() });
  }

  /** The present line, counted from 1. It is counted only when something has gone wrong. */
  line(): number {
    const { text } = this;
    let line = 1;
    for (let i = 0; i < Math.min(this.position, text.length - 1); i++) {
      const code = text.charCodeAt(i);
      if (code === LINE_FEED || (code === RETURN && text.charCodeAt(i + 1) !== LINE_FEED)) line++;
    }
    return line;
  }

  private quoteWord(): string {
    if (this.position >= this.text.length) return "the end of the file; it may be cut short";
    let end = this.position;
    while (end < this.position + 50 && !this.endsWord(end)) end++;
    return end === this.position ? "the end of the line" : describeValue(this.text.slice(this.position, end));
  }

  private endsWord(position: number): boolean {
    if (position >= this.text.length) return true;
    const code = this.text.charCodeAt(position);
    // Old Windows programs print infinity as 1.#INF, which must not pass for the number 1 and a comment.
    return isSpace(code) || code === BACKSLASH || (code === HASH && this.text.charCodeAt(position - 1) !== POINT);
  }
}
