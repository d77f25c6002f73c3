import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readCsv } from "@orthant/linalg-core/io";
import { Tensor } from "@orthant/tensor";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { hasTestData, testDataPath } from "#test-data";
import { run } from "../classify.js";
import { readLabeledTable } from "../labeled-table.js";

const output = mkdtempSync(join(tmpdir(), "orthant-classify-"));
vi.stubEnv("ORTHANT_OUTPUT", output);
afterEach(() => vi.restoreAllMocks());
afterAll(() => rmSync(output, { recursive: true }));

function classify(...files) {
  const printed = [];
  vi.spyOn(console, "log").mockImplementation((text) => printed.push(text));
  run(files);
  const csv = readFileSync(join(output, "classify-confusion.csv"), "utf8");
  const { matrix, columns } = readCsv(csv, { header: true });
  return {
    text: printed.join("\n"),
    csv,
    classes: columns,
    heldOut: matrix.sum(),
    accuracy: matrix.trace() / matrix.sum(),
  };
}

const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join("\r\n");
const read = (text, label?) => readLabeledTable(Buffer.from(text), label);

describe("the classify step", () => {
  it("untangles its spirals, shows progress, and saves a model that opens", () => {
    const { text, classes, accuracy } = classify();
    expect(accuracy).toBeGreaterThan(0.95);
    expect(classes).toEqual(["blue", "green", "red"]);
    expect(text.match(/^training +step \d+ of 1500: loss/gm)).toHaveLength(5);
    expect(text).toContain(`${(100 * accuracy).toFixed(1)}% of 120 held-out rows`);
    const { network } = JSON.parse(readFileSync(join(output, "classify-model.json"), "utf8"));
    expect(Tensor.fromJSON(network.outer).shape).toEqual({ hidden: 64, class: 3 });
  });

  it.skipIf(!hasTestData)("reaches 96% on a held-out fifth of the handwritten digits", () => {
    const { heldOut, accuracy } = classify(testDataPath("linalg", "classification", "digits.csv.gz"));
    expect(heldOut).toBe(359);
    expect(accuracy).toBeGreaterThanOrEqual(0.96);
  });

  it.skipIf(!hasTestData)("takes the names of the irises from the first line", () => {
    const { classes, accuracy } = classify(testDataPath("linalg", "classification", "iris.csv"));
    expect(classes).toEqual(["setosa", "versicolor", "virginica"]);
    expect(accuracy).toBeGreaterThanOrEqual(0.9);
  });

  it("learns from a spreadsheet with gaps, and keeps its labels as text", () => {
    const label = (i) => (i === 7 ? "" : i % 2 ? "=groß" : "klein");
    const body = rows(60, (i) => `${i};${label(i)};${i === 4 ? "" : `${i % 2},5`};0,1;${i % 2 ? 1e200 : 0};Köln`);
    writeFileSync(join(output, "table.csv"), Buffer.from(`ID;Art;Länge;fest;riesig;Ort\r\n${body}`, "latin1"));
    const { text, csv, accuracy } = classify(join(output, "table.csv"), "Art");
    expect(accuracy).toBe(1);
    expect(text).toMatch(/left out +Ort \(no numbers\), ID \(row numbers\), 1 of 60 rows \(no label\)/);
    expect(text).toMatch(/gaps +1 of 177 cells/);
    expect(text).toMatch(/encoding +not UTF-8/);
    expect(csv).toContain(`"'=groß"`);
  });

  it("reads words as labels without a header, and sorts numbers by size", () => {
    const words = read(rows(10, (i) => `${i},2,${i < 3 ? "b" : "a"}`));
    expect([words.labels.toArray(), words.featureNames]).toEqual([
      [1, 1, 1, 0, 0, 0, 0, 0, 0, 0],
      ["column 1", "column 2"],
    ]);
    expect(read(rows(10, (i) => `${i},${i % 2 ? 9 : 10}`)).classes).toEqual(["9", "10"]);
  });

  it.each([
    [",0,1,target", (i) => `${i},${i}.5,2,${"ab"[i % 2]}`, ["0", "1"]],
    ["2019,2020,target", (i) => `${i}.5,2,${i % 2}`, ["2019", "2020"]],
  ])("takes %j for a header", (header, row, names) => {
    const { features, featureNames, labelName, classes } = read(`${header}\n${rows(12, row)}`);
    expect([features.shape.row, featureNames, labelName, classes.length]).toEqual([12, names, "target", 2]);
  });

  it("finds the labels by their column's number where there is no header", () => {
    const text = rows(12, (i) => `${"ab"[i % 2]},${i},2`);
    for (const label of ["1", "column 1"]) expect(read(text, label).labels.size).toBe(12);
    expect(read(text, "1").classes).toEqual(["a", "b"]);
  });

  it("says which lines it passed over", () => {
    const { leftOut } = read(`Survey\nx,y,kind\n${rows(12, (i) => `${i},2,${i % 2}`)}`);
    expect(leftOut).toEqual(['"Survey" (a title or totals)']);
  });

  it("names what makes a table unfit", () => {
    expect(() => read(rows(5, (i) => `${i},${i % 2}`))).toThrow(/at least 10 rows labeled in column 2/);
    expect(() => read(rows(20, (i) => `${i % 2},${i / 7}`))).toThrow(/2 to 10 different labels in column 2, got 20/);
    expect(() => read(`x,y\n${rows(20, (i) => `${i},a`)}`, "z")).toThrow(/"z"/);
    expect(() => readLabeledTable(gzipSync(rows(20, (i) => `${i},a`)).subarray(0, 30))).toThrow(/whole gzip file/);
  });
});
