// The checks that need a browser, a registry or the tarballs of `npm run pack`.
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { sourceAliases } from "../vitest.config.js";

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: fromHere(".."),
  resolve: { alias: [...sourceAliases, { find: "#chromium", replacement: fromHere("support/chromium.ts") }] },
  test: {
    include: [".ci/checks/*.test.ts", "docs/site/test/**/*.browser.ts"],
    // Each file starts compilers or browsers that fill the machine by themselves.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
