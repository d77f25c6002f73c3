// A git URL installs only the root package, so the root holds a copy of every built package, `@orthant/x` as
// `orthant/x`. The copies import each other by those names, and so share one set of classes and one set of kernels.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readPackages, root } from "./workspace.js";

const dist = join(root, "dist");
rmSync(dist, { recursive: true, force: true });
for (const { id, folder } of readPackages()) cpSync(join(folder, "dist"), join(dist, id), { recursive: true });
for (const file of readdirSync(dist, { recursive: true, encoding: "utf8" })) {
  if (!/\.c?[jt]s$/.test(file)) continue;
  const path = join(dist, file);
  writeFileSync(path, readFileSync(path, "utf8").replace(/(?<=["'])@orthant\//g, "orthant/"));
}
