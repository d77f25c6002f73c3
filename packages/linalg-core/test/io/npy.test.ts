// The headers and bytes here are what NumPy 1.24 writes for these small arrays.
import { Matrix, Vector } from "@orthant/linalg-core";
import { ComplexMatrix } from "@orthant/linalg-core/complex";
import {
  readComplexNpy,
  readNpy,
  readNpyArray,
  writeComplexNpy,
  writeNpy,
  writeNpyArray,
} from "@orthant/linalg-core/io";
import { expect, test } from "vitest";
import { errorOf, forEveryMatrix } from "../dense/support.js";
import { untypedErrors } from "./support.js";

function npy(descr, shape, hex, order = "row", version = 1) {
  const start = version === 1 ? "\x93NUMPY\x01\0v\0" : `\x93NUMPY${String.fromCharCode(version)}\0t\0\0\0`;
  const dictionary = `{'descr': '${descr}', 'fortran_order': ${order === "row" ? "False" : "True"}, 'shape': (${shape}), }`;
  return new Uint8Array([
    ...Buffer.from(`${(start + dictionary).padEnd(127)}\n`, "latin1"),
    ...Buffer.from(hex, "hex"),
  ]);
}

const ROWS = [
  [1, -2, 3],
  [4, 5, 6],
];
const DOUBLES = "000000000000f03f00000000000000c00000000000000840000000000000104000000000000014400000000000001840";
const BIG_SINGLES_BY_COLUMN = "3f80000040800000c000000040a000004040000040c00000";

test.each([
  ["<f8", "row", DOUBLES, "float64"],
  [">f4", "column", BIG_SINGLES_BY_COLUMN, "float32"],
  ["<f2", "row", "003c00c00042004400450046", "float32"],
  [
    ">i8",
    "row",
    "0000000000000001fffffffffffffffe0000000000000003000000000000000400000000000000050000000000000006",
    "float64",
  ],
  [">i4", "column", "0000000100000004fffffffe000000050000000300000006", "float64"],
  ["<i2", "column", "01000400feff050003000600", "float64"],
  ["|i1", "row", "01fe03040506", "float64"],
])("reads %s by %s, in every version of the format", (descr, order, hex, dtype) => {
  for (const version of [1, 2, 3]) {
    const a = readNpy(npy(descr, "2, 3", hex, order, version));
    expect([a.toRows(), a.dtype]).toEqual([ROWS, dtype]);
  }
});

test("writes NumPy's own bytes", () => {
  expect(writeNpy(Matrix.fromRows(ROWS))).toEqual(npy("<f8", "2, 3", DOUBLES));
  expect(writeNpy(Matrix.fromRows(ROWS, { dtype: "float32" }), { order: "column", endianness: "big" })).toEqual(
    npy(">f4", "2, 3", BIG_SINGLES_BY_COLUMN, "column"),
  );
  expect(writeNpy(Vector.from(ROWS.flat()))).toEqual(npy("<f8", "6,", DOUBLES));
  for (const bytes of [npy("|b1", "2,", "0100"), npy("<f8", "", "0000000000000440"), npy("<f8", "1, 2, 3", DOUBLES)]) {
    expect(writeNpyArray(readNpyArray(bytes))).toEqual(bytes);
  }
});

test("every layout reads back", () => {
  forEveryMatrix((a, operands) => {
    const options = { order: operands.pick(["row", "column"]), endianness: operands.pick(["little", "big"]) };
    const back = readNpy(writeNpy(a, options));
    expect([back.equals(a), back.dtype]).toEqual([true, a.dtype]);
  });
});

test("an unaligned Buffer is read, and neither changed nor shared", () => {
  const bytes = npy(">f4", "2, 3", BIG_SINGLES_BY_COLUMN, "column");
  const input = Buffer.from([0, ...bytes]).subarray(1);
  readNpy(input).fill(0);
  expect(readNpy(input, { dtype: "float64" }).toRows()).toEqual(ROWS);
});

test("no value is rounded", () => {
  expect(readNpy(npy(">f2", "5,", "00017bff8000fc007e00")).toArray()).toEqual([2 ** -24, 65504, -0, -Infinity, NaN]);
  expect(readNpyArray(npy("<u4", "1,", "ffffffff")).data).toEqual(new Float64Array([2 ** 32 - 1]));
  expect(errorOf(() => readNpy(npy(">i8", "1,", "0020000000000001"))).code).toBe("LIMIT");
});

test.each([
  [npy("<c16", "3,", DOUBLES), "PARSE", /complex/],
  [npy("|O", "1,", ""), "PARSE", /pickled/],
  [npy("<f8", "3, 3", DOUBLES), "PARSE", /byte 176: .*cut short/],
  [npy("<f8", "2, 2", DOUBLES), "PARSE", /more than one array/],
  [npy("<f8", "1000000000, 1000000000", ""), "LIMIT", /maxElements/],
  [npy("<f8", "1, 2, 3", DOUBLES), "SHAPE", /readNpyArray/],
  [Buffer.from("PK\x03\x04"), "PARSE", /\.npz/],
])("names the cause: %#", (input, code, cause) => {
  const error = errorOf(() => readNpy(input));
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(cause)]);
});

test("a damaged file gives only typed errors", () =>
  expect(untypedErrors(readNpy, npy("<f8", "2, 3", DOUBLES))).toEqual([]));

test("complex files are those of NumPy, in both precisions, orders and byte orders", () => {
  const z = ComplexMatrix.fromInterleaved([1, 2, 3, -4, 0, 5, -6, 0, 0.5, 0.25, 7, 0], 2, 3);
  const single = z.clone({ dtype: "float32" });
  const hex = "3f80000040000000c0c000000000000040400000c08000003f0000003e8000000000000040a0000040e0000000000000";
  const file = npy(">c8", "2, 3", hex, "column");
  expect(readComplexNpy(file)).toEqual(single);
  expect(writeComplexNpy(single, { order: "column", endianness: "big" })).toEqual(file);
  expect(readComplexNpy(writeComplexNpy(z.transpose()))).toEqual(z.transpose().clone());
  expect(
    readComplexNpy(writeComplexNpy(z.row(1)))
      .column(0)
      .equals(z.row(1)),
  ).toBe(true);
  expect(readComplexNpy(writeNpy(z.re)).equals(ComplexMatrix.from(z.re))).toBe(true);
  expect(() => readNpy(file)).toThrow(/use readComplexNpy/);
  expect(untypedErrors(readComplexNpy, file)).toEqual([]);
});
