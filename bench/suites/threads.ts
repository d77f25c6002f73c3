// Two threads against one. The two settings alternate, so that a change in the machine's load falls on both.
import { cholesky, eigh, lu, svd } from "@orthant/decomp";
import { Matrix } from "@orthant/linalg-core";
import { startThreads, stopThreads } from "@orthant/linalg-core/threads";
import { isSelected, median, reportTimings } from "../harness.js";

const ROUNDS = 7;
const n = 2048;
const a = Matrix.random(n, n, { seed: 1 });
const spd = a.add(a.transpose()).add(Matrix.identity(n).scale(2 * n));

/** The times of three calls, after two that pay for fresh scratch pages and for compiling a new worker's code. */
function warmTimes(call: () => unknown): number[] {
  return Array.from({ length: 5 }, () => {
    const start = performance.now();
    call();
    return performance.now() - start;
  }).slice(2);
}

const general = Matrix.random(1024, 1024, { seed: 1, distribution: "normal" });
const symmetric = general.add(general.transpose());

const calls = [
  [`matmul ${n}`, 1.6, 2 * n ** 3, () => a.matmul(a)],
  [`lu ${n}`, 1.6, (2 / 3) * n ** 3, () => lu(a)],
  [`cholesky ${n}`, 1.6, (1 / 3) * n ** 3, () => cholesky(spd)],
  ["eigh 1024", 1.4, undefined, () => eigh(symmetric)],
  ["svd 1024", 1.4, undefined, () => svd(general)],
] as const;
for (const [name, goal, flops, call] of calls) {
  const title = `${name} on two threads`;
  if (!isSelected(title)) continue;
  const alone: number[] = [];
  const shared: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    alone.push(...warmTimes(call));
    await startThreads({ count: 2 });
    shared.push(...warmTimes(call));
    await stopThreads();
  }
  reportTimings(
    title,
    { ours: median(shared), peers: { "one thread": median(alone) } },
    { goals: { "one thread": goal }, flops },
  );
}
