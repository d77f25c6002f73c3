// The build of every package. `./io` in a manifest's exports is built from `src/io/index.ts`.
import { readFileSync } from "node:fs";
import { defineConfig } from "tsup";

const manifest: { exports: Record<string, unknown> } = JSON.parse(readFileSync("package.json", "utf8"));
const entry = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => [subpath === "." ? "index" : subpath.slice(2), `src/${subpath}/index.ts`]),
);

export default defineConfig({
  entry,
  format: ["esm", "cjs"],
  platform: "neutral",
  target: "es2022",
  dts: true,
  clean: true,
  // Subpaths share one copy of each class and of the kernels' state, in CommonJS too.
  splitting: true,
  treeshake: true,
});
