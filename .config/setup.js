// Prepares a checkout on a machine that has only Node, and stays silent when there is nothing to do.
//
//   node .config/setup.js generate|build [folder…]
//
// It installs what the packages and the named folders depend on, compiles the kernels, and for `build` builds
// the packages. It is plain JavaScript because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const exists = (path) => existsSync(join(root, path));
const read = (path) => readFileSync(join(root, path), "utf8");

function runQuietly(command) {
  const { status, stdout, stderr, error } = spawnSync(command, {
    cwd: root,
    shell: true,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    env: {
      ...process.env,
      PATH: join(root, "node_modules", ".bin") + delimiter + process.env.PATH,
      TURBO_TELEMETRY_DISABLED: "1",
    },
  });
  if (status === 0) return;
  console.error(`${stdout ?? ""}${stderr ?? ""}\n${error?.message ?? "Failed"}: ${command}`);
  process.exit(status ?? 1);
}

/** What the last run installed: the lockfile's hash, and the folders. */
const STAMP = "node_modules/.installed.json";

function install(wanted) {
  // `npm install` leaves this file. It rearranges pnpm's links beyond repair, so start afresh.
  if (exists("node_modules/.package-lock.json")) rmSync(join(root, "node_modules"), { recursive: true });

  const lockfile = createHash("sha256").update(read("pnpm-lock.yaml")).digest("hex");
  const stamp = exists(STAMP) ? JSON.parse(read(STAMP)) : {};
  const installed = stamp.lockfile === lockfile ? stamp.folders : [];
  if (wanted.every((folder) => installed.includes(folder))) return;

  console.error("Installing dependencies…");
  const folders = [...new Set([...installed, ...wanted])];
  const filters = folders.map((folder) => `--filter "./${folder}"`).join(" ");
  // No dependency needs a script of its own, and the root's `prepare` would come back here.
  const flags = "--frozen-lockfile --ignore-scripts --prod=false --config.confirm-modules-purge=false";
  runQuietly(`npx --yes ${JSON.parse(read("package.json")).packageManager} install ${flags} ${filters}`);
  writeFileSync(join(root, STAMP), JSON.stringify({ lockfile, folders }));
}

const [task, ...folders] = process.argv.slice(2);
install([".", "packages/*", ...folders]);
if (!exists("packages/linalg-core/src/generated")) console.error("Compiling the kernels…");
runQuietly("tsx .config/kernels.ts");
if (task === "build") {
  console.error("Building the packages…");
  // turbo restores a cached build over whatever is there, which would leave another build's chunks in a tarball.
  for (const id of readdirSync(join(root, "packages"))) {
    if (exists(`packages/${id}/dist`)) rmSync(join(root, "packages", id, "dist"), { recursive: true });
  }
  runQuietly(`turbo run build --filter "./packages/*" --output-logs=errors-only`);
}
