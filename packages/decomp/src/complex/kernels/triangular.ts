/**
 * The complex triangular solve. It halves the triangle, as the real one does, down to a leaf. Once a leaf's diagonal has
 * been made real, writing each element as [[re, im], [−im, re]] gives a real triangle of twice the order.
 */
import { threshold } from "../../shared/thresholds.js";
import { modulus } from "../scalar.js";
import type { ComplexWorkspace } from "./workspace.js";

const LEAF_ORDER = 16;
/** Right-hand sides that pass through a leaf at once. */
const BATCH = 128;
/** 32 × (32 + 1 + BATCH): the real form of a leaf, the phases of its diagonal, and a batch. */
export const TRIANGLE_SCRATCH = 5152;

// biome-ignore format: BLAS-style signatures read best on one line.
export function solveTriangle(ws: ComplexWorkspace, scratch: number, side: "left" | "right", triangle: "lower" | "upper", adjoint: boolean, unitDiagonal: boolean, m: number, n: number, a: number, lda: number, b: number, ldb: number): void {
  const onLeft = side === "left";
  const count = onLeft ? n : m;
  const isLower = triangle === "lower";
  const runsForward = (isLower !== adjoint) === onLeft;
  const step = onLeft ? 1 : ldb;
  const leaf = threshold(LEAF_ORDER, 2);

  function solveRange(start: number, order: number): void {
    const corner = a + start * (lda + 1);
    if (order <= leaf) {
      // On the left, the transposed equation Xᵀ op(A)ᵀ = Bᵀ is solved.
      const [down, across] = adjoint === onLeft ? [1, lda] : [lda, 1];
      embedTriangle(ws, scratch, order, corner, down, across, adjoint ? -1 : 1, runsForward, unitDiagonal);
      solveLeaf(ws, scratch, onLeft, runsForward, order, count, b + start * step, ldb);
      return;
    }
    const split = Math.ceil(order / (2 * leaf)) * leaf;
    const coupling = corner + split * (isLower ? 1 : lda);
    const [early, late] = runsForward ? [start, start + split] : [start + split, start];
    const solved = runsForward ? split : order - split;
    solveRange(early, solved);
    if (onLeft) ws.gemm(adjoint, false, order - solved, n, solved, -1, coupling, lda, b + early, ldb, 1, b + late, ldb);
    else ws.gemm(false, adjoint, m, order - solved, solved, -1, b + early * ldb, ldb, coupling, lda, 1, b + late * ldb, ldb);
    solveRange(late, order - solved);
  }
  if (m > 0 && n > 0) solveRange(0, onLeft ? m : n);
}

/** Splits a triangle into D U, where D holds the phases of its diagonal, and writes U in real form, followed by D. */
// biome-ignore format: BLAS-style signatures read best on one line.
function embedTriangle({ data, im }: ComplexWorkspace, u: number, order: number, a: number, down: number, across: number, sign: number, isUpper: boolean, unitDiagonal: boolean): void {
  const ld = 2 * order;
  for (let i = 0; i < order; i++) {
    const diagonal = a + i * (down + across);
    const size = unitDiagonal ? 1 : modulus(data[diagonal], data[diagonal + im]);
    const p = unitDiagonal || size === 0 ? 1 : data[diagonal] / size;
    const q = unitDiagonal || size === 0 ? 0 : (sign * data[diagonal + im]) / size;
    data[u + ld * ld + 2 * i] = p;
    data[u + ld * ld + 2 * i + 1] = q;
    for (let j = isUpper ? i : 0; j < (isUpper ? order : i + 1); j++) {
      const from = a + i * down + j * across;
      const to = u + 2 * (i + j * ld);
      const re = i === j ? size : p * data[from] + q * sign * data[from + im];
      const imaginary = i === j ? 0 : p * sign * data[from + im] - q * data[from];
      data[to] = re;
      data[to + 1] = -imaginary;
      data[to + ld] = imaginary;
      data[to + ld + 1] = re;
    }
  }
}

/** Y ← Y U⁻¹ D⁻¹, where Y is the block at `b`, or on the left its transpose. */
// biome-ignore format: BLAS-style signatures read best on one line.
function solveLeaf(ws: ComplexWorkspace, u: number, onLeft: boolean, isUpper: boolean, order: number, count: number, b: number, ldb: number): void {
  const { real, data, im } = ws;
  const ld = 2 * order;
  const phases = u + ld * ld;
  const y = phases + ld;
  for (let done = 0; done < count; done += BATCH) {
    const rows = Math.min(BATCH, count - done);
    const block = b + done * (onLeft ? ldb : 1);
    real.copyMatrix(onLeft, rows, order, block, ldb, y, 2 * rows);
    real.copyMatrix(onLeft, rows, order, block + im, ldb, y + rows, 2 * rows);
    real.trsm("right", isUpper ? "upper" : "lower", false, false, rows, ld, u, ld, y, rows);
    for (let j = 0; j < ld; j += 2) {
      if (data[phases + j] === 1 && data[phases + j + 1] === 0) continue;
      real.rot(rows, y + j * rows, 1, y + (j + 1) * rows, 1, data[phases + j], data[phases + j + 1]);
    }
    real.copyMatrix(onLeft, onLeft ? order : rows, onLeft ? rows : order, y, 2 * rows, block, ldb);
    real.copyMatrix(onLeft, onLeft ? order : rows, onLeft ? rows : order, y + rows, 2 * rows, block + im, ldb);
  }
}
