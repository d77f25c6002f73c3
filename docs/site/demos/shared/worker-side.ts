// A worker's end of the calls of `worker-client.ts`.
export type Reply = { task: string; fraction: number | undefined } | { result: unknown } | { error: string };

const reply = (message: Reply): void => postMessage(message);

export function report(task: string, fraction?: number): void {
  reply({ task, fraction });
}

/** Runs `read`, and puts the file's name before the message of whatever it throws. */
export async function readingFile<T>(name: string, read: () => T | Promise<T>): Promise<T> {
  report(`Reading ${name}`);
  try {
    return await read();
  } catch (cause) {
    throw new Error(`${name}: ${(cause as Error).message}`, { cause });
  }
}

/** Answers calls of these functions, one at a time and in order. */
export function answerCalls(api: Record<string, (...args: never[]) => unknown>): void {
  let queue = Promise.resolve();
  addEventListener("message", ({ data: { name, args } }: MessageEvent<{ name: string; args: never[] }>) => {
    queue = queue.then(async () => {
      try {
        reply({ result: await api[name](...args) });
      } catch (error) {
        reply({ error: error instanceof Error ? error.message : String(error) });
      }
    });
  });
}
