// What the square root and the logarithm share: a function of a matrix is Q f(T) Qᵀ.
import { InvalidValueError, type Matrix, symmetrizeInPlace } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { eigh } from "../eigh/eigh.js";
import { describeEigenvalue, type SchurBlock } from "../schur/order.js";
import { middleOf, solveSchurSylvester } from "../schur/sylvester.js";
import { allocateBasis, type Basis, basisScratch, diagonalBlock } from "../shared/basis.js";
import { clearBlock, storeMatrix } from "../shared/load.js";

export function noRealValue(operation: string, what: string, eigenvalue: SchurBlock): InvalidValueError {
  const got = `got ${describeEigenvalue(eigenvalue)}, so the principal ${what} is not real`;
  return new InvalidValueError(operation, `expected no eigenvalue on the negative real axis, ${got}`);
}

/** f(A) for a symmetric A, itself exactly symmetric. */
export function mapEigenvalues(a: Matrix, f: (value: number) => number): Matrix {
  const { values, vectors } = eigh(a);
  const weighted = vectors.clone();
  for (let j = 0; j < a.rows; j++) weighted.column(j).scaleInPlace(f(values.get(j)));
  return symmetrizeInPlace(weighted.matmul(vectors.transpose()));
}

/** Takes the principal root of the diagonal blocks, and fills in the rest by Sylvester equations (Deadman, Higham and Ralha, 2013). */
function rootInPlace(ws: Workspace, t: Basis): void {
  const cut = middleOf(ws, t);
  const { data } = ws;
  const { offset: at, rows, stride } = t;
  if (cut > 0) {
    const [top, bottom] = [diagonalBlock(t, 0, cut), diagonalBlock(t, cut, rows - cut)];
    rootInPlace(ws, top);
    rootInPlace(ws, bottom);
    solveSchurSylvester(ws, false, top, bottom, at + cut * stride, stride);
  } else if (rows === 1) data[at] = Math.sqrt(data[at]);
  else if (rows === 2) {
    // With √λ = α + i β, the root of [[a, b], [c, a]] is [[α, b / 2α], [c / 2α, α]].
    const im = Math.sqrt(Math.abs(data[at + 1])) * Math.sqrt(Math.abs(data[at + stride]));
    const major = Math.sqrt(Math.hypot(data[at], im) / 2 + Math.abs(data[at]) / 2);
    const alpha = data[at] >= 0 ? major : im / (2 * major);
    data[at] = alpha;
    data[at + stride + 1] = alpha;
    data[at + 1] /= 2 * alpha;
    data[at + stride] /= 2 * alpha;
  }
}

/** The square root of a Schur form with no real eigenvalue of 0 or less in its first `rank` rows. The block after them counts as zero. */
export function rootOfSchurForm(t: Matrix, rank: number = t.rows): Matrix {
  const n = t.rows;
  return withWorkspace("float64", basisScratch(n, n), (ws) => {
    const whole = allocateBasis(ws, n, n);
    const { offset, stride } = whole;
    const [regular, singular] = [diagonalBlock(whole, 0, rank), diagonalBlock(whole, rank, n - rank)];
    ws.load(t, offset, stride);
    rootInPlace(ws, regular);
    clearBlock(ws, n - rank, n - rank, singular.offset, stride);
    solveSchurSylvester(ws, false, regular, singular, offset + rank * stride, stride);
    return storeMatrix(ws, n, n, offset, stride);
  });
}
