// Prints the path of a Node of the given major version, and installs one if this is another.
//
//   node .config/find-node.js 24
//
// It prefers conda-forge's build. npm's `node` package, a third party's repackaging, serves where micromamba is missing.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

function findNode(major) {
  if (process.version.startsWith(`v${major}.`)) return process.execPath;
  const prefix = fileURLToPath(new URL(`../node_modules/.cache/node-${major}`, import.meta.url));
  const installed = join(prefix, "bin", "node");
  if (existsSync(installed)) return installed;
  const options = { cwd: tmpdir(), encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  if (spawnSync("micromamba", ["--version"]).status !== 0) {
    return execFileSync("npx", ["--yes", `node@${major}`, "--print", "process.execPath"], options).trim();
  }
  const channel = ["--override-channels", "--channel", "conda-forge"];
  execFileSync(
    "micromamba",
    ["create", "--yes", "--quiet", "--prefix", prefix, ...channel, `nodejs=${major}`],
    options,
  );
  return installed;
}

const major = process.argv[2] ?? "";
if (!/^\d+$/.test(major)) throw new Error("Give a major version of Node, such as 24.");
console.log(findNode(major));
