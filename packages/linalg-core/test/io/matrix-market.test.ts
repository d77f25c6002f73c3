import { gzipSync } from "node:zlib";
import { Matrix, Vector } from "@orthant/linalg-core";
import { readMatrixMarket, readMatrixMarketEntries, writeMatrixMarket } from "@orthant/linalg-core/io";
import { describe, expect, test } from "vitest";
import { errorOf, forEveryMatrix } from "../dense/support.js";
import { awkwardMatrix, SAVED_FORMS, untypedErrors } from "./support.js";

const file = (kind, body) => `%%MatrixMarket matrix ${kind}\n${body.replaceAll("/", "\n")}\n`;
const general = (body) => file("coordinate real general", body);
const SAMPLE = file("coordinate real symmetric", "% 5 µm/2 2 2/1 1 1.5/2 1 -2e1");

test.each([
  [
    "coordinate real general",
    "2 3 3/1 3 1.5/2 1 -1D+1/1 3 +.5",
    [
      [0, 0, 2],
      [-10, 0, 0],
    ],
  ],
  [
    "coordinate integer symmetric",
    "2 2 2/2 1 7/2 2 3",
    [
      [0, 7],
      [7, 3],
    ],
  ],
  [
    "coordinate real symmetric",
    "2 2 1/1 2 7",
    [
      [0, 7],
      [7, 0],
    ],
  ],
  [
    "coordinate real skew-symmetric",
    "2 2 1/2 1 7",
    [
      [0, -7],
      [7, 0],
    ],
  ],
  [
    "coordinate pattern symmetric",
    "2 2 2/1 1/2 1",
    [
      [1, 1],
      [1, 0],
    ],
  ],
  ["coordinate real general", "1 2 0", [[0, 0]]],
  [
    "ARRAY Real GENERAL",
    "2 2/1/2/% note/3/4",
    [
      [1, 3],
      [2, 4],
    ],
  ],
  [
    "array real symmetric",
    "3 3/1/2/3/4/5/6",
    [
      [1, 2, 3],
      [2, 4, 5],
      [3, 5, 6],
    ],
  ],
  [
    "array integer skew-symmetric",
    "3 3/1/2/3",
    [
      [0, -1, -2],
      [1, 0, -3],
      [2, 3, 0],
    ],
  ],
])("reads and writes %s: %s", (kind, body, rows) => {
  const a = readMatrixMarket(file(kind, body));
  expect(a.toRows()).toEqual(rows);
  const [format, field, symmetry] = kind.toLowerCase().split(" ");
  for (const source of [a, readMatrixMarketEntries(file(kind, body))]) {
    expect(readMatrixMarket(writeMatrixMarket(source, { format, field, symmetry })).toRows()).toEqual(rows);
  }
});

test.each(SAVED_FORMS)("reads a file saved as %s", (_, save) => {
  expect(readMatrixMarket(save(SAMPLE)).toArray()).toEqual([1.5, -20, -20, 0]);
});

test("every value and layout reads back exactly", () => {
  for (let seed = 0; seed < 300; seed++) {
    expect(readMatrixMarket(writeMatrixMarket(awkwardMatrix(seed))).toRows()).toEqual(awkwardMatrix(seed).toRows());
  }
  forEveryMatrix((a) => {
    const back = readMatrixMarket(writeMatrixMarket(a, { format: "coordinate" }), { dtype: a.dtype });
    expect([back.equals(a), back.dtype]).toEqual([true, a.dtype]);
  });
});

test("a comment of several lines stays a comment", () => {
  expect(writeMatrixMarket(Vector.from([1, 2]), { comment: "a\r9 9" })).toBe(
    file("array real general", "% a/% 9 9/2 1/1/2"),
  );
});

test("the writer refuses to lose values", () => {
  const a = Matrix.fromRows([
    [0.5, 2],
    [3, 4],
  ]);
  for (const options of [{ symmetry: "symmetric" }, { symmetry: "skew-symmetric" }, { field: "integer" }]) {
    for (const source of [a, readMatrixMarketEntries(writeMatrixMarket(a))]) {
      expect(errorOf(() => writeMatrixMarket(source, options)).code).toBe("INVALID_VALUE");
    }
  }
});

test.each([
  [file("coordinate complex general", "1 1 1/1 1 1 2"), /line 1: .*complex/],
  [general("2 2 1/0 1 5"), /line 3: .*count from 1/],
  [general("2 2 1/1 3 5"), /line 3: expected a column from 1 to 2/],
  [general("2 2 1/1 1 1,5"), /line 3: .*decimal points/],
  [general("2 2 1/1 1 0x10"), /line 3: expected a value/],
  [general("2 2 2/1 1 5"), /cut short/],
  [general("2 2 1000000000/1 1 5"), /cut short/],
  [general("2 2 1/1 1 5/2 2 6"), /line 4: expected the file to end/],
  [file("coordinate real symmetric", "2 2 2/2 1 5/1 2 5"), /line 4: .*both/],
  [file("array real general", "2 2/1 2/3 4"), /line 3: .*column by column/],
  ["data/a.mtx", /not its path/],
  [gzipSync(SAMPLE), /decompress/],
])("names the cause: %#", (input, cause) => {
  const { code, message } = errorOf(() => readMatrixMarket(input));
  expect([code, message]).toEqual(["PARSE", expect.stringMatching(cause)]);
});

test("a header of 10⁹ × 10⁹ is refused, and a large sparse matrix is read as entries", () => {
  for (const text of [general("1000000000 1000000000 0"), file("array real general", "1000000000 1000000000")]) {
    for (const read of [readMatrixMarket, readMatrixMarketEntries])
      expect(errorOf(() => read(text)).code).toBe("LIMIT");
  }
  expect(errorOf(() => readMatrixMarket(SAMPLE, { maxElements: 3 })).code).toBe("LIMIT");
  expect([...readMatrixMarketEntries(general("1000000 1000000 1/7 9 2.5")).colIndices]).toEqual([8]);
});

describe.each([readMatrixMarket, readMatrixMarketEntries])("%o", (read) => {
  test("gives only typed errors for a damaged file", () =>
    expect(untypedErrors(read, Buffer.from(SAMPLE))).toEqual([]));
});
