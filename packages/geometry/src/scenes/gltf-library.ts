import { InvalidValueError } from "@orthant/linalg-core";

export type Library = typeof import("@gltf-transform/core");

/** Within `try`, bundlers leave an import that they cannot resolve to run time, so the package is truly optional. */
export async function loadLibrary(operation: string): Promise<Library> {
  try {
    return await import("@gltf-transform/core");
  } catch (cause) {
    const problem = "expected the package @gltf-transform/core, which glTF files need; install it";
    throw new InvalidValueError(operation, problem, { cause });
  }
}

/** It is only ever given content, so it fetches nothing. */
export function quietIo({ WebIO, Logger }: Library): InstanceType<Library["WebIO"]> {
  return new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
}

// glTF stores linear light (IEC 61966-2-1 has the curve).

export function toSrgb(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1 + 1.055 * (linear ** (1 / 2.4) - 1);
}

export function toLinear(srgb: number): number {
  return srgb <= 0.04045 ? srgb / 12.92 : (1 + (srgb - 1) / 1.055) ** 2.4;
}
