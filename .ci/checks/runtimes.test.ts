// The tarballs on the oldest and the newest Node that we support.
import { beforeAll, describe, expect, test } from "vitest";
import { readPackages, root } from "../../.config/workspace.js";
import {
  answersOf,
  compile,
  copyPrograms,
  evaluate,
  expectRight,
  install,
  PROGRAMS,
  tarballOf,
} from "../support/consumer.js";
import { run, scratchFolder } from "../support/shell.js";

const folder = scratchFolder();

beforeAll(async () => {
  await install(
    folder,
    readPackages().map(({ id }) => tarballOf(id)),
  );
  copyPrograms(folder, PROGRAMS);
  await compile(folder, PROGRAMS, "node16");
});

describe.each([
  { major: 20, fma: false },
  { major: 24, fma: true },
])("Node $major", ({ major, fma }) => {
  let node = "";

  beforeAll(async () => {
    node = (await run(root, [process.execPath, ".config/find-node.js", String(major)])).trim();
  });

  test("selects its kernels", async () => {
    const found = await evaluate(folder, `[process.version, require("@orthant/linalg-core").kernelInfo()]`, node);
    expect(found).toEqual([expect.stringMatching(`^v${major}\\.`), { backend: "wasm-simd", fma, threads: 1 }]);
  });

  test.for(PROGRAMS)("runs %s from ESM and CommonJS", async (name) => {
    expectRight(await answersOf(folder, `${name}.mjs`, node));
    expectRight(await answersOf(folder, `${name}.cjs`, node));
  });
});
