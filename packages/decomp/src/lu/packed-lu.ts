import { type Matrix, Permutation } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { leadingDimension } from "../shared/load.js";
import type { LongProduct } from "../systems/determinant.js";
import type { Solver } from "../systems/elimination.js";
import { Factorization } from "../systems/factorization.js";
import { loadPacked, type Packed, unitLowerOf, upperOf } from "../systems/packed.js";
import type { LuSummary } from "./factor.js";
import { luDeterminant, luSolver } from "./solve.js";

/** L and U in one matrix, with the row exchanges: what partial and full pivoting share. */
export class PackedLu<R extends number, C extends number, Summary extends LuSummary> extends Factorization<R, C> {
  protected readonly packed: Packed;
  protected readonly summary: Summary;
  private lower?: Matrix<R, number>;
  private upper?: Matrix<number, C>;
  private rowOrder?: Permutation<R>;

  constructor(name: string, packed: Packed, summary: Summary) {
    super(name, packed);
    this.packed = packed;
    this.summary = summary;
  }

  get l(): Matrix<R, number> {
    this.lower ??= unitLowerOf(this.packed);
    return this.lower;
  }

  get u(): Matrix<number, C> {
    this.upper ??= upperOf(this.packed, this.summary.scale);
    return this.upper;
  }

  get p(): Permutation<R> {
    this.rowOrder ??= Permutation.fromSwaps(this.packed.rows as R, this.summary.swaps);
    return this.rowOrder;
  }

  isInvertible(): boolean {
    return this.packed.rows === this.packed.cols && this.summary.vanishingPivot < 0;
  }

  enter(operation: string, workspace: Workspace): Solver {
    const { swaps, scale, vanishingPivot } = this.summary;
    const a = loadPacked(workspace, this.packed);
    return luSolver(operation, workspace, { a, lda: leadingDimension(this.order), swaps, scale, vanishingPivot });
  }

  protected determinant(): LongProduct {
    return luDeterminant(this.packed.data, 0, this.order, this.summary);
  }
}
