// The published packages, as their manifests describe them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly exports: Record<string, unknown>;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

export interface EntryPoint {
  /** What users import, such as `@orthant/geometry/io`. */
  readonly specifier: string;
  /** `io`, or the empty string for the package itself. */
  readonly subpath: string;
  readonly source: string;
}

export interface Package {
  /** The name without its scope, which is also the folder's. */
  readonly id: string;
  readonly folder: string;
  readonly manifest: Manifest;
  readonly entryPoints: readonly EntryPoint[];
}

export const root: string = fileURLToPath(new URL("..", import.meta.url));

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

export function readPackage(id: string): Package {
  const folder = join(root, "packages", id);
  const manifest = readManifest(folder);
  const entryPoints = Object.keys(manifest.exports)
    .filter((key) => key !== "./package.json")
    .map((key) => ({
      specifier: manifest.name + key.slice(1),
      subpath: key.slice(2),
      source: join(folder, "src", key, "index.ts"),
    }));
  return { id, folder, manifest, entryPoints };
}

export function readPackages(): Package[] {
  return readdirSync(join(root, "packages"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => readPackage(entry.name));
}
