import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../../.config/workspace.js";
import type { ReferenceEntry } from "./calls.js";
import { buildDemos } from "./demos.js";
import { buildManual } from "./manual.js";
import { buildSearch } from "./search/build.js";
import type { Passage } from "./search/settings.js";

function passageOf({ name, owner, specifier, address, summary }: ReferenceEntry): Passage {
  return {
    id: address,
    kind: "reference",
    title: owner ? `${owner}.${name}` : name,
    place: specifier,
    summary,
    text: summary,
  };
}

/**
 * Writes the site into `site`, in place of whatever is there. `buildReference` takes most of the time, and without it the
 * manual's calls lead nowhere.
 */
export async function buildSite(
  site: string,
  buildReference?: (site: string) => Promise<ReferenceEntry[]>,
): Promise<void> {
  rmSync(site, { recursive: true, force: true });
  cpSync(join(root, "docs/site/assets"), join(site, "assets"), { recursive: true });
  const entries = (await buildReference?.(site)) ?? [];
  const { files, passages } = buildManual(entries);
  for (const [address, content] of [...files, ...(await buildDemos(site))]) {
    mkdirSync(dirname(join(site, address)), { recursive: true });
    writeFileSync(join(site, address), content);
  }
  // What two entry points export has one entry.
  const firsts = new Map(
    entries
      .map(passageOf)
      .reverse()
      .map((passage) => [passage.id, passage]),
  );
  await buildSearch(site, [...passages, ...firsts.values()]);
}
