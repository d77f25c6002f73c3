// Diagonals and off-diagonals that strain deflation, the secular equation and the QR sweeps.
import { Random } from "@orthant/linalg-core";
import { epsilonOf } from "./generators.js";

/** [name, diagonal, offDiagonal] triples of order n, to be read as tridiagonal or as bidiagonal. */
export function hardBands(n, dtype = "float64", seed = 1) {
  const random = new Random(seed);
  const epsilon = epsilonOf(dtype);
  const decades = dtype === "float32" ? 36 : 305;
  const signed = () => random.uniform(-1, 1);
  const wild = (range) => signed() * 10 ** (-range * random.uniform());
  const pick = (...choices) => choices[random.integer(choices.length)];
  const falling = (i) => 10 ** ((-decades * i) / n);
  const glue = 10 ** (Math.log10(epsilon) * random.uniform());
  const period = 3 + 2 * random.integer(10);
  const recipes = {
    random: [signed, signed],
    constant: [() => 1, () => 1],
    "zero diagonal": [() => 0, signed],
    "zeros and ones": [() => pick(0, 1, -1), () => pick(0, 1, 1, -1)],
    "a few ulps apart": [() => 1 + epsilon * random.integer(8), () => 4 * epsilon * signed()],
    "at the deflation threshold": [(i) => 1 + 4 * i * epsilon, () => 10 * epsilon * signed()],
    "weakly coupled": [() => pick(1, 2), () => glue * signed()],
    "coupled on every scale": [() => 1, () => wild(20)],
    Clement: [() => 0, (i) => Math.sqrt((i + 1) * (n - i - 1))],
    "glued Wilkinson": [(i) => Math.abs((i % period) - (period - 1) / 2), (i) => ((i + 1) % period ? 1 : glue)],
    "tiny diagonal": [() => glue, () => 1],
    "graded down": [falling, falling],
    "graded up": [(i) => falling(n - i), (i) => falling(n - i)],
    "graded valley": [(i) => falling(2 * Math.min(i, n - i)), (i) => falling(2 * Math.min(i, n - i))],
    "graded hill": [(i) => falling(Math.abs(n - 2 * i)), (i) => falling(Math.abs(n - 2 * i))],
    "graded, zero diagonal": [() => 0, falling],
    "magnitudes at random": [() => wild(20), () => wild(20)],
    "magnitudes down to underflow": [(i) => (i === 0 ? 1 : wild(decades + 15)), () => wild(decades + 15)],
  };
  return Object.entries(recipes).map(([name, entries]) => [
    name,
    ...entries.map((entry) => Array.from({ length: n }, (_, i) => entry(i))),
  ]);
}
