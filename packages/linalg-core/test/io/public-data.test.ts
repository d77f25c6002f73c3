// The expected figures were computed from the same files with NumPy.
import { readdirSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { covariance, Vector } from "@orthant/linalg-core";
import { decodeText, readCsv, readMatrixMarket, writeMatrixMarket } from "@orthant/linalg-core/io";
import { describe, expect, test } from "vitest";
import { hasTestData, readTestData, testDataPath } from "#test-data";
import { errorOf } from "../dense/support.js";

describe.skipIf(!hasTestData)("public files", () => {
  test.each([
    ["ash219", 219, 85, 438, 20.92844953645635, 344590.6822426851],
    ["bcsstm01", 48, 48, 24, 774.5966692414834, 554227.4472660908],
    ["lund_a", 147, 147, 2449, 1389725903.094186, 12338777510360.004],
    ["plskz362", 362, 362, 1760, 8.152347900382042, -9800.595317903166],
    ["pores_1", 30, 30, 180, 37497689.19150778, -2109096534.9986877],
    ["rosen7_b", 264, 1, 264, 1578.9556675220492, 3231625],
    ["west0479", 479, 479, 1888, 710459.1518433925, -6650386028.113303],
  ])("%s.mtx", (name, rows, cols, nonZeros, norm, weightedSum) => {
    const a = readMatrixMarket(readTestData("linalg/matrix-market", `${name}.mtx`));
    expect([a.rows, a.cols, a.toArray().filter((x) => x !== 0).length]).toEqual([rows, cols, nonZeros]);
    expect(a.norm() / norm).toBeCloseTo(1, 12);
    // Weights that differ by row and by column notice an entry in the wrong place.
    const image = a.matmul(Vector.fromFunction(cols, (j) => Math.sqrt(j + 1)));
    expect(Vector.fromFunction(rows, (i) => i + 1).dot(image) / weightedSum).toBeCloseTo(1, 11);
    expect(readMatrixMarket(writeMatrixMarket(a, { format: "coordinate" })).equals(a)).toBe(true);
  });

  test("young1c.mtx is refused as complex", () => {
    expect(errorOf(() => readMatrixMarket(readTestData("linalg/matrix-market/young1c.mtx"))).message).toContain(
      "complex",
    );
  });

  test("iris.csv and digits.csv.gz", () => {
    const iris = readCsv(readTestData("linalg/classification/iris.csv")).matrix;
    expect(iris.sum({ per: "column" }).approxEquals(Vector.from([876.5, 458.1, 563.8, 179.8, 150]))).toBe(true);
    expect(covariance(iris).get(0, 2)).toBeCloseTo(1.2736823266219242, 13);
    const compressed = readTestData("linalg/classification/digits.csv.gz");
    const digits = readCsv(gunzipSync(compressed)).matrix;
    expect([digits.rows, digits.cols, digits.sum()]).toEqual([1797, 65, 569788]);
    expect(errorOf(() => readCsv(compressed)).message).toContain("decompress");
  });

  test.each(["nist-linear", "nist-nonlinear"])("the tables of %s, below their 60 lines of notes", (folder) => {
    for (const name of readdirSync(testDataPath("linalg", folder))) {
      const bytes = readTestData("linalg", folder, name);
      const lines = decodeText(bytes).trimEnd().split("\n").slice(60);
      const expected = lines.map((line) => line.trim().split(/\s+/).map(Number));
      expect(readCsv(bytes, { skipLines: 60 }).matrix.toRows(), name).toEqual(expected);
    }
  });
});
