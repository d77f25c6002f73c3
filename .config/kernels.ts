// Compiles each `packages/*/assembly/<subject>/index.ts` into `src/generated/<subject>.generated.ts`, and bundles the
// worker of `/threads` beside them, so that no package loads a file at run time. What is up to date is left alone.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { readPackages, root } from "./workspace.js";

/** A subject's `module.json`. */
interface Recipe {
  /** One build for each, in which the type `Real` is `f64` or `f32`. */
  readonly dtypes: readonly ("float64" | "float32")[];
  /** Whether each is built again with relaxed SIMD, for the engines that fuse a multiplication with an addition. */
  readonly fused?: boolean;
  /** An engine optimizes a function only between calls, so the default, 2, keeps inner kernels out of long loops. */
  readonly optimize?: 2 | 3;
  /** The bytes at the start of memory that the module's constant tables may take. Default: none. */
  readonly tableBytes?: number;
}

/** gzip stores a repeat almost for free if it lies within 32 kB, so this much of each build stands beside the others. */
const PART_DIGITS = 7500;

const readText = (path: string): string => readFileSync(path, "utf8");

/**
 * Node 20 inlines nothing, and a call spills every vector register, so helpers of inner loops need AssemblyScript's
 * `@inline`. A decorator on a function is not TypeScript, which the linter reads them as, so it is kept in a comment.
 */
function readSource(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  return existsSync(path) ? readText(path).replaceAll("// @inline", "@inline") : null;
}

/** A source file and all that it imports. */
function sourcesOf(path: string, found = new Set<string>()): Set<string> {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, name] of readText(path).matchAll(/from "(\.[^"]*)"/g)) {
    sourcesOf(resolve(dirname(path), `${name}.ts`), found);
  }
  return found;
}

async function compile(entry: string, recipe: Recipe, dtype: string, isFused: boolean): Promise<string> {
  const { default: asc } = await import("assemblyscript/asc");
  let binary: Uint8Array = new Uint8Array();
  const flags = [
    [`-O${recipe.optimize ?? 2}`, "--noAssert", "--use", "abort="],
    ["--use", `Real=${dtype === "float32" ? "f32" : "f64"}`, "--enable", isFused ? "simd,relaxed-simd" : "simd"],
    ["--runtime", "stub", "--importMemory", "--noExportMemory", "--maximumMemory", "65536"],
    // Tables would overwrite, and be overwritten by, whatever the caller keeps there.
    ["--memoryBase", "16", "--lowMemoryLimit", String(recipe.tableBytes ?? 16)],
  ];
  const { error, stderr } = await asc.main([entry, ...flags.flat(), "-o", "out.wasm"], {
    readFile: readSource,
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
  });
  if (error) throw new Error(stderr.toString(), { cause: error });
  return Buffer.from(binary).toString("hex");
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path) || readText(path) !== text) writeFileSync(path, text);
}

async function generate(folder: string, subject: string): Promise<void> {
  const entry = join(folder, "assembly", subject, "index.ts");
  const recipePath = join(dirname(entry), "module.json");
  const target = join(folder, "src", "generated", `${subject}.generated.ts`);
  const inputs = [fileURLToPath(import.meta.url), recipePath, ...sourcesOf(entry)].map(readText);
  const stamp = `// ${createHash("sha256").update(inputs.join()).digest("hex")}\n`;
  if (existsSync(target) && readText(target).startsWith(stamp)) return;

  console.error(`Compiling the ${subject} kernels…`);
  const recipe: Recipe = JSON.parse(readText(recipePath));
  const builds = new Map<string, string>();
  for (const dtype of recipe.dtypes) {
    builds.set(dtype, await compile(entry, recipe, dtype, false));
    if (recipe.fused) builds.set(`${dtype} fused`, await compile(entry, recipe, dtype, true));
  }
  const binaries = [...builds.values()];
  const count = Math.ceil(Math.max(...binaries.map((hex) => hex.length)) / PART_DIGITS);
  const parts = Array.from({ length: count }, (_, part) =>
    binaries.map((hex) => hex.slice((hex.length * part) / count, (hex.length * (part + 1)) / count)),
  );
  const name = `${subject.toUpperCase().replaceAll("-", "_")}_MODULE`;
  write(target, `${stamp}export const ${name} = ${JSON.stringify({ builds: [...builds.keys()], parts })};\n`);
}

for (const { folder } of readPackages()) {
  const assembly = join(folder, "assembly");
  if (!existsSync(assembly)) continue;
  for (const entry of readdirSync(assembly, { withFileTypes: true })) {
    if (entry.isDirectory()) await generate(folder, entry.name);
  }
}

const core = join(root, "packages", "linalg-core", "src");
const worker = buildSync({ entryPoints: [join(core, "threads/worker.ts")], bundle: true, minify: true, write: false });
write(
  join(core, "generated/worker.generated.ts"),
  `export const WORKER_SOURCE: string = ${JSON.stringify(worker.outputFiles[0].text)};\n`,
);
