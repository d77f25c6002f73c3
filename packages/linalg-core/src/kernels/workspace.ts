import { LimitError } from "../errors.js";
import type { DType } from "../storage.js";
import { type Arena, createArena } from "./arena.js";
import { settings } from "./backend.js";
import type { Workspace } from "./interface.js";
import { simdSupport } from "./loader.js";
import { plainPrimitives } from "./plain/index.js";
import { createSimdArena } from "./simd.js";
import { STAGING_LENGTH } from "./transfer.js";

/** Up to this capacity, plain JavaScript is as fast and spares a small program the start of WebAssembly. */
const PLAIN_CAPACITY = 256;
/** Smaller problems gain nothing from threads, and leave the shared memory to larger ones. */
const THREADED_CAPACITY = 1 << 16;
const SMALLEST_ROOM = 1 << 16;
/** Offsets stay 32-bit integers. */
const GREATEST_CAPACITY = 2 ** 31 - 2 ** 20;

/** An arena up to this size is kept for later calls. */
const KEPT_BYTES = 16 * 2 ** 20;
/** An arena up to this size lasts until the running script yields, so that a loop pays for fresh pages once. */
const LINGERING_BYTES = 256 * 2 ** 20;
/** One for a call, and one for a call nested in it. */
const IDLE_ARENAS = 2;

const idleArenas: Record<DType, { plain: Arena[]; simd: Arena[] }> = {
  float64: { plain: [], simd: [] },
  float32: { plain: [], simd: [] },
};

function createPlainArena(dtype: DType, room: number): Arena {
  try {
    const data = new (dtype === "float32" ? Float32Array : Float64Array)(STAGING_LENGTH + room);
    return createArena(dtype, data, STAGING_LENGTH, plainPrimitives(data));
  } catch (cause) {
    throw new LimitError("withWorkspace", `could not allocate ${room} elements of scratch memory`, { cause });
  }
}

function takeIdle(idle: Arena[], capacity: number): Arena | undefined {
  if (idle.length > 0 && idle[idle.length - 1].room >= capacity) return idle.pop();
  return idle.length > 1 && idle[0].room >= capacity ? idle.shift() : undefined;
}

function retire(idle: Arena[], arena: Arena): void {
  if (arena.data.byteLength > LINGERING_BYTES) return;
  if (idle.length === IDLE_ARENAS) idle.splice(idle[0].room < idle[1].room ? 0 : 1, 1);
  idle.push(arena);
}

let isSweepPending = false;

function dropOversizedSoon(): void {
  if (isSweepPending) return;
  isSweepPending = true;
  Promise.resolve().then(() => {
    isSweepPending = false;
    for (const { plain, simd } of Object.values(idleArenas)) {
      for (const idle of [plain, simd]) {
        idle.push(...idle.splice(0).filter((arena) => arena.data.byteLength <= KEPT_BYTES));
      }
    }
  });
}

/**
 * Lends scratch memory of `capacity` elements, with the kernels that work on it, to a synchronous function. Memory
 * that is never touched costs nothing, so a generous capacity is cheap. Calls may nest.
 *
 * @example
 * ```ts
 * import { withWorkspace } from "@orthant/linalg-core/kernels";
 *
 * const length = withWorkspace("float64", 16, (workspace) => {
 *   const x = workspace.allocate(2);
 *   workspace.data.set([3, 4], x);
 *   return workspace.nrm2(2, x, 1);
 * });
 * console.log(length); // 5
 * ```
 * @category Kernels
 */
export function withWorkspace<Result>(dtype: DType, capacity: number, body: (workspace: Workspace) => Result): Result {
  if (!(capacity <= GREATEST_CAPACITY)) {
    throw new LimitError("withWorkspace", `expected at most ${GREATEST_CAPACITY} elements of scratch, got ${capacity}`);
  }
  const { forcedBackend, threadPool } = settings;
  const wantsSimd = forcedBackend ? forcedBackend === "wasm-simd" : capacity > PLAIN_CAPACITY;
  const usesSimd = wantsSimd && simdSupport() !== undefined;
  const shared = usesSimd && capacity >= THREADED_CAPACITY ? threadPool?.borrow(dtype, capacity) : undefined;
  const idle = usesSimd ? idleArenas[dtype].simd : idleArenas[dtype].plain;
  let arena = shared ?? takeIdle(idle, capacity);
  if (!arena) {
    // Headroom spares a sequence of growing sizes a new memory at every step.
    const room = Math.max(SMALLEST_ROOM, Math.ceil(capacity < 2 ** 20 ? 1.5 * capacity : capacity));
    arena = (usesSimd ? createSimdArena(dtype, room) : undefined) ?? createPlainArena(dtype, room);
    if (arena.data.byteLength > KEPT_BYTES) dropOversizedSoon();
  }
  arena.open(capacity);
  try {
    return body(arena);
  } finally {
    if (shared) threadPool?.giveBack();
    else retire(idle, arena);
  }
}
