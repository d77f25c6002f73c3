import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { InvalidValueError, kernelInfo, Matrix } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { startThreads, stopThreads, ThreadError } from "@orthant/linalg-core/threads";
import { afterEach, describe, expect, it, vi } from "vitest";

const square = Matrix.random(600, 600, { seed: 1 });
const bitsOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Puts `prefix` before each new worker's program, and gives the list that collects the workers. */
function interceptWorkers(prefix = "") {
  const original = process.getBuiltinModule;
  const workers = [];
  class Worker extends original("node:worker_threads").Worker {
    constructor(url, options) {
      super(new URL(url.href.replace(",", `,${encodeURIComponent(prefix)}`)), options);
      workers.push(this);
    }
  }
  vi.spyOn(process, "getBuiltinModule").mockImplementation((name) =>
    name === "node:worker_threads" ? { Worker } : original(name),
  );
  return workers;
}

function kernelResults(dtype) {
  const n = 385;
  const products = [
    [600, 600, 600],
    [2000, 30, 70],
    [30, 2000, 70],
    [193, 513, 257],
    [1, 1100, 1100],
  ].map(([m, cols, k]) => {
    const a = Matrix.random(m, k, { seed: m, dtype });
    return a.matmul(Matrix.random(cols, k, { seed: k, dtype }).transpose()).data;
  });
  const inPlace = withWorkspace(dtype, 3 * n * n, (workspace) => {
    const [a, b, pivots] = [workspace.allocate(n * n), workspace.allocate(n * n), workspace.allocate(n)];
    workspace.load(square.block(0, 0, n, n).scale(0.01), a, n);
    workspace.load(square.block(9, 9, n, n), b, n);
    for (let i = 0; i < n; i++) workspace.data[pivots + i] = (7 * i) % n;
    workspace.gemmLower(false, true, n, n, 1, a, n, a, n, 0.5, b, n);
    workspace.swapRows(n, b, n, pivots, 3, n);
    workspace.trsm("left", "lower", false, true, n, n, a, n, b, n);
    workspace.trsm("right", "upper", true, true, n, n, a, n, b, n);
    // Too few right-hand sides to divide among the threads.
    workspace.trsm("left", "upper", true, true, n, 33, a, n, b, n);
    workspace.trsm("right", "lower", false, true, 33, n, a, n, b, n);
    return workspace.data.slice(b, b + n * n);
  });
  return Buffer.concat([...products, inPlace].map(bitsOf));
}

afterEach(async () => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  await stopThreads();
});

describe("startThreads", () => {
  it.each(["float64", "float32"])("gives the bits of one thread in %s", async (dtype) => {
    const alone = kernelResults(dtype);
    for (const count of [2, 3]) {
      expect(await startThreads({ count })).toEqual({ count });
      expect(kernelInfo().threads).toBe(count);
      expect(kernelResults(dtype).equals(alone)).toBe(true);
    }
    await stopThreads();
    expect(kernelInfo().threads).toBe(1);
  });

  it.each([
    [false, true],
    [true, false],
  ])("gives them in a triangle of several blocks of columns and of depth, transposing %s and %s", async (...flags) => {
    const [n, k] = [1130, 300];
    const source = Matrix.random(n, n, { seed: 2 });
    const update = () =>
      withWorkspace("float64", 3 * n * n, (workspace) => {
        const [a, c] = [workspace.allocate(n * n), workspace.allocate(n * n)];
        for (const offset of [a, c]) workspace.load(source, offset, n);
        workspace.gemmLower(...flags, n, k, -1, a, n, a, n, 0.5, c, n);
        return bitsOf(workspace.data.slice(c, c + n * n));
      });
    const alone = update();
    await startThreads({ count: 2 });
    expect(update().equals(alone)).toBe(true);
  });

  it("runs on one thread what does not fit in the shared memory", async () => {
    const alone = square.matmul(square);
    await startThreads({ count: 2, scratchBytes: 1000 });
    expect(square.matmul(square).equals(alone)).toBe(true);
  });

  it("lets idle workers sleep", async () => {
    const workers = interceptWorkers(
      "const wait = Atomics.wait; Atomics.wait = (...a) => { wait(...a); process.exit(); };",
    );
    await startThreads({ count: 2 });
    await pause(300);
    expect(workers[0].threadId).toBeGreaterThan(0);
  });

  it("sends workers back to sleep when a call ends", async () => {
    const workers = interceptWorkers(
      `const { parentPort } = process.getBuiltinModule("node:worker_threads"), wait = Atomics.wait;
      Atomics.wait = (...a) => { parentPort.postMessage("asleep"); wait(...a); };`,
    );
    await startThreads({ count: 2 });
    await pause(200);
    let sleeps = 0;
    workers[0].on("message", () => sleeps++);
    square.matmul(square);
    await vi.waitFor(() => expect(sleeps).toBeGreaterThan(0), { timeout: 10_000 });
    await pause(300);
    const settled = sleeps;
    await pause(200);
    expect(sleeps).toBe(settled);
  });

  it("lets the process exit", () => {
    const program = `import { startThreads } from "@orthant/linalg-core/threads"; console.log((await startThreads({ count: 3 })).count + "");`;
    const cwd = fileURLToPath(new URL("../../../..", import.meta.url));
    const flags = ["--import", "tsx", "--input-type=module", "-e", program];
    expect(spawnSync(process.execPath, flags, { cwd, encoding: "utf8", timeout: 60_000 })).toMatchObject({
      status: 0,
      stdout: "3\n",
    });
  });

  it.each([
    ["throws in a task", "Atomics.sub = () => { throw new Error('trap'); };"],
    ["vanishes in a task", "Atomics.sub = () => process.exit();"],
  ])("gives an error, then works alone, when a worker %s", async (_, prefix) => {
    const alone = square.matmul(square);
    interceptWorkers(prefix);
    await startThreads({ count: 2 });
    expect(() => {
      // The calling thread may finish a few products before the worker claims a task.
      for (let i = 0; i < 500; i++) square.matmul(square);
    }).toThrow(ThreadError);
    expect(kernelInfo().threads).toBe(1);
    expect(square.matmul(square).equals(alone)).toBe(true);
  });

  it("gives an error when a worker was ended while idle", async () => {
    const workers = interceptWorkers();
    await startThreads({ count: 2 });
    await workers[0].terminate();
    expect(() => square.matmul(square)).toThrow(expect.objectContaining({ code: "THREAD" }));
  });

  it("says why it stays on one thread", async () => {
    interceptWorkers("throw new Error('no room');");
    expect(await startThreads({ count: 2 })).toEqual({ count: 1, reason: expect.stringContaining("no room") });
    vi.stubGlobal("crossOriginIsolated", false);
    expect(await startThreads({ count: 2 })).toEqual({ count: 1, reason: expect.stringContaining("cross-origin") });
    expect(kernelInfo().threads).toBe(1);
  });

  it.each([{ count: 0 }, { count: 1.5 }, { count: 1000 }, { scratchBytes: 2 ** 40 }, 2])(
    "refuses %j",
    async (options) => {
      await expect(startThreads(options)).rejects.toThrow(InvalidValueError);
    },
  );
});
