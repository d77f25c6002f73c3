// Seeded test matrices in the manner of LAPACK's testing suite (Demmel and McKenney, LAPACK Working Note 9). All are
// row-major float64, and none is made with the code under test.
import { Matrix, Random } from "@orthant/linalg-core";

export const DTYPES = ["float64", "float32"];

/** The distance from 1 to the next number. */
export const epsilonOf = (dtype) => (dtype === "float32" ? 2 ** -23 : 2 ** -52);

/** Factors that take a matrix of moderate norm close to overflow and underflow. */
export const extremeScales = (dtype) => (dtype === "float32" ? [1e34, 1e-30] : [1e300, 1e-300]);

export function matrixOf(rows, cols, entry, dtype = "float64") {
  const data = dtype === "float32" ? new Float32Array(rows * cols) : new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) data[i * cols + j] = entry(i, j);
  return Matrix.fromArray(data, rows, cols);
}

export const entryOf = (a, i, j) => a.data[a.offset + i * a.rowStride + j * a.colStride];

/** A rounded copy of `scale` × `a`. */
export const converted = (a, dtype, scale = 1) => matrixOf(a.rows, a.cols, (i, j) => scale * entryOf(a, i, j), dtype);

export const diagonalMatrix = (values, rows = values.length, cols = rows) =>
  matrixOf(rows, cols, (i, j) => (i === j ? values[i] : 0));

export const identityMatrix = (n) => matrixOf(n, n, (i, j) => (i === j ? 1 : 0));

export function randomMatrix(rows, cols, seed = 1) {
  const random = new Random(seed);
  return matrixOf(rows, cols, () => random.uniform(-1, 1));
}

export function randomSymmetric(n, seed = 1) {
  return symmetrized(randomMatrix(n, n, seed));
}

const symmetrized = (a) => matrixOf(a.rows, a.rows, (i, j) => entryOf(a, Math.max(i, j), Math.min(i, j)));

const SPECTRUM_SHAPES = {
  oneLarge: (i, _t, _n, smallest) => (i === 0 ? 1 : smallest),
  oneSmall: (i, _t, n, smallest) => (i > 0 && i === n - 1 ? smallest : 1),
  geometric: (_i, t, _n, smallest) => smallest ** t,
  arithmetic: (_i, t, _n, smallest) => 1 - t + t * smallest,
  logUniform: (i, _t, _n, smallest, random) => (i === 0 ? 1 : smallest ** random.uniform()),
  clustered: (i, t, _n, smallest) => (t < 0.5 ? 1 - i * smallest : 0.5 - i * smallest * 0.25),
  repeated: (i, _t, n) => 1 / (1 + Math.floor((3 * i) / n)),
  rankDeficient: (i, t, n) => (i < Math.ceil(n / 2) ? 1 - t : 0),
};

export const SPECTRA = Object.keys(SPECTRUM_SHAPES);

/** `n` descending values from 1 down, no less than 1 / `condition` except in "rankDeficient". */
export function spectrum(kind, n, condition = 1e6, seed = 1) {
  const random = new Random(seed);
  const at = (i) => Math.abs(SPECTRUM_SHAPES[kind](i, n > 1 ? i / (n - 1) : 0, n, 1 / condition, random));
  return Array.from({ length: n }, (_, i) => at(i)).sort((x, y) => y - x);
}

export function withRandomSigns(values, seed = 1) {
  const random = new Random(seed);
  return values.map((value) => (random.uniform() < 0.5 ? -value : value));
}

/** Reflects every line (row or column) of `data` in a random hyperplane, given as a unit normal. */
function reflect(data, lines, lineStride, normal, step) {
  for (let line = 0; line < lines; line++) {
    let sum = 0;
    for (let k = 0; k < normal.length; k++) sum += normal[k] * data[line * lineStride + k * step];
    for (let k = 0; k < normal.length; k++) data[line * lineStride + k * step] -= 2 * sum * normal[k];
  }
}

function randomUnitVector(n, random) {
  const v = Float64Array.from({ length: n }, () => random.normal());
  const norm = Math.sqrt(v.reduce((sum, x) => sum + x * x, 0));
  return v.map((x) => x / norm);
}

// A few dense reflections hide the structure as well as n do, with less rounding in the prescribed spectrum.
const REFLECTIONS = 8;

/** U diag(values) Vᵀ for random orthogonal U and V. */
export function withSingularValues(rows, cols, values, seed = 1) {
  const random = new Random(seed);
  const a = diagonalMatrix(values, rows, cols);
  for (let k = 0; k < REFLECTIONS; k++) {
    reflect(a.data, rows, cols, randomUnitVector(cols, random), 1);
    reflect(a.data, cols, 1, randomUnitVector(rows, random), cols);
  }
  return a;
}

/** Q A Qᵀ for a random orthogonal Q: a dense matrix with the eigenvalues and Jordan structure of A. */
export function orthogonallySimilar(a, seed = 1) {
  const random = new Random(seed);
  const n = a.rows;
  const result = converted(a, "float64");
  for (let k = 0; k < REFLECTIONS; k++) {
    const normal = randomUnitVector(n, random);
    reflect(result.data, n, n, normal, 1);
    reflect(result.data, n, 1, normal, n);
  }
  return result;
}

/** An exactly symmetric matrix with these eigenvalues, up to rounding. */
export const withEigenvalues = (values, seed = 1) => symmetrized(orthogonallySimilar(diagonalMatrix(values), seed));

export const randomOrthogonal = (n, seed = 1) => withSingularValues(n, n, new Array(n).fill(1), seed);

export const tridiagonalMatrix = (diagonal, offDiagonal) =>
  matrixOf(diagonal.length, diagonal.length, (i, j) =>
    i === j ? diagonal[i] : Math.abs(i - j) === 1 ? offDiagonal[Math.min(i, j)] : 0,
  );

export const upperBidiagonalMatrix = (diagonal, offDiagonal) =>
  matrixOf(diagonal.length, diagonal.length, (i, j) => (i === j ? diagonal[i] : j === i + 1 ? offDiagonal[i] : 0));

/** Wilkinson's W⁺, whose larger eigenvalues come in very close pairs. */
export const wilkinson = (n) => gluedWilkinson(n, 1, 0);

/** Copies of W⁺ joined by small off-diagonal entries, which turns each pair into a tight cluster. */
export function gluedWilkinson(blockSize, copies, glue = 1e-8) {
  const n = blockSize * copies;
  return tridiagonalMatrix(
    Array.from({ length: n }, (_, i) => Math.abs((i % blockSize) - (blockSize - 1) / 2)),
    Array.from({ length: n }, (_, i) => ((i + 1) % blockSize === 0 ? glue : 1)),
  );
}

/** D₁ A D₂, where each D falls geometrically from 1 to the given last entry (which may also exceed 1). */
export function graded(a, lastRowScale, lastColumnScale = lastRowScale) {
  const scale = (last, i, n) => last ** (i / Math.max(1, n - 1));
  return matrixOf(
    a.rows,
    a.cols,
    (i, j) => entryOf(a, i, j) * (scale(lastRowScale, i, a.rows) * scale(lastColumnScale, j, a.cols)),
  );
}

/** The companion matrix of xⁿ + c[n−1] xⁿ⁻¹ + … + c[0]. */
export function companion(coefficients) {
  const n = coefficients.length;
  return matrixOf(n, n, (i, j) => (j === n - 1 ? 0 - coefficients[i] : i === j + 1 ? 1 : 0));
}

export const jordanBlock = (n, eigenvalue) => matrixOf(n, n, (i, j) => (i === j ? eigenvalue : j === i + 1 ? 1 : 0));

/** Kahan's triangular matrix, nearly singular although no diagonal entry is small. */
export const kahan = (n, angle = 1.2) =>
  matrixOf(n, n, (i, j) => (j < i ? 0 : Math.sin(angle) ** i * (i === j ? 1 : -Math.cos(angle))));

export const hilbert = (rows, cols = rows) => matrixOf(rows, cols, (i, j) => 1 / (i + j + 1));
