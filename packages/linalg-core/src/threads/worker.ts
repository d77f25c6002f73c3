// A worker's whole program. The build bundles it into a string, so that no file is fetched at run time.
import { nodeBuiltin } from "./node-builtin.js";
import { changesSoon, FAILED, instantiateAll, UNCLAIMED, UNFINISHED, type WorkerSetup, work } from "./tasks.js";

const port: Pick<MessagePort, "onmessage" | "postMessage"> =
  nodeBuiltin<{ parentPort: MessagePort | null }>("node:worker_threads")?.parentPort ?? (globalThis as never);

port.onmessage = ({ data: setup }: MessageEvent<WorkerSetup>): void => {
  const { counters } = setup.board;
  const instances = instantiateAll(setup);
  port.postMessage("ready");
  try {
    while (Atomics.load(counters, FAILED) === 0) {
      if (!changesSoon(counters, UNCLAIMED, 0)) Atomics.wait(counters, UNCLAIMED, 0);
      work(instances, setup.board);
    }
  } finally {
    Atomics.store(counters, FAILED, 1);
    Atomics.notify(counters, UNFINISHED);
  }
};
