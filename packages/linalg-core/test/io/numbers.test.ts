import { readCsv } from "@orthant/linalg-core/io";
import { expect, test } from "vitest";

test("NaN and Infinity as C programs print them on Windows", () => {
  const { matrix } = readCsv("a,b,c\n1.5,-nan(ind),1.#QNAN0\n-1.#IND00,1.#INF,-1.#INF00\n");
  expect(matrix.toRows()).toEqual([
    [1.5, NaN, NaN],
    [NaN, Infinity, -Infinity],
  ]);
});
