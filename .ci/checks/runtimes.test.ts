// The tarballs on the oldest and the newest Node that we support, and on Bun and Deno.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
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
    node = (await run(root, [process.execPath, ".config/find-runtime.js", `node@${major}`])).trim();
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

describe.each([
  ["bun", ["run", "--no-install"]],
  // The YAML library looks at those two variables.
  ["deno", ["run", "--no-prompt", "--no-remote", "--allow-read", "--allow-env=LOG_TOKENS,LOG_STREAM"]],
])("%s", (name, words) => {
  let runtime = "";

  beforeAll(async () => {
    runtime = (await run(root, [process.execPath, ".config/find-runtime.js", name])).trim();
  });

  async function print(source) {
    writeFileSync(join(folder, "print.mjs"), `console.log(JSON.stringify(await ${source}));`);
    return JSON.parse(
      await run(folder, [runtime, ...words, "print.mjs"], { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" }),
    );
  }

  test("runs the SIMD kernels", async () => {
    expect(await print(`(await import("@orthant/linalg-core")).kernelInfo().backend`)).toBe("wasm-simd");
  });

  test.for(PROGRAMS)("runs %s", async (program) => {
    expectRight(await print(`(await import("./${program}.mjs")).answers()`));
  });
});
