import { InvalidValueError, Matrix } from "@orthant/linalg-core";
import { ComplexMatrix } from "@orthant/linalg-core/complex";
import {
  readComplexMatrixMarket,
  readMatrixMarket,
  writeComplexMatrixMarket,
  writeMatrixMarket,
} from "@orthant/linalg-core/io";
import { expect, test } from "vitest";
import { SAVED_FORMS, untypedErrors } from "./support.js";

/** As SciPy 1.18 writes it. */
const HERMITIAN = "%%MatrixMarket matrix array complex hermitian\n%\n2 2\n2 0\n1 1\n3 0\n";

test.each(SAVED_FORMS)("a Hermitian file saved as %s", (_, save) => {
  expect(Array.from(readComplexMatrixMarket(save(HERMITIAN)).toInterleaved())).toEqual([2, 0, 1, -1, 1, 1, 3, 0]);
});

test.each(["array", "coordinate"])("each symmetry reads back exactly as %s", (format) => {
  const z = ComplexMatrix.random(4, 4, { seed: 1 }).set(2, 1, 0).set(1, 2, 0);
  const kinds = {
    general: z,
    symmetric: z.add(z.transpose()),
    "skew-symmetric": z.sub(z.transpose()),
    hermitian: z.add(z.adjoint()),
  };
  for (const [symmetry, a] of Object.entries(kinds)) {
    const text = writeComplexMatrixMarket(a, { format, symmetry, comment: "one\ntwo" });
    expect(readComplexMatrixMarket(text).equals(a)).toBe(true);
    expect(untypedErrors(readComplexMatrixMarket, Buffer.from(text.replace(/(\.\d)\d+/g, "$1")))).toEqual([]);
    if (symmetry !== "general") expect(() => writeComplexMatrixMarket(z, { symmetry })).toThrow(InvalidValueError);
  }
});

test("a real file is read as complex, but no complex one as real", () => {
  expect(readComplexMatrixMarket(writeMatrixMarket(Matrix.identity(2))).equals(ComplexMatrix.identity(2))).toBe(true);
  expect(() => readMatrixMarket(HERMITIAN)).toThrow(/use readComplexMatrixMarket/);
  expect(() => readComplexMatrixMarket(HERMITIAN.replace("1 1", "1"))).toThrow(/line 5: expected an imaginary part/);
});
