// The build of every package. `./io` in a manifest's exports is built from `src/io/index.ts` into `dist/io/index.js`.
import { basename, posix } from "node:path";
import { defineConfig } from "tsup";
import { dropComments } from "./comments.js";
import { inlineLibraries, writeNotices } from "./inlined.js";
import { shareOneChunk } from "./one-chunk.js";
import { readPackage } from "./workspace.js";

const { id, entryPoints } = readPackage(basename(process.cwd()));

export default defineConfig({
  entry: Object.fromEntries(entryPoints.map(({ subpath, source }) => [posix.join(subpath, "index"), source])),
  format: ["esm", "cjs"],
  platform: "neutral",
  target: "es2022",
  // `npm run typecheck` checks the source once; a build need not do so again.
  dts: { compilerOptions: { noCheck: true } },
  clean: true,
  // Subpaths share one copy of each class and of the kernels' state, in CommonJS too. Those of decomp share only a few
  // checks, which are not worth another file to load.
  splitting: id !== "decomp",
  treeshake: { moduleSideEffects: false },
  // Every program loads linalg-core, and it has the most subpaths.
  esbuildPlugins: [inlineLibraries, ...(id === "linalg-core" ? [shareOneChunk] : [])],
  plugins: [dropComments],
  onSuccess: writeNotices,
});
