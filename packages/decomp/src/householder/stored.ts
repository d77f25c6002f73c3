// Reflectors kept between calls, in memory that the garbage collector owns.
import { type DType, type FloatArray, Vector } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import type { Reflectors } from "./sequence.js";

/** A dense column-major `length`×`count` block in LAPACK's storage, followed by its `count` values of τ. */
export interface StoredReflectors {
  readonly dtype: DType;
  readonly data: FloatArray | number[];
  readonly length: number;
  readonly count: number;
}

/** A typed array lives outside the heap, and up to this length takes longer to allocate than a plain one to fill. */
const LONGEST_PLAIN_ARRAY = 512;

/** Copies the reflectors of a Q of order `size` out of the workspace. */
export function storeReflectors(ws: Workspace, q: Reflectors, size: number): StoredReflectors {
  const { dtype, data: source } = ws;
  const { count } = q;
  const length = Math.max(0, size - q.firstRow);
  const taus = length * count;
  if (taus + count <= LONGEST_PLAIN_ARRAY) {
    const data = new Array<number>(taus + count);
    for (let j = 0, v = q.offset; j < count; j++, v += q.stride) {
      for (let i = 0; i < length; i++) data[i + j * length] = source[v + i];
      data[taus + j] = source[q.tau + j];
    }
    return { dtype, data, length, count };
  }
  const { data } = Vector.zeros(taus + count, { dtype });
  ws.store(q.offset, q.stride, { data, offset: 0, rows: length, cols: count, rowStride: 1, colStride: length });
  data.set(source.subarray(q.tau, q.tau + count), taus);
  return { dtype, data, length, count };
}

/** Copies the reflectors to a new allocation, and gives its offset. τ follows at `length` × `count`. */
export function loadReflectors(ws: Workspace, { data }: StoredReflectors): number {
  const v = ws.allocate(data.length);
  const target = ws.data;
  if (Array.isArray(data)) for (let i = 0; i < data.length; i++) target[v + i] = data[i];
  else target.set(data, v);
  return v;
}
