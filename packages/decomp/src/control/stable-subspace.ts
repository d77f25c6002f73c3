/**
 * A first solution of a Riccati equation, from the ordered Schur form (Laub, 1979): the columns of [I; X] span the stable
 * invariant subspace of the Hamiltonian. In discrete time that is a pencil M − λ L, which needs the inverse of neither A
 * nor R (Van Dooren, 1981). Its Cayley transform (M + L)⁻¹ (M − L) has the same subspaces, with the unit disc taken to
 * the left half plane.
 */
import { joinBlocks, Matrix, symmetrizeInPlace, vstack } from "@orthant/linalg-core";
import { qr } from "../qr/qr.js";
import { schurOf } from "../schur/schur.js";
import { trySolve } from "../systems/solve.js";
import { inputEffect, OPERATION, type Regulator } from "./regulator.js";

function hamiltonian(problem: Regulator): Matrix {
  const { a, q } = problem;
  return joinBlocks([
    [a, inputEffect(problem).negate()],
    [q.negate(), a.transpose().negate()],
  ]);
}

/** Gives `undefined` where −1, which lies on the unit circle, is an eigenvalue. */
function cayleyTransform({ a, b, q, r }: Regulator): Matrix | undefined {
  const { rows: n, cols: m } = b;
  const identity = Matrix.identity(n);
  // The rows that are orthogonal to the input's own column of the pencil no longer involve the input.
  const input = qr(vstack([b, Matrix.zeros(n, m), r])).q;
  const [sum, difference] = [1, -1].map((sign) => {
    const pencil = joinBlocks([
      [a.add(identity.scale(sign)), Matrix.zeros(n, n)],
      [q.negate(), identity.add(a.transpose().scale(sign))],
      [Matrix.zeros(m, n), b.transpose().scale(-sign)],
    ]);
    return input.applyTranspose(pencil).slice({ start: m });
  });
  return trySolve(sum, difference);
}

/** Gives `undefined` where the stable subspace is not of that form. */
export function solveByStableSubspace(problem: Regulator): Matrix | undefined {
  const n = problem.a.rows;
  const matrix = problem.isDiscrete ? cayleyTransform(problem) : hamiltonian(problem);
  if (!matrix?.isFinite()) return undefined;
  const { q: basis, count } = schurOf(OPERATION, matrix, undefined, (re) => re < 0);
  if (count !== n) return undefined;
  const x = trySolve(basis.block(0, 0, n, n).transpose(), basis.block(n, 0, n, n).transpose());
  return x && symmetrizeInPlace(x);
}
