/**
 * A workspace of complex elements over a real one. An offset names the real part, and the imaginary part lies a fixed
 * distance away, so that each complex kernel is a few real ones and the blocked drivers need not know the difference.
 */
import type { DType, StridedMatrix } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import type { BlockWorkspace } from "../../shared/kernels.js";
import { clearBlock } from "../../shared/load.js";
import { factorCholeskyPanel, factorLuPanel } from "./panel.js";
import { productKernels } from "./products.js";
import { solveTriangle, TRIANGLE_SCRATCH } from "./triangular.js";
import { vectorKernels } from "./vector.js";

/** The layout of a real part, with that of the imaginary part beside it. */
export interface Planes extends StridedMatrix {
  readonly im: StridedMatrix;
}

/** Wherever a kernel would transpose, it takes the adjoint. `maxAbs` measures the greater part, not the modulus. */
// biome-ignore format: one signature a line reads as a table.
export interface ComplexWorkspace extends BlockWorkspace {
  /** The same memory and allocator, for real work. */
  readonly real: Workspace;
  /** What to add to an offset to reach the imaginary part. */
  readonly im: number;
  load(source: Planes, a: number, lda: number): void;
  store(a: number, lda: number, target: Planes): void;
  /** x ← (p + i q) x. */
  turn(n: number, p: number, q: number, x: number, incx: number): void;
  /** A ← A − x yᴴ, for a contiguous x. */
  subtractOuter(m: number, n: number, x: number, y: number, a: number, lda: number): void;
}

function over(real: Workspace, im: number): ComplexWorkspace {
  const scratch = real.allocate(TRIANGLE_SCRATCH);
  const ws: ComplexWorkspace = {
    real,
    im,
    dtype: real.dtype,
    data: real.data,
    allocate: real.allocate,
    release: real.release,
    ...vectorKernels(real, im),
    ...productKernels(real, im),
    load(source, a, lda) {
      real.load(source, a, lda);
      real.load(source.im, a + im, lda);
    },
    store(a, lda, target) {
      real.store(a, lda, target);
      real.store(a + im, lda, target.im);
    },
    trsm: (...operands) => solveTriangle(ws, scratch, ...operands),
    getf2: (...operands) => factorLuPanel(ws, ...operands),
    potf2: (...operands) => factorCholeskyPanel(ws, ...operands),
  };
  return ws;
}

/** As `withWorkspace`, with a capacity in complex elements. */
export function withComplexWorkspace<Result>(
  dtype: DType,
  capacity: number,
  body: (ws: ComplexWorkspace) => Result,
): Result {
  const half = capacity + TRIANGLE_SCRATCH + 16;
  // An odd number of 128 elements keeps the two parts of an element out of each other's cache sets.
  const distance = Math.ceil(half / 256) * 256 + 128;
  return withWorkspace(dtype, distance + half, (real) => {
    real.allocate(distance);
    return body(over(real, -distance | 0));
  });
}

/** Fills the m×n block at `a` with the identity. */
export function setComplexIdentity(ws: ComplexWorkspace, m: number, n: number, a: number, lda: number): void {
  clearBlock(ws, m, n, a, lda);
  for (let j = 0; j < m && j < n; j++) ws.data[a + j * (lda + 1)] = 1;
}

/** Zeros what lies more than `kept` places below the diagonal of an m×n block. */
export function clearBelow(
  { data, im }: ComplexWorkspace,
  m: number,
  n: number,
  a: number,
  lda: number,
  kept = 0,
): void {
  for (let j = 0; j < n; j++, a += lda) {
    data.fill(0, a + j + kept + 1, a + m);
    data.fill(0, a + im + j + kept + 1, a + im + m);
  }
}

export function setElement({ data, im }: ComplexWorkspace, at: number, re: number, imaginary = 0): void {
  data[at] = re;
  data[at + im] = imaginary;
}
