// The groups of the reference. `themes/<package>.md` has a section for each `@category` of a package, and
// `themes/members/*.md` group the members of the large classes that their first line names. Sections are shown in the
// order in which they are written.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../.config/workspace.js";
import { filesIn } from "./sources.js";

export interface Theme {
  readonly title: string;
  readonly introduction: string;
  /** The file's path in the repository. */
  readonly source: string;
  /** From a comment in the section: the subpaths or members that fall into it. `*` stands for any letters. */
  readonly pattern: RegExp | undefined;
}

function patternIn(text: string): RegExp | undefined {
  const names = /<!--([\s\S]*?)-->/.exec(text)?.[1].trim().split(/\s+/);
  return names && new RegExp(`^(${names.join("|").replace(/[[\]]/g, "\\$&").replaceAll("*", "\\w*")})$`);
}

function readFile(source: string): { owners: RegExp | undefined; themes: Theme[] } {
  const [head, ...sections] = readFileSync(join(root, source), "utf8").split(/^## /m);
  const themes = sections.map((section) => {
    const [title, ...lines] = section.replace(/<!--[\s\S]*?-->/, "").split("\n");
    return { title: title.trim(), introduction: lines.join("\n").trim(), source, pattern: patternIn(section) };
  });
  return { owners: patternIn(head), themes };
}

export function readThemes(packageId: string): Theme[] {
  return readFile(`docs/site/themes/${packageId}.md`).themes;
}

/** Empty for a class that is small enough to read as one list. */
export function memberThemes(className: string): Theme[] {
  const files = filesIn("docs/site/themes/members", ".md").map(readFile);
  return files.find(({ owners }) => owners?.test(className))?.themes ?? [];
}

/** The patterns `:static` and `:property` take every member of that kind. A method goes by its name. */
export function themeOfMember(
  themes: readonly Theme[],
  kind: "static" | "property" | "method",
  name: string,
): Theme | undefined {
  return themes.find(({ pattern }) => pattern?.test(kind === "method" ? name : `:${kind}`));
}
