// Starts a worker in Node or in a browser.

import { WORKER_SOURCE } from "../generated/worker.generated.js";
import { nodeBuiltin } from "./node-builtin.js";
import type { WorkerSetup } from "./tasks.js";

export interface WorkerHandle {
  /** Rejects where the worker cannot start. */
  readonly ready: Promise<void>;
  terminate(): void;
}

interface NodeWorker {
  on(event: "message" | "error" | "exit", listener: (detail: unknown) => void): void;
  postMessage(message: unknown): void;
  terminate(): unknown;
  unref(): void;
}

type NodeWorkerClass = new (url: URL, options: { execArgv: string[] }) => NodeWorker;

const START_MILLISECONDS = 30_000;

/** `onDeath` is called whenever the platform reports that the worker has ended, `terminate` included. */
export function spawnWorker(setup: WorkerSetup, onDeath: () => void): WorkerHandle {
  const NodeWorker = nodeBuiltin<{ Worker: NodeWorkerClass }>("node:worker_threads")?.Worker;
  let worker: NodeWorker | Worker | undefined;
  let timer: ReturnType<typeof setTimeout>;
  let blobUrl: string | undefined;
  const started = new Promise<void>((resolve, reject) => {
    timer = setTimeout(() => reject(new Error("it did not answer")), START_MILLISECONDS);
    const die = (cause: unknown): void => {
      reject(cause instanceof Error ? cause : new Error("it ended at once"));
      onDeath();
    };
    if (NodeWorker) {
      // The parent's loaders and flags are of no use to it, and some forbid a worker.
      const thread = new NodeWorker(new URL(`data:text/javascript,${encodeURIComponent(WORKER_SOURCE)}`), {
        execArgv: [],
      });
      thread.on("message", () => {
        thread.unref();
        resolve();
      });
      thread.on("error", die);
      thread.on("exit", die);
      worker = thread;
    } else {
      blobUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
      worker = new Worker(blobUrl);
      worker.onmessage = (): void => resolve();
      worker.onerror = ({ message }): void => die(new Error(message || "the page may forbid blob: workers"));
    }
    worker.postMessage(setup);
  });
  return {
    ready: started.finally(() => {
      clearTimeout(timer);
      if (blobUrl) URL.revokeObjectURL(blobUrl);
    }),
    terminate: () => void worker?.terminate(),
  };
}
