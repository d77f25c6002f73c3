// Finds the examples in pages and doc comments.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readPackages, root } from "../../../.config/workspace.js";
import { filesIn, manualPages } from "../../site/sources.js";

export interface Example {
  /** The file, and the line of the opening fence. */
  readonly place: string;
  readonly code: string;
}

/** The TypeScript blocks of a text. A block's lines lose whatever precedes its fence: a comment's stars, or indentation. */
export function examplesIn(path: string, text: string): Example[] {
  const blocks = text.matchAll(/^([ *>]*)```(?:ts|typescript)\b.*\r?\n([\s\S]*?)^[ *>]*```/gm);
  return [...blocks].map(({ 1: margin, 2: body, index }) => ({
    place: `${path}:${text.slice(0, index).split("\n").length}`,
    code: body
      .split(/\r?\n/)
      .map((line) => line.slice(margin.length))
      .join("\n"),
  }));
}

export function allExamples(): Example[] {
  const sources = readPackages().flatMap(({ id }) => filesIn(`packages/${id}/src`, ".ts", { recursive: true }));
  return [...manualPages(), ...sources].flatMap((path) => examplesIn(path, readFileSync(join(root, path), "utf8")));
}
