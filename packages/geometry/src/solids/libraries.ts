// The optional peers. Within `try`, bundlers leave an import that they cannot resolve to run time.
import { InvalidValueError, LimitError, OrthantError } from "@orthant/linalg-core";
import type { ManifoldToplevel } from "manifold-3d";

type Simplifier = typeof import("meshoptimizer").MeshoptSimplifier;

let manifold: Promise<ManifoldToplevel> | undefined;

function unavailable(operation: string, name: string, cause: unknown): InvalidValueError {
  const problem = `expected the package ${name}, which did not load; install it with "npm install ${name}"`;
  return new InvalidValueError(operation, `${problem}, and allow WebAssembly`, { cause });
}

export async function loadSimplifier(operation: string): Promise<Simplifier> {
  try {
    const { MeshoptSimplifier } = await import("meshoptimizer");
    if (!MeshoptSimplifier.supported) throw new Error("WebAssembly is not available");
    await MeshoptSimplifier.ready;
    return MeshoptSimplifier;
  } catch (cause) {
    throw unavailable(operation, "meshoptimizer", cause);
  }
}

async function loadManifold(operation: string): Promise<ManifoldToplevel> {
  try {
    const { default: start } = await import("manifold-3d");
    manifold ??= start().then((library) => {
      library.setup();
      return library;
    });
    return await manifold;
  } catch (cause) {
    manifold = undefined;
    throw unavailable(operation, "manifold-3d", cause);
  }
}

/** Marks one of the library's objects to be freed at the end. */
export type Own = <Handle extends { delete(): void }>(handle: Handle) => Handle;

export async function withManifold<Result>(
  operation: string,
  work: (library: ManifoldToplevel, own: Own) => Result,
): Promise<Result> {
  const library = await loadManifold(operation);
  const handles: { delete(): void }[] = [];
  try {
    return work(library, (handle) => {
      handles.push(handle);
      return handle;
    });
  } catch (cause) {
    if (cause instanceof OrthantError) throw cause;
    // After a trap, as when its memory runs out, the instance cannot be trusted.
    manifold = undefined;
    handles.length = 0;
    throw new LimitError(operation, "expected input that manifold-3d has the memory for, got a failure in it", {
      cause,
    });
  } finally {
    for (const handle of handles) handle.delete();
  }
}
