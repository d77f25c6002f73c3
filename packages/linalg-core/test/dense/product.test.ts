import { kronecker, Matrix, matrixPower, outer, quadraticForm, Vector } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { describe, expect, test } from "vitest";
import {
  BACKENDS,
  DTYPES,
  expectPaddingIntact,
  expectRows,
  forEveryMatrix,
  LAYOUTS,
  naiveProduct,
  Operands,
  rowsOf,
  table,
} from "./support.js";

const SIZES = [0, 1, 2, 3, 4, 5, 8, 9, 17, 33, 65];

describe.each(BACKENDS.flatMap((backend) => DTYPES.map((dtype) => [backend, dtype])))("%s %s", (backend, dtype) => {
  const check = (name, body) => test(name, () => withBackend(backend, () => body(new Operands(4, dtype))));

  check("matmul of any shapes and strides, also into an out of NaN", (operands) => {
    for (let trial = 0; trial < 150; trial++) {
      const [m, k, n] = [0, 1, 2].map(() => operands.pick(SIZES));
      const [a, b, x] = [operands.matrix(m, k), operands.matrix(k, n), operands.vector(k)];
      const expected = naiveProduct(a, b);
      const out = operands.matrix(m, n).fill(NaN);
      expectRows(a.matmul(b), expected);
      expectRows(a.matmul(b, { out }), expected);
      expectPaddingIntact(out);
      expectRows(a.matmul(x).asColumn(), naiveProduct(a, x.asColumn()));
    }
  });

  check("matmul by a 4×4 matrix, in every pair of layouts", (operands) => {
    for (const rows of [0, 1, 4, 7]) {
      for (const a of LAYOUTS.map((layout) => operands.matrix(rows, 4, layout))) {
        for (const b of LAYOUTS.map((layout) => operands.matrix(4, 4, layout)))
          expectRows(a.matmul(b), naiveProduct(a, b));
      }
    }
  });

  check("matmul into its own operands", (operands) => {
    for (const n of SIZES) {
      const [a, x] = [operands.matrix(n, n), operands.vector(n)];
      const [image, gram] = [naiveProduct(a, x.asColumn()), naiveProduct(a, a.transpose())];
      expectRows(a.matmul(x, { out: x }).asColumn(), image);
      expectRows(a.matmul(a.transpose(), { out: a }), gram);
    }
  });

  check("the rounding error of matmul is below k ε |A| |B|", () => {
    const [a, b] = [1, 2].map((seed) => Matrix.random(70, 300, { seed, dtype, distribution: "normal" }));
    const bounds = naiveProduct(a.abs(), b.abs().transpose()).flat();
    const exact = naiveProduct(a, b.transpose()).flat();
    const epsilon = dtype === "float64" ? 2 ** -52 : 2 ** -23;
    const errors = a
      .matmul(b.transpose())
      .toArray()
      .map((x, i) => Math.abs(x - exact[i]) / (300 * epsilon * bounds[i]));
    expect(Math.max(...errors)).toBeLessThan(1);
  });
});

test("the Kronecker product", () => {
  forEveryMatrix((a, operands) => {
    const b = operands.matrix(operands.pick([0, 1, 2]), 3);
    const [x, y] = [rowsOf(a), rowsOf(b)];
    expectRows(
      kronecker(a, b),
      table(a.rows * b.rows, a.cols * 3, (i, j) => x[Math.floor(i / b.rows)][Math.floor(j / 3)] * y[i % b.rows][j % 3]),
    );
  });
});

test("outer products, quadratic forms and powers", () => {
  const [x, y] = [Vector.from([1, 2]), Vector.from([3, 4, 5])];
  const fibonacci = Matrix.fromRows([
    [1, 1],
    [1, 0],
  ]);
  expect(outer(x, y).toRows()).toEqual([
    [3, 4, 5],
    [6, 8, 10],
  ]);
  expect([quadraticForm(outer(x, y), x, y), quadraticForm(fibonacci, x)]).toEqual([250, 5]);
  expect([0, 1, 2, 7, 70].map((n) => matrixPower(fibonacci, n).get(0, 1))).toEqual([0, 1, 1, 13, 190392490709135]);
  expect(matrixPower(fibonacci, 1).data).not.toBe(fibonacci.data);
});
