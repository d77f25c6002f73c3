import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Tests run on the source, so that an edit needs no build. */
export const sourceAliases = [
  { find: /^@orthant\/([^/]+)(\/.+)?$/, replacement: fromRoot("packages/$1/src$2/index.ts") },
  { find: "#test-data", replacement: fromRoot(".config/test-data.ts") },
];

export default defineConfig({
  resolve: { alias: sourceAliases },
  test: {
    include: ["{packages/*,examples,docs}/test/**/*.test.ts", "packages/*/src/**/*.test.ts"],
    reporters: ["dot"],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    typecheck: { include: ["packages/*/test/**/*.test-d.ts"], tsconfig: ".config/tsconfig.type-tests.json" },
  },
});
