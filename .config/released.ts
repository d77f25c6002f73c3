// The last release, built from its commit: the peer of the benchmarks, and the other side of the checks of drift.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./workspace.js";

export const RELEASED_COMMIT = "f7ccb87d8cb154d5a8d185a7d301935563a91bd3";

const folder = join(root, "node_modules", ".cache", `released-${RELEASED_COMMIT.slice(0, 7)}`);
/** Written last, so that a build that was cut off starts again. */
const loader = join(folder, "load.js");

function run(cwd: string, command: string, ...words: string[]): void {
  execFileSync(command, words, { cwd, stdio: ["ignore", "ignore", "inherit"] });
}

function build(): void {
  console.error("Building the released packages…");
  const source = mkdtempSync(join(tmpdir(), "orthant-released-"));
  try {
    run(root, "git", "archive", "--output", join(source, "source.tar"), RELEASED_COMMIT);
    run(source, "tar", "xf", "source.tar");
    run(source, "npm", "run", "--silent", "pack");
    mkdirSync(folder, { recursive: true });
    cpSync(join(source, "artifacts"), folder, { recursive: true });
  } finally {
    rmSync(source, { recursive: true });
  }
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  const tarballs = readdirSync(folder).filter((file) => file.endsWith(".tgz"));
  run(folder, "npm", "install", "--no-audit", "--no-fund", ...tarballs.map((file) => `./${file}`));
  writeFileSync(loader, "export const load = (specifier) => import(specifier);\n");
}

/** A project with the released packages installed, and their tarballs beside its manifest. It is built on first use. */
export function releasedProject(): string {
  if (!existsSync(loader)) build();
  return folder;
}

/**
 * An entry point of the release: `await importReleased<typeof import("@orthant/query")>("query")`. Today's types
 * describe it, since the API only grows.
 */
export async function importReleased<Module>(entryPoint: string): Promise<Module> {
  releasedProject();
  const { load } = await import(pathToFileURL(loader).href);
  return load(`@orthant/${entryPoint}`);
}
