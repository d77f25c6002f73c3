// Where a run leaves its rows: one file for each suite and major version of Node.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Row } from "./harness.js";

export const RESULTS_FOLDER: string = fileURLToPath(new URL("../artifacts/bench", import.meta.url));

export function resultsPath(suite: string, nodeMajor: number = Number.parseInt(process.versions.node, 10)): string {
  return join(RESULTS_FOLDER, `${suite}.node${nodeMajor}.jsonl`);
}

export function readResults(suite: string, nodeMajor: number): Row[] {
  const path = resultsPath(suite, nodeMajor);
  if (!existsSync(path)) return [];
  return readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function describeMachine(): string {
  return `${cpus()[0].model}, ${availableParallelism()} cores`;
}
