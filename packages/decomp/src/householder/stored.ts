// Reflectors kept between calls, in memory that the garbage collector owns.
import { type DType, type FloatArray, Vector } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../shared/thresholds.js";
import type { Reflectors } from "./sequence.js";

/** A dense column-major `length`×`count` block in LAPACK's storage, followed by its `count` values of τ. */
export interface StoredReflectors {
  readonly dtype: DType;
  readonly data: FloatArray | number[];
  readonly length: number;
  readonly count: number;
}

/** A typed array lives outside the heap, and up to this length takes longer to allocate than a plain one to fill. */
const longestPlainArray = (): number => threshold(128, 8);

/** Copies the reflectors of a Q of order `size` out of the workspace. */
export function storeReflectors(ws: Workspace, q: Reflectors, size: number): StoredReflectors {
  const { dtype, data: source } = ws;
  const { count } = q;
  const length = Math.max(0, size - q.firstRow);
  const taus = length * count;
  if (taus + count <= longestPlainArray()) {
    const data = new Array<number>(taus + count);
    for (let j = 0, v = q.offset; j < count; j++, v += q.stride) {
      for (let i = 0; i < length; i++) data[i + j * length] = source[v + i];
      data[taus + j] = source[q.tau + j];
    }
    return { dtype, data, length, count };
  }
  const { data } = Vector.zeros(taus + count, { dtype });
  ws.store(q.offset, q.stride, { data, offset: 0, rows: length, cols: count, rowStride: 1, colStride: length });
  for (let j = 0; j < count; j++) data[taus + j] = source[q.tau + j];
  return { dtype, data, length, count };
}

/** Copies the first k reflectors to the block at `v`, and their τ to `tau`. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function loadLeadingReflectors(ws: Workspace, { data, length, count }: StoredReflectors, k: number, v: number, ldv: number, tau: number): void {
  const target = ws.data;
  for (let j = 0; j < k; j++) target[tau + j] = data[length * count + j];
  if (Array.isArray(data)) {
    for (let j = 0, from = 0; j < k; j++, v += ldv) for (let i = 0; i < length; i++) target[v + i] = data[from++];
  } else {
    ws.load({ data, offset: 0, rows: length, cols: k, rowStride: 1, colStride: length }, v, ldv);
  }
}

/** Copies all the reflectors to a new, dense allocation, and gives its offset. τ follows at `length` × `count`. */
export function loadReflectors(ws: Workspace, stored: StoredReflectors): number {
  const v = ws.allocate(stored.data.length);
  ws.data.set(stored.data, v);
  return v;
}
