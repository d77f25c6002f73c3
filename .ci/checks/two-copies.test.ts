// Versions are independent, so an application may hold two copies of linalg-core.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readManifest, root } from "../../.config/workspace.js";
import {
  answersOf,
  compile,
  evaluate,
  expectRight,
  install,
  tarballOf,
  withDependencies,
} from "../support/consumer.js";
import { scratchFolder } from "../support/shell.js";

const folder = scratchFolder();

beforeAll(async () => {
  await install(folder, withDependencies("geometry").map(tarballOf));
  const copy = join(folder, "node_modules/other-core");
  cpSync(join(folder, "node_modules/@orthant/linalg-core"), copy, { recursive: true });
  // The compiler would take copies of one version for the same package.
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...readManifest(copy), version: "99.0.0" }));
  for (const file of ["both.mts", "both.cts"]) cpSync(join(root, ".ci/fixtures/two-copies.ts"), join(folder, file));
});

test("values of one version type-check and work in another", async () => {
  await compile(folder, ["both"], "node16");
  expectRight(await answersOf(folder, "both.mjs"));
  expectRight(await answersOf(folder, "both.cjs"));
});

test("values of the CommonJS build work in the ESM build", async () => {
  const matrix = `require("@orthant/linalg-core").Matrix.fromRows([[2, 0], [0, 4]])`;
  expect(await evaluate(folder, `(await import("@orthant/decomp")).det(${matrix})`)).toBe(8);
});
