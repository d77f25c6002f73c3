// Prepares a checkout on a machine that has only Node, and stays silent when there is nothing to do.
//
//   node .config/setup.js generate|build [folder…]
//
// It installs what the packages and the named folders depend on, then runs that turbo task. It is plain JavaScript
// because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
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

function install(folders) {
  const lockfile = createHash("sha256").update(read("pnpm-lock.yaml")).digest("hex");
  const stampOf = (folder) => join(folder, "node_modules", ".installed-lockfile");
  const isCurrent = (folder) => existsSync(join(root, stampOf(folder))) && read(stampOf(folder)) === lockfile;
  const present = [".", ...folders].filter((folder) => existsSync(join(root, folder, "package.json")));
  if (present.every(isCurrent)) return;

  console.error("Installing dependencies…");
  const { packageManager } = JSON.parse(read("package.json"));
  const filters = [...present, "packages/*"].map((folder) => `--filter "./${folder}"`).join(" ");
  // No dependency needs a script of its own, and the root's `prepare` would come back here.
  const flags = "--frozen-lockfile --ignore-scripts --prod=false --config.confirm-modules-purge=false";
  runQuietly(`npx --yes ${packageManager} install ${flags} ${filters}`);
  for (const folder of present) writeFileSync(join(root, stampOf(folder)), lockfile);
}

const [task, ...folders] = process.argv.slice(2);
install(folders);
if (!existsSync(join(root, "packages/linalg-core/src/kernels/binaries.generated.ts"))) {
  console.error("Compiling the kernels…");
}
if (task === "build" && !existsSync(join(root, "packages/linalg-core/dist"))) console.error("Building the packages…");
runQuietly(`turbo run ${task} --filter "./packages/*" --output-logs=errors-only`);
