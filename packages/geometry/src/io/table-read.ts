// Tables of points (XYZ, CSV, PTS, PCD). `readCsv` finds the cells; this decides what the columns mean.
import { ParseError, ShapeError } from "@orthant/linalg-core";
import { type ReadCsvOptions, readCsv } from "@orthant/linalg-core/io";
import { describeValue } from "@orthant/linalg-core/support";
import { guessFullIntensity, NON_FINITE_ADVICE, toColorBytes } from "./contents.js";
import { areUnitVectors, isByte, type PointCloud } from "./point-cloud.js";
import { readTableHead, type TableHead } from "./table-head.js";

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

/** For each of x, y, z, nx, ny, nz, red, green and blue: patterns for its name, the surest first. */
function namePatterns(): RegExp[][] {
  const axes = ["x", "y", "z"];
  const surveyed = ["east(ing)?", "north(ing)?", "elev(ation)?|height|alt(itude)?"];
  const whole = (pattern: string): RegExp => new RegExp(`^(${pattern})$`);
  return [
    ...axes.map((axis, i) => [
      whole(`${axis}( ?(u|m|c|k)?m| in| ft)?`),
      whole(`(p|pos|position|point|coord|coordinate) ?${axis}|${axis} ?(pos|position|coord|coordinate)|points ${i}`),
      whole(surveyed[i]),
    ]),
    ...axes.map((axis, i) => [whole(`(n|norm|normal) ?${axis}|${axis} ?normal|normals ${i}`), whole("ijk"[i])]),
    ...["r(ed)?", "g(reen)?", "b(lue)?"].map((pattern) => [whole(pattern)]),
  ];
}

/** Lower case, without a unit in brackets or any punctuation. */
function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[([].*/, "")
    .replace(/[µμ]/, "u")
    .replace(/[^a-z\d]+/g, " ")
    .trim();
}

function readTable(operation: string, text: string, options: ReadCsvOptions): Table {
  try {
    const { matrix, columns, skippedColumns } = readCsv(text, options);
    return { data: matrix.data, rows: matrix.rows, cols: matrix.cols, names: columns, labels: skippedColumns };
  } catch (cause) {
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

/** The columns of the points, the normals and the colors, each where the header names all three. */
function matchNames(operation: string, names: readonly string[]): (string[] | undefined)[] {
  const found = namePatterns().map((patterns, role) => {
    const matches =
      patterns
        .map((pattern) => names.filter((name) => pattern.test(plainName(name))))
        .find((list) => list.length > 0) ?? [];
    if (role < 3 && matches.length > 1) {
      const problem = `${matches.map(describeValue).join(" and ")} could both be ${"xyz"[role]}`;
      throw new ParseError(operation, `${problem}; choose with the columns option`, { line: 1 });
    }
    return matches.length === 1 ? matches : [];
  });
  return [0, 3, 6]
    .map((start) => found.slice(start, start + 3).flat())
    .map((triple) => (triple.length === 3 ? triple : undefined));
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

function readByRole(
  operation: string,
  text: string,
  dialect: Dialect,
  roles: readonly (readonly (string | number)[] | undefined)[],
): PointCloud {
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

/** x, y and z come first. Of the rest, unit vectors are normals, and bytes are colors. */
function readByPosition(operation: string, text: string, dialect: Dialect): PointCloud {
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
  if (cols > 3 && names) {
    const listed = names.slice(0, 12).map(describeValue).join(", ");
    fail(`expected columns named x, y and z, got ${listed}; choose three with the columns option`);
  }
  if (cols > 3 && cols % 3 !== 0 && startsWithNumbering(table)) {
    fail("the first column is ambiguous: it may be x, or number the points; pass columns: [0, 1, 2] or [1, 2, 3]");
  }
  const candidates =
    cols < 6 ? [] : [...new Set([cols - 3, 3, ...(cols === 10 ? [4] : [])])].map((first) => takeTriples(table, first));
  const normals = [...candidates].reverse().find(areUnitVectors);
  const points = takeTriples(table, 0);
  const areColors = (triples: Float64Array): boolean =>
    triples.every((channel, i) => isByte(channel) || !Number.isFinite(points[i]));
  const channels = candidates.find((triples) => triples !== normals && areColors(triples));
  return { points, normals, colors: channels && new Uint8Array(channels) };
}

export function readPointTable(
  operation: string,
  content: string,
  { columns, ...given }: Dialect & Pick<ReadCsvOptions, "columns">,
  allowsNonFinite: boolean,
): PointCloud {
  if (columns !== undefined && !(Array.isArray(columns) && (columns.length === 3 || columns.length === 6))) {
    throw new ShapeError(operation, `expected three columns, or six with the normals, got ${describeValue(columns)}`);
  }
  const head: TableHead = given.skipLines === undefined ? readTableHead(operation, content) : { text: content };
  const { text, declared, skipLines = given.skipLines } = head;
  const dialect = { ...given, skipLines, missing: allowsNonFinite ? Number.NaN : undefined };
  const roles = columns
    ? [columns.slice(0, 3), columns.length > 3 ? columns.slice(3) : undefined]
    : (head.roles ?? matchNames(operation, probeNames(text, dialect)));
  const cloud = roles[0] ? readByRole(operation, text, dialect, roles) : readByPosition(operation, text, dialect);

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
