// LAPACK's test ratios: an error divided by what rounding alone explains. They use plain float64 loops, scale their
// operands first so that nothing overflows, and are NaN where a factor is not finite, which fails `toBeLessThan`.
import { entryOf, epsilonOf, matrixOf } from "./generators.js";

export const RATIO_LIMIT = 30;

function largestMagnitude(a) {
  let largest = 0;
  for (let i = 0; i < a.rows; i++)
    for (let j = 0; j < a.cols; j++) largest = Math.max(largest, Math.abs(entryOf(a, i, j)));
  return largest;
}

const exponentOf = (a) => Math.min(1023, Math.max(-1022, Math.floor(Math.log2(largestMagnitude(a) || 1))));

/** a × 2^exponent, in steps that stay in range. */
function shifted(a, exponent) {
  const third = Math.trunc(exponent / 3);
  const [step, rest] = [2 ** third, 2 ** (exponent - 2 * third)];
  return matrixOf(a.rows, a.cols, (i, j) => entryOf(a, i, j) * step * step * rest);
}

function multiply(a, b) {
  if (a.cols !== b.rows) throw new Error(`cannot multiply ${a.rows}×${a.cols} by ${b.rows}×${b.cols}`);
  const c = matrixOf(a.rows, b.cols, () => 0);
  const right = matrixOf(b.rows, b.cols, (i, j) => entryOf(b, i, j)).data;
  const [out, n] = [c.data, b.cols];
  for (let i = 0; i < a.rows; i++) {
    for (let k = 0; k < a.cols; k++) {
      const x = entryOf(a, i, k);
      for (let j = 0; j < n; j++) out[i * n + j] += x * right[k * n + j];
    }
  }
  return c;
}

/** The float64 product of the factors, by the definition. */
export const product = (...factors) => factors.reduce(multiply);

/** The product as `matrix` × 2^`exponent`, with `matrix` of moderate size. */
function scaledProduct(factors) {
  const exponents = factors.map(exponentOf);
  const matrix = product(...factors.map((factor, k) => shifted(factor, -exponents[k])));
  return { matrix, exponent: exponents.reduce((sum, exponent) => sum + exponent) };
}

/** The greatest column sum of magnitudes. */
export function oneNorm(a) {
  let norm = 0;
  for (let j = 0; j < a.cols; j++) {
    let sum = 0;
    for (let i = 0; i < a.rows; i++) sum += Math.abs(entryOf(a, i, j));
    norm = Math.max(norm, sum);
  }
  return norm;
}

function difference(a, b) {
  if (a.rows !== b.rows || a.cols !== b.cols) throw new Error(`expected ${a.rows}×${a.cols}, got ${b.rows}×${b.cols}`);
  return matrixOf(a.rows, a.cols, (i, j) => entryOf(a, i, j) - entryOf(b, i, j));
}

const quotient = (error, bound) => (error === 0 ? 0 : error / bound);

/** The largest |aᵢⱼ − bᵢⱼ|. */
export const maxDifference = (a, b) => largestMagnitude(difference(a, b));

/** ‖A − F₁ F₂ …‖ / (‖A‖ max(m, n) ε), with the ε of A's dtype. */
export function residualRatio(a, ...factors) {
  const exponent = exponentOf(a);
  const scaled = shifted(a, -exponent);
  const rebuilt = scaledProduct(factors);
  const error = oneNorm(difference(scaled, shifted(rebuilt.matrix, rebuilt.exponent - exponent)));
  return quotient(error, oneNorm(scaled) * Math.max(a.rows, a.cols) * epsilonOf(a.dtype));
}

/** ‖I − QᵀQ‖ / (m ε) for an m×n Q: how far its columns are from orthonormal. */
export function orthogonalityRatio(q) {
  const identity = matrixOf(q.cols, q.cols, (i, j) => (i === j ? 1 : 0));
  return quotient(oneNorm(difference(identity, product(q.transpose(), q))), q.rows * epsilonOf(q.dtype));
}

/** ‖B − A X‖ / (‖A‖ ‖X‖ max(m, n) ε): the backward error of a solution. */
export function solveRatio(a, x, b) {
  const { matrix, exponent } = scaledProduct([a, x]);
  const norms = oneNorm(shifted(a, -exponentOf(a))) * oneNorm(shifted(x, -exponentOf(x)));
  const error = oneNorm(difference(shifted(b, -exponent), matrix));
  return quotient(error, norms * Math.max(a.rows, a.cols) * epsilonOf(a.dtype));
}

/** max |actual − expected| / (max |expected| × size × ε) for two arrays of numbers in the same order. */
export function valuesRatio(actual, expected, dtype, size = expected.length) {
  const [x, y] = [actual, expected].map((values) => matrixOf(1, values.length, (_, j) => values[j]));
  return quotient(maxDifference(x, y) / (largestMagnitude(y) || 1), size * epsilonOf(dtype));
}

/** Throws, naming the case and the measure, unless every one of the named ratios is below the limit. */
export function assertRatios(label, ratios) {
  for (const [name, ratio] of Object.entries(ratios)) {
    if (!(ratio < RATIO_LIMIT)) throw new Error(`${label}: the ${name} ratio is ${ratio}, not below ${RATIO_LIMIT}`);
  }
}
