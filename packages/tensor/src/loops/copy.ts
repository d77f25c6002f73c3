import type { TensorData, TensorDType } from "../types.js";

type Cells = { [index: number]: unknown };
type CopyLoop = (n: number, z: Cells, k: number, dk: number, x: Cells, i: number, di: number) => void;

/** From this length on, a native copy or fill repays the cost of calling it. */
const NATIVE_LENGTH = 48;

// One loop per common case, for the reason given in types.ts.
const copyFloat64: CopyLoop = (n, z, k, dk, x, i, di) => {
  for (let step = 0; step < n; step++, k += dk, i += di) z[k] = x[i];
};
const copyFloat32: CopyLoop = (n, z, k, dk, x, i, di) => {
  for (let step = 0; step < n; step++, k += dk, i += di) z[k] = x[i];
};
const copyAnything: CopyLoop = (n, z, k, dk, x, i, di) => {
  for (let step = 0; step < n; step++, k += dk, i += di) z[k] = x[i];
};

/** Copies `n` evenly spaced elements from `x` to `z`. `dtype` is that of both, or `undefined` where they differ. */
export function copyRun(
  dtype: TensorDType | undefined,
  n: number,
  z: TensorData,
  k: number,
  dk: number,
  x: TensorData,
  i: number,
  di: number,
): void {
  const native = n >= NATIVE_LENGTH && dk === 1 && !Array.isArray(z) && !Array.isArray(x);
  if (native && di === 1) z.set(x.subarray(i, i + n), k);
  else if (native && di === 0) z.fill(x[i], k, k + n);
  else if (dtype === "float64") copyFloat64(n, z, k, dk, x, i, di);
  else if (dtype === "float32") copyFloat32(n, z, k, dk, x, i, di);
  else copyAnything(n, z, k, dk, x, i, di);
}
