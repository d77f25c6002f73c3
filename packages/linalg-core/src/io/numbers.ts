// Numbers as data files spell them.
import { checkSize } from "../dense/checks.js";
import { LimitError } from "../errors.js";

// biome-ignore format: a table.
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function parseUncommon(token: string): number | undefined {
  if (DECIMAL.test(token)) return Number(token);
  // Word processors write U+2212 for a minus, East Asian keyboards full-width digits, and Fortran D for the exponent.
  const plain = token
    .replace(/[＋－．０-９]/g, (wide) => wide.normalize("NFKC"))
    .replaceAll("\u2212", "-")
    .replace(/(?<=[\d.])d/i, "e");
  if (DECIMAL.test(plain)) return Number(plain);
  // Those with "#" or brackets are what C programs print on Windows.
  if (/^[+-]?(inf|infinity|∞|1\.#inf0*)$/i.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
  return /^[+-]?(nan(\(\w*\))?|1\.#(qnan|snan|ind)0*)$/i.test(plain) ? NaN : undefined;
}

/** The number spelled by exactly this span, with a decimal point. Unlike `Number`, it refuses "" and "0x10". */
export function parseNumber(text: string, start = 0, end: number = text.length): number | undefined {
  const negative = text.charCodeAt(start) === 45;
  let digits = 0;
  let mantissa = 0;
  let point = -1;
  for (let i = negative ? start + 1 : start; i < end; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9 && digits < 15) {
      mantissa = 10 * mantissa + digit;
      digits++;
    } else if (digit === -2 && point < 0) point = digits;
    else return parseUncommon(text.slice(start, end));
  }
  if (digits === 0) return undefined;
  // Both operands are exact, so the quotient is correctly rounded (Clinger, 1990).
  const magnitude = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
  return negative ? -magnitude : magnitude;
}

/** The shortest text that reads back as the same float64. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** 16,384 × 16,384, which is 2 GiB of float64. */
export const DEFAULT_LIMIT = 2 ** 28;

export function readLimit(operation: string, limit: number = DEFAULT_LIMIT): number {
  if (limit !== Infinity) checkSize(operation, limit);
  return limit;
}

export function checkElementLimit(operation: string, shape: readonly number[], limit: number, advice = ""): void {
  // An empty shape counts by its other sizes: whoever loops over 10⁹ empty rows waits just as long.
  if (shape.reduce((count, size) => count * Math.max(size, 1), 1) > limit) {
    throw new LimitError(
      operation,
      `expected at most ${limit} elements, got ${shape.join("×")}; raise maxElements${advice}`,
    );
  }
}
