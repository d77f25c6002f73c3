// The search's form, its script and its index. All are files of the site, so it needs no other host.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import MiniSearch from "minisearch";
import { root } from "../../../.config/workspace.js";
import { linkTo } from "../addresses.js";
import { FROM_SOURCE } from "../sources.js";
import { INDEX_ADDRESS, INDEX_OPTIONS, type Passage } from "./settings.js";

export function searchForm(address: string): string {
  return `<link rel="stylesheet" href="${linkTo("assets/search.css", address)}">
<div id="search" role="search">
<input id="query" type="search" role="combobox" placeholder="Search" aria-label="Search the manual and the reference" aria-controls="hits" aria-expanded="false" aria-keyshortcuts="/" autocomplete="off" spellcheck="false">
<div id="found" hidden><div id="hits" role="listbox" aria-label="Results"></div><p id="no-hits" role="status"></p></div>
</div>
<script type="module" src="${linkTo("assets/search.js", address)}"></script>`;
}

export async function buildSearch(site: string, passages: readonly Passage[]): Promise<void> {
  const index = new MiniSearch(INDEX_OPTIONS);
  index.addAll(passages);
  writeFileSync(join(site, INDEX_ADDRESS), JSON.stringify(index));
  const entryPoints = [join(root, "docs/site/search/main.ts")];
  await build({
    ...FROM_SOURCE,
    entryPoints,
    outfile: join(site, "assets/search.js"),
    minify: true,
    logLevel: "error",
  });
}
