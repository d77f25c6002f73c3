import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll } from "vitest";
import { root } from "../../.config/workspace.js";

type Environment = Record<string, string | undefined>;

/** The environment of a user's terminal: nothing in it leads to this checkout's tools or modules. */
function userEnvironment(): Environment {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_PATH|NODE_ENV|INIT_CWD|VITEST.*)$/.test(name),
  );
  const path = (process.env.PATH ?? "").split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { ...Object.fromEntries(inherited), PATH: path.join(delimiter), NO_COLOR: "1" };
}

/** Gives what a command prints, or throws it. */
export function run(cwd: string, [file, ...words]: string[], env: Environment = {}): Promise<string> {
  const options = { cwd, env: { ...userEnvironment(), ...env }, maxBuffer: 2 ** 28 };
  return new Promise((resolve, reject) => {
    execFile(file, words, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

/** The executable of one of the root's or the checks' development dependencies. */
export function tool(name: string): string {
  const own = join(root, ".ci/node_modules/.bin", name);
  return existsSync(own) ? own : join(root, "node_modules/.bin", name);
}

/** An empty folder outside the checkout, which lasts until the end of the calling test file. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "orthant-check-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Makes a repository of the checkout as it stands, uncommitted changes included. */
export async function copyRepository(folder: string): Promise<void> {
  const files = await run(root, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  await run(folder, ["git", "init", "--initial-branch=main"]);
  await run(folder, ["git", "config", "user.name", "Release check"]);
  await run(folder, ["git", "config", "user.email", "check@example.invalid"]);
  await commitAll(folder);
}

export async function commitAll(folder: string): Promise<void> {
  await run(folder, ["git", "add", "--all"]);
  await run(folder, ["git", "commit", "--no-gpg-sign", "--message", "Snapshot"]);
}
