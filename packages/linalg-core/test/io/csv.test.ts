import { Matrix, Vector } from "@orthant/linalg-core";
import { decodeText, readCsv, writeCsv } from "@orthant/linalg-core/io";
import { describe, expect, test } from "vitest";
import { errorOf } from "../dense/support.js";
import { awkwardMatrix, SAVED_FORMS, untypedErrors } from "./support.js";

const SAMPLE = "x,µ\n1.5,-2\n1200.25,4\n";

function expectSample({ matrix, columns }) {
  expect([columns, matrix.toRows()]).toEqual([
    ["x", "µ"],
    [
      [1.5, -2],
      [1200.25, 4],
    ],
  ]);
}

test.each(SAVED_FORMS)("reads a file saved as %s", (_, save) => expectSample(readCsv(save(SAMPLE))));

test.each([
  "x;µ\n1,5;-2\n1200,25;4",
  "x;µ\n1,5;-2\n1.200,25;4",
  "x;µ\n1.5;-2\n1'200.25;4",
  "x\tµ\n1,5\t−2\n1 200,25\t4",
  'x,µ\n1.5,-2\n"1,200.25",4',
  '"x","µ"\n"1,5","-2"\n"1200,25","4"',
  "sep=|\nx|µ\n1.5|-2\n1200.25|4",
  "   x   µ\n   1.5  -2\n1200.25   4",
  "x, µ,\n1.5, -2,\n,,\n1.20025E+3, +4,",
  "x,µ\n１．５,－２\n1200.25,4",
  "# made today\n# x,µ\n1.5,-2\n% aside\n1200.25,4",
  "Run 7\n\nx,µ\n1.5,-2\n1200.25,4",
  "Results,\nx,µ\n1.5,-2\n1200.25,4",
  "x,µ\nmm,[kg]\n1.5,-2\n1200.25,4",
  "x,µ\n-,kg\n1.5,-2\n1200.25,4",
  ",x,µ\n,1.5,-2\n,1200.25,4",
])("reads %j", (text) => expectSample(readCsv(text)));

test("options settle what the content leaves open", () => {
  expect(readCsv("1,2\n3,4").columns).toBeUndefined();
  expect(readCsv("2020,2021\n3,4", { header: true }).columns).toEqual(["2020", "2021"]);
  expect(readCsv("x\n1,5\n2,25", { decimal: "," }).matrix.toRows()).toEqual([[1.5], [2.25]]);
  expect(
    readCsv("9 9 9\n!note\n1:2", { skipLines: 1, delimiter: ":", commentPrefixes: ["!"] }).matrix.toRows(),
  ).toEqual([[1, 2]]);
  expect(readCsv("a,b\n1,\nNA,4", { missing: NaN, dtype: "float32" }).matrix.data).toEqual(
    new Float32Array([1, NaN, NaN, 4]),
  );
  expect(readCsv(new Uint8Array([0x93, 0xfa, 10, 49]), { encoding: "shift_jis" }).columns).toEqual(["日"]);
  expect(errorOf(() => readCsv(SAMPLE, { maxElements: 3 })).code).toBe("LIMIT");
});

describe("a table with text in it", () => {
  const parts = 'part,x,day,y\n"bolt, ""long""\nsteel",1,2024-01-05,2\nnut,3,2024-02-11,4\n';

  test("is read by name, by index or by content", () => {
    expect(readCsv(parts, { columns: ["Y", 1] }).matrix.toArray()).toEqual([2, 1, 4, 3]);
    const { matrix, columns, skippedColumns } = readCsv(parts, { columns: "numeric" });
    expect([matrix.toArray(), columns, skippedColumns]).toEqual([
      [1, 2, 3, 4],
      ["x", "y"],
      ["part", "day"],
    ]);
    expect(readCsv("a,1\nb,2", { columns: "numeric" }).skippedColumns).toEqual([0]);
    expect(errorOf(() => readCsv(parts, { columns: ["z"] })).message).toContain('"part", "x"');
  });

  test("keeps a numeric column that begins late, and refuses a stray word in one", () => {
    expect(readCsv(`a,b\n${"1,\n".repeat(500)}1,7`, { columns: "numeric", missing: 0 }).matrix.get(500, 1)).toBe(7);
    expect(errorOf(() => readCsv(`${parts}pin,five,,6`, { columns: "numeric" })).line).toBe(5);
  });

  test("loses a last row only where it is labeled as a total and is one", () => {
    const read = (last) => readCsv(`Stock\n${parts}${last}`, { columns: "numeric" });
    expect([read("Total,4,,6").matrix.rows, read("Total,4,,6").skippedLines]).toEqual([2, ["Stock", "Total,4,,6"]]);
    expect([read("Total,9,,9").matrix.rows, read("pin,4,,6").matrix.rows]).toEqual([3, 3]);
  });
});

test.each([
  ["a;b\n1.234;5.678", /line 2: "1.234" is ambiguous/],
  ["a\tb\n1,234\t5,678", /line 2: "1,234" is ambiguous/],
  ["x\n1,5\n2,25", /line 1: "x" is ambiguous/],
  ["a;b\n1,5;2\n2.5;3", /line 3: .*decimal comma/],
  ["a,b\n1,2\n3,\n", /line 3: .*column "b".*missing: NaN/],
  ["a,b\n#DIV/0!,2\n3,4", /line 2: .*#DIV/],
  ["1,x\n3,4\n5,6", /line 1: .*"x"/],
  ["1,2\n3,4,5\n6,7,8", /line 1: expected 3 cells/],
  ['a,b\n1,"2\n', /line 2: .*closing quote/],
  ["", /expected rows of numbers/],
  ["data/table.csv", /not its path/],
  ["[[1,2],[3,4]]", /JSON/],
  ["%%MatrixMarket matrix array real general\n1 1\n1", /readMatrixMarket/],
  [Buffer.from("PK\x03\x04"), /xlsx/],
])("names the cause: %#", (input, cause) => {
  const { code, message } = errorOf(() => readCsv(input));
  expect([code, message]).toEqual(["PARSE", expect.stringMatching(cause)]);
});

test("a damaged file gives only typed errors", () => {
  expect(untypedErrors(readCsv, Buffer.from('Run 7\n"x";y\nmm;mm\n1,5;2\n3;"4"\n'))).toEqual([]);
});

test.each([{}, { decimal: "," }, { delimiter: "\t" }, { delimiter: " " }, { delimiter: ",", decimal: "," }])(
  "every value written with %j reads back exactly",
  (dialect) => {
    for (let seed = 0; seed < 300; seed++) {
      const a = awkwardMatrix(seed);
      const names = seed % 2 === 0 ? undefined : ["a", "b c", "d", "e"].slice(0, a.cols);
      const { matrix, columns } = readCsv(writeCsv(a, { ...dialect, columns: names }), dialect);
      expect([columns, matrix.toRows()]).toEqual([names, a.toRows()]);
    }
  },
);

test.each([
  "=1+1",
  "+x",
  "-x",
  "@SUM(A1)",
  "2024",
  "1-Mar",
  "TRUE",
  "NA",
  "'=a",
  'say "hi", twice',
  "two\nlines",
  "# count",
  "温度",
  "",
])("the column name %j stays text", (name) => {
  const text = writeCsv(Matrix.ones(2, 2), { columns: [name, "y"] });
  expect(text).not.toMatch(/^"?[=+\-@\d]/);
  expect(readCsv(Buffer.from(text)).columns).toEqual([name, "y"]);
});

test("a vector is written as one column", () => {
  expect(writeCsv(Vector.from([1, 2.5]), { columns: ["x"] })).toBe("x\n1\n2.5\n");
});

test("decodeText reads Windows-1252 where UTF-8 fails, and refuses binary data", () => {
  expect(decodeText(new Uint8Array([0x80, 0x35, 0x96, 0xb5]))).toBe("€5–µ");
  expect(errorOf(() => decodeText(new Uint8Array([0xff, 0xfe, 0x31, 0, 0x32]))).code).toBe("PARSE");
  expect(errorOf(() => decodeText("a\0b")).message).toContain("pass its bytes");
});

describe("categorical columns", () => {
  const table = "kind;note;x\nnone;a;1,5\n 2.0 ;b;2\n;c;3\nnone;d;4\nTotal;;10,5\n";

  test("are numbered by first appearance, beside the numeric ones", () => {
    const { matrix, columns, categories } = readCsv(table, { columns: "numeric", categorical: ["kind"], missing: -1 });
    expect([columns, categories]).toEqual([
      ["kind", "x"],
      [["none", "2.0"], undefined],
    ]);
    expect(matrix.toRows()).toEqual([
      [0, 1.5],
      [1, 2],
      [-1, 3],
      [0, 4],
    ]);
  });

  test("follow the listed columns, and need no header", () => {
    const { matrix, categories } = readCsv("b,1\na,2\nb,3\n", { columns: [1], categorical: [0] });
    expect([matrix.toRows(), categories]).toEqual([
      [
        [1, 0],
        [2, 1],
        [3, 0],
      ],
      [undefined, ["b", "a"]],
    ]);
  });

  test("refuse an empty cell, an unknown name and a bare string", () => {
    expect(() => readCsv(table, { columns: ["x"], categorical: ["kind"] })).toThrow(/line 4.*an empty cell/);
    expect(() => readCsv(table, { categorical: ["sort"] })).toThrow(/"sort"/);
    expect(() => readCsv(table, { categorical: "kind" })).toThrow(/a list/);
  });
});

describe("rows that begin like comments", () => {
  test.each([
    ["color,x\n#ff0000,1\nblue,2\n", { categorical: ["color"] }, 2],
    ["item,x\r\ncount,1\r\n% of total,2\r\n", { columns: "numeric" }, 3],
    ["id,x\n#1,1\n#2,2\n", { columns: ["x"] }, 2],
  ])("are never dropped in silence: %j", (text, options, line) => {
    expect(() => readCsv(text, options)).toThrow(new RegExp(`line ${line}: .*a row or a comment`));
    const { matrix } = readCsv(text, { ...options, commentPrefixes: [] });
    expect(matrix.column(matrix.cols - 1).toArray()).toEqual([1, 2]);
  });

  test.each(["k,x\na,1\n# b,9\n#note, this\nc,2", 'k,x\n"#a",1\n#N/A,2', "k,x\n5,1\n#6,9\n7,2"])(
    "are told from comments where that is clear: %j",
    (text) => expect(readCsv(text, { columns: ["x"] }).matrix.toRows()).toEqual([[1], [2]]),
  );
});
