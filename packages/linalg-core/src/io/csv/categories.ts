import { LimitError } from "../../errors.js";

/** Well below the size at which engines refuse to grow a `Map`. */
const MOST_CATEGORIES = 2 ** 22;

/** Numbers the distinct texts of a column, in order of first appearance. */
export class Categories {
  private readonly codes = new Map<string, number>();
  private lastRowWithNews = -1;

  /** Gives `undefined` for an empty cell alone, since "none" or "NA" may well be a category. */
  codeOf(cell: string, row: number): number | undefined {
    const text = cell.trim();
    if (text === "") return undefined;
    if (!this.codes.has(text)) {
      if (this.codes.size === MOST_CATEGORIES) {
        throw new LimitError("readCsv", `expected at most ${MOST_CATEGORIES} categories in a column, got more`);
      }
      this.codes.set(text, this.codes.size);
      this.lastRowWithNews = row;
    }
    return this.codes.get(text);
  }

  /** The text of each code, leaving out one that only a dropped last row had. */
  texts(rowsKept: number): string[] {
    return [...this.codes.keys()].slice(0, this.lastRowWithNews < rowsKept ? undefined : -1);
  }
}
