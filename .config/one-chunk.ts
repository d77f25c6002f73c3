// esbuild makes a chunk for each combination of entry points that share code, and Node spends over a millisecond on
// each file that it imports. When every subpath reaches the main entry point, what they share forms one chunk.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";

const MAIN = "main-entry-point";

export const shareOneChunk: Plugin = {
  name: "share-one-chunk",
  setup(build) {
    const sources = Object.values(build.initialOptions.entryPoints as Record<string, string>).map((path) =>
      resolve(path),
    );
    const main = resolve("src/index.ts");
    build.onResolve({ filter: new RegExp(`^${MAIN}$`) }, () => ({ path: main, sideEffects: true }));
    build.onLoad({ filter: /index\.ts$/ }, ({ path }) =>
      path !== main && sources.includes(path)
        ? { contents: `import "${MAIN}";\n${readFileSync(path, "utf8")}`, loader: "ts" }
        : undefined,
    );
  },
};
