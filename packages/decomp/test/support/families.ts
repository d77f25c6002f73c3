// Named collections of test matrices, as [name, matrix] pairs for a loop or `it.each`.
import {
  companion,
  converted,
  entryOf,
  epsilonOf,
  extremeScales,
  gluedWilkinson,
  graded,
  hilbert,
  jordanBlock,
  kahan,
  matrixOf,
  orthogonallySimilar,
  randomMatrix,
  randomSymmetric,
  SPECTRA,
  spectrum,
  wilkinson,
  withEigenvalues,
  withRandomSigns,
  withSingularValues,
} from "./generators.js";

const conditionsOf = (dtype) => [epsilonOf(dtype) ** -0.5, 1 / epsilonOf(dtype)];

function finish(cases, wellConditioned, dtype) {
  return [
    ...cases.map(([name, a]) => [name, converted(a, dtype)]),
    ...extremeScales(dtype).map((scale) => [`scaled by ${scale}`, converted(wellConditioned, dtype, scale)]),
  ];
}

/** About 30 matrices of one shape: every spectrum at two conditions, graded, extreme scales, and classics if square. */
export function generalMatrices(rows, cols, dtype = "float64", seed = 1) {
  const k = Math.min(rows, cols);
  const random = randomMatrix(rows, cols, seed);
  const epsilon = epsilonOf(dtype);
  const cases = [
    ["zero", matrixOf(rows, cols, () => 0)],
    ["identity", matrixOf(rows, cols, (i, j) => (i === j ? 1 : 0))],
    ["ones", matrixOf(rows, cols, () => 1)],
    ["random", random],
    ["graded rows", graded(random, epsilon, 1)],
    ["graded columns, rising", graded(random, 1, 1 / epsilon)],
    ["graded both ways", graded(random, epsilon ** 2)],
    ["Hilbert", hilbert(rows, cols)],
  ];
  for (const kind of SPECTRA) {
    for (const [index, condition] of conditionsOf(dtype).entries()) {
      const values = spectrum(kind, k, condition, seed);
      cases.push([
        `${kind}, condition ${condition.toExponential(0)}`,
        withSingularValues(rows, cols, values, seed + index),
      ]);
    }
  }
  if (rows === cols) {
    cases.push(
      ["companion", companion(Array.from({ length: k }, (_, i) => entryOf(random, 0, i)))],
      ["cyclic shift", companion(Array.from({ length: k }, (_, i) => (i === 0 ? -1 : 0)))],
      ["nilpotent Jordan", jordanBlock(k, 0)],
      ["hidden Jordan", orthogonallySimilar(jordanBlock(k, 2), seed)],
      ["Kahan", kahan(k)],
      ["Wilkinson", wilkinson(k)],
    );
  }
  return finish(cases, withSingularValues(rows, cols, spectrum("arithmetic", k, 10), seed), dtype);
}

/** About 30 exactly symmetric matrices of order n, definite and indefinite. */
export function symmetricMatrices(n, dtype = "float64", seed = 1) {
  const random = randomSymmetric(n, seed);
  const epsilon = epsilonOf(dtype);
  const glued = (size, glue) => {
    const whole = gluedWilkinson(size, Math.ceil(n / size), glue);
    return matrixOf(n, n, (i, j) => entryOf(whole, i, j));
  };
  const cases = [
    ["zero", matrixOf(n, n, () => 0)],
    ["identity", matrixOf(n, n, (i, j) => (i === j ? 1 : 0))],
    ["ones", matrixOf(n, n, () => 1)],
    ["random", random],
    ["graded, falling", graded(random, epsilon)],
    ["graded, rising", graded(random, 1 / epsilon)],
    ["Hilbert", hilbert(n)],
    ["second difference", matrixOf(n, n, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0))],
    ["zero diagonal", matrixOf(n, n, (i, j) => (Math.abs(i - j) === 1 ? 1 : 0))],
    ["Wilkinson", wilkinson(n)],
    ["glued Wilkinson", glued(21, Math.sqrt(epsilon))],
    ["finely glued Wilkinson", glued(5, 100 * epsilon)],
  ];
  for (const kind of SPECTRA) {
    const [moderate, extreme] = conditionsOf(dtype).map((condition) => spectrum(kind, n, condition, seed));
    cases.push([`${kind}, semidefinite`, withEigenvalues(moderate, seed)]);
    cases.push([`${kind}, indefinite`, withEigenvalues(withRandomSigns(extreme, seed), seed + 1)]);
  }
  return finish(cases, withEigenvalues(withRandomSigns(spectrum("arithmetic", n, 10), seed), seed), dtype);
}
