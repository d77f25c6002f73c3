/** A reflector I − τ v vᵀ with v = (1, v1, v2), which maps the vector that it was made for onto (β, 0, 0). */
export interface Reflector3 {
  v1: number;
  v2: number;
  tau: number;
  beta: number;
}

export function emptyReflector3(): Reflector3 {
  // NaN makes the engine lay the fields out as doubles from the start.
  return { v1: Number.NaN, v2: Number.NaN, tau: Number.NaN, beta: Number.NaN };
}

/** Fills `out` for the vector (x, y, z), whose squares may underflow but not overflow. */
export function makeReflector3(x: number, y: number, z: number, out: Reflector3): void {
  if (y === 0 && z === 0) {
    out.v1 = 0;
    out.v2 = 0;
    out.tau = 0;
    out.beta = x;
    return;
  }
  const boost = x * x + y * y + z * z < 1e-280 ? 2 ** 600 : 1;
  const head = boost * x;
  const second = boost * y;
  const third = boost * z;
  const norm = Math.sqrt(head * head + second * second + third * third);
  const beta = head < 0 ? norm : -norm;
  const pivot = head - beta;
  out.v1 = second / pivot;
  out.v2 = third / pivot;
  out.tau = -pivot / beta;
  out.beta = beta / boost;
}

/** Applies a reflector to the n triples at `x + i * increment + (0, 1, 2) * step`, where a kernel call would not pay. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reflectTriples(data: Float64Array | Float32Array, n: number, x: number, increment: number, step: number, reflector: Reflector3): void {
  const { v1, v2, tau } = reflector;
  for (let i = 0, at = x; i < n; i++, at += increment) {
    const a = data[at];
    const b = data[at + step];
    const c = data[at + 2 * step];
    const sum = tau * (a + v1 * b + v2 * c);
    data[at] = a - sum;
    data[at + step] = b - sum * v1;
    data[at + 2 * step] = c - sum * v2;
  }
}
