// Square matrices on which QR iterations have been known to stall, overflow or lose accuracy.
import { Random } from "@orthant/linalg-core";
import {
  converted,
  epsilonOf,
  generalMatrices,
  graded,
  matrixOf,
  orthogonallySimilar,
  randomMatrix,
  randomOrthogonal,
} from "../support/index.js";

/** 2×2 exchanges, coupled in a ring by `coupling`. */
const coupledExchanges = (n, coupling) =>
  matrixOf(n, n, (i, j) => ((i ^ 1) === j ? 1 : i % 2 === 0 && j === (i + n - 1) % n ? coupling : 0));

/** Day's matrices: 2×2 exchanges with a weak skew coupling. */
const skewCoupledExchanges = (n, coupling) =>
  matrixOf(n, n, (i, j) => ((i ^ 1) === j ? 1 : Math.abs(i - j) === 1 ? (j - i) * coupling : 0));

/** The same complex pair over and over, chained into one Jordan block if `link` is not 0. */
const repeatedPair = (n, link) =>
  matrixOf(n, n, (i, j) => (i === j ? 0.5 : (i ^ 1) === j ? j - i : j === i + 2 ? link : 0));

export function squareMatrices(n, dtype = "float64", seed = 1) {
  const random = randomMatrix(n, n, seed);
  const chance = new Random(seed);
  const epsilon = epsilonOf(dtype);
  const steep = dtype === "float32" ? 1e-18 : 1e-150;
  const masked = (keep) => matrixOf(n, n, (i, j) => random.get(i, j) * keep(i, j));
  const cases = [
    ["skew", matrixOf(n, n, (i, j) => random.get(i, j) - random.get(j, i))],
    ["skew tridiagonal", matrixOf(n, n, (i, j) => (Math.abs(i - j) === 1 ? j - i : 0))],
    ["orthogonal", randomOrthogonal(n, seed)],
    ["ring of exchanges", coupledExchanges(n, 1e-3)],
    ["faint ring of exchanges", coupledExchanges(n, 1e-9)],
    ["Day", skewCoupledExchanges(n, Math.sqrt(epsilon))],
    ["faint Day", skewCoupledExchanges(n, 10 * epsilon)],
    ["repeated pair", orthogonallySimilar(repeatedPair(n, 0), seed)],
    ["Jordan pairs", repeatedPair(n, 1)],
    ["hidden Jordan pairs", orthogonallySimilar(repeatedPair(n, 1), seed)],
    ["perturbed Jordan", matrixOf(n, n, (i, j) => (j === i + 1 ? 1 : i === n - 1 && j === 0 ? epsilon ** 2 : 0))],
    ["Grcar", matrixOf(n, n, (i, j) => (j === i - 1 ? -1 : j >= i && j <= i + 3 ? 1 : 0))],
    ["Frank", matrixOf(n, n, (i, j) => (j >= i - 1 ? n - Math.max(i, j) : 0))],
    ["Clement", matrixOf(n, n, (i, j) => (j === i + 1 ? j : j === i - 1 ? n - i : 0))],
    ["lower triangular", masked((i, j) => (j <= i ? 1 : 0))],
    ["nearly triangular", masked((i, j) => (j >= i ? 1 : epsilon ** 2))],
    ["sparse", masked(() => (chance.uniform() < 2 / n ? 1 : 0))],
    ["signs", matrixOf(n, n, (i, j) => Math.round(random.get(i, j)))],
    ["wild magnitudes", masked(() => steep ** (2 * chance.uniform() - 1))],
    ["steeply graded", graded(random, steep)],
    ["steeply graded, rising", graded(random, 1 / steep)],
    ["ill-matched units", graded(random, steep, 1 / steep)],
    [
      "rising Hessenberg without a diagonal",
      graded(
        masked((i, j) => (j > i || j === i - 1 ? 1 : 0)),
        1 / steep,
      ),
    ],
  ];
  return [...generalMatrices(n, n, dtype, seed), ...cases.map(([name, a]) => [name, converted(a, dtype)])];
}

/** Small matrices drawn from a few values, in which exact zeros, ties and underflows turn up in every position. */
export function awkwardMatrices(count, dtype) {
  const chance = new Random(5);
  const far = dtype === "float32" ? 1e20 : 1e200;
  const pools = [
    [0, 0, 1, -1],
    [0, 0, 0, 1, -1, 2, 1e-8, 1e8],
    [0, 0, 1, -1, 1e-16, 1e-30, 1 / far, far],
  ];
  return Array.from({ length: count }, (_, index) => {
    const [n, pool] = [3 + (index % 4), pools[index % 3]];
    const a = matrixOf(n, n, () => pool[Math.floor(chance.uniform() * pool.length)], dtype);
    return [JSON.stringify(a.toRows()), a];
  });
}
