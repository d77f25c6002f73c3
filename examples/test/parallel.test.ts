import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

it("gets the same deviations and hits from the pool as from one thread, and then exits", () => {
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  const words = ["--import", "tsx", "examples/tour.ts", "parallel"];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8", timeout: 100_000 });
  expect(status, stderr).toBe(0);
  expect(stdout.match(/identical results/g)).toHaveLength(2);
});
