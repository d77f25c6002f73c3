import { readFileSync, writeFileSync } from "node:fs";

const MEGABYTE = 1e6;

function collect(): void {
  // The second pass frees the buffers that the first found unreachable.
  globalThis.gc?.();
  globalThis.gc?.();
}

/** Megabytes of live objects and buffers, after a collection. */
export function liveMegabytes(): number {
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / MEGABYTE;
}

/**
 * How far the resident set rises during `body`, in megabytes. Pages that the process already holds are not counted
 * again, so measure before anything large has run. Outside Linux it reads the whole process's peak, an upper bound.
 */
export function peakMegabytes(body: () => unknown): number {
  collect();
  // The collector and the compilers give pages back on threads of their own, which would hide as many new ones.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  const isLinux = process.platform === "linux";
  if (isLinux) writeFileSync("/proc/self/clear_refs", "5");
  const before = process.memoryUsage.rss();
  body();
  const kibibytes = isLinux
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1])
    : process.resourceUsage().maxRSS;
  return Math.max(0, kibibytes * 1024 - before) / MEGABYTE;
}
