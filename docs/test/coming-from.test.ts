// Each piece of code in the Orthant column of the "Coming from" tables is compiled and run, on these values.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { beforeAll, expect, test } from "vitest";
import { root } from "../../.config/workspace.js";
import { filesIn } from "../site/sources.js";
import { faultsOf } from "./support/faults.js";

const VALUES = {
  a: "Matrix.fromRows([[4, 1, 0], [1, 3, 1], [0, 1, 2]])",
  b: "Matrix.identity(3)",
  x: "Vector.from([1, 2, 3])",
  y: "Vector.from([4, 5, 6])",
  t: "Tensor.ones({ batch: 2, i: 3, k: 4 })",
  u: "Tensor.ones({ k: 4, j: 5 })",
  v: "new Vector3(1, 2, 3)",
  w: "new Vector3(0, 1, 0)",
  p: "new Point3(3, 2, 1)",
  q: "UnitQuaternion.fromEuler(1, 0, 0)",
  r: "UnitQuaternion.fromEuler(0, 1, 0)",
  m: "Matrix4.identity()",
  pose: "Isometry3.fromTranslation(1, 0, 0)",
  other: "Isometry3.fromTranslation(0, 1, 0)",
  mesh: "new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2])",
  csvText: '"1,2\\n3,4"',
  npyBytes: "writeNpy(Matrix.identity(2))",
  stlBytes: "writeStl(new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]))",
};

/** Where a name is looked for, in this order. */
const ENTRY_POINTS = ["linalg-core", "linalg-core/io", "decomp", "geometry", "geometry/io", "query", "tensor"];

const namesIn = (code) => [...new Set(code.match(/(?<![.\w"])[A-Za-z]\w*/g))];

function expressionsOf(page) {
  const tables = marked.lexer(readFileSync(join(root, page), "utf8")).filter(({ type }) => type === "table");
  const cells = tables.flatMap(({ header, rows }) => {
    const column = header.findIndex(({ text }) => text === "Orthant");
    return rows.flatMap((row) => row[column].tokens);
  });
  return cells.filter(({ type }) => type === "codespan").map(({ text }) => text);
}

function moduleOf(expression, exportsByEntry) {
  const values = namesIn(expression).filter((name) => Object.hasOwn(VALUES, name));
  const body = [...values.map((name) => `const ${name} = ${VALUES[name]};`), `console.log(${expression});`].join("\n");
  const imports = namesIn(body).flatMap((name) => {
    const entry = ENTRY_POINTS.find((_, i) => name in exportsByEntry[i]);
    return entry ? [`import { ${name} } from "@orthant/${entry}";`] : [];
  });
  return [...imports, body].join("\n");
}

const pages = filesIn("docs", ".md").filter((page) => page.includes("coming-from-"));
const MISSPELLED = "a.transposed()";
let faults: Map<string, string>;

beforeAll(async () => {
  const exportsByEntry = [];
  for (const entry of ENTRY_POINTS) {
    const [id, subpath = ""] = entry.split("/");
    exportsByEntry.push(await import(join(root, "packages", id, "src", subpath, "index.ts")));
  }
  const expressions = [...new Set([...pages.flatMap(expressionsOf), MISSPELLED])];
  const found = await faultsOf(expressions.map((expression) => moduleOf(expression, exportsByEntry)));
  faults = new Map(expressions.map((expression, i) => [expression, found[i]]));
}, 300_000);

test.for(pages)("the Orthant column of %s compiles and runs", (page) => {
  const expressions = expressionsOf(page);
  expect(expressions.length).toBeGreaterThan(40);
  const faulty = expressions.filter((expression) => faults.get(expression));
  expect(faulty.map((expression) => `${expression}: ${faults.get(expression)}`).join("\n")).toBe("");
});

test("a name that does not exist is noticed", () => {
  expect(faults.get(MISSPELLED)).toMatch(/does not exist/);
});
