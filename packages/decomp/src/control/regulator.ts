// The data of a Riccati equation, and the units of its state.
import { joinBlocks, Matrix } from "@orthant/linalg-core";
import { trySolve } from "../systems/solve.js";
import { balancingFactors } from "./similarity.js";

export const OPERATION = "solveRiccati";

/** Finite float64 matrices of fitting shapes, with Q and R exactly symmetric, and R invertible in continuous time. */
export interface Regulator {
  readonly isDiscrete: boolean;
  readonly a: Matrix;
  readonly b: Matrix;
  readonly q: Matrix;
  readonly r: Matrix;
}

const powerOfTwoNear = (x: number): number => (x > 0 && x < Infinity ? 2 ** Math.round(Math.log2(x)) : 1);

/** G = B R⁻¹ Bᵀ. In discrete time R may be singular, and what is given only has the size of the input's effect. */
export function inputEffect({ isDiscrete, b, q, r }: Regulator): Matrix {
  const weight = isDiscrete ? b.transpose().matmul(q).matmul(b).addInPlace(r) : r;
  return b.matmul(trySolve(weight, b.transpose()) ?? b.transpose());
}

/** The same problem for the state D⁻¹ x, whose solution is D X D, and for inputs whose columns of B have length near 1. */
export function inUnits({ isDiscrete, a, b, q, r }: Regulator, d: readonly number[]): Regulator {
  const scaled = b.map((x, i) => x / d[i]);
  const lengths = Array.from(scaled.eachColumn(), (column) => powerOfTwoNear(column.norm()));
  return {
    isDiscrete,
    a: a.map((x, i, j) => x * (d[j] / d[i])),
    b: scaled.mapInPlace((x, _, j) => x / lengths[j]),
    q: q.map((x, i, j) => x * d[i] * d[j]),
    r: r.map((x, i, j) => x / lengths[i] / lengths[j]),
  };
}

/**
 * Diagonals of D to try, best first. Balancing the Hamiltonian with D on the state and D⁻¹ on the costate keeps its
 * structure (Benner, 2001). Where A's diagonal outweighs G and Q, no balance settles the size of X, so two more follow.
 */
export function* stateUnits(problem: Regulator): Generator<number[]> {
  const { a, q } = problem;
  const n = a.rows;
  const g = inputEffect(problem);
  const balanced = (system: Matrix): number[] => {
    const hamiltonian = joinBlocks([
      [system, g],
      [q, system.transpose()],
    ]);
    const factors = hamiltonian.isFinite() ? balancingFactors(OPERATION, hamiltonian) : undefined;
    return Array.from({ length: n }, (_, i) =>
      factors ? powerOfTwoNear(Math.sqrt(factors[i]) / Math.sqrt(factors[n + i])) : 1,
    );
  };
  const usual = balanced(a);
  yield usual;
  yield balanced(a.sub(Matrix.fromDiagonal(a.diagonal())));
  // An unstable mode that costs little makes X about as large as A over G.
  const scaled = inUnits(problem, usual);
  const factor = powerOfTwoNear(Math.sqrt(inputEffect(scaled).norm() / scaled.a.norm()));
  yield usual.map((unit) => unit * factor);
}
