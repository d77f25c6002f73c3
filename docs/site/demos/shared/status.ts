// The progress bar with its Cancel button, and the error message.
import { byId } from "./dom.js";

let running = 0;
const cancellers = new Set<() => void>();

/** Ends work that the user has cancelled, or that later work has overtaken. It is not shown. */
export class Cancelled extends Error {}

/** Offers the Cancel button while `work` runs. */
export async function cancellable<Result>(work: Promise<Result>, cancel: () => void): Promise<Result> {
  cancellers.add(cancel);
  byId("cancel").hidden = false;
  try {
    return await work;
  } finally {
    cancellers.delete(cancel);
    byId("cancel").hidden = cancellers.size === 0;
  }
}

function cancelAll(): void {
  for (const cancel of cancellers) cancel();
}

export function showError(error: unknown): void {
  if (error instanceof Cancelled) return;
  byId("error").textContent = error instanceof Error ? error.message : String(error);
  byId("failure").hidden = false;
}

/** Without a fraction, the bar only shows that something is happening. */
export function showProgress(task: string, fraction?: number): void {
  const bar = byId<HTMLProgressElement>("progress");
  byId("task").textContent = task;
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
}

/** Shows progress while `work` runs, and its error if it fails. */
export async function withStatus(work: () => Promise<void>): Promise<void> {
  running++;
  byId("failure").hidden = true;
  byId("busy").hidden = false;
  showProgress("Starting");
  try {
    await work();
  } catch (error) {
    showError(error);
  } finally {
    byId("busy").hidden = --running === 0;
  }
}

/** For sliders and drags: calls that come while `work` runs are merged into one more run. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let current: Promise<void> | undefined;
  let isStale = false;
  const drain = async (): Promise<void> => {
    while (isStale) {
      isStale = false;
      await work().catch(showError);
    }
    current = undefined;
  };
  return () => {
    isStale = true;
    current ??= drain();
    return current;
  };
}

byId("cancel").addEventListener("click", cancelAll);
addEventListener("keydown", ({ key }) => key === "Escape" && cancelAll());
byId("dismiss").addEventListener("click", () => {
  byId("failure").hidden = true;
});
// Such as a browser without WebGL.
addEventListener("error", ({ message }) => showError(message));
