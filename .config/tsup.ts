// The build of every package. `./io` in a manifest's exports is built from `src/io/index.ts` into `dist/io/index.js`.
import { existsSync } from "node:fs";
import { basename, posix } from "node:path";
import { defineConfig } from "tsup";
import { noteLibraries, writeNotices } from "./inlined.js";
import { readPackage } from "./workspace.js";

const { entryPoints } = readPackage(basename(process.cwd()));
const published = Object.fromEntries(entryPoints.map(({ subpath, source }) => [posix.join(subpath, "index"), source]));
// These libraries compute constants as they load, so a bundler can drop them only as a whole file. An entry gets one.
const INLINED = "src/inlined.ts";

export default defineConfig({
  entry: { ...published, ...(existsSync(INLINED) && { inlined: INLINED }) },
  format: ["esm", "cjs"],
  platform: "neutral",
  target: "es2022",
  // `npm run typecheck` checks the source once; a build need not do so again.
  dts: { entry: published, compilerOptions: { noCheck: true } },
  clean: true,
  // Subpaths share one copy of each class and of the kernels' state, in CommonJS too.
  splitting: true,
  treeshake: { moduleSideEffects: false },
  esbuildPlugins: [noteLibraries],
  onSuccess: writeNotices,
});
