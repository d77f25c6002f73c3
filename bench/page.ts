// `npm run bench:page` writes every row that the last runs left to docs/results.md, and rewrites the chart and the marked
// parts of docs/performance.md and of the README.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { drawChart } from "./chart.js";
import { formatTime, type Row } from "./harness.js";
import { pythonWith } from "./python.js";
import { describeMachine, readResults } from "./results.js";
import { isTimed, peerCell, type TimedRow, table, tableOf } from "./tables.js";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const NODE_MAJORS = [20, 24];
const HEADLINE = ["matmul", "lu", "cholesky", "qr", "svd", "eigh", "eig"];
const HEADLINE_PEERS = ["numpy-ts", "ml-matrix", "NumPy"];
const PYTHON_PEERS = { numpy: "NumPy", scipy: "SciPy", pinocchio: "Pinocchio", open3d: "Open3D" };

const suites = readdirSync(here("suites")).map((file) => file.replace(/\.ts$/, ""));
const rowsOn = (major: number): Row[] => suites.flatMap((suite) => readResults(suite, major));

function rowTitled(title: string, major: number): Row {
  const row = rowsOn(major).find((other) => other.title === title);
  if (!row) throw new Error(`No result for "${title}" on Node ${major}: run its suite first.`);
  return row;
}

const headlineOn = (major: number): TimedRow[] =>
  HEADLINE.map((name) => rowTitled(`${name} 512`, major)).filter(isTimed);

function describeSetUp(): string {
  const { dependencies } = JSON.parse(readFileSync(here("package.json"), "utf8"));
  const fromNpm = Object.keys(dependencies)
    .filter((name) => !/^@(orthant|types)\//.test(name))
    .map((name) => `${name} ${JSON.parse(readFileSync(here(`node_modules/${name}/package.json`), "utf8")).version}`);
  const native = Object.entries(PYTHON_PEERS).flatMap(([module, name]) => {
    const version = pythonWith(module)?.evaluate<string>(`import ${module}`, `${module}.__version__`);
    return version ? [`${name} ${version}`] : [];
  });
  return `Measured on ${describeMachine()}. The native peers are ${native.join(", ")}. The others are ${fromNpm.join(", ")}.`;
}

/** A marker reads `<!-- headline 20 -->`, or `<!-- rows title; title; … -->` for rows of the run on Node 20. */
function fill(marker: string): string {
  const [, kind, argument] = /^(\w+) (.*)$/s.exec(marker) as RegExpExecArray;
  if (kind === "rows") return tableOf(argument.split(/;\s+/).map((title) => rowTitled(title.trim(), 20)));
  const lines = headlineOn(Number(argument)).map((row) => [
    row.title.replace(" 512", ""),
    formatTime(row.ours),
    ...HEADLINE_PEERS.map((name) => peerCell(row, name, false)),
  ]);
  return table([`Node ${argument}`, "Orthant", "numpy-ts", "ml-matrix", "native NumPy"], lines);
}

for (const path of ["../docs/performance.md", "../README.md"].map(here)) {
  const marked = /^<!-- (?!end)([^>]+) -->$[\s\S]*?^<!-- end -->$/gm;
  const text = readFileSync(path, "utf8");
  writeFileSync(
    path,
    text.replace(marked, (_, marker: string) => `<!-- ${marker} -->\n\n${fill(marker)}\n\n<!-- end -->`),
  );
}

const caption = "Time as a multiple of Orthant's, on a logarithmic scale: a 512×512 float64 matrix, one thread";
writeFileSync(here("../docs/images/performance.svg"), drawChart(caption, headlineOn(20)));

const sections = suites.flatMap((suite) =>
  NODE_MAJORS.flatMap((major) => {
    const rows = readResults(suite, major);
    return rows.length > 0 ? [`## ${suite}, Node ${major}\n\n${tableOf(rows)}`] : [];
  }),
);
const introduction = `Written by \`npm run bench:page\`; [performance](performance.md) gives the method. After a peer's time stands
that time divided by ours, so above 1× Orthant is faster. Each suite's source in \`bench/suites\` says what its rows do.`;
writeFileSync(
  here("../docs/results.md"),
  `${["# Benchmark results", introduction, describeSetUp(), ...sections].join("\n\n")}\n`,
);
