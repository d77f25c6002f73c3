import { type AnyMatrix, type Matrix, Vector } from "@orthant/linalg-core";
import { dtypeAmong, readOptions } from "@orthant/linalg-core/support";
import { generalizedEig } from "../qz/qz.js";
import { imaginaryPart, orderOfBlockAt } from "../schur/blocks.js";
import { factorSchur, type SchurOptions, schurLimits, withSchurProblem } from "../schur/factor.js";
import { restoreRowOrder } from "../schur/isolate.js";
import type { SchurProblem } from "../schur/problem.js";
import { choiceOption, matrixOperand, requireShape, squareOperand } from "../shared/checks.js";
import { threshold } from "../shared/thresholds.js";
import { prepareForEig } from "./balance.js";
import { GREATEST_RESIDUAL, greatestResidual, type ScaledSpectrum } from "./residual.js";
import { trySmallEig } from "./small.js";
import {
  eigenvectorScratch,
  formEigenvectors,
  normalizeEigenvectors,
  scaleRows,
  unpackEigenvectors,
} from "./vectors.js";

/**
 * The real and imaginary parts of a complex vector or matrix.
 * @category Eigenvalues
 */
export interface ComplexParts<Part> {
  /** The real part. */
  readonly re: Part;
  /** The imaginary part. */
  readonly im: Part;
}

/**
 * The eigenvalues and right eigenvectors of a real matrix.
 * @category Eigenvalues
 */
export interface Eig<N extends number = number> {
  /**
   * In no particular order, except that a conjugate pair is adjacent, with the positive imaginary part first. A real
   * eigenvalue has an imaginary part of exactly 0.
   */
  readonly values: ComplexParts<Vector<N>>;
  /** Column j belongs to eigenvalue j. It has length 1, and its element of greatest magnitude is real and positive. */
  readonly vectors: ComplexParts<Matrix<N, N>>;
}

/**
 * Controls `eig`.
 * @category Eigenvalues
 */
export interface EigOptions extends SchurOptions {
  /** `false` gives the eigenvalues alone, which is faster. `true` by default. */
  readonly vectors?: boolean;
  /** Whether to even out the norms of rows and columns first, which helps where units differ. `true` by default. */
  readonly balance?: boolean;
  /**
   * Any square M, for the problem A v = λ M v. A singular one gives infinite eigenvalues, whose real part is `Infinity`.
   * Throws `SingularMatrixError` where A − λ M is singular for every λ.
   */
  readonly mass?: AnyMatrix;
}

function spectrumOf(form: SchurProblem, scale: readonly [number, number]): ScaledSpectrum {
  const { ws, n, h, ld } = form;
  const real: number[] = [];
  const imaginary: number[] = [];
  for (let j = 0; j < n; j = real.length) {
    const at = h + j + j * ld;
    if (orderOfBlockAt(form, j) === 1) {
      real.push(ws.data[at]);
      imaginary.push(0);
    } else {
      const part = imaginaryPart(ws.data, at, ld);
      real.push(ws.data[at], ws.data[at]);
      imaginary.push(part, -part);
    }
  }
  return { real, imaginary, scale };
}

/** Gives the eigenvalues, and leaves the packed eigenvectors in H if the problem has vectors. */
function decompose(problem: SchurProblem, a: Matrix, shouldBalance: boolean): ScaledSpectrum {
  const { ws, n, h, ld } = problem;
  const { isolation, factors, scale } = prepareForEig(problem, a, shouldBalance);
  factorSchur(problem, isolation);
  const spectrum = spectrumOf(problem, scale);
  if (!problem.hasVectors) return spectrum;

  formEigenvectors(problem);
  if (factors) scaleRows(ws, factors, h, ld);
  restoreRowOrder(ws, isolation, h, ld);
  normalizeEigenvectors(ws, spectrum.imaginary, h, ld);
  // Undoing D can magnify the error of an eigenvector without bound (Watkins, 2006), so the outcome is checked.
  const isSound = !factors || greatestResidual(problem, a, spectrum) <= GREATEST_RESIDUAL * n * problem.tolerance;
  return isSound ? spectrum : decompose(problem, a, false);
}

function valuesOf({ real, imaginary, scale }: ScaledSpectrum, { dtype }: Matrix): ComplexParts<Vector> {
  const re = Vector.zeros(real.length, { dtype });
  const im = Vector.zeros(real.length, { dtype });
  for (let j = 0; j < real.length; j++) {
    re.data[j] = real[j] * scale[0] * scale[1];
    im.data[j] = imaginary[j] * scale[0] * scale[1];
  }
  return { re, im };
}

/**
 * The eigenvalues and eigenvectors of a square matrix. For a symmetric one, `eigh` is faster and its vectors are
 * orthogonal. A defective matrix has too few eigenvectors, and gets nearly parallel columns.
 *
 * @example
 * ```ts
 * import { eig } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const { values, vectors } = eig(Matrix.fromRows([[0, -1], [1, 0]]));
 * console.log(values.re.toArray(), values.im.toArray()); // [0, 0] [1, -1]: i and −i
 * console.log(vectors.re.column(0), vectors.im.column(0)); // (1, −i) / √2
 * ```
 * @category Eigenvalues
 */
export function eig<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options?: EigOptions & { readonly vectors?: true },
): Eig<N>;
/** The eigenvalues alone. */
export function eig<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options: EigOptions & { readonly vectors: false },
): Pick<Eig<N>, "values">;
/** With a choice of vectors that is known only at run time. */
export function eig<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options?: EigOptions,
): Pick<Eig<N>, "values"> & Partial<Eig<N>>;
export function eig(input: AnyMatrix, options?: EigOptions): Partial<Eig> {
  const a = squareOperand("eig", input);
  readOptions("eig", options, ["vectors", "balance", "mass", "tolerance", "maxIterations"]);
  const hasVectors = choiceOption("eig", "vectors", options?.vectors, [true, false]);
  const shouldBalance = choiceOption("eig", "balance", options?.balance, [true, false]);
  if (options?.mass !== undefined) {
    const mass = matrixOperand("eig", options.mass);
    requireShape("eig", "the mass", mass, a.rows, a.rows);
    const dtype = dtypeAmong([input, options.mass]);
    return generalizedEig(a, mass, { ...schurLimits("eig", "float64", options), dtype, hasVectors, shouldBalance });
  }
  const limits = schurLimits("eig", a.dtype, options);
  const small = a.rows <= threshold(18, 0) ? trySmallEig(a, hasVectors, shouldBalance, limits) : undefined;
  if (small) return small;
  return withSchurProblem("eig", a, limits, hasVectors, hasVectors ? eigenvectorScratch(a.rows) : 0, (problem) => {
    const spectrum = decompose(problem, a, shouldBalance);
    const values = valuesOf(spectrum, a);
    if (!hasVectors) return { values };
    return { values, vectors: unpackEigenvectors(problem.ws, spectrum.imaginary, problem.h, problem.ld) };
  });
}
