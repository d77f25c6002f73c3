// Tables of points (XYZ, CSV, PTS, PCD). `readCsv` finds the cells; this decides what the columns mean.
import { ParseError, ShapeError } from "@orthant/linalg-core";
import { type ReadCsvOptions, readCsv } from "@orthant/linalg-core/io";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { axesOfThree, matchNames, type Roles } from "./column-names.js";
import { guessFullIntensity, NON_FINITE_ADVICE, toColorBytes } from "./contents.js";
import { readAsciiPcd } from "./pcd-read.js";
import { areUnitVectors, isByte, type PointCloud } from "./point-cloud.js";
import { readTableHead, type TableHead } from "./table-head.js";

/**
 * Three columns of a table for each role, by name or by index from 0.
 * @category Mesh files
 */
export interface PointColumns {
  readonly points: readonly (string | number)[];
  readonly normals?: readonly (string | number)[];
  readonly colors?: readonly (string | number)[];
}

type Dialect = Pick<ReadCsvOptions, "delimiter" | "decimal" | "skipLines" | "header" | "missing">;

interface Table {
  readonly data: ArrayLike<number>;
  readonly rows: number;
  readonly cols: number;
  readonly names: string[] | undefined;
  /** The columns of text that were left out, by name or else by index. */
  readonly labels: readonly (string | number)[];
}

const HEAD_LINES = 60;

/** `firstLine` is given where the file's own header chose the columns, so that a missing one is the file's fault. */
function readTable(operation: string, text: string, options: ReadCsvOptions, firstLine?: number): Table {
  try {
    const { matrix, columns, skippedColumns } = readCsv(text, options);
    return { data: matrix.data, rows: matrix.rows, cols: matrix.cols, names: columns, labels: skippedColumns };
  } catch (cause) {
    if (cause instanceof ShapeError && firstLine !== undefined) {
      throw new ParseError(operation, "expected a value for each of the FIELDS, got fewer", { line: firstLine, cause });
    }
    if (!(cause instanceof ParseError)) throw cause;
    // That advice names options which only `readCsv` has.
    const problem = cause.message
      .replace(/^readCsv: (line \d+: )?/, "")
      .replace(/; correct it.*/, "")
      .replace(/; pass missing.*/, `; ${NON_FINITE_ADVICE}`);
    throw new ParseError(operation, problem, { line: cause.line ?? 1, cause });
  }
}

/** The names of the numeric columns, from the top of the file. Any fault there is left for the full reading to report. */
function probeNames(text: string, dialect: Dialect): string[] {
  const lineEnd = /\r\n?|\n/g;
  let lines = HEAD_LINES + (dialect.skipLines ?? 0);
  while (lines > 0 && lineEnd.test(text)) lines--;
  const head = lines > 0 ? text : text.slice(0, lineEnd.lastIndex);
  try {
    return readCsv(head, { ...dialect, columns: "numeric", missing: Number.NaN }).columns ?? [];
  } catch (error) {
    if (error instanceof ParseError) return [];
    throw error;
  }
}

function takeTriples({ data, rows, cols }: Table, first: number): Float64Array {
  const triples = new Float64Array(3 * rows);
  for (let i = 0; i < rows; i++)
    for (let axis = 0; axis < 3; axis++) triples[3 * i + axis] = data[i * cols + first + axis];
  return triples;
}

/** The color of a missing point may be missing too, and is then black. */
function withoutNaN(channels: Float64Array): Float64Array {
  return channels.map((channel) => channel || 0);
}

function readByRole(operation: string, text: string, dialect: Dialect, roles: Roles): PointCloud {
  const table = readTable(operation, text, { ...dialect, columns: roles.flatMap((triple) => triple ?? []) });
  const channels = roles[2] && withoutNaN(takeTriples(table, table.cols - 3));
  const isWide = channels?.some((channel) => channel > 255);
  return {
    points: takeTriples(table, 0),
    normals: roles[1] && takeTriples(table, 3),
    colors:
      channels && toColorBytes(channels, isWide ? 65535 : channels.every(isByte) ? 255 : guessFullIntensity(channels)),
  };
}

/** Whether the first column counts the rows, as point numbers do. */
function startsWithNumbering({ data, rows, cols }: Table): boolean {
  for (let i = 0; i < rows; i++) {
    if (!Number.isInteger(data[i * cols]) || (i > 0 && data[i * cols] <= data[(i - 1) * cols])) return false;
  }
  return rows > 1;
}

/**
 * The first of three columns of bytes that follow the points or the normals, or else end the row. Of four in a row, the
 * first is an intensity, as in PTS, unless the last is an alpha or a class: all 255, or constant beside one that varies.
 * Three constant ones after one that varies are the single color of a scan that has only intensities.
 */
function findColors(
  table: Table,
  points: Float64Array,
  normalsAt: number | undefined,
  isPts: boolean,
): number | undefined {
  const { data, rows, cols } = table;
  const holds = (column: number, test: (value: number) => boolean): boolean => {
    for (let i = 0; i < rows; i++) if (!test(data[i * cols + column]) && Number.isFinite(points[3 * i])) return false;
    return true;
  };
  const firstRow = Math.max(0, Math.floor(points.findIndex(Number.isFinite) / 3));
  const isConstant = (column: number): boolean => holds(column, (value) => value === data[firstRow * cols + column]);
  const isChannel = Array.from({ length: cols }, (_, column) => {
    const isNormal = normalsAt !== undefined && column >= normalsAt && column < normalsAt + 3;
    return column >= 3 && !isNormal && holds(column, isByte);
  });
  const startsTriple = (first: number): boolean => isChannel[first] && isChannel[first + 1] && isChannel[first + 2];
  const [start, end] = normalsAt === 3 ? [6, cols] : [3, normalsAt === cols - 3 ? normalsAt : cols];
  const hasFourth = !isPts && startsTriple(start) && isChannel[start + 3];
  if (hasFourth && !isConstant(start) && [1, 2, 3].every((k) => isConstant(start + k))) return start + 1;
  if (hasFourth && holds(start + 3, (value) => value === 255)) return start;
  if (hasFourth && isConstant(start + 3) && !isConstant(start)) return start;
  return [end - 3, start].find(startsTriple);
}

/** x, y and z come first. Of the rest, unit vectors are normals, and bytes are colors. */
function readByPosition(operation: string, text: string, dialect: Dialect, isPts: boolean): PointCloud {
  const table = readTable(operation, text, { ...dialect, columns: "numeric" });
  const { cols, names, labels } = table;
  // Where the top of the file holds only missing points, the names of its numeric columns show no sooner than this.
  const roles = matchNames(operation, names ?? []);
  if (roles[0]) return readByRole(operation, text, dialect, roles);
  const fail = (problem: string): never => {
    throw new ParseError(operation, problem, { line: 1 });
  };
  if (cols < 3)
    fail(`expected x, y and z in each row, got ${cols === 1 ? "one column" : `${cols} columns`} of numbers`);
  const firstNumeric = labels.filter((label, i) => label === i).length;
  const between = labels.find((label) => typeof label === "number" && label > firstNumeric && label < firstNumeric + 3);
  if (between !== undefined) fail(`expected x, y and z side by side, got text in column index ${between}`);
  const axes = names && cols === 3 ? axesOfThree(names) : undefined;
  if (names && !axes) {
    const listed = names.slice(0, 12).map(describeValue).join(", ");
    fail(`expected columns named x, y and z, got ${listed}; choose three with the columns option`);
  }
  if (axes) return { points: new Float64Array(3 * table.rows).map((_, i) => table.data[i - (i % 3) + axes[i % 3]]) };
  if (cols > 3 && cols % 3 !== 0 && startsWithNumbering(table)) {
    fail("the first column is ambiguous: it may be x, or number the points; pass columns: [0, 1, 2] or [1, 2, 3]");
  }
  const points = takeTriples(table, 0);
  const places = cols < 6 ? [] : [...(cols === 10 ? [4] : []), 3, cols - 3];
  const normalsAt = places.find((first) => areUnitVectors(takeTriples(table, first)));
  const colorsAt = findColors(table, points, normalsAt, isPts);
  return {
    points,
    normals: normalsAt === undefined ? undefined : takeTriples(table, normalsAt),
    colors: colorsAt === undefined ? undefined : new Uint8Array(takeTriples(table, colorsAt)),
  };
}

function rolesOf(operation: string, columns: readonly (string | number)[] | PointColumns): Roles {
  const isList = (value: unknown, length: number): value is (string | number)[] =>
    Array.isArray(value) && value.length === length;
  if (isList(columns, 3)) return [columns];
  if (isList(columns, 6)) return [columns.slice(0, 3), columns.slice(3)];
  if (typeof columns === "object" && columns !== null && "points" in columns) {
    const { points, normals, colors } = readOptions(operation, columns, ["points", "normals", "colors"]);
    if ([points, normals ?? points, colors ?? points].every((role) => isList(role, 3)))
      return [points, normals, colors];
  }
  const expected = "three columns, six with the normals, or { points, normals?, colors? } with three each";
  throw new ShapeError(operation, `expected ${expected}, got ${describeValue(columns)}`);
}

export function readPointTable(
  operation: string,
  content: string,
  { columns, ...given }: Dialect & { readonly columns?: readonly (string | number)[] | PointColumns },
  allowsNonFinite: boolean,
): PointCloud {
  const chosen = columns === undefined ? undefined : rolesOf(operation, columns);
  const head: TableHead = given.skipLines === undefined ? readTableHead(operation, content) : { text: content };
  const { text, declared, skipLines = given.skipLines } = head;
  const dialect = { ...given, skipLines, missing: allowsNonFinite ? Number.NaN : undefined };
  const roles = chosen ?? (head.pcd ? [] : matchNames(operation, probeNames(text, dialect)));
  const cloud = roles[0]
    ? readByRole(operation, text, dialect, roles)
    : head.pcd
      ? readAsciiPcd(
          head.pcd,
          (used) => readTable(operation, text, { ...dialect, columns: used }, (skipLines ?? 0) + 1).data,
        )
      : readByPosition(operation, text, dialect, declared !== undefined);

  const { points, normals } = cloud;
  if (declared && 3 * declared.count !== points.length) {
    const problem = `expected the ${declared.count} points that this line declares, got ${points.length / 3}`;
    throw new ParseError(operation, problem, { line: declared.line });
  }
  const bad = allowsNonFinite ? -1 : points.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (bad >= 0) {
    const place = Math.max(0, text.search(/\b(nan|inf(inity)?)\b|\de\+?\d{3}/i));
    const line = text.slice(0, place).split(/\r\n?|\n/).length;
    const problem = `expected finite coordinates, got ${points[bad]} in point ${Math.floor(bad / 3)}`;
    throw new ParseError(operation, `${problem}; ${NON_FINITE_ADVICE}`, { line });
  }
  return { ...cloud, normals: normals?.map((component) => (Number.isFinite(component) ? component : 0)) };
}
