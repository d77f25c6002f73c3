// What the build of the index and the search in the browser must agree on.
import type { Options } from "minisearch";

/** A section of the manual, or an entry of the reference. */
export interface Passage {
  /** Its address on the site. */
  readonly id: string;
  readonly kind: "manual" | "reference";
  readonly title: string;
  /** The page's title, or the entry point. */
  readonly place: string;
  readonly summary: string;
  readonly text: string;
}

export const INDEX_ADDRESS = "assets/search-index.json";

/** So that "matrices" finds "matrix", and "systems" finds "system". */
function singular(word: string): string {
  if (word === "matrices") return "matrix";
  if (word === "vertices") return "vertex";
  return word.replace(/(?<=\w\w)ies$/, "y").replace(/(?<=sh|ch|x|ss)es$|(?<=\w\w[^isu])s$/, "");
}

export const INDEX_OPTIONS: Options<Passage> = {
  fields: ["title", "place", "text"],
  storeFields: ["kind", "title", "place", "summary"],
  tokenize: (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [],
  // A name in camel case is found whole, and by each of its words.
  processTerm: (term) =>
    [...new Set([term, ...term.split(/(?<=[a-z])(?=[A-Z])/)])].map((w) => singular(w.toLowerCase())),
  searchOptions: {
    processTerm: (term) => singular(term.toLowerCase()),
    boost: { title: 4, place: 2 },
    // Somebody who asks in words wants the explanation first, and a page before its sections.
    boostDocument: (id: string, _term, stored) => (stored?.kind !== "manual" ? 1 : id.includes("#") ? 1.8 : 2.6),
    combineWith: "AND",
    prefix: (_term, i, terms) => i === terms.length - 1,
    fuzzy: (term) => (term.length > 5 ? 1 : false),
  },
};
