// Whatever the release stored opens whole, and gives the answers that it gave there.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../.config/workspace.js";
import { openFixture, storedValues } from "../fixtures/released/stored-values.js";

const read = (path) => readFileSync(join(root, ".ci/fixtures/released", path), "utf8");
const fixtures = read("stored.jsonl")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const kinds = await storedValues((entryPoint) => {
  const [id, ...subpath] = entryPoint.split("/");
  return import(join(root, "packages", id, "src", ...subpath, "index.ts"));
});

/** A computed answer may round differently. What was stored may not. */
function nearly(value) {
  if (typeof value === "number") return expect.closeTo(value, 12);
  if (typeof value !== "object" || value === null) return value;
  return Array.isArray(value)
    ? value.map(nearly)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, nearly(item)]));
}

test.for(fixtures)("$name opens whole", (fixture) => {
  const { value, answers } = openFixture(kinds[fixture.name], fixture);
  // A later form may add fields.
  expect(value).toMatchObject(fixture.value);
  expect(answers).toEqual(nearly(fixture.answers));
});

test("every released class that opens a stored value has a fixture", () => {
  const reports = readdirSync(join(root, ".ci/fixtures/released/api")).map((file) => read(`api/${file}`));
  const classes = reports.flatMap((report) => report.match(/^export class [\s\S]*?^}/gm) ?? []);
  const wanted = classes.flatMap((text) =>
    [...text.matchAll(/static from(JSON|Bytes)/g)].map(
      ([, form]) => /\w+ \w+ (\w+)/.exec(text)[1] + (form === "JSON" ? "" : " bytes"),
    ),
  );
  expect(wanted.length).toBeGreaterThan(60);
  expect(wanted.filter((name) => !fixtures.some((fixture) => fixture.name === name))).toEqual([]);
});
