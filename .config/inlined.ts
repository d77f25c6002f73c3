// Libraries that a package imports from its `devDependencies` end up inside its `dist`. They are small and exist only
// as ES modules, which our CommonJS build could not load.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { readManifest } from "./workspace.js";

const LIBRARY_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

const folders = new Set<string>();

export const noteLibraries: Plugin = {
  name: "note-libraries",
  setup(build): void {
    build.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const folder = LIBRARY_FOLDER.exec(path)?.[0];
      if (folder) folders.add(folder);
      return undefined;
    });
  },
};

export async function writeNotices(): Promise<void> {
  if (folders.size === 0) return;
  const notices = [...folders].sort().map((folder) => {
    const { name, version } = readManifest(folder);
    return `## ${name} ${version}\n\n${readFileSync(join(folder, "LICENSE"), "utf8").trim()}\n`;
  });
  const heading = "# Third-party notices\n\nThis package contains code from these libraries.\n";
  writeFileSync("dist/THIRD-PARTY-NOTICES.md", [heading, ...notices].join("\n"));
}
