import { describeValue } from "../../support/describe.js";
import type { Scanner } from "./scanner.js";
import type { Header } from "./types.js";

const BANNER = /^%+\s*MatrixMarket\s+/i;
const MOST_LINES_ABOVE_BANNER = 100;

function findBanner(scanner: Scanner): string[] | undefined {
  for (let i = 0; i <= MOST_LINES_ABOVE_BANNER && scanner.skipSpace(); i++) {
    const line = scanner.restOfLine();
    if (BANNER.test(line)) return line.replace(BANNER, "").trim().toLowerCase().split(/\s+/);
  }
  return undefined;
}

function pick<const T extends string>(scanner: Scanner, word: string | undefined, choices: readonly T[]): T {
  if (choices.includes(word as T)) return word as T;
  return scanner.fail(`expected ${choices.join(" or ")} in the banner, got ${word ? describeValue(word) : "nothing"}`);
}

function readSize(scanner: Scanner, what: string): number {
  const size = scanner.number(what);
  return Number.isInteger(size) && size >= 0 ? size + 0 : scanner.fail(`expected ${what}, got ${size}`);
}

/** Reads the banner and the size line. `undefined` where there is no banner. */
export function readHeader(scanner: Scanner, acceptsComplex: boolean): Header | undefined {
  const words = findBanner(scanner);
  if (!words) return undefined;
  pick(scanner, words[0], ["matrix"]);
  const format = pick(scanner, words[1], ["coordinate", "array"]);
  const kind = words[2] === "double" ? "real" : words[2] === "unsigned-integer" ? "integer" : words[2];
  const field = pick(scanner, kind, ["real", "integer", "complex", "pattern"]);
  if (field === "complex" && !acceptsComplex) {
    scanner.fail("expected real, integer or pattern values, got complex ones; use readComplexMatrixMarket");
  }
  const symmetry = pick(scanner, words[3], ["general", "symmetric", "skew-symmetric", "hermitian"]);
  if (format === "array" && field === "pattern")
    scanner.fail("expected the coordinate format for a pattern, got array");

  if (!scanner.skipComments()) scanner.fail("expected the size line, got the end of the file");
  const rows = readSize(scanner, "the number of rows");
  const cols = readSize(scanner, "the number of columns");
  const inArray = symmetry === "general" ? rows * cols : (rows * (rows + (symmetry === "skew-symmetric" ? -1 : 1))) / 2;
  const count = format === "coordinate" ? readSize(scanner, "the number of entries") : inArray;
  scanner.endLine("the sizes");
  if (symmetry !== "general" && rows !== cols)
    scanner.fail(`expected a ${symmetry} matrix to be square, got ${rows}×${cols}`);
  return { format, field, symmetry, rows, cols, count };
}
