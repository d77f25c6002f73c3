import { InvalidValueError } from "../errors.js";
import { settings } from "../kernels/backend.js";
import { simdSupport } from "../kernels/loader.js";
import { describeValue } from "../support/describe.js";
import { readOptions } from "../support/options.js";
import { nodeBuiltin } from "./node-builtin.js";
import { WorkerPool } from "./pool.js";

/**
 * Options of {@link startThreads}.
 * @category Threads
 */
export interface ThreadOptions {
  /** How many threads share the work, the calling one included: 1 to 256. Default: the number of cores, up to 8. */
  readonly count?: number;
  /**
   * The size of the shared scratch memory: up to 3 GiB. A call that needs more runs on one thread. Only the part that
   * has been used takes up memory, until {@link stopThreads}. Default: 1 GiB.
   */
  readonly scratchBytes?: number;
}

/**
 * The outcome of {@link startThreads}.
 * @category Threads
 */
export interface ThreadStatus {
  /** How many threads share the work from now on, the calling one included. */
  readonly count: number;
  /** Why no worker was started, where more than one thread was wanted. */
  readonly reason?: string;
}

const MOST_THREADS = 256;
const MOST_DEFAULT_THREADS = 8;
const GIBIBYTE = 2 ** 30;

let pool: WorkerPool | undefined;
/** Starts and stops take effect in the order of the calls. */
let lastChange: Promise<unknown> = /* @__PURE__ */ Promise.resolve();

function inTurn<Result>(change: () => Result | Promise<Result>): Promise<Result> {
  const result = lastChange.then(change);
  lastChange = result.catch(() => undefined);
  return result;
}

function coreCount(): number {
  const os = nodeBuiltin<{ availableParallelism(): number }>("node:os");
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

function findObstacle(): string | undefined {
  if (!simdSupport()) return "WebAssembly SIMD is missing or forbidden here";
  if (typeof SharedArrayBuffer !== "function" || globalThis.crossOriginIsolated === false) {
    return "shared memory needs a cross-origin-isolated page: send the Cross-Origin-Opener-Policy and Cross-Origin-Embedder-Policy headers";
  }
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
    return undefined;
  } catch {
    return "a page's main thread may not wait for others: call startThreads inside a worker";
  }
}

function checkRange(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new InvalidValueError(
    "startThreads",
    `expected a whole ${name} from 1 to ${most}, got ${describeValue(value)}`,
  );
}

function dropPool(): void {
  pool?.stop();
  pool = undefined;
}

/**
 * Starts workers that share large products, and through them factorizations and contractions. Calls stay synchronous,
 * and their results are bit for bit those of one thread. Idle workers sleep, and do not keep the process alive.
 *
 * It works in Node, and inside a worker of a cross-origin-isolated page. Elsewhere it stays on one thread and says why.
 * Calling it again replaces the workers.
 *
 * @example
 * ```ts
 * import { Matrix } from "@orthant/linalg-core";
 * import { startThreads, stopThreads } from "@orthant/linalg-core/threads";
 *
 * const { count, reason } = await startThreads({ count: 2 });
 * console.log(reason ?? `${count} threads`);
 * const a = Matrix.random(300, 300, { seed: 1 });
 * console.log(a.matmul(a).get(0, 0));
 * await stopThreads();
 * ```
 * @category Threads
 */
export async function startThreads(options?: ThreadOptions): Promise<ThreadStatus> {
  const { count = Math.min(coreCount(), MOST_DEFAULT_THREADS), scratchBytes = GIBIBYTE } = readOptions(
    "startThreads",
    options,
    ["count", "scratchBytes"],
  );
  checkRange("count", count, MOST_THREADS);
  checkRange("scratchBytes", scratchBytes, 3 * GIBIBYTE);
  return inTurn(async (): Promise<ThreadStatus> => {
    dropPool();
    if (count === 1) return { count };
    const reason = findObstacle();
    if (reason) return { count: 1, reason };
    try {
      pool = new WorkerPool(count, scratchBytes);
      await pool.ready();
      settings.threadPool = pool;
      return { count };
    } catch (error) {
      dropPool();
      return { count: 1, reason: `the workers could not start: ${(error as Error).message}` };
    }
  });
}

/**
 * Ends the workers and frees their shared memory. A program need not call it in order to exit.
 * @category Threads
 */
export function stopThreads(): Promise<void> {
  return inTurn(dropPool);
}
