// Has the last release store a value of every kind, and adds those that the fixture lacks: `tsx .ci/support/store-values.ts`.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { importReleased } from "../../.config/released.js";
import { root } from "../../.config/workspace.js";
import { storedValues, toFixture } from "../fixtures/released/stored-values.js";

const path = join(root, ".ci/fixtures/released/stored.jsonl");
const lines = existsSync(path) ? readFileSync(path, "utf8").trim().split("\n") : [];
const known = new Set(lines.map((line) => JSON.parse(line).name));
for (const [name, kind] of Object.entries(await storedValues(importReleased))) {
  if (!known.has(name)) lines.push(JSON.stringify({ name, ...toFixture(kind) }));
}
writeFileSync(path, `${lines.join("\n")}\n`);
