// Writes each built package's tarball to `artifacts/`, in place of any older ones.
import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readPackages, root } from "./workspace.js";

const artifacts = join(root, "artifacts");
mkdirSync(artifacts, { recursive: true });
for (const file of readdirSync(artifacts)) if (/^orthant-.*\.tgz$/.test(file)) rmSync(join(artifacts, file));
for (const { id, folder, manifest } of readPackages()) {
  // pnpm, unlike npm, turns `workspace:` ranges into real ones and adds the root's licence.
  execSync("pnpm pack --pack-destination ../../artifacts", { cwd: folder, encoding: "utf8" });
  console.log(join("artifacts", `orthant-${id}-${manifest.version}.tgz`));
}
