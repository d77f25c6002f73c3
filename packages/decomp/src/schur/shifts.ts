import { imaginaryPart, orderOfBlockAt, signedRoot } from "./blocks.js";
import type { SchurProblem, ShiftPair } from "./problem.js";

/**
 * The eigenvalues of the 2×2 block that ends at `hi`. Of two real ones, the nearer to the last diagonal element is
 * taken twice, which converges on matrices where the two together stall (Day, 1996).
 */
export function francisShifts({ ws, h, ld }: SchurProblem, hi: number): ShiftPair {
  const data = ws.data;
  const at = h + (hi - 2) * (ld + 1);
  const last = data[at + ld + 1];
  const half = (data[at] - last) / 2;
  const root = signedRoot(half, data[at + ld], data[at + 1]);
  if (root < 0) return { first: last + half, second: last + half, imaginary: -root };
  const nearer = last + (half < 0 ? half + root : half - root);
  return { first: nearer, second: nearer, imaginary: 0 };
}

/**
 * Shifts that break a symmetry which holds the iteration still, as in a cyclic permutation. They lie around diagonal
 * element `row`, as far off as the two subdiagonal elements before it are large, at an angle that never repeats.
 */
export function exceptionalShifts({ ws, h, ld }: SchurProblem, row: number, attempt: number): ShiftPair {
  const data = ws.data;
  const at = h + row * (ld + 1);
  const radius = Math.abs(data[at - ld]) + Math.abs(data[at - 2 * ld - 1]);
  const angle = 0.72 + 2.4 * (attempt - 1);
  const real = data[at] + radius * Math.cos(angle);
  return { first: real, second: real, imaginary: radius * Math.abs(Math.sin(angle)) };
}

/** The eigenvalues of the first `count` rows of a Schur form, in pairs. A real one that is left over is taken twice. */
export function shiftsOfSchurForm(form: SchurProblem, count: number): ShiftPair[] {
  const { ws, h, ld } = form;
  const pairs: ShiftPair[] = [];
  let single: number | undefined;
  for (let j = 0; j < count; j++) {
    const at = h + j * (ld + 1);
    const real = ws.data[at];
    if (orderOfBlockAt(form, j) === 2) {
      pairs.push({ first: real, second: real, imaginary: imaginaryPart(ws.data, at, ld) });
      j++;
    } else if (single === undefined) single = real;
    else {
      pairs.push({ first: single, second: real, imaginary: 0 });
      single = undefined;
    }
  }
  if (single !== undefined) pairs.push({ first: single, second: single, imaginary: 0 });
  return pairs;
}
