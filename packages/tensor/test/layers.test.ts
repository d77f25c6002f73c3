import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";

const src = new URL("../src/", import.meta.url);
const files = readdirSync(src, { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"));

/** The files whose code this one runs. Types leave no trace at run time. */
function importsOf(file) {
  const found = readFileSync(new URL(file, src), "utf8").matchAll(
    /^(?:import|export) (?!type )[^;]*? from "(\.[^"]*)\.js";/gm,
  );
  return Array.from(found, ([, path]) => posix.join(posix.dirname(file), `${path}.ts`));
}

const LAYERS = ["generated/", "storage/", "kernels/", "operations/", ""];
const layerOf = (file) => LAYERS.findIndex((folder) => file.startsWith(folder));

it("flows one way: storage, kernels, operations, Tensor", () => {
  const upward = files.flatMap((file) =>
    importsOf(file).flatMap((other) => (layerOf(other) > layerOf(file) ? [[file, other]] : [])),
  );
  expect(upward).toEqual([]);
});

it("has no cycle of imports", () => {
  let left = files.map((file) => [file, importsOf(file)]);
  for (let count = 0; count !== left.length; ) {
    count = left.length;
    left = left.filter(([, imports]) => left.some(([other]) => imports.includes(other)));
  }
  expect(left.map(([file]) => file)).toEqual([]);
});
