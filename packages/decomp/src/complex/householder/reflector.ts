/**
 * Complex Householder reflectors H = I − τ v vᴴ, with v₀ = 1 left unstored. As in LAPACK, τ is complex so that Hᴴ can
 * leave a real number, which makes the tridiagonal and bidiagonal forms real (Lehoucq, 1996).
 */
import { type ComplexWorkspace, setElement } from "../kernels/workspace.js";
import { modulus } from "../scalar.js";

/** Makes the H whose adjoint maps the contiguous n-vector at `x` onto (β, 0, …, 0). β and the rest of v replace it. */
export function makeComplexReflector(ws: ComplexWorkspace, n: number, x: number, tau: number): void {
  const { data, im } = ws;
  const tailNorm = ws.nrm2(n - 1, x + 1, 1);
  const p = data[x];
  const q = data[x + im];
  setElement(ws, tau, 0);
  if (tailNorm === 0 && q === 0) return;
  const norm = modulus(modulus(p, q), tailNorm);
  const limit = ws.dtype === "float64" ? 2 ** 500 : 2 ** 60;
  if (norm * limit < 1) {
    // v and τ do not depend on the scale, and a power of two changes no digit.
    ws.scal(n, limit, x, 1);
    makeComplexReflector(ws, n, x, tau);
    data[x] /= limit;
    return;
  }
  const beta = p < 0 ? norm : -norm;
  const size = modulus(p - beta, q);
  ws.turn(n - 1, (p - beta) / size / size, -q / size / size, x + 1, 1);
  setElement(ws, tau, (beta - p) / beta, -q / beta);
  setElement(ws, x, beta);
}

/** x ← τ x, for a contiguous x. */
export function timesTau(ws: ComplexWorkspace, n: number, tau: number, x: number): void {
  ws.turn(n, ws.data[tau], ws.data[tau + ws.im], x, 1);
}

/** C ← Hᴴ C on the left side, or C H on the right, for an m×n C. The real number in place of v₀ stays as it was. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reflect(ws: ComplexWorkspace, side: "left" | "right", m: number, n: number, v: number, tau: number, c: number, ldc: number): void {
  if (m === 0 || n === 0) return;
  const onLeft = side === "left";
  const head = ws.data[v];
  const work = ws.allocate(onLeft ? n : m);
  ws.data[v] = 1;
  ws.gemv(onLeft, m, n, 1, c, ldc, v, 1, 0, work, 1);
  timesTau(ws, onLeft ? n : m, tau, work);
  ws.subtractOuter(m, n, onLeft ? v : work, onLeft ? work : v, c, ldc);
  ws.data[v] = head;
  ws.release(work);
}
