// `npm install git+file://…` of this repository.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { readPackages } from "../../.config/workspace.js";
import { answersOf, compile, copyPrograms, evaluate, expectRight, install, PROGRAMS } from "../support/consumer.js";
import { copyRepository, scratchFolder } from "../support/shell.js";

const repository = scratchFolder();
const folder = scratchFolder();

beforeAll(async () => {
  await copyRepository(repository);
  await install(folder, [`git+${pathToFileURL(repository)}`]);
  copyPrograms(folder, PROGRAMS, "orthant/");
  await compile(folder, PROGRAMS, "node16");
});

test("holds the build and needs none of the scoped packages", () => {
  expect(readdirSync(join(folder, "node_modules/orthant")).sort()).toEqual([
    "LICENSE",
    "README.md",
    "dist",
    "package.json",
  ]);
  expect(readdirSync(join(folder, "node_modules"))).not.toContain("@orthant");
});

test("compiles with bundler resolution", () => compile(folder, PROGRAMS, "bundler"));

test.for(PROGRAMS)("runs %s from ESM and CommonJS", async (name) => {
  expectRight(await answersOf(folder, `${name}.mjs`));
  expectRight(await answersOf(folder, `${name}.cjs`));
});

test.for(["await import", "require"])("%s gives every entry point, on one copy of each package", async (load) => {
  const of = (subpath) => `(${load}("orthant/${subpath}"))`;
  for (const { specifier } of readPackages().flatMap(({ entryPoints }) => entryPoints)) {
    expect(await evaluate(folder, `Object.keys(${of(specifier.replace("@orthant/", ""))})`)).not.toEqual([]);
  }
  expect(await evaluate(folder, `${of("geometry")}.Vector3 === ${of("linalg-core")}.Vector3`)).toBe(true);
  const forced = `${of("linalg-core/kernels")}.withBackend("js", ${of("linalg-core")}.kernelInfo).backend`;
  expect(await evaluate(folder, forced)).toBe("js");
});
