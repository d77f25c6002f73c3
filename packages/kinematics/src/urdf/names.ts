// The names under which `readFile` is asked for files.
import { describeValue } from "@orthant/linalg-core/support";

export function isAbsolute(name: string): boolean {
  return /^(\/|[a-z][\w+.-]*:\/)/i.test(name);
}

/** `name` as seen from the file `from`, without "." and ".." where they can be folded away. */
export function resolveName(name: string, from: string | undefined): string {
  const path = name.trim().replaceAll("\\", "/");
  const folder = isAbsolute(path) ? "" : (from ?? "").replaceAll("\\", "/").replace(/[^/]*$/, "");
  const [, root, rest] = /^([a-z][\w+.-]+:\/\/[^/]*\/|\/*)(.*)$/is.exec(folder + path) as string[];
  const parts: string[] = [];
  for (const part of rest.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return root + parts.join("/");
}

/** Says that `readFile` gave nothing, or threw `failure`. */
export function describeFailure(name: string, failure?: unknown): string {
  const message = (failure as Error | undefined)?.message ?? failure;
  const answer = typeof message === "string" ? message : describeValue(message);
  return `expected readFile to give ${name}, got ${failure === undefined ? "nothing" : `the error: ${answer}`}`;
}
