import { showError, showProgress } from "./status.js";
import type { Reply } from "./worker-side.js";

type Api = Record<string, (...args: never[]) => unknown>;

type Call<Functions extends Api> = <Name extends keyof Functions>(
  name: Name,
  ...args: Parameters<Functions[Name]>
) => Promise<Awaited<ReturnType<Functions[Name]>>>;

/** Starts a worker, and gives a function that calls into it. Its reports go to the progress bar. */
export function startWorker<Functions extends Api>(url: URL): Call<Functions> {
  const worker = new Worker(url, { type: "module" });
  const waiting: { resolve: (result: never) => void; reject: (error: Error) => void }[] = [];
  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    if ("task" in data) showProgress(data.task, data.fraction);
    else if ("error" in data) waiting.shift()?.reject(new Error(data.error));
    else waiting.shift()?.resolve(data.result as never);
  });
  worker.addEventListener("error", ({ message }) => showError(message ?? "The worker did not start."));
  return (name, ...args) =>
    new Promise((resolve, reject) => {
      worker.postMessage({ name, args });
      waiting.push({ resolve, reject });
    });
}
