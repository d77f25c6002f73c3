// Compiles the kernel into a generated module, so that the package loads no file at run time. This file is TypeScript;
// its neighbor is AssemblyScript.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const flags = ["-O3", "--noAssert", "--enable", "simd", "--runtime", "stub", "--importMemory", "--noExportMemory"];
const { error, stderr } = await asc.main([here("wide-walk.ts"), ...flags, "-o", "out.wasm"], {
  writeFile(_name, binary) {
    const source = `export const WIDE_WALK: readonly number[] = [${binary}];\n`;
    writeFileSync(here("../src/bvh/wide-walk.generated.ts"), source);
  },
});
if (error) throw new Error(stderr.toString(), { cause: error });
