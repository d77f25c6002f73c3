// What comes before the QZ iteration: balancing the pencil, splitting off its infinite eigenvalues, and making T triangular.
import { fillTriangle, Matrix, SingularMatrixError } from "@orthant/linalg-core";
import { pivotedQr, qr } from "../qr/qr.js";

const MOST_PASSES = 20;
/** The longest chain of infinite eigenvalues that is split off by rank. The iteration finds any that remain. */
const MOST_STAIRS = 8;

const powerOfTwoNear = (x: number): number =>
  x > 0 ? 2 ** Math.min(Math.max(Math.round(Math.log2(x)), -1022), 1023) : 1;

/** Divides a matrix by the power of two that brings its greatest element near 1, and gives the power. */
export function normalizeInPlace(a: Matrix): number {
  const scale = powerOfTwoNear(a.norm(Infinity));
  a.divInPlace(scale);
  return scale;
}

/**
 * Scales the rows and the columns of both matrices alike, by powers of two, until each has about the length 1 in the two
 * together (Lemonnier and Van Dooren, 2006). Gives the factors of the columns, unless nothing has changed.
 */
export function balancePencil(a: Matrix, b: Matrix): Float64Array | undefined {
  let factors: Float64Array | undefined;
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
    hasChanged = false;
    for (const side of ["row", "column"] as const) {
      const lengths = Array.from({ length: a.rows }, (_, i) => Math.hypot(a[side](i).norm(), b[side](i).norm()));
      const longest = lengths.reduce((x, y) => Math.max(x, y), 0);
      lengths.forEach((length, i) => {
        // Half a step on each side keeps a symmetric pencil so.
        const factor = Math.min(powerOfTwoNear(Math.sqrt(longest / length)), 2 ** 100);
        if (length === 0 || factor < 4 || (side === "column" && factor * (factors?.[i] ?? 1) > 2 ** 500)) return;
        for (const matrix of [a, b]) matrix[side](i).scaleInPlace(factor);
        factors ??= new Float64Array(a.rows).fill(1);
        if (side === "column") factors[i] *= factor;
        hasChanged = true;
      });
    }
  }
  return factors;
}

/** Refuses a pencil that is singular at three unremarkable points, and so everywhere. */
function requireRegular(h: Matrix, t: Matrix, tolerance: number): void {
  if ([-1.093, 0.377, 2.851].some((point) => pivotedQr(h.sub(t.scale(point))).rank({ tolerance }) === h.rows)) return;
  const problem = "expected A − λ M to be invertible for some λ, but to working precision it is for none";
  throw new SingularMatrixError("eig", `${problem}, so every number is an eigenvalue`);
}

/**
 * Makes T triangular, and gives Z and the number of leading columns that stand for infinite eigenvalues. The null space
 * of T comes first, then that of the rest, and so on (Van Dooren, 1979). The iteration alone would leave a chain of k
 * infinite eigenvalues at about ε^(−1/k). `epsilon` is the relative precision of the data.
 */
export function splitOffInfinite(h: Matrix, t: Matrix, epsilon: number): { z: Matrix; infinite: number } {
  const n = h.rows;
  const z = Matrix.identity(n);
  const tolerance = 2 * Math.sqrt(n) * epsilon;
  const noise = tolerance * t.norm();
  let infinite = 0;
  const rest = (a: Matrix): Matrix => a.slice({ start: infinite }, { start: infinite });
  const triangularize = (panel: Matrix): void => {
    const { q } = qr(panel);
    for (const a of [h, t]) q.applyTranspose(rest(a), { out: rest(a) });
    fillTriangle(panel, "lower", 0, { shift: 1 });
  };
  for (let stair = 0; stair < MOST_STAIRS; stair++) {
    const { q, r } = pivotedQr(rest(t).transpose());
    const nullity = r
      .diagonal()
      .toArray()
      .filter((pivot) => Math.abs(pivot) <= noise).length;
    if (nullity === 0) break;
    if (stair === 0) requireRegular(h, t, 2 * tolerance);
    const nullFirst = q.toMatrix().slice({}, { step: -1 });
    for (const columns of [h, t, z].map((a) => a.slice({}, { start: infinite })))
      columns.matmul(nullFirst, { out: columns });
    rest(t).slice({}, { end: nullity }).fill(0);
    triangularize(rest(h).slice({}, { end: nullity }));
    infinite += nullity;
  }
  triangularize(rest(t));
  return { z, infinite };
}
