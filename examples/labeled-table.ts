// Reads a CSV table whose rows each have numbers and a label.
import { isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { InvalidValueError, LimitError, ParseError } from "@orthant/linalg-core";
import { decodeText, readCsv } from "@orthant/linalg-core/io";
import { Tensor } from "@orthant/tensor";

export interface LabeledTable {
  /** With NaN for gaps. */
  readonly features: Tensor<"row" | "feature">;
  readonly featureNames: string[];
  /** Indices into `classes`. */
  readonly labels: Tensor<"row">;
  readonly labelName: string;
  readonly classes: string[];
  readonly leftOut: string[];
  /** Whether the labels went through a legacy code page, which no file names, and so may be garbled. */
  readonly isEncodingGuessed: boolean;
}

const OPERATION = "classify";
const LEAST_ROWS = 10;
const MOST_CLASSES = 1000;
const MOST_UNZIPPED_BYTES = 2 ** 28;

function unzip(bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_UNZIPPED_BYTES });
  } catch (cause) {
    if (cause instanceof RangeError)
      throw new LimitError(OPERATION, "expected at most 256 MiB once unzipped", { cause });
    throw new ParseError(OPERATION, `expected a whole gzip file: ${(cause as Error).message}`, { cause });
  }
}

/** The class names in a first line such as scikit-learn's files have: the rows, the features, and then those names. */
function declaredClasses(text: string): string[] | undefined {
  const match = /^(\d+),\d+,(\p{L}.*)/u.exec(text.slice(0, 10_000));
  return match && text.trimEnd().split(/\r\n?|\n/).length === Number(match[1]) + 1 ? match[2].split(",") : undefined;
}

/** Whether the first line names the features by numbers, as pandas does by default, and the labels by a word. */
function hasNumberedHeader(text: string): boolean {
  const match = /^[\d.,;\t" ]+([,;\t]"?\p{L}[^,;\t\r\n]*)[\r\n]/u.exec(text.slice(0, 100_000));
  return match !== null && !text.includes(match[1], match[0].length);
}

/** Takes the labels from the named column, or else from the last, and the features from the other numeric ones. */
export function readLabeledTable(bytes: Uint8Array, labelColumn?: string): LabeledTable {
  const content = unzip(bytes);
  const text = decodeText(content);
  const declared = declaredClasses(text);
  const header = (!declared && hasNumberedHeader(text)) || undefined;
  const options = { columns: "numeric", missing: Number.NaN, skipLines: declared ? 1 : 0, header } as const;
  const findLabels = (): string | number => {
    // Without a header, columns go by the names that this step prints.
    const place = /^(?:column )?([1-9]\d*)$/.exec(labelColumn ?? "");
    if (labelColumn && !place) return labelColumn;
    const { matrix, columns, skippedColumns } = readCsv(text, options);
    if (place) return columns ? place[0] : Number(place[1]) - 1;
    return matrix.cols + skippedColumns.length - 1;
  };
  const { matrix, columns, categories, skippedColumns, skippedLines } = readCsv(text, {
    ...options,
    categorical: [findLabels()],
  });
  const places = Array.from({ length: matrix.cols + skippedColumns.length }, (_, j) => j);
  const nameOf = (key: string | number): string => (typeof key === "string" ? key || "unnamed" : `column ${key + 1}`);
  const names = (columns ?? places.filter((j) => !skippedColumns.includes(j))).map(nameOf);
  const target = categories.findIndex((words) => words !== undefined);
  const words = categories[target] ?? [];

  // Row numbers give the label away wherever a table is sorted by it.
  const isRowNumber = (j: number): boolean => /^(unnamed(: 0)?|id|index)$/i.test(names[j]);
  const others = [...names.keys()].filter((j) => j !== target);
  const kept = others.filter((j) => !isRowNumber(j));
  const codes = matrix.column(target).toArray();
  const rows = [...codes.keys()].filter((i) => !Number.isNaN(codes[i]));
  if (rows.length < LEAST_ROWS || kept.length === 0) {
    const expected = `at least ${LEAST_ROWS} rows labeled in ${names[target]} × 1 numeric feature`;
    throw new InvalidValueError(OPERATION, `expected ${expected}, got ${rows.length} × ${kept.length}`);
  }
  const most = Math.min(MOST_CLASSES, Math.floor(rows.length / 2));
  if (words.length < 2 || words.length > most) {
    const got = `got ${words.length}; name the column of labels after the file${columns ? "" : ", by its number"}`;
    throw new InvalidValueError(OPERATION, `expected 2 to ${most} different labels in ${names[target]}, ${got}`);
  }

  const sorted = [...words].sort(new Intl.Collator("en", { numeric: true }).compare);
  const ranks = words.map((word) => sorted.indexOf(word));
  return {
    features: Tensor.fromMatrix(matrix, "row", "feature").gather("row", rows).gather("feature", kept),
    featureNames: kept.map((j) => names[j]),
    labels: Tensor.from(
      { row: rows.length },
      rows.map((i) => ranks[codes[i]]),
    ),
    labelName: names[target],
    classes: sorted.map((word) => declared?.[Number(word)] ?? word),
    isEncodingGuessed: !isUtf8(content) && !content.includes(0) && /\P{ASCII}/u.test(words.join()),
    leftOut: [
      ...skippedLines.map((line) => `${JSON.stringify(line.slice(0, 40))} (a title or totals)`),
      ...skippedColumns.map((key) => `${nameOf(key)} (no numbers)`),
      ...others.filter(isRowNumber).map((j) => `${names[j]} (row numbers)`),
      ...(rows.length < matrix.rows ? [`${matrix.rows - rows.length} of ${matrix.rows} rows (no label)`] : []),
    ],
  };
}
