// Element-wise loops. Each operation has a loop of its own: a shared loop over a callback could not be inlined.
import type { FloatArray, StridedMatrix } from "../storage.js";
import { isOneRun, isPacked, prefersColumns, transposed } from "./layout.js";
import { packedPair, packedScalar } from "./packed.js";
import { LEAST_RETURNED, streamArithmetic } from "./streaming.js";

export type Arithmetic = "add" | "sub" | "mul" | "div";

// biome-ignore format: operands read as (array, index, stride) triples.
function runPair(kind: Arithmetic, n: number, a: FloatArray, p: number, dp: number, b: FloatArray, q: number, dq: number, c: FloatArray, r: number, dr: number): void {
  if (kind === "add") for (; n > 0; n--, p += dp, q += dq, r += dr) c[r] = a[p] + b[q];
  else if (kind === "sub") for (; n > 0; n--, p += dp, q += dq, r += dr) c[r] = a[p] - b[q];
  else if (kind === "mul") for (; n > 0; n--, p += dp, q += dq, r += dr) c[r] = a[p] * b[q];
  else for (; n > 0; n--, p += dp, q += dq, r += dr) c[r] = a[p] / b[q];
}

// biome-ignore format: operands read as (array, index, stride) triples.
function runScalar(kind: Arithmetic, n: number, a: FloatArray, p: number, dp: number, b: number, c: FloatArray, r: number, dr: number): void {
  if (kind === "add") for (; n > 0; n--, p += dp, r += dr) c[r] = a[p] + b;
  else if (kind === "sub") for (; n > 0; n--, p += dp, r += dr) c[r] = a[p] - b;
  else if (kind === "mul") for (; n > 0; n--, p += dp, r += dr) c[r] = a[p] * b;
  else for (; n > 0; n--, p += dp, r += dr) c[r] = a[p] / b;
}

/** C ← A ∘ B for layouts of one shape. */
export function combine(kind: Arithmetic, a: StridedMatrix, b: StridedMatrix, c: StridedMatrix): void {
  if (c.rows * c.cols >= LEAST_RETURNED && streamArithmetic(kind, a, b, c)) return;
  if (isPacked(a) && isPacked(b) && isPacked(c)) packedPair(kind, c.rows * c.cols, a.data, b.data, c.data);
  else if (prefersColumns(c)) combine(kind, transposed(a), transposed(b), transposed(c));
  else stridedPair(kind, a, b, c);
}

function stridedPair(kind: Arithmetic, a: StridedMatrix, b: StridedMatrix, c: StridedMatrix): void {
  const whole = isOneRun(a) && isOneRun(b) && isOneRun(c);
  const n = whole ? c.rows * c.cols : c.cols;
  for (let i = 0; i < (whole ? 1 : c.rows); i++) {
    const p = a.offset + i * a.rowStride;
    const q = b.offset + i * b.rowStride;
    runPair(kind, n, a.data, p, a.colStride, b.data, q, b.colStride, c.data, c.offset + i * c.rowStride, c.colStride);
  }
}

/** C ← A ∘ b for a number b. */
export function combineScalar(kind: Arithmetic, a: StridedMatrix, b: number, c: StridedMatrix): void {
  if (c.rows * c.cols >= LEAST_RETURNED && streamArithmetic(kind, a, b, c)) return;
  if (isPacked(a) && isPacked(c)) packedScalar(kind, c.rows * c.cols, a.data, b, c.data);
  else if (prefersColumns(c)) combineScalar(kind, transposed(a), b, transposed(c));
  else stridedScalar(kind, a, b, c);
}

function stridedScalar(kind: Arithmetic, a: StridedMatrix, b: number, c: StridedMatrix): void {
  const whole = isOneRun(a) && isOneRun(c);
  const n = whole ? c.rows * c.cols : c.cols;
  for (let i = 0; i < (whole ? 1 : c.rows); i++) {
    const p = a.offset + i * a.rowStride;
    runScalar(kind, n, a.data, p, a.colStride, b, c.data, c.offset + i * c.rowStride, c.colStride);
  }
}

/** C ← f(A, B, i, j), row by row. */
export function combineWith(
  f: (x: number, y: number, row: number, col: number) => number,
  a: StridedMatrix,
  b: StridedMatrix,
  c: StridedMatrix,
): void {
  for (let i = 0; i < c.rows; i++) {
    let p = a.offset + i * a.rowStride;
    let q = b.offset + i * b.rowStride;
    let r = c.offset + i * c.rowStride;
    for (let j = 0; j < c.cols; j++, p += a.colStride, q += b.colStride, r += c.colStride) {
      c.data[r] = f(a.data[p], b.data[q], i, j);
    }
  }
}
