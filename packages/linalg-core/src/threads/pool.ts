import { OrthantError } from "../errors.js";
import { BLAS_MODULE } from "../generated/blas.generated.js";
import { type Arena, createArena } from "../kernels/arena.js";
import { settings, type ThreadPool } from "../kernels/backend.js";
import { binaryOf, PAGE_BYTES } from "../kernels/loader.js";
import { BUFFER_BYTES, OVERREAD_BYTES, type SimdKernels } from "../kernels/simd.js";
import { STAGING_LENGTH } from "../kernels/transfer.js";
import type { DType } from "../storage.js";
import { PendingPages } from "./pages.js";
import { type RunJob, sharedKernels } from "./share.js";
import { spawnWorker, type WorkerHandle } from "./spawn.js";
import { type Board, changesSoon, FAILED, IN_CALL, instantiateAll, UNCLAIMED, UNFINISHED, work } from "./tasks.js";

/**
 * A worker died or stopped answering. The call that throws it has no result, and later calls run on one thread. Code
 * `THREAD`.
 * @category Threads
 */
export class ThreadError extends OrthantError {
  constructor(operation: string, problem: string, options?: ErrorOptions) {
    super("THREAD", operation, problem, options);
    this.name = "ThreadError";
  }
}

const DTYPES: readonly DType[] = ["float64", "float32"];
const STAGING_BYTES = STAGING_LENGTH * 8;

/** The import `env.memory` in a binary, up to its flags. */
const MEMORY_IMPORT = "\x03env\x06memory\x02";
const SHARED_FLAG = 2;

/** A build for a shared memory differs from the usual one in a single bit. */
function compileShared(dtype: DType): WebAssembly.Module {
  const binary = binaryOf(BLAS_MODULE, dtype);
  binary[String.fromCharCode(...binary.subarray(0, 4096)).indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length] |= SHARED_FLAG;
  return new WebAssembly.Module(binary);
}

/** A blocked thread hears no events, so a worker counts as dead when its task is this late. */
const PATIENCE_MILLISECONDS = 5000;
const SLOWEST_FLOPS_PER_MILLISECOND = 1e5;
/** Waits are counted in slices, not by the clock, so that a suspended process does not find its workers late. */
const SLICE_MILLISECONDS = 100;

/** About twice what mapping a page costs, in operations of a product, so that the workers do not run out meanwhile. */
const PAGE_FLOPS = 1e5;

export class WorkerPool implements ThreadPool {
  readonly count: number;
  private readonly board: Board;
  private readonly instances: SimdKernels[];
  private readonly arenas: Arena[];
  private readonly workers: WorkerHandle[] = [];
  private readonly pendingPages = new PendingPages();

  constructor(count: number, scratchBytes: number) {
    this.count = count;
    this.board = {
      counters: new Int32Array(new SharedArrayBuffer(16)),
      job: new Float64Array(new SharedArrayBuffer(8 * 17)),
      threads: count,
    };
    const reservedBytes = STAGING_BYTES + count * BUFFER_BYTES;
    const pages = Math.ceil((reservedBytes + scratchBytes + OVERREAD_BYTES) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    const modules = DTYPES.map(compileShared);
    const setup = { board: this.board, memory, modules, bufferAddress: STAGING_BYTES };
    this.instances = instantiateAll(setup);
    this.arenas = [Float64Array, Float32Array].map((ArrayType, type) => {
      const elementBytes = ArrayType.BYTES_PER_ELEMENT;
      const data = new ArrayType(memory.buffer, 0, Math.floor((reservedBytes + scratchBytes) / elementBytes));
      const kernels = sharedKernels(this.instances[type], count, (...job) => this.run(type, ...job));
      const arena = createArena(DTYPES[type], data, reservedBytes / elementBytes, kernels);
      return { ...arena, trsm: kernels.trsm, willStore: (target) => this.pendingPages.add(target) };
    });
    for (let thread = 1; thread < count; thread++) {
      const bufferAddress = STAGING_BYTES + thread * BUFFER_BYTES;
      this.workers.push(spawnWorker({ ...setup, bufferAddress }, () => Atomics.store(this.board.counters, FAILED, 1)));
    }
  }

  async ready(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.ready));
  }

  borrow(dtype: DType, capacity: number): Arena | undefined {
    const arena = this.arenas[DTYPES.indexOf(dtype)];
    return capacity <= arena.room && Atomics.exchange(this.board.counters, IN_CALL, 1) === 0 ? arena : undefined;
  }

  giveBack(): void {
    Atomics.store(this.board.counters, IN_CALL, 0);
    this.pendingPages.clear();
  }

  stop(): void {
    if (settings.threadPool === this) settings.threadPool = undefined;
    Atomics.store(this.board.counters, FAILED, 1);
    Atomics.notify(this.board.counters, UNCLAIMED);
    for (const worker of this.workers) worker.terminate();
  }

  private run(type: number, ...[kind, lines, flops, operands]: Parameters<RunJob>): void {
    const { counters, job } = this.board;
    job.set([job[0] + 1, kind, type, ...operands]);
    Atomics.store(counters, UNFINISHED, lines);
    Atomics.store(counters, UNCLAIMED, lines);
    Atomics.notify(counters, UNCLAIMED);
    this.pendingPages.touch(Math.floor(flops / this.count / PAGE_FLOPS));
    work(this.instances, this.board);

    let patience = PATIENCE_MILLISECONDS + flops / this.count / SLOWEST_FLOPS_PER_MILLISECOND;
    while (Atomics.load(counters, FAILED) === 0 && patience > 0) {
      const unfinished = Atomics.load(counters, UNFINISHED);
      if (unfinished === 0) return;
      if (changesSoon(counters, UNFINISHED, unfinished)) continue;
      if (Atomics.wait(counters, UNFINISHED, unfinished, SLICE_MILLISECONDS) === "timed-out")
        patience -= SLICE_MILLISECONDS;
    }
    // A late worker may still write, so its memory is never used again.
    this.stop();
    throw new ThreadError(
      "threads",
      "a worker died or stopped answering; repeat the call, which now runs on one thread",
    );
  }
}
