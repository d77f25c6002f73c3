// `npm run bench:page` rewrites the marked parts of docs/performance.md, and its chart, from what the last runs left.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { drawChart } from "./chart.js";
import { formatFigure, formatTime, type Row } from "./harness.js";
import { describeMachine, readResults } from "./results.js";

type TimedRow = Extract<Row, { ours: number }>;

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const ORDERS = [4, 16, 64, 256, 512, 1024];
const CHARTED = ["matmul", "lu", "cholesky", "qr", "svd", "eigh", "eig"];
const NATIVE_PEER = "NumPy";

const isTimed = (row: Row): row is TimedRow => "ours" in row;
const marked = (text: string, fallsShort: boolean): string => (fallsShort ? `**${text}**` : text);

function table(heads: readonly string[], lines: readonly (readonly string[])[]): string {
  if (lines.length === 0) return "";
  return [heads, heads.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** The operation and the order of a row such as "lu 64" or "add n=16". */
function splitOrder({ title }: Row): [operation: string, order: number] | undefined {
  const [, operation, order] = /^([^,]+?) (?:n=)?(\d+)$/.exec(title) ?? [];
  return ORDERS.includes(Number(order)) ? [operation, Number(order)] : undefined;
}

function againstFastest({ ours, peers }: TimedRow): string {
  const times = Object.entries(peers).flatMap(([name, time]) => (name === NATIVE_PEER ? [] : [time]));
  const ratio = Math.min(...times) / ours;
  return formatTime(ours) + (times.length > 0 ? `, ${marked(`${formatFigure(ratio)}×`, ratio < 1)}` : "");
}

function tableByOrder(rows: readonly TimedRow[]): string {
  const cells = new Map<string, Map<number, string>>();
  for (const row of rows) {
    const [operation, order] = splitOrder(row) as [string, number];
    cells.set(operation, (cells.get(operation) ?? new Map()).set(order, againstFastest(row)));
  }
  const orders = ORDERS.filter((order) => [...cells.values()].some((line) => line.has(order)));
  const lines = [...cells].map(([operation, line]) => [operation, ...orders.map((order) => line.get(order) ?? "")]);
  return table(["n", ...orders.map(String)], lines);
}

function timedLine({ title, ours, peers, goals, flops }: TimedRow): string[] {
  const ratios = Object.entries(peers).map(([name, time]) => {
    const goal = name in goals && goals[name] !== 1 ? ` (goal ${formatFigure(goals[name])}×)` : "";
    return marked(`${name} ${formatFigure(time / ours)}×${goal}`, time / ours < (goals[name] ?? 1));
  });
  const rate = flops ? `, ${formatFigure(flops / ours / 1e6)} GFLOP/s` : "";
  return [title, formatTime(ours) + rate, ratios.join(", ")];
}

function figureLine({ title, value, unit, goal: { atLeast, atMost } }: Exclude<Row, TimedRow>): string[] {
  const fallsShort = value < (atLeast ?? -Infinity) || value > (atMost ?? Infinity);
  const goal = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : "";
  return [title, marked(`${Number(value.toPrecision(value > 99 ? 4 : 3))} ${unit}`, fallsShort), goal];
}

const flatTable = (rows: readonly TimedRow[]): string => table(["case", "Orthant", "peers"], rows.map(timedLine));

function tablesOf(rows: readonly Row[], byOrder: boolean): string {
  const timed = rows.filter(isTimed);
  const ordered = byOrder ? timed.filter(splitOrder) : [];
  const figures = rows.flatMap((row) => (isTimed(row) ? [] : [figureLine(row)]));
  return [
    tableByOrder(ordered),
    flatTable(timed.filter((row) => !ordered.includes(row))),
    table(["figure", "measured", "goal"], figures),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function describeSetUp(): string {
  const { dependencies } = JSON.parse(readFileSync(here("package.json"), "utf8"));
  const peers = Object.keys(dependencies)
    .filter((name) => !/^@(orthant|types)\//.test(name))
    .map((name) => `${name} ${JSON.parse(readFileSync(here(`node_modules/${name}/package.json`), "utf8")).version}`);
  return table(
    ["", ""],
    [
      ["processor", describeMachine()],
      ["Node", process.versions.node],
      ["peers", peers.join(", ")],
    ],
  );
}

/** A marker reads `<!-- kind suite suite@24 … -->`, where `@24` takes that suite's run on Node 24. */
function fill(kind: string, sources: readonly string[]): string {
  if (kind === "set-up") return describeSetUp();
  const rows = sources.flatMap((source) => {
    const [suite, nodeMajor = process.versions.node] = source.split("@");
    const found = readResults(suite, Number.parseInt(nodeMajor, 10));
    if (found.length === 0) throw new Error(`No results for ${source}: run that suite first.`);
    return found;
  });
  if (kind !== "headline") return tablesOf(rows, kind === "by-order");
  const charted = CHARTED.flatMap((name) => rows.filter(isTimed).filter((row) => row.title === `${name} 512`));
  const caption = "Time as a multiple of Orthant's, on a logarithmic scale: a 512×512 float64 matrix, one thread";
  writeFileSync(here("../docs/images/performance.svg"), drawChart(caption, charted));
  return flatTable(charted);
}

const path = here("../docs/performance.md");
const page = readFileSync(path, "utf8").replace(
  /^<!-- (?!end)(.+) -->$[\s\S]*?^<!-- end -->$/gm,
  (_, marker: string) => {
    const [kind, ...sources] = marker.split(" ");
    return `<!-- ${marker} -->\n\n${fill(kind, sources)}\n\n<!-- end -->`;
  },
);
writeFileSync(path, page);
