import {
  axpy,
  divUpdate,
  gemm,
  gemv,
  ger,
  Matrix,
  mulUpdate,
  quadraticFormUpdate,
  symv,
  syr,
  syr2,
  syrk,
  trsm,
  Vector,
} from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { describe, expect, test } from "vitest";
import {
  BACKENDS,
  DTYPES,
  errorOf,
  expectPaddingIntact,
  expectRows,
  naiveProduct,
  Operands,
  rowsOf,
  table,
} from "../dense/support.js";

const SIZES = [0, 1, 2, 5, 16, 17, 40];
const isIn = (triangle, i, j) => triangle === undefined || (triangle === "lower" ? i >= j : i <= j);
const dense = (rows, cols, values) => Matrix.fromFunction(rows, cols, (i, j) => values[i][j]);

/** Checks target ← 2 terms + β target, where with β = 0 the target starts as NaN. */
function expectUpdate(target, terms, beta, update, triangle) {
  if (beta === 0) target.fill(NaN);
  const old = rowsOf(target);
  update();
  expectRows(
    target,
    table(target.rows, target.cols, (i, j) =>
      isIn(triangle, i, j) ? 2 * terms[i][j] + (beta === 0 ? 0 : beta * old[i][j]) : old[i][j],
    ),
  );
  expectPaddingIntact(target);
}

describe.each(BACKENDS.flatMap((backend) => DTYPES.map((dtype) => [backend, dtype])))("%s %s", (backend, dtype) => {
  const check = (name, body) =>
    test(name, () => {
      const operands = new Operands(5, dtype);
      for (let trial = 0; trial < 40; trial++) {
        const [m, n, k] = [0, 1, 2].map(() => operands.pick(SIZES));
        const [beta, triangle] = [operands.pick([0, 1, -3]), operands.pick(["lower", "upper"])];
        withBackend(backend, () => body(operands, { m, n, k, beta, triangle, trial }));
      }
    });

  check("axpy, mulUpdate and divUpdate", (operands, { m, n, beta }) => {
    const [a, b, c] = [0, 1, 2].map(() => operands.matrix(m, n));
    const [x, y] = [rowsOf(a), rowsOf(b)];
    const products = table(m, n, (i, j) => x[i][j] * y[i][j]);
    expectUpdate(c, x, beta, () => axpy(2, a, c, { beta }));
    expectUpdate(c, products, beta, () => mulUpdate(2, a, b, beta, c));
    expectUpdate(c, x, beta, () => divUpdate(2, dense(m, n, products), b, beta, c));
  });

  check("gemv and ger", (operands, { m, n, beta }) => {
    const [a, x, y] = [operands.matrix(m, n), operands.vector(n), operands.vector(m)];
    expectUpdate(y.asColumn(), naiveProduct(a, x.asColumn()), beta, () => gemv(2, a, x, beta, y));
    expectUpdate(a, naiveProduct(y.asColumn(), x.asRow()), beta, () => ger(2, y, x, a, { beta }));
  });

  check("symv reads one triangle", (operands, { n, beta, triangle }) => {
    const [a, x, y] = [operands.matrix(n, n), operands.vector(n), operands.vector(n)];
    const full = a.map((value, i, j) => (isIn(triangle, i, j) ? value : a.get(j, i)));
    a.mapInPlace((value, i, j) => (isIn(triangle, i, j) ? value : NaN));
    expectUpdate(y.asColumn(), naiveProduct(full, x.asColumn()), beta, () => symv(2, a, x, beta, y, { triangle }));
  });

  check("syr and syr2 write one triangle", (operands, { n, beta, triangle }) => {
    const [a, x, y] = [operands.matrix(n, n), operands.vector(n), operands.vector(n)];
    expectUpdate(
      a,
      table(n, n, (i, j) => x.get(i) * x.get(j)),
      beta,
      () => syr(2, x, a, { beta, triangle }),
      triangle,
    );
    const terms = table(n, n, (i, j) => x.get(i) * y.get(j) + y.get(i) * x.get(j));
    expectUpdate(a, terms, beta, () => syr2(2, x, y, a, { beta, triangle }), triangle);
  });

  check("gemm and quadraticFormUpdate", (operands, { m, n, k, beta }) => {
    const [a, b, c] = [operands.matrix(m, k), operands.matrix(k, n), operands.matrix(m, n)];
    expectUpdate(c, naiveProduct(a, b), beta, () => gemm(2, a, b, beta, c));
    const [middle, form] = [operands.matrix(k, k), operands.matrix(m, m)];
    const terms = naiveProduct(dense(m, k, naiveProduct(a, middle)), a.transpose());
    expectUpdate(form, terms, beta, () => quadraticFormUpdate(2, a, middle, beta, form));
  });

  check("syrk writes one triangle, also where it recurses", (operands, { n, k, beta, triangle, trial }) => {
    const size = [96, 97, 201][trial] ?? n;
    const [a, c] = [operands.matrix(size, trial < 3 ? 9 : k), operands.matrix(size, size)];
    expectUpdate(c, naiveProduct(a, a.transpose()), beta, () => syrk(2, a, beta, c, { triangle }), triangle);
  });

  check("trsm undoes a product, on either side", (operands, { m, n, triangle }) => {
    const [side, unitDiagonal] = [operands.pick(["left", "right"]), operands.pick([true, false])];
    const a = operands
      .matrix(n, n)
      .mapInPlace((x, i, j) => (i === j ? (unitDiagonal ? NaN : 4) : isIn(triangle, i, j) ? x : NaN));
    const full = a.map((x, i, j) => (Number.isNaN(x) ? Number(i === j) : x));
    const x = side === "left" ? operands.matrix(n, m) : operands.matrix(m, n);
    const b = operands.matrix(x.rows, x.cols);
    b.copyFrom(dense(x.rows, x.cols, side === "left" ? naiveProduct(full, x) : naiveProduct(x, full)));
    const first = m > 0 && (side === "left" ? b.column(0) : b.row(0)).clone();
    expectRows(trsm(2, a, b, { triangle, side, unitDiagonal }), rowsOf(x.scale(2)));
    expectPaddingIntact(b);
    if (first)
      expect(trsm(1, a, first, { triangle, side, unitDiagonal }).equals(side === "left" ? x.column(0) : x.row(0))).toBe(
        true,
      );
  });

  check("an output that is also an input gives what a separate one would", (operands, { n, triangle }) => {
    if (n === 0) return;
    for (const update of [
      (a, c) => axpy(2, a.transpose(), c),
      (a, c) => mulUpdate(2, a.transpose(), a, 3, c),
      (a, c) => gemv(2, a, a.row(0), 3, c.column(0)),
      (a, c) => symv(2, a, a.row(0), 3, c.column(0), { triangle }),
      (a, c) => ger(2, a.row(0), a.column(0), c),
      (a, c) => syr2(2, a.row(0), a.column(0), c, { triangle }),
      (a, c) => gemm(2, a, a.transpose(), 3, c),
      (a, c) => syrk(2, a, 3, c, { triangle }),
      (a, c) => quadraticFormUpdate(2, a, a, 3, c),
    ]) {
      const a = operands.matrix(n, n);
      const apart = a.clone();
      update(a, apart);
      update(a, a);
      expectRows(a, rowsOf(apart));
    }
  });
});

test("trsm refuses a zero on the diagonal, and leaves b as it was", () => {
  const b = Vector.from([1, 2]);
  expect(errorOf(() => trsm(3, Matrix.fromDiagonal([1, 0]), b, { triangle: "lower" })).code).toBe("SINGULAR_MATRIX");
  expect(b.toArray()).toEqual([1, 2]);
});
