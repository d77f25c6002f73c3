import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { kernelInfo } from "@orthant/linalg-core";

const FLOPS_PER_ROUND = 88;
/** Many short calls, because an engine optimizes a function only between calls. */
const CALLS = 100;

/** In a process of its own, so that the compiler's memory does not weigh on the measurements. */
function compile(): WebAssembly.Module {
  const compiler = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
  const source = fileURLToPath(new URL("assembly/register-loop.ts", import.meta.url));
  const features = kernelInfo().fma ? "simd,relaxed-simd" : "simd";
  const folder = mkdtempSync(join(tmpdir(), "orthant-"));
  try {
    const binary = join(folder, "loop.wasm");
    execFileSync(process.execPath, [compiler, source, "-O3", "--runtime", "stub", "--enable", features, "-o", binary]);
    return new WebAssembly.Module(readFileSync(binary));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A function that does `flops` operations in registers alone, with the instructions that our kernels use here. */
export function registerLoop(flops: number): () => void {
  const spin = new WebAssembly.Instance(compile()).exports.spin as (rounds: number, x: number) => number;
  return () => {
    for (let call = 0; call < CALLS; call++) spin(flops / FLOPS_PER_ROUND / CALLS, 0.5);
  };
}
