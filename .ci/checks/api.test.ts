import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createReports, reportPath } from "../../.config/api/report.js";
import { readPackages } from "../../.config/workspace.js";

const packages = readPackages();
let reports: Map<string, string>;

beforeAll(() => {
  reports = createReports(packages);
});

for (const owner of packages) {
  for (const entry of owner.entryPoints) {
    test(`the API report of ${entry.specifier} is current`, () => {
      const path = reportPath(owner, entry);
      const advice = "the public surface changed: if that is intended, run `npm run api` and commit the result";
      expect(reports.get(path), advice).toBe(readFileSync(path, "utf8"));
    });
  }
}

test("no reported entry point has been withdrawn", () => {
  const kept = packages.flatMap(({ folder }) => readdirSync(join(folder, "api")).map((f) => join(folder, "api", f)));
  expect(kept.sort()).toEqual([...reports.keys()].sort());
});
