// Runs the tour in the folder where `npm start` was typed. npm itself moves to the root, which would change the
// meaning of a relative path.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { status } = spawnSync(
  process.execPath,
  ["--import", import.meta.resolve("tsx"), fromRoot("examples/tour.ts"), ...process.argv.slice(2)],
  {
    cwd: process.env.INIT_CWD,
    env: { ...process.env, TSX_TSCONFIG_PATH: fromRoot("tsconfig.json") },
    stdio: "inherit",
  },
);
process.exit(status ?? 1);
