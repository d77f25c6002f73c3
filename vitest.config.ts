import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    // Tests run on the source, so that an edit needs no build.
    alias: [
      { find: /^@orthant\/([^/]+)(\/.+)?$/, replacement: fromRoot("packages/$1/src$2/index.ts") },
      { find: "#test-data", replacement: fromRoot(".config/test-data.ts") },
    ],
  },
  test: {
    include: ["{packages/*,examples,docs}/test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    typecheck: { include: ["packages/*/test/**/*.test-d.ts"], tsconfig: ".config/tsconfig.type-tests.json" },
  },
});
