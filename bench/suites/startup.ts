// What importing the built packages and solving one system adds to an empty Node process.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { isSelected, median, report } from "../harness.js";

const ROUNDS = 61;
const cwd = fileURLToPath(new URL("..", import.meta.url));

function processTime(source: string): number {
  const start = performance.now();
  // Settings such as extra certificates would add their own varying time to both sides.
  execFileSync(process.execPath, ["--input-type=module", "--eval", source], { cwd, env: {} });
  return performance.now() - start;
}

const solving = (n: number): string => `
  import { solve } from "@orthant/decomp";
  import { Matrix, Vector } from "@orthant/linalg-core";
  solve(Matrix.random(${n}, ${n}, { seed: 1 }), Vector.ones(${n}));`;

for (const n of [4, 64]) {
  const title = `import and first solve ${n}, over an empty process`;
  if (!isSelected(title)) continue;
  const extra = Array.from({ length: ROUNDS }, () => processTime(solving(n)) - processTime(""));
  report(title, median(extra), "ms", n === 4 ? { atMost: 30 } : {});
}
