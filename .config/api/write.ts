// Rewrites `packages/*/api/` from the source.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readPackages } from "../workspace.js";
import { createReports } from "./report.js";

const packages = readPackages();
const reports = createReports(packages);
for (const { folder } of packages) {
  rmSync(join(folder, "api"), { recursive: true, force: true });
  mkdirSync(join(folder, "api"));
}
for (const [path, text] of reports) writeFileSync(path, text);
console.log(`Wrote ${reports.size} reports to packages/*/api/`);
