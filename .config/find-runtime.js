// Prints the path of a runtime, and installs it if it is not the one that is running.
//
//   node .config/find-runtime.js node@24|bun|deno
//
// It prefers conda-forge's build. npm's package serves where micromamba is missing; that of Node is a third party's.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PRINT_OWN_PATH = {
  node: ["--print", "process.execPath"],
  bun: ["--print", "process.execPath"],
  deno: ["eval", "--print", "Deno.execPath()"],
};

function findRuntime(wanted) {
  const [name, major] = wanted.split("@");
  if (name === "node" && process.version.startsWith(`v${major}.`)) return process.execPath;
  const prefix = fileURLToPath(new URL(`../node_modules/.cache/${wanted.replace("@", "-")}`, import.meta.url));
  const installed = join(prefix, "bin", name);
  if (existsSync(installed)) return installed;
  const options = { cwd: tmpdir(), encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  if (spawnSync("micromamba", ["--version"]).status !== 0) {
    return execFileSync("npx", ["--yes", wanted, ...PRINT_OWN_PATH[name]], options).trim();
  }
  const source = ["--override-channels", "--channel", "conda-forge", name === "node" ? `nodejs=${major}` : name];
  execFileSync("micromamba", ["create", "--yes", "--quiet", "--prefix", prefix, ...source], options);
  return installed;
}

const wanted = process.argv[2] ?? "";
if (!/^(node@\d+|bun|deno)$/.test(wanted)) throw new Error("Name a runtime: node@24, bun or deno.");
console.log(findRuntime(wanted));
