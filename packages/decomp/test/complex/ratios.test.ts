import { ComplexMatrix } from "@orthant/linalg-core/complex";
import { describe, expect, it } from "vitest";
import { cholesky, eig, eigh, lu, qr, schur, solve, svd } from "../../src/complex/index.js";
import { assertRatios, CONFIGURATIONS, epsilonOf, extremeScales } from "../support/index.js";
import {
  generalMatrices,
  hasLowerPart,
  hermitian,
  hermitianMatrices,
  residualRatio,
  solveRatio,
  unitarityRatio,
} from "./support.js";

const SQUARES = [1, 2, 3, 10];
const SHAPES = [...SQUARES.map((n) => [n, n]), [1, 4], [5, 7], [9, 4]];
const diagonal = (values) => ComplexMatrix.fromDiagonal(values);

function checkLu(label, a) {
  const factors = lu(a);
  const { l, u, p } = factors;
  const permuted = ComplexMatrix.from({ re: p.permuteRows(a.re), im: p.permuteRows(a.im) });
  assertRatios(label, { lu: residualRatio(permuted, l, u) });
  expect(l.norm(Infinity)).toBeLessThan(1 + 8 * epsilonOf(a.dtype));
  if (!factors.isInvertible() || factors.conditionEstimate() > 1e30) return;
  const b = a.matmul(ComplexMatrix.random(a.rows, 3, { seed: 5, dtype: a.dtype }));
  assertRatios(label, { solve: solveRatio(a, solve(a, b), b), again: solveRatio(a, factors.solve(b), b) });
}

function checkQr(label, a) {
  const factors = qr(a);
  const [full, r] = [factors.fullQ(), factors.fullR()];
  assertRatios(label, {
    thin: residualRatio(a, factors.thinQ(), factors.r),
    full: residualRatio(a, full, r),
    unitarity: unitarityRatio(full),
    applied: residualRatio(a, factors.q.apply(r)),
    undone: residualRatio(r, factors.q.applyAdjoint(a)),
  });
  expect([hasLowerPart(r), r.im.diagonal().norm()]).toEqual([false, 0]);
}

function checkSvd(label, a, vectors = "full") {
  const { u, s, v } = svd(a, { vectors });
  const leading = { end: s.length };
  const residual = residualRatio(a, u.slice({}, leading), diagonal(s), v.slice({}, leading).adjoint());
  assertRatios(label, { residual, u: unitarityRatio(u), v: unitarityRatio(v) });
  assertRatios(label, { values: residualRatio(diagonal(s), diagonal(svd(a, { vectors: "none" }).s)) });
  expect(s.toArray()).toEqual(
    s
      .abs()
      .toArray()
      .sort((x, y) => y - x),
  );
}

function checkEigh(label, a) {
  const { values, vectors } = eigh(a);
  assertRatios(label, {
    residual: residualRatio(a, vectors, diagonal(values), vectors.adjoint()),
    unitarity: unitarityRatio(vectors),
    values: residualRatio(diagonal(values), diagonal(eigh(a, { vectors: false }).values)),
  });
}

function checkSchur(label, a) {
  const { q, t, count } = schur(a, { first: (re, im) => re < im });
  assertRatios(label, { residual: residualRatio(a, q, t, q.adjoint()), unitarity: unitarityRatio(q) });
  expect(hasLowerPart(t)).toBe(false);
  expect(
    t
      .diagonal()
      .toArray()
      .slice(count)
      .some(({ re, im }) => re < im),
  ).toBe(false);
  const { values, vectors } = eig(a);
  assertRatios(label, { pairs: solveRatio(a, vectors, vectors.matmul(diagonal(values))) });
  for (let j = 0; j < a.rows; j++) expect(vectors.column(j).norm()).toBeCloseTo(1, 5);
}

function checkCholesky(label, n, dtype, scale) {
  const g = ComplexMatrix.random(n, n + 1, { seed: n, distribution: "normal" });
  const a = hermitian(g.matmul(g.adjoint()).scale(scale / n)).clone({ dtype });
  const factor = cholesky(a);
  const b = a.slice({}, { end: 1 });
  assertRatios(label, {
    residual: residualRatio(a, factor.l, factor.l.adjoint()),
    solve: solveRatio(a, factor.solve(b), b),
  });
  expect(hasLowerPart(factor.l.transpose())).toBe(false);
}

describe.each(CONFIGURATIONS)(
  "hard complex matrices in $dtype on $backend with $thresholds thresholds",
  ({ dtype, run }) => {
    it("are rebuilt by lu, qr and svd", () => {
      for (const [m, n] of SHAPES) {
        for (const [name, a] of generalMatrices(m, n, dtype)) {
          for (const check of [checkLu, checkQr, checkSvd]) run(() => check(`${m}×${n} ${name}`, a));
        }
      }
    });

    it("are rebuilt by schur, eig, eigh and cholesky", () => {
      for (const n of SQUARES) {
        for (const [name, a] of generalMatrices(n, n, dtype)) run(() => checkSchur(`${n} ${name}`, a));
        for (const [name, a] of hermitianMatrices(n, dtype)) run(() => checkEigh(`${n} ${name}`, a));
        for (const scale of [1, ...extremeScales(dtype)]) run(() => checkCholesky(`${n} × ${scale}`, n, dtype, scale));
      }
    });
  },
);

describe.each(["float64", "float32"])("a %s matrix large enough for the tuned blocks", (dtype) => {
  const random = (m, n) => ComplexMatrix.random(m, n, { seed: 3, dtype, distribution: "normal" });

  it("is rebuilt by every factorization", () => {
    const a = random(98, 98);
    for (const check of [checkLu, checkQr, checkSchur]) check(check.name, a);
    checkSvd("wide", random(34, 80), "thin");
    checkSvd("square", random(40, 36));
    checkEigh("eigh", hermitian(random(40, 40)));
    checkCholesky("cholesky", 70, dtype, 1);
  });
});
