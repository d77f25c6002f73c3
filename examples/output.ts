import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Writes one of the tour's results under `artifacts/tour`, or `ORTHANT_OUTPUT`, and gives its path. */
export function writeOutput(name: string, content: string | Uint8Array): string {
  const folder = process.env.ORTHANT_OUTPUT ?? join("artifacts", "tour");
  mkdirSync(folder, { recursive: true });
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}
