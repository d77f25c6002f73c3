/**
 * Sylvester equations whose coefficients are real Schur forms (Bartels and Stewart, 1972). Halving the longer side of X
 * again and again leaves nearly all of the work to gemm (Jonsson and Kågström, 2002).
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { type Basis, diagonalBlock } from "../shared/basis.js";
import { SmallSystem } from "./small-system.js";

/** Where to cut a Schur form in two without parting a 2×2 block: 0 if it is a single block. */
export function middleOf({ data }: Workspace, { offset, rows, stride }: Basis): number {
  const half = rows >> 1;
  return half > 0 && data[offset + half + (half - 1) * stride] !== 0 ? (half + 1) % rows : half;
}

/**
 * Overwrites C with the X of T X + X S = C, or if `isDiscrete` of X − T X S = C, which takes scratch of the size of C.
 * The caller has made sure that the equation is not singular.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function solveSchurSylvester(ws: Workspace, isDiscrete: boolean, left: Basis, right: Basis, corner: number, ldc: number): void {
  const system = new SmallSystem();

  function solve(t: Basis, s: Basis, c: number): void {
    const m = t.rows;
    const n = s.rows;
    const rowCut = middleOf(ws, t);
    const columnCut = middleOf(ws, s);
    if (rowCut > 0 && (m >= n || columnCut === 0)) {
      const rest = m - rowCut;
      const coupling = t.offset + rowCut * t.stride;
      solve(diagonalBlock(t, rowCut, rest), s, c + rowCut);
      if (isDiscrete) {
        const product = ws.allocate(rest * n);
        ws.gemm(false, false, rest, n, n, 1, c + rowCut, ldc, s.offset, s.stride, 0, product, rest);
        ws.gemm(false, false, rowCut, n, rest, 1, coupling, t.stride, product, rest, 1, c, ldc);
        ws.release(product);
      } else ws.gemm(false, false, rowCut, n, rest, -1, coupling, t.stride, c + rowCut, ldc, 1, c, ldc);
      solve(diagonalBlock(t, 0, rowCut), s, c);
    } else if (columnCut > 0) {
      const rest = n - columnCut;
      const coupling = s.offset + columnCut * s.stride;
      const later = c + columnCut * ldc;
      solve(t, diagonalBlock(s, 0, columnCut), c);
      if (isDiscrete) {
        const product = ws.allocate(m * rest);
        ws.gemm(false, false, m, rest, columnCut, 1, c, ldc, coupling, s.stride, 0, product, m);
        ws.gemm(false, false, m, rest, m, 1, t.offset, t.stride, product, m, 1, later, ldc);
        ws.release(product);
      } else ws.gemm(false, false, m, rest, columnCut, -1, c, ldc, coupling, s.stride, 1, later, ldc);
      solve(t, diagonalBlock(s, columnCut, rest), later);
    } else solveBlocks(t, s, c);
  }

  /** Equation and unknown (i, j) have the number i + j m. */
  function solveBlocks(t: Basis, s: Basis, c: number): void {
    const { data } = ws;
    const m = t.rows;
    const count = m * s.rows;
    for (let equation = 0; equation < count; equation++) {
      const i = equation % m;
      const j = (equation - i) / m;
      for (let unknown = 0; unknown < count; unknown++) {
        const k = unknown % m;
        const l = (unknown - k) / m;
        const fromLeft = data[t.offset + i + k * t.stride];
        const fromRight = data[s.offset + l + j * s.stride];
        system.rows[5 * equation + unknown] = isDiscrete
          ? (equation === unknown ? 1 : 0) - fromLeft * fromRight
          : (j === l ? fromLeft : 0) + (i === k ? fromRight : 0);
      }
      system.rows[5 * equation + 4] = data[c + i + j * ldc];
    }
    system.solve(count, 0);
    for (let unknown = 0; unknown < count; unknown++) data[c + (unknown % m) + Math.floor(unknown / m) * ldc] = system.x[unknown];
  }

  if (left.rows > 0 && right.rows > 0) solve(left, right, corner);
}
