// A demo is a folder of `demos/` with `page.html`, `main.ts` and `worker.ts`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "../../.config/workspace.js";
import { layOut } from "./layout.js";
import { DEMOS } from "./navigation.js";
import { FROM_SOURCE } from "./sources.js";

const folder = join(root, "docs/site/demos");

/** Writes the demos' scripts below `site`, and gives their other files by address. */
export async function buildDemos(site: string): Promise<Map<string, string | Uint8Array>> {
  await build({
    ...FROM_SOURCE,
    entryPoints: DEMOS.flatMap(({ id }) => [join(folder, id, "main.ts"), join(folder, id, "worker.ts")]),
    outbase: folder,
    outdir: join(site, "demos"),
    minify: true,
    logLevel: "error",
  });
  const files = new Map<string, string | Uint8Array>();
  files.set("demos/robot/arm.urdf", readFileSync(join(root, "examples/samples/arm.urdf")));
  const status = readFileSync(join(folder, "shared/status.html"), "utf8");
  for (const { id, title } of DEMOS) {
    const address = `demos/${id}.html`;
    const page = readFileSync(join(folder, id, "page.html"), "utf8");
    const body = `${page}${status}<script type="module" src="${id}/main.js"></script>`;
    files.set(address, layOut({ address, title: `${title} demo`, kind: "demo", body }));
  }
  return files;
}
