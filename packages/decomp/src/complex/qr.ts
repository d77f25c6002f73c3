import { type DType, type OutOptions, ShapeError } from "@orthant/linalg-core";
import { ComplexMatrix } from "@orthant/linalg-core/complex";
import { describeValue, Printable, refuseOptions } from "@orthant/linalg-core/support";
import type { Reflectors } from "../householder/sequence.js";
import { QR_MODE_HINT } from "../qr/qr.js";
import { requireFullRank } from "../qr/solve.js";
import { allocateBasis, basisScratch } from "../shared/basis.js";
import { clearBlock, leadingDimension, loadScaled, scaleBlock } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { commonDType, outOption } from "../shared/right-hand-side.js";
import { applyComplexReflectors, factorComplexQr, formComplexFactor, reflectorScratch } from "./householder/apply.js";
import { type ComplexWorkspace, clearBelow, withComplexWorkspace } from "./kernels/workspace.js";
import {
  answerFor,
  type ComplexMatrixOperand,
  type ComplexRightHandSide,
  type ComplexSolution,
  complexOperand,
  complexRightHandSide,
  loadComplex,
  planesOf,
  storeColumns,
  storeComplex,
} from "./operands.js";

/**
 * A square unitary matrix Q, held as the Householder reflectors whose product it is.
 * @category Complex matrices
 */
export interface UnitaryFactor<N extends number = number> {
  /** The number of rows, and of columns. */
  readonly size: number;
  /** The element type of the matrix that was factored. */
  readonly dtype: DType;
  /** Q b, as a complex value of the same kind as `b`. */
  apply<B extends ComplexRightHandSide<N>>(b: B, options?: OutOptions<ComplexSolution<B, N>>): ComplexSolution<B, N>;
  /** Qᴴ b, which undoes `apply`. */
  applyAdjoint<B extends ComplexRightHandSide<N>>(
    b: B,
    options?: OutOptions<ComplexSolution<B, N>>,
  ): ComplexSolution<B, N>;
  /** Forms Q. */
  toMatrix(): ComplexMatrix<N, N>;
  /** Forms the first `count` columns of Q. */
  leadingColumns<C extends number>(count: C): ComplexMatrix<N, C>;
}

/**
 * A = Q R for an m×n A, with Q unitary and R upper triangular. Below, k is the smaller of m and n.
 * @category Complex matrices
 */
export interface ComplexQr<M extends number = number, N extends number = number> {
  /** The m×m Q, which can be applied without being formed. */
  readonly q: UnitaryFactor<M>;
  /** The k×n R that goes with `thinQ()`. Its diagonal is real, of either sign. */
  readonly r: ComplexMatrix<number, N>;
  /** Forms the first k columns of Q. */
  thinQ(): ComplexMatrix<M, number>;
  /** Forms all of Q. */
  fullQ(): ComplexMatrix<M, M>;
  /** The m×n R that goes with `fullQ()`: a copy of `r` above rows of zeros. */
  fullR(): ComplexMatrix<M, N>;
  /**
   * The x that minimizes ‖A x − b‖, and for a wide A the shortest such x. Throws `SingularMatrixError` where the rank
   * is below k to working precision; `lstsq` takes any rank.
   */
  solve<B extends ComplexRightHandSide<M>>(b: B, options?: OutOptions<ComplexSolution<B, N>>): ComplexSolution<B, N>;
}

/** What the factorization of A / `scale` left in place of it, and the τ of its reflectors. */
interface Stored {
  readonly packed: ComplexMatrix;
  readonly tau: ComplexMatrix;
  readonly scale: number;
}

function loadStored(ws: ComplexWorkspace, { packed, tau }: Stored): Reflectors {
  const offset = loadComplex(ws, packed);
  return { offset, stride: leadingDimension(packed.rows), tau: loadComplex(ws, tau), count: tau.rows, firstRow: 0 };
}

/** Loads the factors and `b`, lets `body` turn `b` into `rows` rows of the answer over `divisor`, and stores that. */
function transform<X>(
  operation: string,
  stored: Stored,
  {
    input,
    rows,
    divisor,
    options,
  }: { input: ComplexRightHandSide; rows: number; divisor: number; options?: OutOptions<X> },
  body: (ws: ComplexWorkspace, q: Reflectors, cols: number, x: number, ldx: number) => void,
): X {
  const { rows: m, cols: n } = stored.packed;
  const b = complexRightHandSide(operation, input, m);
  const dtype = commonDType(stored.packed.dtype, b.dtype);
  const answer = answerFor(operation, b, rows, dtype, outOption(operation, options));
  const { cols } = planesOf(b);
  const height = Math.max(m, n);
  const wideScratch = n > m ? basisScratch(n, m + 1) + 16 : 0;
  const capacity = basisScratch(m, n + 2) + basisScratch(height, cols) + 16 + wideScratch;
  withComplexWorkspace(dtype, capacity + reflectorScratch(height, Math.max(cols, stored.tau.rows)), (ws) => {
    const q = loadStored(ws, stored);
    const { offset: x, stride } = allocateBasis(ws, height, cols);
    // The quotient of the scales may be out of range where the answer is not; its square root never is.
    const root = Math.sqrt(loadScaled(operation, ws, planesOf(b), x, stride)) / Math.sqrt(divisor);
    body(ws, q, cols, x, stride);
    scaleBlock(ws, rows, cols, root, x, stride);
    scaleBlock(ws, rows, cols, root, x, stride);
    ws.store(x, stride, planesOf(answer));
  });
  return answer as X;
}

class ComplexReflectorProduct extends Printable implements UnitaryFactor {
  readonly size: number;
  readonly dtype: DType;
  readonly #stored: Stored;

  constructor(stored: Stored) {
    super();
    this.size = stored.packed.rows;
    this.dtype = stored.packed.dtype;
    this.#stored = stored;
  }

  apply<X>(b: ComplexRightHandSide, options?: OutOptions<X>): X {
    return this.#multiply("UnitaryFactor.apply", false, b, options);
  }

  applyAdjoint<X>(b: ComplexRightHandSide, options?: OutOptions<X>): X {
    return this.#multiply("UnitaryFactor.applyAdjoint", true, b, options);
  }

  toMatrix(): ComplexMatrix {
    return this.leadingColumns(this.size);
  }

  leadingColumns<C extends number>(count: C): ComplexMatrix<number, C> {
    const { size } = this;
    if (!Number.isInteger(count) || count < 0 || count > size) {
      throw new ShapeError(
        "UnitaryFactor.leadingColumns",
        `expected a whole count from 0 to ${size}, got ${describeValue(count)}`,
      );
    }
    const capacity = basisScratch(size, this.#stored.packed.cols + 2 + count) + 32 + reflectorScratch(size, count);
    return withComplexWorkspace(this.dtype, capacity, (ws) => {
      const q = allocateBasis(ws, size, count);
      formComplexFactor(ws, loadStored(ws, this.#stored), q, count);
      return storeComplex(ws, size, count, q.offset, q.stride);
    });
  }

  override toString(): string {
    return `UnitaryFactor ${this.size}×${this.size} ${this.dtype}, of ${this.#stored.tau.rows} reflectors`;
  }

  #multiply<X>(operation: string, adjoint: boolean, input: ComplexRightHandSide, options?: OutOptions<X>): X {
    return transform(operation, this.#stored, { input, rows: this.size, divisor: 1, options }, (ws, q, cols, x, ldx) =>
      applyComplexReflectors(ws, "left", adjoint, q, this.size, cols, x, ldx),
    );
  }
}

class ComplexHouseholderQr extends Printable implements ComplexQr {
  readonly q: UnitaryFactor;
  readonly #stored: Stored;

  constructor(
    stored: Stored,
    readonly r: ComplexMatrix,
  ) {
    super();
    this.q = new ComplexReflectorProduct(stored);
    this.#stored = stored;
  }

  thinQ(): ComplexMatrix {
    return this.q.leadingColumns(this.r.rows);
  }

  fullQ(): ComplexMatrix {
    return this.q.toMatrix();
  }

  fullR(): ComplexMatrix {
    const { rows, cols, dtype } = this.r;
    const full = ComplexMatrix.zeros(this.q.size, cols, { dtype });
    full.block(0, 0, rows, cols).copyFrom(this.r);
    return full;
  }

  solve<X>(input: ComplexRightHandSide, options?: OutOptions<X>): X {
    const operation = "Qr.solve";
    const { packed, scale } = this.#stored;
    const { rows: m, cols: n } = packed;
    const noise = 4 * Math.sqrt(Math.max(m, n)) * PRECISION[packed.dtype].epsilon;
    return transform(operation, this.#stored, { input, rows: n, divisor: scale, options }, (ws, q, cols, x, ldx) => {
      applyComplexReflectors(ws, "left", true, q, m, cols, x, ldx);
      if (m >= n) {
        requireFullRank(operation, ws, n, q.offset, q.stride, noise);
        ws.trsm("left", "upper", false, false, n, cols, q.offset, q.stride, x, ldx);
        return;
      }
      // With Rᴴ = Z U, the shortest solution of R x = c is Z U⁻ᴴ c.
      const { offset: u, stride: ld } = allocateBasis(ws, n, m);
      clearBelow(ws, m, m, q.offset, q.stride);
      ws.copyMatrix(true, n, m, q.offset, q.stride, u, ld);
      let longest = 0;
      for (let j = 0; j < m; j++) longest = Math.max(longest, ws.nrm2(n, u + j * ld, 1));
      const z = factorComplexQr(ws, n, m, u, ld, ws.allocate(m));
      requireFullRank(operation, ws, m, u, ld, noise, longest);
      ws.trsm("left", "upper", true, false, m, cols, u, ld, x, ldx);
      clearBlock(ws, n - m, cols, x + m, ldx);
      applyComplexReflectors(ws, "left", false, z, n, cols, x, ldx);
    });
  }

  override toString(): string {
    return `Qr of a ${this.q.size}×${this.r.cols} complex matrix\nq: ${this.q}\nr: ${this.r}`;
  }
}

/**
 * The Householder QR factorization of a complex matrix of any shape and rank.
 * @category Complex matrices
 */
export function qr<M extends number, N extends number>(a: ComplexMatrixOperand<M, N>): ComplexQr<M, N>;
export function qr(input: ComplexMatrixOperand, extra?: unknown): ComplexQr {
  refuseOptions("qr", extra, QR_MODE_HINT);
  const source = complexOperand("qr", input);
  const { rows: m, cols: n } = source;
  const k = Math.min(m, n);
  return withComplexWorkspace(source.dtype, basisScratch(m, n) + k + 16 + reflectorScratch(m, n), (ws) => {
    const { offset: a, stride } = allocateBasis(ws, m, n);
    const scale = loadScaled("qr", ws, planesOf(source), a, stride);
    const { tau } = factorComplexQr(ws, m, n, a, stride, ws.allocate(k));
    const stored = { packed: storeColumns(ws, m, n, a, stride), tau: storeColumns(ws, k, 1, tau, k), scale };
    clearBelow(ws, k, k, a, stride);
    scaleBlock(ws, k, n, scale, a, stride);
    return new ComplexHouseholderQr(stored, storeComplex(ws, k, n, a, stride));
  });
}
