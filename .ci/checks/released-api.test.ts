// A program that uses everything in the release's API reports compiles against today's tarballs.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readPackages, root } from "../../.config/workspace.js";
import { compile, install, tarballOf } from "../support/consumer.js";
import { programsFor } from "../support/released-api.js";
import { scratchFolder } from "../support/shell.js";

const folder = scratchFolder();
const fixtures = join(root, ".ci/fixtures/released/api");
const reports = readdirSync(fixtures).map((file) => ({
  specifier: `@orthant/${file.replace(/(\.index)?\.txt$/, "").replace(".", "/")}`,
  text: readFileSync(join(fixtures, file), "utf8"),
}));

/** What a release might have offered that today's linalg-core does not, to show that the check would notice. */
const BROKEN_PROMISES = {
  "a name": "export function gone(): void;",
  "a method": "export class Random { gone(): void; }",
  "a property": "export class Random { readonly gone: number; }",
  "a wider parameter": "export class Random { constructor(seed: number | string); }",
  "an optional parameter": "export function isZero(a?: never): boolean;",
  "a narrower result": "export function kernelInfo(): { readonly fma: true };",
  "an option": "export interface ShiftOptions { readonly shift?: number; readonly gone?: 1 }",
  "an inline option":
    "export function resize<R extends number, C extends number>(a: never, rows: R, cols: C, options?: { fill?: number; gone?: 1 }): unknown;",
  "a choice": `export type Axis = "row" | "column" | "gone";`,
};

function write(name, program) {
  writeFileSync(join(folder, `${name}.ts`), program);
  return name;
}

beforeAll(() =>
  install(
    folder,
    readPackages().map(({ id }) => tarballOf(id)),
  ),
);

test("nothing of the release is gone or narrowed", async () => {
  const programs = [...programsFor(reports)];
  expect(programs.flatMap(([, program]) => program.split("\n")).length).toBeGreaterThan(4000);
  await compile(
    folder,
    programs.map(([specifier, program]) => write(specifier.replaceAll("/", "-"), program)),
    "bundler",
  );
});

test("the check notices each kind of loss", async () => {
  const names = Object.entries(BROKEN_PROMISES).map(([kind, text]) => {
    const [program] = programsFor([{ specifier: "@orthant/linalg-core", text }]).values();
    return write(kind.replaceAll(" ", "-"), program);
  });
  const { message } = await compile(folder, names, "bundler").catch((error) => error);
  expect(names.filter((name) => !message.includes(`${name}.ts(`))).toEqual([]);
});
