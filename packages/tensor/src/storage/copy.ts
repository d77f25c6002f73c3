// Copies of evenly spaced elements. An engine compiles a loop for the array types that it has met, so one loop for all
// would be several times slower: the repetition is deliberate.
import type { TensorData } from "./types.js";

type Cells = { [index: number]: unknown };
type CopyLoop = (n: number, z: Cells, k: number, dk: number, x: Cells, i: number, di: number) => void;

/** From this length on, a native copy or fill repays the cost of calling it. */
const NATIVE_LENGTH = 48;

const copyFloat64: CopyLoop = (n, z, k, dk, x, i, di) => {
  for (let step = 0; step < n; step++, k = (k + dk) | 0, i = (i + di) | 0) z[k] = x[i];
};
const copyFloat32: CopyLoop = (n, z, k, dk, x, i, di) => {
  for (let step = 0; step < n; step++, k = (k + dk) | 0, i = (i + di) | 0) z[k] = x[i];
};
const widen: CopyLoop = (n, z, k, dk, x, i, di) => {
  for (let step = 0; step < n; step++, k = (k + dk) | 0, i = (i + di) | 0) z[k] = x[i];
};
const copyAnything: CopyLoop = (n, z, k, dk, x, i, di) => {
  for (let step = 0; step < n; step++, k = (k + dk) | 0, i = (i + di) | 0) z[k] = x[i];
};

/** Copies `n` elements from `x` to `z`, converting them as typed arrays do. */
export function copyRun(n: number, z: TensorData, k: number, dk: number, x: TensorData, i: number, di: number): void {
  const native = n >= NATIVE_LENGTH && dk === 1 && !Array.isArray(z) && !Array.isArray(x);
  if (native && di === 1) z.set(x.subarray(i, i + n), k);
  else if (native && di === 0) z.fill(x[i], k, k + n);
  else if (z instanceof Float64Array) (x instanceof Float64Array ? copyFloat64 : widen)(n, z, k, dk, x, i, di);
  else (z instanceof Float32Array ? copyFloat32 : copyAnything)(n, z, k, dk, x, i, di);
}
