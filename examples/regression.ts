// Fits one column of a CSV table to the others by least squares, and finds the table's principal components. A word
// after the file names the column to fit; without one it is the last.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { lstsq, svd } from "@orthant/decomp";
import { InvalidValueError, Matrix, Random, standardDeviation, type Vector } from "@orthant/linalg-core";
import { type FileContent, readCsv, writeCsv } from "@orthant/linalg-core/io";
import { writeOutput } from "./output.js";

/** The rows and columns that can be analyzed. */
interface Table {
  readonly data: Matrix;
  readonly names: string[];
  /** The place of each row among the file's rows of data, from 1. */
  readonly rowNumbers: number[];
  readonly leftOut: string[];
}

const LISTED_TERMS = 20;
const LISTED_COMPONENTS = 5;

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);
const figure = (value: number): string => String(Number(value.toPrecision(6)));
const line = (label: string, text: string): void =>
  console.log(`${label.padEnd(18)} ${text}`.replace(/\p{Cc}+/gu, " "));

/** A motor's temperature, with the flaws of a real log: a column of text, a constant one, and gaps. */
function sample(): string {
  const random = new Random(1);
  const rows = range(200).map((i) => {
    const [load, ambient] = [40 * random.uniform(), 15 + 15 * random.uniform()];
    const speed = 3000 - 30 * load + 150 * random.normal();
    const temperature = 5 + 0.9 * load + ambient + 0.004 * speed + 0.5 * random.normal();
    return [
      `run ${i + 1}`,
      48,
      load.toFixed(1),
      i % 50 ? speed.toFixed(0) : "",
      ambient.toFixed(1),
      temperature.toFixed(2),
    ];
  });
  return ["test,volts,load,speed,ambient,temperature", ...rows].join("\n");
}

function readTable(content: FileContent): Table {
  const { matrix, columns, skippedColumns } = readCsv(content, { columns: "numeric", missing: Number.NaN });
  const places = range(matrix.cols + skippedColumns.length).filter((j) => !skippedColumns.includes(j));
  const nameOf = (column: string | number): string =>
    typeof column === "string" ? column || "unnamed" : `column ${column + 1}`;
  const names = (columns ?? places).map(nameOf);
  const isKnown = (i: number, j: number): boolean => Number.isFinite(matrix.get(i, j));
  const isConstant = (j: number, rows: number[]): boolean =>
    rows.every((i) => matrix.get(i, j) === matrix.get(rows[0], j));
  const leftOut = skippedColumns.map((column) => `${nameOf(column)} (not plain numbers)`);
  let kept = range(matrix.cols);
  function leaveOut(reason: string, test: (j: number) => boolean): void {
    const failing = kept.filter(test);
    leftOut.push(...failing.map((j) => `${names[j]} (${reason})`));
    kept = kept.filter((j) => !failing.includes(j));
  }

  // pandas and R write the row numbers as a first column without a name.
  leaveOut("row labels", (j) => j === 0 && columns?.[0] === "");
  // Columns go first, so that the gaps in a useless one cost no rows.
  const knownRows = (j: number): number[] => range(matrix.rows).filter((i) => isKnown(i, j));
  leaveOut("mostly empty", (j) => 2 * knownRows(j).length < matrix.rows);
  leaveOut("constant", (j) => isConstant(j, knownRows(j)));
  const rows = range(matrix.rows).filter((i) => kept.every((j) => isKnown(i, j)));
  leaveOut("constant in the complete rows", (j) => rows.length > 1 && isConstant(j, rows));
  if (rows.length < matrix.rows) leftOut.push(`${matrix.rows - rows.length} of ${matrix.rows} rows (gaps)`);

  if (rows.length < 2 || kept.length < 2) {
    const got = `${rows.length} × ${kept.length}${leftOut.length > 0 ? ` without ${leftOut.join(", ")}` : ""}`;
    throw new InvalidValueError("regression", `expected at least 2 rows × 2 columns of varying numbers, got ${got}`);
  }
  const data = matrix.selectRows(rows).selectColumns(kept);
  return { data, names: kept.map((j) => names[j]), rowNumbers: rows.map((i) => i + 1), leftOut };
}

function chooseTarget({ names }: Table, name: string | undefined): number {
  if (name === undefined) return names.length - 1;
  if (names.includes(name)) return names.indexOf(name);
  throw new InvalidValueError("regression", `expected one of the columns ${names.join(", ")} to fit, got "${name}"`);
}

/** Prints the fit, and gives the fitted values. */
function fit({ data, names }: Table, target: number): Vector {
  const y = data.column(target);
  // The target's place in the table is free for the intercept's column of ones.
  const design = data.map((value, _, j) => (j === target ? 1 : value));
  const { x, rank, residualNorm } = lstsq(design, y);
  const terms = [target, ...range(data.cols).filter((j) => j !== target)];
  const labels = terms.map((j) => (j === target ? "intercept" : names[j]));

  line("fit of", names[target]);
  for (const [i, j] of terms.slice(0, LISTED_TERMS).entries()) line(`  ${labels[i]}`, figure(x.get(j)));
  if (terms.length > LISTED_TERMS) line("  …", `${terms.length - LISTED_TERMS} more`);
  if (rank < data.cols)
    line("rank", `${rank} of ${data.cols}: other coefficients fit as well, and these are the smallest`);
  const unexplained = residualNorm / standardDeviation(y) / Math.sqrt(data.rows - 1);
  line("R²", figure(1 - unexplained ** 2));
  const freedom = data.rows - rank;
  line(
    "residual error",
    freedom > 0 ? figure(residualNorm / Math.sqrt(freedom)) : "unknown: so few rows always fit exactly",
  );
  const coefficients = Matrix.fromRows([terms.map((j) => x.get(j))]);
  line("coefficients", writeOutput("regression-coefficients.csv", writeCsv(coefficients, { columns: labels })));
  return design.matmul(x);
}

/** Prints the leading components of the standardized columns, and gives each row's coordinates along them. */
function findComponents({ data, names }: Table): Matrix {
  const means = data.mean({ per: "column" });
  const deviations = standardDeviation(data, { per: "column" });
  const standardized = data.map((value, _, j) => (value - means.get(j)) / deviations.get(j));
  const { s, v } = svd(standardized, { vectors: "right" });
  const count = Math.min(s.length, data.rows - 1, LISTED_COMPONENTS);
  for (let k = 0; k < count; k++) {
    const direction = v.column(k);
    const heaviest = range(data.cols).sort((i, j) => Math.abs(direction.get(j)) - Math.abs(direction.get(i)));
    // The sign of a singular vector is arbitrary.
    direction.scaleInPlace(Math.sign(direction.get(heaviest[0])));
    const share = 100 * (s.get(k) / s.norm()) ** 2;
    const loadings = heaviest.slice(0, 3).map((j) => `${direction.get(j).toFixed(2)} ${names[j]}`);
    line(`component ${k + 1}`, `${share.toFixed(1).padStart(5)}% of the variance: ${loadings.join(", ")}`);
  }
  return standardized.matmul(v.block(0, 0, data.cols, count));
}

export function run([file, targetName]: string[]): void {
  const table = readTable(file ? readFileSync(file) : sample());
  const { data, rowNumbers, leftOut } = table;
  const target = chooseTarget(table, targetName);
  line("table", `${file ? basename(file) : "a sample log of a motor"}: ${data.rows} rows × ${data.cols} columns`);
  if (leftOut.length > 0) line("left out", leftOut.join(", "));
  const fitted = fit(table, target);
  const scores = findComponents(table);

  const columns = ["row", "observed", "fitted", ...range(scores.cols).map((k) => `component ${k + 1}`)];
  const rows = rowNumbers.map((row, i) => [row, data.get(i, target), fitted.get(i), ...scores.row(i).toArray()]);
  line("rows", writeOutput("regression-rows.csv", writeCsv(Matrix.fromRows(rows), { columns })));
}
