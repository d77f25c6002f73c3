// Compiles the kernels, and bundles the worker that runs them, into generated modules, so that the package loads no
// file at run time. This file is TypeScript; its neighbours are AssemblyScript.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { buildSync } from "esbuild";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/**
 * Node 20 inlines nothing, and a call spills every vector register, so helpers of inner loops need AssemblyScript's
 * `@inline`. A decorator on a function is not TypeScript, which the linter reads them as, so it is kept in a comment.
 */
function readSource(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, "utf8").replaceAll("// @inline", "@inline") : null;
}

async function compile(real: "f64" | "f32", features: string): Promise<string> {
  let binary: Uint8Array = new Uint8Array();
  const memory = ["--runtime", "stub", "--importMemory", "--noExportMemory", "--maximumMemory", "65536"];
  // An engine optimizes a function only between calls, and -O3 would merge the inner kernels into their long loops.
  const { error, stderr } = await asc.main(
    [here("index.ts"), "-O2", "--noAssert", "--use", `Real=${real}`, "--enable", features, ...memory, "-o", "out.wasm"],
    {
      readFile: readSource,
      writeFile(_name, contents) {
        binary = contents as Uint8Array;
      },
    },
  );
  if (error) throw new Error(stderr.toString(), { cause: error });
  return Buffer.from(binary).toString("hex");
}

const builds: string[] = [];
for (const real of ["f64", "f32"] as const) {
  for (const features of ["simd", "simd,relaxed-simd"]) builds.push(await compile(real, features));
}
// The builds are much alike, and gzip stores a repeat almost for free if it is aligned, as hexadecimal keeps it, and
// lies within 32 kB. So each is cut in parts, and the like parts of all four stand together.
const PARTS = 4;
const parts = Array.from({ length: PARTS }, (_, part) =>
  builds.map((hex) => hex.slice((hex.length * part) / PARTS, (hex.length * (part + 1)) / PARTS)),
);
writeFileSync(
  here("../src/kernels/binaries.generated.ts"),
  `export const BINARY_PARTS: readonly (readonly string[])[] = ${JSON.stringify(parts)};\n`,
);

const worker = buildSync({ entryPoints: [here("../src/threads/worker.ts")], bundle: true, minify: true, write: false });
writeFileSync(
  here("../src/threads/worker.generated.ts"),
  `export const WORKER_SOURCE: string = ${JSON.stringify(worker.outputFiles[0].text)};\n`,
);
