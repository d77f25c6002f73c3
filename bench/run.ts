// `npm run bench [-- suites [rows]]`, where both are regular expressions. Each suite runs on the built packages, in a
// process of its own, so that one's garbage and compiled code do not touch the next.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { kernelInfo } from "@orthant/linalg-core";
import { describeMachine, RESULTS_FOLDER, resultsPath } from "./results.js";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const [suitePattern = "", rowPattern = ""] = process.argv.slice(2);
const allSuites = readdirSync(here("suites")).map((file) => file.replace(/\.ts$/, ""));
// These take many minutes each, so they run only when the pattern says "large".
const suites = allSuites.filter(
  (suite) => new RegExp(suitePattern).test(suite) && (!suite.endsWith("-large") || suitePattern.includes("large")),
);
if (suites.length === 0) {
  console.error(`No suite matches. The suites are: ${allSuites.join(", ")}.`);
  process.exit(1);
}

const { backend, fma } = kernelInfo();
console.log(`${describeMachine()}, Node ${process.versions.node}, ${backend}${fma ? " with fused multiply-add" : ""}`);
console.log("A ratio is the peer's time divided by ours: above 1, Orthant is faster.");
mkdirSync(RESULTS_FOLDER, { recursive: true });

for (const suite of suites) {
  console.log(`\n${suite}`);
  rmSync(resultsPath(suite), { force: true });
  // This configuration maps no package to its source.
  const env = { ...process.env, TSX_TSCONFIG_PATH: here("tsconfig.json"), ORTHANT_BENCH_ROWS: resultsPath(suite) };
  const words = ["--expose-gc", "--import", "tsx", join(here("suites"), `${suite}.ts`), rowPattern];
  if (spawnSync(process.execPath, words, { env, stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
