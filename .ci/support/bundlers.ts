// Bundles `page.js` and its worker in a user's project, with each bundler's ordinary settings for a browser.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { run, tool } from "./shell.js";

/** `ignored` are imports for webpack to leave out. */
type Bundler = (project: string, out: string, ignored?: RegExp) => Promise<unknown>;

/** Each leaves `page.js` in `out`, with whatever that loads. */
export const BUNDLERS: Record<string, Bundler> = {
  esbuild: (project, out) =>
    build({
      absWorkingDir: project,
      entryPoints: ["page.js", "worker.js"],
      outdir: out,
      bundle: true,
      minify: true,
      format: "esm",
    }),
  Vite(project, outDir) {
    const rollupOptions = { input: "page.js", output: { entryFileNames: "page.js" } };
    const config = { build: { outDir, emptyOutDir: true, rollupOptions }, worker: { format: "es" } };
    writeFileSync(join(project, "vite.config.js"), `export default ${JSON.stringify(config)};`);
    return run(project, [tool("vite"), "build"]);
  },
  async webpack(project, path, ignored) {
    const { default: webpack } = await import("webpack");
    const output = { path, filename: "page.js", publicPath: "/" };
    const plugins = ignored ? [new webpack.IgnorePlugin({ resourceRegExp: ignored })] : [];
    const compiler = webpack({ mode: "production", context: project, entry: "./page.js", output, plugins });
    await new Promise((resolve, reject) => {
      compiler.run((error, stats) =>
        error || stats?.hasErrors() ? reject(error ?? new Error(stats?.toString("errors-only"))) : resolve(stats),
      );
    });
  },
};
