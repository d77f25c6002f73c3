// Reflectors kept between calls, in memory that the garbage collector owns.
import type { DType, FloatArray } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";

/** A dense column-major `length`×`count` block in LAPACK's storage, followed by its `count` values of τ. */
export interface StoredReflectors {
  readonly dtype: DType;
  readonly data: FloatArray;
  readonly length: number;
  readonly count: number;
}

// biome-ignore format: BLAS-style signatures read best on one line.
export function storeReflectors(ws: Workspace, length: number, count: number, v: number, ldv: number, tau: number): StoredReflectors {
  const source = ws.data;
  const size = length * count;
  const data = ws.dtype === "float32" ? new Float32Array(size + count) : new Float64Array(size + count);
  for (let j = 0; j < count; j++, v += ldv) {
    if (length > 64) data.set(source.subarray(v, v + length), j * length);
    else for (let i = 0; i < length; i++) data[i + j * length] = source[v + i];
    data[size + j] = source[tau + j];
  }
  return { dtype: ws.dtype, data, length, count };
}

/** Copies the reflectors to a new allocation, and gives its offset. τ follows at `length` × `count`. */
export function loadReflectors(ws: Workspace, { data }: StoredReflectors): number {
  const v = ws.allocate(data.length);
  ws.data.set(data, v);
  return v;
}
