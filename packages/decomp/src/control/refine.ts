/**
 * Newton's method on a Riccati equation (Kleinman, 1968; Hewer, 1971), each step a Lyapunov equation in the closed loop,
 * and the proof that the outcome is the stabilizing solution.
 */
import { Matrix, symmetrizeInPlace } from "@orthant/linalg-core";
import { solve } from "../systems/solve.js";
import { OPERATION, type Regulator } from "./regulator.js";
import { type Similarity, similarityOf, transposed } from "./similarity.js";
import { solveBySchurForms } from "./sylvester.js";

const MOST_STEPS = 20;
/** The greatest residual of an answer, beside the terms that it is the sum of. */
const GREATEST_RESIDUAL = 1e-11;

/** A candidate whose closed loop is stable. */
interface Iterate {
  readonly x: Matrix;
  readonly loop: Similarity;
  readonly residual: Matrix;
  /** The sum of the magnitudes of the residual's terms. */
  readonly terms: Matrix;
}

/** Gives `undefined` unless X stabilizes. */
function examine({ isDiscrete, a, b, q, r }: Regulator, x: Matrix): Iterate | undefined {
  const bx = b.transpose().matmul(x);
  const gain = isDiscrete ? solve(bx.matmul(b).addInPlace(r), bx.matmul(a)) : solve(r, bx);
  const closed = a.sub(b.matmul(gain));
  const loop = similarityOf(OPERATION, closed);
  if (!loop.eigenvalues.every(({ re, im }) => (isDiscrete ? Math.hypot(re, im) < 1 : re < 0))) return undefined;
  // In this form, an error in the gain reaches the residual only in the second order.
  const flow = (system: Matrix, value: Matrix, sign: number): Matrix => {
    const half = value.matmul(system);
    return isDiscrete ? system.transpose().matmul(half).addInPlace(value.scale(sign)) : half.add(half.transpose());
  };
  const cost = (weight: Matrix, k: Matrix): Matrix => k.transpose().matmul(weight).matmul(k);
  const residual = flow(closed, x, -1).addInPlace(cost(r, gain)).addInPlace(q);
  const terms = flow(b.abs().matmul(gain.abs()).addInPlace(a.abs()), x.abs(), 1).addInPlace(cost(r.abs(), gain.abs()));
  return { x, loop, residual, terms: terms.addInPlace(q.abs()) };
}

/** The change in X that a change in Q makes, to the first order. */
function response({ isDiscrete }: Regulator, { loop }: Iterate, change: Matrix): Matrix {
  const right = isDiscrete ? change : change.negate();
  return symmetrizeInPlace(solveBySchurForms(OPERATION, isDiscrete, transposed(loop), loop, right));
}

/**
 * Where the equation has a pole on the boundary of stability, rounding moves it a little inside, by the square root of
 * the error. Such an X stops stabilizing when Q changes by as much as is uncertain in the residual.
 */
function isSurelyStabilizing(problem: Regulator, iterate: Iterate): boolean {
  const { x, residual, terms } = iterate;
  const uncertain = terms
    .diagonal()
    .scale(2 * Number.EPSILON)
    .addInPlace(residual.diagonal().abs().scale(4));
  const change = response(problem, iterate, Matrix.fromDiagonal(uncertain));
  if (!(change.norm() <= x.norm())) return false;
  return [x.sub(change), x.add(change)].every((nearby) => examine(problem, nearby) !== undefined);
}

/** Gives `undefined`, or throws an error of the solves on the way, where the start does not lead to a stabilizing solution. */
export function refineSolution(problem: Regulator, start: Matrix): Matrix | undefined {
  let best = examine(problem, start);
  let last = best;
  for (let step = 0; best && last && step < MOST_STEPS; step++) {
    if (best.residual.norm() <= (Number.EPSILON * best.terms.norm()) / 4) break;
    last = examine(problem, last.x.add(response(problem, last, last.residual)));
    // The first step from a poor start may raise the residual.
    if (last && last.residual.norm() < best.residual.norm()) best = last;
    else if (step > 0) break;
  }
  const isSolved = best && best.residual.norm() <= GREATEST_RESIDUAL * best.terms.norm();
  return best && isSolved && isSurelyStabilizing(problem, best) ? best.x : undefined;
}
