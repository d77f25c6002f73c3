// Orthonormal vectors in the kernels' scratch memory, in the inner product of a mass matrix if there is one.
import { NotPositiveDefiniteError, Random } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import type { Product } from "../iterative/space.js";

/** The rows that are combined at a time, so that new vectors can replace the old with little scratch. */
const STRIPE = 1024;
/** A pass that leaves less than this share of a vector has left rounding too, and is repeated (Daniel et al., 1976). */
const KEPT_SHARE = 0.7;
const MOST_PASSES = 4;
/** A fresh vector of which less than this share is new shows that the basis spans all there is. */
const LEAST_NEW_SHARE = 1e-12;

export class KrylovBasis {
  private readonly start: number;
  private readonly weighted: number;
  private readonly overlaps: number;
  private readonly stripe: number;
  private readonly weights: number;
  private readonly random: Random;
  /** The column whose product with the mass is at `weighted`, or −1. */
  private weightedColumn = -1;

  static scratch(size: number, columns: number): number {
    return (size + STRIPE + columns + 1) * columns + size + 128;
  }

  /** `operator` is given the product of a vector with the mass, and not the vector itself. Its x may be its y. */
  constructor(
    private readonly operation: string,
    private readonly workspace: Workspace,
    private readonly size: number,
    columns: number,
    private readonly operator: Product,
    private readonly mass: Product | undefined,
    seed: number,
  ) {
    this.start = workspace.allocate(size * columns);
    this.weighted = workspace.allocate(size);
    this.overlaps = workspace.allocate(columns);
    this.stripe = workspace.allocate(STRIPE * columns);
    this.weights = workspace.allocate(columns * columns);
    this.random = new Random(seed);
  }

  /** A view. */
  column(j: number): Float64Array {
    return this.view(this.at(j));
  }

  /** Sets column `to` to the operator's image of column `from`. */
  apply(from: number, to: number): void {
    this.operator(this.view(this.weigh(from)), this.column(to));
    if (to === from) this.weightedColumn = -1;
  }

  /** Takes the columns from `first` up to `j` out of column j, in one pass. Gives how much it had of the last. */
  project(first: number, j: number): number {
    const { workspace, size, overlaps } = this;
    if (first === j) return 0;
    workspace.gemv(true, size, j - first, 1, this.at(first), size, this.weigh(j), 1, 0, overlaps, 1);
    workspace.gemv(false, size, j - first, -1, this.at(first), size, overlaps, 1, 1, this.at(j), 1);
    this.weightedColumn = -1;
    return workspace.data[overlaps + j - first - 1];
  }

  /** Makes column j orthogonal to all before it. Gives its length, or 0 where nothing but rounding is left. */
  orthogonalize(j: number): number {
    for (let pass = 0, before = this.length(j); pass < MOST_PASSES; pass++) {
      this.project(0, j);
      const after = this.length(j);
      if (after >= KEPT_SHARE * before) return after;
      before = after;
    }
    return 0;
  }

  scale(j: number, factor: number): void {
    this.workspace.scal(this.size, factor, this.at(j), 1);
    if (this.weightedColumn === j) this.workspace.scal(this.size, factor, this.weighted, 1);
  }

  /** Makes column j a random unit vector that is orthogonal to all before it. Gives false where there is none. */
  seed(j: number): boolean {
    const column = this.column(j);
    for (let i = 0; i < column.length; i++) column[i] = this.random.uniform(-1, 1);
    this.weightedColumn = -1;
    if (j === this.size || !this.normalizeFresh(j)) return false;
    return !this.mass || this.purify(j);
  }

  /** Replaces column j by what is new in its image, as a unit vector. Gives false where nothing is. */
  purify(j: number): boolean {
    this.apply(j, j);
    return this.normalizeFresh(j);
  }

  /** Replaces the columns from `first` on by their combinations: one for each list of weights. */
  combine(first: number, combinations: readonly (readonly number[])[]): void {
    const { workspace, size, stripe, weights } = this;
    const [count, depth] = [combinations.length, combinations[0].length];
    workspace.data.set(combinations.flat(), weights);
    for (let row = 0; row < size; row += STRIPE) {
      const rows = Math.min(STRIPE, size - row);
      workspace.gemm(false, false, rows, count, depth, 1, this.at(first) + row, size, weights, depth, 0, stripe, rows);
      workspace.copyMatrix(false, rows, count, stripe, rows, this.at(first) + row, size);
    }
    this.weightedColumn = -1;
  }

  move(from: number, to: number): void {
    if (from !== to) this.workspace.copy(this.size, this.at(from), 1, this.at(to), 1);
    this.weightedColumn = -1;
  }

  private normalizeFresh(j: number): boolean {
    const whole = this.length(j);
    const rest = this.orthogonalize(j);
    if (!(rest > LEAST_NEW_SHARE * whole)) return false;
    this.scale(j, 1 / rest);
    return true;
  }

  private length(j: number): number {
    const { workspace, size } = this;
    if (!this.mass) return workspace.nrm2(size, this.at(j), 1);
    const squares = workspace.dot(size, this.at(j), 1, this.weigh(j), 1);
    // The mass is scaled to 1, so this allows for rounding in its null space.
    if (squares >= 0 || squares >= -1e-10 * workspace.nrm2(size, this.at(j), 1) ** 2)
      return Math.sqrt(Math.max(squares, 0));
    throw new NotPositiveDefiniteError(this.operation, "expected a positive semidefinite mass, got an indefinite one");
  }

  /** The offset of the mass times column j. */
  private weigh(j: number): number {
    if (!this.mass) return this.at(j);
    if (this.weightedColumn !== j) this.mass(this.column(j), this.view(this.weighted));
    this.weightedColumn = j;
    return this.weighted;
  }

  private at(j: number): number {
    return this.start + j * this.size;
  }

  private view(offset: number): Float64Array {
    return this.workspace.data.subarray(offset, offset + this.size) as Float64Array;
  }
}
