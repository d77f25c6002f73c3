import { Cancelled, cancellable, showError, showProgress } from "./status.js";
import type { Reply } from "./worker-side.js";

type Api = Record<string, (...args: never[]) => unknown>;

export type Call<Functions extends Api> = <Name extends keyof Functions>(
  name: Name,
  ...args: Parameters<Functions[Name]>
) => Promise<Awaited<ReturnType<Functions[Name]>>>;

interface Connection<Functions extends Api> {
  readonly call: Call<Functions>;
  /** Ends the worker at once. Its unanswered calls fail with `Cancelled`. */
  close(): void;
}

/** Starts a worker, whose reports go to the progress bar. */
function connect<Functions extends Api>(url: URL): Connection<Functions> {
  const worker = new Worker(url, { type: "module" });
  const waiting: { resolve: (result: never) => void; reject: (error: Error) => void }[] = [];
  let isClosed = false;
  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    if ("task" in data) showProgress(data.task, data.fraction);
    else if ("error" in data) waiting.shift()?.reject(new Error(data.error));
    else waiting.shift()?.resolve(data.result as never);
  });
  worker.addEventListener("error", ({ message }) => showError(message ?? "The worker did not start."));
  return {
    call: (name, ...args) =>
      new Promise((resolve, reject) => {
        if (isClosed) throw new Cancelled();
        worker.postMessage({ name, args });
        waiting.push({ resolve, reject });
      }),
    close() {
      isClosed = true;
      worker.terminate();
      for (const { reject } of waiting.splice(0)) reject(new Cancelled());
    },
  };
}

/**
 * A demo's computations. Only ending a worker can interrupt it, and that loses its state. So long work builds the next
 * state in a new worker, while the one before still answers for what is on the screen.
 */
export class Backend<Functions extends Api> {
  readonly #url: URL;
  #current: Connection<Functions> | undefined;
  #next: Connection<Functions> | undefined;

  constructor(url: URL) {
    this.#url = url;
  }

  /** A quick call on the state that the last successful {@link replace} made. */
  readonly call: Call<Functions> = (name, ...args) =>
    this.#current?.call(name, ...args) ?? Promise.reject(new Cancelled());

  /** Runs `work` on a new worker, which takes over if it succeeds. The Cancel button ends it, and so does the next call. */
  async replace<Result>(work: (call: Call<Functions>) => Promise<Result>): Promise<Result> {
    this.#next?.close();
    const next = connect<Functions>(this.#url);
    this.#next = next;
    try {
      const result = await cancellable(work(next.call), next.close);
      if (this.#next !== next) throw new Cancelled();
      this.#current?.close();
      this.#current = next;
      return result;
    } catch (error) {
      next.close();
      throw error;
    } finally {
      if (this.#next === next) this.#next = undefined;
    }
  }
}
