import { LimitError, ParseError } from "@orthant/linalg-core";
import { decodeText, type FileContent } from "@orthant/linalg-core/io";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A file's text with "\n" line ends. Throws `LimitError` above `mostCharacters`. */
export function readText(operation: string, input: FileContent, mostCharacters: number, encoding?: string): string {
  const text = decodeText(input, { operation, encoding });
  if (text.length > mostCharacters) {
    throw new LimitError(operation, `expected at most ${mostCharacters} characters, got ${text.length}`);
  }
  if (/^\s*```/.test(text))
    throw new ParseError(operation, "expected the file's content alone, got a Markdown code fence around it");
  return text.replace(/\r\n?/g, "\n");
}

/** The value of a decimal number, or NaN. A typographic minus, as pasted from a data sheet, counts as a minus. */
export function parseDecimal(text: string): number {
  const plain = text.trim().replaceAll("\u2212", "-");
  return DECIMAL.test(plain) ? Number(plain) : Number.NaN;
}

/** What to add to a message about text that is no number. */
export function numberHint(text: string): string {
  return /\d,\d/.test(text) ? "; write decimals with a point" : "";
}
