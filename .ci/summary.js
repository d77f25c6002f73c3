// Sums what `run` left in a folder: NAME.status for every step, and vitest's NAME.json for a suite. It is plain
// JavaScript so that it can report a failed installation.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = process.argv[2];
/** The only reason to skip a test is that this folder is absent. */
const testData = process.env.ORTHANT_TEST_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));

function count(name) {
  const succeeded = readFileSync(join(folder, `${name}.status`), "utf8").trim() === "0";
  const report = join(folder, `${name}.json`);
  if (!existsSync(report)) return { name, passed: Number(succeeded), failed: Number(!succeeded), skipped: 0 };
  const { numPassedTests, numFailedTests, numPendingTests, numTodoTests } = JSON.parse(readFileSync(report, "utf8"));
  // A suite can fail with no failing test: a file does not load, or a worker dies.
  return {
    name,
    passed: numPassedTests,
    failed: Math.max(numFailedTests, Number(!succeeded)),
    skipped: numPendingTests + numTodoTests,
  };
}

const steps = readdirSync(folder)
  .filter((file) => file.endsWith(".status"))
  .map((file) => count(basename(file, ".status")));
const total = (key) => steps.reduce((sum, step) => sum + step[key], 0);

for (const { name, failed } of steps) if (failed > 0) console.log(`FAILED: ${name}`);
const wronglySkipped = existsSync(testData) ? steps.filter(({ skipped }) => skipped > 0) : [];
for (const { name, skipped } of wronglySkipped)
  console.log(`FAILED: ${name} skipped ${skipped}, though the test data is here`);
console.log(`${total("passed")} passed, ${total("failed")} failed, ${total("skipped")} skipped`);
process.exitCode = total("failed") === 0 && wronglySkipped.length === 0 && total("passed") > 0 ? 0 : 1;
