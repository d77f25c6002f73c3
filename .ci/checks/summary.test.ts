import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../.config/workspace.js";
import { scratchFolder } from "../support/shell.js";

const folder = scratchFolder();

test.for([
  { skipped: 0, data: ".", status: 0 },
  { skipped: 2, data: "absent", status: 0 },
  { skipped: 2, data: ".", status: 1 },
])("$skipped skipped tests, with the data in $data, end in status $status", ({ skipped, data, status }) => {
  const report = { numPassedTests: 5, numFailedTests: 0, numPendingTests: skipped, numTodoTests: 0 };
  writeFileSync(join(folder, "tests.status"), "0\n");
  writeFileSync(join(folder, "tests.json"), JSON.stringify(report));
  const env = { ORTHANT_TEST_DATA: join(folder, data) };
  const result = spawnSync(process.execPath, [join(root, ".ci/summary.js"), folder], { env, encoding: "utf8" });
  expect([result.status, result.stdout.trim().split("\n").at(-1)]).toEqual([
    status,
    `5 passed, 0 failed, ${skipped} skipped`,
  ]);
});
