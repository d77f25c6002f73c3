// The build of every package. `./io` in a manifest's exports is built from `src/io/index.ts` into `dist/io/index.js`.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join, posix } from "node:path";
import { defineConfig } from "tsup";
import { readManifest, readPackage } from "./workspace.js";

const { entryPoints } = readPackage(basename(process.cwd()));

/** The folders of the libraries that end up inside `dist`: whatever the source imports from `devDependencies`. */
const inlined = new Set<string>();

function writeNotices(): void {
  if (inlined.size === 0) return;
  const notices = [...inlined].sort().map((folder) => {
    const { name, version } = readManifest(folder);
    return `## ${name} ${version}\n\n${readFileSync(join(folder, "LICENSE"), "utf8").trim()}\n`;
  });
  const heading = "# Third-party notices\n\nThis package contains code from these libraries.\n";
  writeFileSync("dist/THIRD-PARTY-NOTICES.md", [heading, ...notices].join("\n"));
}

export default defineConfig({
  entry: Object.fromEntries(entryPoints.map(({ subpath, source }) => [posix.join(subpath, "index"), source])),
  format: ["esm", "cjs"],
  platform: "neutral",
  target: "es2022",
  // `npm run typecheck` checks the source once; a build need not do so again.
  dts: { compilerOptions: { noCheck: true } },
  clean: true,
  // Subpaths share one copy of each class and of the kernels' state, in CommonJS too.
  splitting: true,
  treeshake: true,
  esbuildPlugins: [
    {
      name: "find-inlined-libraries",
      setup(build): void {
        build.onLoad({ filter: /node_modules/ }, ({ path }) => {
          const folder = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0];
          if (folder && !path.startsWith(process.cwd())) inlined.add(folder);
          return undefined;
        });
      },
    },
  ],
  onSuccess: async () => writeNotices(),
});
