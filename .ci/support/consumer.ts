// A user's project: it installs Orthant, and compiles and runs the programs of `fixtures/programs` on it.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "vitest";
import { readPackage, root } from "../../.config/workspace.js";
import { run, tool } from "./shell.js";

/** For each quantity, what Orthant computed and what it is known to be. */
export type Answers = Record<string, [actual: number, expected: number]>;

const programsFolder = join(root, ".ci/fixtures/programs");

export const PROGRAMS: string[] = readdirSync(programsFolder).map((file) => basename(file, ".ts"));

export function tarballOf(id: string): string {
  const path = join(root, "artifacts", `orthant-${id}-${readPackage(id).manifest.version}.tgz`);
  if (!existsSync(path)) throw new Error(`${path} is missing: run \`npm run pack\` first`);
  return path;
}

/** A package and every one of ours that it depends on. */
export function withDependencies(id: string): string[] {
  const ours = Object.keys(readPackage(id).manifest.dependencies ?? {}).filter((name) => name.startsWith("@orthant/"));
  return [...new Set([id, ...ours.flatMap((name) => withDependencies(basename(name)))])];
}

export async function install(folder: string, specifiers: string[], env: Record<string, string> = {}): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) writeFileSync(manifest, JSON.stringify({ private: true, type: "module" }));
  await run(folder, ["npm", "install", "--no-audit", "--no-fund", ...specifiers], env);
}

/** Writes each program as an ES module, as CommonJS, and as a bundler's input. */
export function copyPrograms(folder: string, names: string[], prefix = "@orthant/"): void {
  for (const name of names) {
    const text = readFileSync(join(programsFolder, `${name}.ts`), "utf8").replaceAll("@orthant/", prefix);
    for (const extension of ["mts", "cts", "ts"]) writeFileSync(join(folder, `${name}.${extension}`), text);
  }
}

/** Checks the programs and our declarations strictly. `node16` also writes the `.mjs` and `.cjs` files. */
export async function compile(folder: string, names: string[], resolution: "node16" | "bundler"): Promise<void> {
  const isNode = resolution === "node16";
  const compilerOptions = {
    strict: true,
    target: "es2022",
    // Neither the DOM's types nor Node's may be needed.
    lib: ["es2022"],
    types: [],
    module: isNode ? "node16" : "esnext",
    moduleResolution: resolution,
    noEmit: !isNode,
  };
  const files = names.flatMap((name) => (isNode ? [`${name}.mts`, `${name}.cts`] : [`${name}.ts`]));
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  await run(folder, [tool("tsc")]);
}

/** The value of an expression, which may `await` and `require`, in a new process. */
export async function evaluate(folder: string, expression: string, node = process.execPath): Promise<unknown> {
  const script = `(async () => ${expression})().then((value) => console.log(JSON.stringify(value)))`;
  // As in the runtimes and test runners that cannot, CommonJS may not load an ES module.
  return JSON.parse(await run(folder, [node, "--no-experimental-require-module", "--eval", script]));
}

export async function answersOf(folder: string, file: string, node?: string): Promise<Answers> {
  const module = file.endsWith(".cjs") ? `require("./${file}")` : `(await import("./${file}"))`;
  return (await evaluate(folder, `${module}.answers()`, node)) as Answers;
}

export function expectRight(answers: Answers): void {
  expect(Object.keys(answers)).not.toEqual([]);
  for (const [name, [actual, expected]] of Object.entries(answers)) {
    expect(Math.abs(actual / expected - 1), `${name}: got ${actual}, expected ${expected}`).toBeLessThan(1e-10);
  }
}
