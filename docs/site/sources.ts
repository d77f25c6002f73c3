// Where the manual's text and the packages' source are.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { BuildOptions } from "esbuild";
import { readPackages, root } from "../../.config/workspace.js";

/** The files below a folder of the repository whose names end so, as sorted paths from its root. */
export function filesIn(folder: string, ending: string, { recursive = false } = {}): string[] {
  return readdirSync(join(root, folder), { recursive, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .sort();
}

/** Every Markdown page of the manual, as paths from the repository's root. */
export function manualPages(): string[] {
  const readmes = ["README.md", ...readPackages().map(({ id }) => `packages/${id}/README.md`)];
  return [...readmes.filter((path) => existsSync(join(root, path))), ...filesIn("docs", ".md")];
}

/** With these, esbuild finds `@orthant/…` in the source, so that nothing has to be built first. */
export const FROM_SOURCE = {
  absWorkingDir: root,
  tsconfig: join(root, "tsconfig.json"),
  bundle: true,
  // The glTF library names two of them, for a reader of paths that nothing here calls.
  external: ["node:*"],
  format: "esm",
  target: "es2022",
} as const satisfies BuildOptions;
