// Hard complex matrices, and LAPACK's ratios through the real form [[Re, −Im], [Im, Re]], whose products are the same.
import { Random } from "@orthant/linalg-core";
import { ComplexMatrix } from "@orthant/linalg-core/complex";
import * as real from "../support/index.js";

const { entryOf, matrixOf } = real;

export function embedded({ re, im, rows, cols, dtype }) {
  const entry = (i, j) => {
    const part = i < rows === j < cols ? re : im;
    return (i < rows && j >= cols ? -1 : 1) * entryOf(part, i % rows, j % cols);
  };
  return matrixOf(2 * rows, 2 * cols, entry, dtype);
}

// The real form has twice the order, which would halve each ratio.
export const residualRatio = (...operands) => 2 * real.residualRatio(...operands.map(embedded));
export const solveRatio = (...operands) => 2 * real.solveRatio(...operands.map(embedded));
export const unitarityRatio = (q) => 2 * real.orthogonalityRatio(embedded(q));

/** D₁ A D₂ for diagonal matrices of random phases, with D₂ = D₁ᴴ where A is square. */
function withPhases(a, seed) {
  const random = new Random(seed);
  const angles = (count) => Array.from({ length: count }, () => random.uniform(0, 2 * Math.PI));
  const left = angles(a.rows);
  const right = a.rows === a.cols ? left : angles(a.cols);
  const part = (f) => matrixOf(a.rows, a.cols, (i, j) => entryOf(a, i, j) * f(left[i] - right[j]), a.dtype);
  return ComplexMatrix.from({ re: part(Math.cos), im: part(Math.sin) });
}

/** H A H for a dense complex reflector H, which leaves no phases that a diagonal matrix could take out again. */
function reflected(a, seed) {
  const mirror = (n) => {
    const v = ComplexMatrix.random(n, 1, { seed, distribution: "normal" });
    return n === 0
      ? ComplexMatrix.identity(0)
      : ComplexMatrix.identity(n).sub(v.matmul(v.adjoint()).scale(2 / v.norm() ** 2));
  };
  return mirror(a.rows).matmul(a).matmul(mirror(a.cols)).clone({ dtype: a.dtype });
}

/** Exactly Hermitian, from the lower triangle. */
export function hermitian(a) {
  const entry = (i, j) => (i === j ? a.re.get(i, i) : i > j ? a.get(i, j) : a.get(j, i).conjugate());
  return ComplexMatrix.fromFunction(a.rows, a.rows, entry, { dtype: a.dtype });
}

/** The real hard matrices, with their structure kept under phases, or with their spectrum kept under a reflector. */
const complexified = (cases, seed) =>
  cases.map(([name, a], k) => [
    name,
    name.includes(",") && !name.startsWith("graded") ? reflected(a, seed + k) : withPhases(a, seed + k),
  ]);

export function generalMatrices(rows, cols, dtype, seed = 1) {
  const turn = { re: 0.6, im: 0.8 };
  return [
    ...complexified(real.generalMatrices(rows, cols, dtype, seed), seed).map(([name, a]) => [name, a.scale(turn)]),
    ["independent parts", ComplexMatrix.random(rows, cols, { seed, dtype, distribution: "normal" })],
    ["real", ComplexMatrix.from(real.converted(real.randomMatrix(rows, cols, seed), dtype))],
    [
      "imaginary",
      ComplexMatrix.from(real.converted(real.randomMatrix(rows, cols, seed), dtype)).scale({ re: 0, im: 1 }),
    ],
  ];
}

export function hermitianMatrices(n, dtype, seed = 1) {
  const random = ["independent parts", ComplexMatrix.random(n, n, { seed, dtype, distribution: "normal" })];
  return [...complexified(real.symmetricMatrices(n, dtype, seed), seed), random].map(([name, a]) => [
    name,
    hermitian(a),
  ]);
}

/** Whether a part has anything but zeros below its diagonal. */
export const hasLowerPart = (a) =>
  a
    .abs()
    .toRows()
    .some((row, i) => row.slice(0, i).some((x) => x !== 0));
