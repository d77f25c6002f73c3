// Each tarball, installed with only its own dependencies.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readManifest, readPackages, root } from "../../.config/workspace.js";
import {
  answersOf,
  compile,
  copyPrograms,
  evaluate,
  expectRight,
  install,
  tarballOf,
  withDependencies,
} from "../support/consumer.js";
import { run, scratchFolder, tool } from "../support/shell.js";

const INLINED = { geometry: ["earcut", "robust-predicates"], query: ["robust-predicates"] };
const OPTIONAL_SUBPATHS = { tensor: "linalg", autodiff: "linalg", kinematics: "planning" };

const scratch = scratchFolder();

describe.each(readPackages())("$id", ({ id, manifest, entryPoints }) => {
  const folder = join(scratch, id);
  const installed = join(folder, "node_modules", manifest.name);
  const optional = OPTIONAL_SUBPATHS[id];

  beforeAll(async () => {
    await install(folder, withDependencies(id).map(tarballOf));
    copyPrograms(folder, [id]);
  });

  test("passes publint", () => run(root, [tool("publint"), "run", "--strict", tarballOf(id)]));

  test("passes are-the-types-wrong", () => run(root, [tool("attw"), "--no-definitely-typed", tarballOf(id)]));

  test("holds its build, README and license, and nothing else", () => {
    expect(readdirSync(installed).sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
    const files = readdirSync(join(installed, "dist"), { recursive: true, withFileTypes: true });
    const names = files.filter((entry) => entry.isFile()).map(({ name }) => name);
    const others = names.filter((name) => !/\.(c?js|d\.c?ts)$/.test(name));
    expect(others).toEqual(INLINED[id] ? ["THIRD-PARTY-NOTICES.md"] : []);
    expect(readManifest(installed)).toMatchObject({ sideEffects: false, license: "MIT" });
  });

  if (INLINED[id]) {
    test("carries the licenses of the libraries that it inlines", () => {
      const notices = readFileSync(join(installed, "dist/THIRD-PARTY-NOTICES.md"), "utf8");
      for (const library of INLINED[id]) {
        const license = readFileSync(join(root, "packages", id, "node_modules", library, "LICENSE"), "utf8");
        expect(notices).toContain(license.trim());
      }
    });
  }

  test("brings no other package of ours", () => {
    expect(readdirSync(join(folder, "node_modules/@orthant")).sort()).toEqual(withDependencies(id).sort());
  });

  test("has the same exports in ESM and CommonJS", async () => {
    for (const { specifier } of entryPoints.filter(({ subpath }) => subpath !== optional)) {
      const modules = `[await import("${specifier}"), require("${specifier}")]`;
      const [esm, cjs] = await evaluate(folder, `${modules}.map((module) => Object.keys(module).sort())`);
      expect(esm).not.toEqual([]);
      expect(cjs).toEqual(esm);
    }
  });

  test("compiles with bundler resolution", () => compile(folder, [id], "bundler"));

  test("compiles with node16 resolution, and runs from ESM and CommonJS", async () => {
    await compile(folder, [id], "node16");
    expectRight(await answersOf(folder, `${id}.mjs`));
    expectRight(await answersOf(folder, `${id}.cjs`));
  });

  if (optional) {
    test(`names the peer that /${optional} lacks, and runs once it is installed`, async () => {
      const [peer] = Object.keys(manifest.peerDependencies);
      await expect(evaluate(folder, `import("${manifest.name}/${optional}")`)).rejects.toThrow(peer);
      await install(folder, [tarballOf(peer.split("/")[1])]);
      const program = `${id}-${optional}`;
      copyPrograms(folder, [program]);
      await compile(folder, [program], "node16");
      expectRight(await answersOf(folder, `${program}.mjs`));
      expectRight(await answersOf(folder, `${program}.cjs`));
    });
  }
});
