// Shift and invert (Ericsson and Ruhe, 1980): the λ of K x = λ M x that are nearest σ are the greatest 1 / (λ − σ), the
// eigenvalues of (K − σ M)⁻¹ M.
import {
  ConvergenceError,
  InvalidValueError,
  type Matrix,
  NotPositiveDefiniteError,
  ShapeError,
  SingularMatrixError,
  Vector,
} from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { CholeskyFactor, planCholesky } from "../cholesky/factor.js";
import { factorLu } from "../lu/factor.js";
import { addScaled, multiplyTransposed } from "../storage/arithmetic.js";
import { requireSparseSquare, unless } from "../storage/checks.js";
import { type Compressed, diagonalOf, dtypeOf, withValues } from "../storage/compressed.js";
import { type ColumnSolver, maxAbs, scaleInto, unitScale } from "../storage/dense.js";
import { SparseMatrix } from "../storage/sparse-matrix.js";
import { wholeSymmetric } from "../storage/symmetric.js";
import { columnsOf, dominantEigenpairs, type Eigenpair, type LanczosOptions, readLanczosOptions } from "./lanczos.js";

/**
 * Options of {@link sparseEigh}.
 * @category Sparse eigenvalues
 */
export interface SparseEighOptions extends LanczosOptions {
  /** M in K x = λ M x: symmetric and positive semidefinite, so some unknowns may have no mass. Default: the identity. */
  readonly mass?: SparseMatrix;
  /** Asks for the eigenvalues that are nearest this number, rather than the lowest. */
  readonly near?: number;
}

/**
 * Some eigenvalues of a symmetric matrix, with their vectors.
 * @category Sparse eigenvalues
 */
export interface SparseEigh {
  /** Ascending, and each as often as it is repeated. */
  readonly values: Vector;
  /** Column j belongs to value j. They are orthonormal in the mass, Vᵀ M V = I, and their signs are arbitrary. */
  readonly vectors: Matrix;
}

interface Shifted {
  readonly shift: number;
  readonly solver: ColumnSolver;
}

const OPERATION = "sparseEigh";
/** The first step away from a singular shift, as a share of a typical eigenvalue. */
const FIRST_STEP = 1e-13;
const STEP_GROWTH = 32;
const MOST_STEPS = 20;
/** A shift this far below zero, as a share of a typical eigenvalue, is no longer for the sake of rounding alone. */
const INDEFINITE = 1e-9;
const BISECTIONS = 10;
const MOST_NEAR_STEPS = 6;
/** Sound modes have residuals within this multiple of the tolerance, or within the least that is ever asked. */
const RESIDUAL_MARGIN = 1e3;
const LEAST_RESIDUAL = 1e-9;
const UNIT_MASS_ERROR = 1e-6;

/** In float64, and with its greatest entry near 1. The scale is a power of four, whose root is exact too. */
function normalized(a: Compressed): { matrix: Compressed; scale: number } {
  const whole = wholeSymmetric(OPERATION, a);
  const values = new Float64Array(whole.values);
  const scale = unitScale(Math.sqrt(maxAbs(values))) ** 2;
  scaleInto(scale, values, values);
  return { matrix: withValues(whole, values), scale };
}

/** The median of the diagonals' ratios, which a few very stiff or very light unknowns do not sway. */
function typicalEigenvalue(k: Compressed, m: Compressed): number {
  const masses = diagonalOf(m);
  const ratios = diagonalOf(k)
    .map((value, i) => Math.abs(value) / masses[i])
    .filter((ratio) => ratio > 0 && ratio < Infinity);
  return ratios.sort()[ratios.length >> 1] ?? 1;
}

/** A shift below the lowest eigenvalue, and not far below. Cholesky succeeds at just those that are below. */
function shiftBelow(k: Compressed, m: Compressed): Shifted {
  const unshifted = addScaled(OPERATION, k, 0, m);
  const plan = planCholesky(OPERATION, unshifted);
  const attempt = (shift: number): Shifted | undefined =>
    unless("NOT_POSITIVE_DEFINITE", () => {
      const shifted = shift === 0 ? unshifted : addScaled(OPERATION, k, -shift, m);
      return { shift, solver: new CholeskyFactor(OPERATION, plan, shifted) };
    });
  let below = attempt(0);
  if (below) return below;
  const typical = typicalEigenvalue(k, m);
  for (let step = 0; step < MOST_STEPS && !below; step++) below = attempt(-typical * FIRST_STEP * STEP_GROWTH ** step);
  if (!below) {
    const got = "none; K must be positive definite on the unknowns that have no mass";
    throw new NotPositiveDefiniteError(OPERATION, `expected a lowest eigenvalue, got ${got}`);
  }
  let above = below.shift / STEP_GROWTH;
  for (let step = 0; step < BISECTIONS && below.shift < -INDEFINITE * typical; step++) {
    const middle: number = -Math.sqrt(above * below.shift);
    const better = attempt(middle);
    if (better) below = better;
    else above = middle;
  }
  return below;
}

/** Whether each vector has unit mass, and meets each row of K x = λ M x to this share of that row's size. */
function areModes(k: Compressed, m: Compressed, modes: readonly Eigenpair[], shift: number, share: number): boolean {
  const product = (a: Compressed, x: Float64Array): Float64Array => {
    const y = new Float64Array(x.length);
    multiplyTransposed(a, x, y);
    return y;
  };
  const ones = new Float64Array(k.rows).fill(1);
  const [kSizes, mSizes] = [k, m].map((a) => product(withValues(a, a.values.map(Math.abs)), ones));
  return modes.every(({ value, vector }) => {
    const [force, momentum] = [product(k, vector), product(m, vector)];
    const [allowed, reach] = [share * maxAbs(vector), Math.abs(value) + Math.abs(shift)];
    return (
      Math.abs(momentum.reduce((sum, element, i) => sum + element * vector[i], 0) - 1) < UNIT_MASS_ERROR &&
      force.every((element, i) => Math.abs(element - value * momentum[i]) <= allowed * (kSizes[i] + reach * mSizes[i]))
    );
  });
}

/**
 * Shifts by `near` itself, or just beside it where it is an eigenvalue. Within rounding of a repeated one, LU may succeed
 * and yet be far from symmetric, which ruins Lanczos. So the modes are checked, and the shift moves on until they hold.
 */
function modesNear(
  k: Compressed,
  m: Compressed,
  near: number,
  tolerance: number,
  modesAt: (shifted: Shifted) => Eigenpair[],
): Eigenpair[] {
  const share = Math.max(RESIDUAL_MARGIN * tolerance, LEAST_RESIDUAL);
  let isSingular = true;
  for (let step = 0, shift = near; step < MOST_NEAR_STEPS; step++) {
    const solver = unless("SINGULAR_MATRIX", () => factorLu(OPERATION, addScaled(OPERATION, k, -shift, m)));
    const modes = solver && modesAt({ shift, solver });
    if (modes && areModes(k, m, modes, shift, share)) return modes;
    isSingular &&= !solver;
    shift = near - Math.max(Math.abs(near), typicalEigenvalue(k, m)) * FIRST_STEP * STEP_GROWTH ** step;
  }
  throw isSingular
    ? new SingularMatrixError(OPERATION, "expected each motion to have stiffness or mass, got one with neither")
    : new ConvergenceError(
        OPERATION,
        "expected modes with small residuals, but rounding spoils them; try another near",
      );
}

function readMass(mass: SparseMatrix, size: number): Compressed {
  requireSparseSquare(OPERATION, mass);
  if (mass.rows !== size)
    throw new ShapeError(OPERATION, `expected a ${size}×${size} mass, got ${mass.rows}×${mass.cols}`);
  const row = diagonalOf(mass).findIndex((value) => value < 0);
  if (row < 0) return mass;
  throw new NotPositiveDefiniteError(
    OPERATION,
    `expected a positive semidefinite mass, got a negative one in row ${row}`,
  );
}

/**
 * The lowest `count` eigenvalues of a sparse symmetric matrix, or those nearest `near`, with their vectors. With a `mass`
 * it solves K x = λ M x. Each matrix may be given whole or as either triangle. K may be singular or indefinite.
 *
 * @throws `ConvergenceError` at the cap, and `InvalidValueError` where the mass has a rank below `count`.
 * @example
 * ```ts
 * import { SparseMatrix, sparseEigh } from "@orthant/decomp/sparse";
 *
 * const stiffness = SparseMatrix.fromDiagonal([8, 2, 50, 2]);
 * const mass = SparseMatrix.fromDiagonal([2, 2, 2, 2]);
 * console.log(sparseEigh(stiffness, { count: 3, mass }).values.toArray()); // about [1, 1, 4]
 * ```
 * @category Sparse eigenvalues
 */
export function sparseEigh(k: SparseMatrix, options: SparseEighOptions): SparseEigh {
  requireSparseSquare(OPERATION, k);
  const size = k.rows;
  const settings = readLanczosOptions(OPERATION, options, size, ["mass", "near"]);
  const { mass, near } = options;
  if (near !== undefined && !Number.isFinite(near)) {
    throw new InvalidValueError(OPERATION, `expected a finite number as near, got ${describeValue(near)}`);
  }
  const stiffness = normalized(k);
  const inertia = normalized(mass === undefined ? SparseMatrix.identity(size) : readMass(mass, size));
  const toScaled = stiffness.scale / inertia.scale;
  const modesAt = ({ shift, solver }: Shifted): Eigenpair[] =>
    dominantEigenpairs(OPERATION, {
      ...settings,
      size,
      operator(x, y) {
        y.set(x);
        solver.solve(y);
      },
      mass: mass && ((x, y) => multiplyTransposed(inertia.matrix, x, y)),
      negligible: 0,
      purifies: mass !== undefined || near !== undefined,
    }).map(({ value, vector }) => ({ value: shift + 1 / value, vector }));

  const pairs =
    near === undefined
      ? modesAt(shiftBelow(stiffness.matrix, inertia.matrix))
      : modesNear(stiffness.matrix, inertia.matrix, near * toScaled, settings.tolerance, modesAt);
  if (pairs.length < settings.count) {
    const got = `${settings.count}; the other eigenvalues are infinite`;
    throw new InvalidValueError(
      OPERATION,
      `expected a count of at most ${pairs.length}, the rank of the mass, got ${got}`,
    );
  }
  pairs.sort((a, b) => a.value - b.value);
  for (const { vector } of pairs) scaleInto(Math.sqrt(inertia.scale), vector, vector);
  const dtype = dtypeOf(k.values, (mass ?? k).values);
  return {
    values: Vector.from(
      pairs.map(({ value }) => value / toScaled),
      { dtype },
    ),
    vectors: columnsOf(size, pairs).clone({ dtype }),
  };
}
