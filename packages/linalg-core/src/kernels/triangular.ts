// The recursive triangular solve (Elmroth, Gustavson, Jonsson and Kågström, 2004): halve the triangle, solve with
// one half, subtract its share by gemm, and solve with the other.
import type { Kernels } from "./interface.js";
import { type Primitives, SUBSTITUTION_ORDER } from "./primitives.js";

export function recursiveTrsm({ gemm, substitute }: Primitives): Kernels["trsm"] {
  return function trsm(side, triangle, transposeA, unitDiagonal, m, n, a, lda, b, ldb): void {
    const onLeft = side === "left";
    const order = onLeft ? m : n;
    const count = onLeft ? n : m;
    const isLower = triangle === "lower";
    const runsForward = (isLower !== transposeA) === onLeft;
    const unknownStride = onLeft ? 1 : ldb;
    if (order === 0 || count === 0) return;

    if (order <= SUBSTITUTION_ORDER) {
      const direction = runsForward ? 1 : -1;
      const start = runsForward ? 0 : order - 1;
      const readsTransposed = transposeA !== onLeft;
      // biome-ignore format: one operand a line.
      substitute(
        unitDiagonal, count, order,
        a + start * (lda + 1), direction * (readsTransposed ? lda : 1), direction * (readsTransposed ? 1 : lda),
        b + start * unknownStride, onLeft ? ldb : 1, direction * unknownStride,
      );
      return;
    }

    const split = Math.ceil(order / 32) * 16;
    const coupling = a + split * (isLower ? 1 : lda);
    const early = runsForward ? 0 : split;
    const late = split - early;
    const earlySize = runsForward ? split : order - split;
    const lateSize = order - earlySize;
    const solved = b + early * unknownStride;
    const pending = b + late * unknownStride;
    if (onLeft) {
      trsm(side, triangle, transposeA, unitDiagonal, earlySize, n, a + early * (lda + 1), lda, solved, ldb);
      gemm(transposeA, false, lateSize, n, earlySize, -1, coupling, lda, solved, ldb, 1, pending, ldb);
      trsm(side, triangle, transposeA, unitDiagonal, lateSize, n, a + late * (lda + 1), lda, pending, ldb);
    } else {
      trsm(side, triangle, transposeA, unitDiagonal, m, earlySize, a + early * (lda + 1), lda, solved, ldb);
      gemm(false, transposeA, m, lateSize, earlySize, -1, solved, ldb, coupling, lda, 1, pending, ldb);
      trsm(side, triangle, transposeA, unitDiagonal, m, lateSize, a + late * (lda + 1), lda, pending, ldb);
    }
  };
}
