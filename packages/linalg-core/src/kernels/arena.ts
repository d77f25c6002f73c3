import { LimitError } from "../errors.js";
import type { DType, FloatArray } from "../storage.js";
import type { Workspace } from "./interface.js";
import type { Primitives } from "./primitives.js";
import { transfer } from "./transfer.js";
import { recursiveTrsm } from "./triangular.js";

/** Allocations start on cache lines. */
const ALIGNMENT = 16;

/** A workspace, as its owner sees it. */
export interface Arena extends Workspace {
  /** The greatest capacity that it can be opened with. */
  readonly room: number;
  /** Frees everything, and sets how much may be allocated. */
  open(capacity: number): void;
}

/** Makes a stack allocator of `data`, whose first `reserved` elements belong to the staging area and the kernels. */
export function createArena(dtype: DType, data: FloatArray, reserved: number, primitives: Primitives): Arena {
  let top = reserved;
  // A smaller request is held to its own capacity, so that whether it fits never depends on earlier calls.
  let limit = reserved;
  return {
    ...primitives,
    dtype,
    data,
    room: data.length - reserved,
    trsm: recursiveTrsm(primitives),
    open(capacity) {
      top = reserved;
      limit = reserved + capacity;
    },
    allocate(length) {
      const offset = top;
      if (!(offset + length <= limit)) {
        throw new LimitError("Workspace.allocate", `expected at most the ${limit - top} elements left, got ${length}`);
      }
      // Without the truncation, V8 would carry every offset derived from this one as a double.
      top = (offset + Math.ceil(length / ALIGNMENT) * ALIGNMENT) | 0;
      return offset;
    },
    release(offset) {
      top = offset;
    },
    load: (source, a, lda) => transfer("load", data, primitives.copyMatrix, source, a, lda),
    store: (a, lda, target) => transfer("store", data, primitives.copyMatrix, target, a, lda),
    willStore() {},
  };
}
