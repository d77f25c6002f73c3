import { assertRatios, converted, epsilonOf, oneNorm, product } from "../support/index.js";

/** Checks A v = λ v, the length and phase of each v, and the pairing of conjugates. */
export function checkEig(label, a, { values, vectors }) {
  const n = a.rows;
  const epsilon = epsilonOf(a.dtype);
  const unit = 2 ** -Math.round(Math.log2(a.abs().max() || 1));
  const scaled = converted(a, "float64", unit);
  const [re, im] = [values.re.toArray(), values.im.toArray()];
  const [x, y, ax, ay] = [vectors.re, vectors.im, product(scaled, vectors.re), product(scaled, vectors.im)].map((m) =>
    m.transpose().toRows(),
  );
  let [residual, length] = [0, 0];
  for (let j = 0; j < n; j++) {
    const [p, q] = [unit * re[j], unit * im[j]];
    const errors = x[j].map((_, i) =>
      Math.hypot(ax[j][i] - p * x[j][i] + q * y[j][i], ay[j][i] - p * y[j][i] - q * x[j][i]),
    );
    const sizes = x[j].map((_, i) => Math.hypot(x[j][i], y[j][i]));
    const sum = (terms) => terms.reduce((total, term) => total + term);
    residual = Math.max(residual, sum(errors) / sum(sizes));
    length = Math.max(length, Math.abs(Math.hypot(...sizes) - 1));

    const peak = Math.max(...sizes) * (1 - 8 * epsilon);
    if (!x[j].some((value, i) => value >= peak && y[j][i] === 0))
      throw new Error(`${label}: vector ${j} has the wrong phase`);
    const partner = j + Math.sign(im[j]);
    const isConjugate =
      re[partner] === re[j] &&
      im[partner] === -im[j] &&
      x[j].every((value, i) => value === x[partner][i] && y[j][i] === -y[partner][i]);
    if (!isConjugate) throw new Error(`${label}: eigenpair ${j} lacks its conjugate`);
  }
  assertRatios(label, {
    residual: residual && residual / (oneNorm(scaled) * n * epsilon),
    length: length / (n * epsilon),
  });
}

/** The greatest distance between two lists of [re, im], each matched with the nearest of the other that is left. */
export function spectrumDistance(values, expected) {
  const left = values.re.toArray().map((re, j) => [re, values.im.get(j)]);
  if (left.length !== expected.length) return Infinity;
  let greatest = 0;
  for (const [re, im = 0] of expected) {
    const distances = left.map(([x, y]) => Math.hypot(x - re, y - im));
    const nearest = Math.min(...distances);
    left.splice(distances.indexOf(nearest), 1);
    greatest = Math.max(greatest, nearest);
  }
  return greatest;
}

export const pairsOf = ({ re, im }) => re.toArray().map((x, j) => [x, im.get(j)]);
