import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../../.config/workspace.js";
import { buildDemos } from "./demos.js";
import { buildManual } from "./manual.js";

/** Writes the manual and the demos into `site`, in place of whatever is there. */
export async function buildPages(site: string): Promise<void> {
  rmSync(site, { recursive: true, force: true });
  cpSync(join(root, "docs/site/assets"), join(site, "assets"), { recursive: true });
  for (const [address, content] of [...buildManual(), ...(await buildDemos(site))]) {
    mkdirSync(dirname(join(site, address)), { recursive: true });
    writeFileSync(join(site, address), content);
  }
}
