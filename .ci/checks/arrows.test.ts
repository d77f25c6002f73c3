// The dependency arrows of docs/architecture.md, in the manifests and in the imports.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { readManifest, readPackages, root } from "../../.config/workspace.js";

const MAY_DEPEND_ON = {
  "linalg-core": [],
  decomp: ["linalg-core"],
  geometry: ["linalg-core", "decomp"],
  query: ["linalg-core", "decomp", "geometry"],
  kinematics: ["linalg-core", "decomp", "geometry"],
  tensor: ["linalg-core"],
  autodiff: ["linalg-core", "tensor"],
};

/** The subpaths that cross the arrows, each with its optional peer. */
const CROSSINGS = {
  "@orthant/tensor/linalg": "@orthant/decomp",
  "@orthant/autodiff/linalg": "@orthant/decomp",
  "@orthant/kinematics/planning": "@orthant/query",
};

/** Large libraries, as optional peers of the subpaths that load them. */
const OPTIONAL_LIBRARIES = {
  "@orthant/geometry/scenes": ["@gltf-transform/core"],
  "@orthant/geometry/solids": ["manifold-3d", "meshoptimizer"],
};

const peersOf = (specifier) => [CROSSINGS[specifier] ?? [], OPTIONAL_LIBRARIES[specifier] ?? []].flat();

/** Development dependencies that the build copies into `dist`. */
const INLINED = ["earcut", "robust-predicates"];

const packages = readPackages();
const entryPoints = packages.flatMap((owner) => owner.entryPoints);
const published = entryPoints.map(({ specifier }) => specifier);

const isOurs = (specifier) => specifier.startsWith("@orthant/");
const isRelative = (specifier) => specifier.startsWith(".");
const nameOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
const targetOf = (file, specifier) => join(dirname(file), specifier).replace(/\.js$/, ".ts");

/** Imports of types count too: a user's compiler must resolve them. */
function importsOf(file) {
  return ts.preProcessFile(readFileSync(file, "utf8"), true, true).importedFiles.map(({ fileName }) => fileName);
}

/** Everything outside its package that a file imports, directly or through its neighbors. */
function reachedFrom(source) {
  const files = new Set([source]);
  const reached = new Set<string>();
  for (const file of files) {
    for (const specifier of importsOf(file)) {
      if (isRelative(specifier)) files.add(targetOf(file, specifier));
      else reached.add(specifier);
    }
  }
  return [...reached];
}

test("every package has its place among the arrows", () => {
  expect(packages.map(({ id }) => id).sort()).toEqual(Object.keys(MAY_DEPEND_ON).sort());
});

describe.each(packages)("$id", ({ id, folder, manifest, entryPoints: ownEntryPoints }) => {
  const dependencies = Object.keys(manifest.dependencies ?? {});
  const peers = Object.keys(manifest.peerDependencies ?? {});
  const src = join(folder, "src");
  const imports = readdirSync(src, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
    .flatMap((file) => importsOf(join(src, file)).map((specifier) => ({ file, specifier })));

  test("depends only on packages to its left", () => {
    const allowed = MAY_DEPEND_ON[id].map((other) => `@orthant/${other}`);
    expect(dependencies.filter((name) => isOurs(name) && !allowed.includes(name))).toEqual([]);
  });

  test("has an optional peer for each crossing and large library, and no other peer", () => {
    const expected = ownEntryPoints.flatMap(({ specifier }) => peersOf(specifier));
    expect(peers.toSorted()).toEqual(expected.sort());
    for (const peer of peers) expect(manifest).toHaveProperty(["peerDependenciesMeta", peer, "optional"], true);
  });

  test("imports only its own source, published entry points and declared libraries", () => {
    const declared = [...dependencies, ...peers, ...INLINED.filter((name) => manifest.devDependencies?.[name])];
    const isAllowed = ({ file, specifier }) =>
      isRelative(specifier)
        ? relative(src, targetOf(join(src, file), specifier)).split(sep)[0] !== ".."
        : declared.includes(nameOf(specifier)) && (!isOurs(specifier) || published.includes(specifier));
    expect(imports.filter((found) => !isAllowed(found))).toEqual([]);
  });

  test("uses everything it makes its users install", () => {
    const used = new Set(imports.map(({ specifier }) => nameOf(specifier)));
    expect(dependencies.filter((name) => !used.has(name))).toEqual([]);
  });

  test.for(ownEntryPoints)("$specifier needs no peer but its own", ({ specifier, source }) => {
    const needed = reachedFrom(source).map((reached) => CROSSINGS[reached] ?? nameOf(reached));
    expect(needed.filter((name) => peers.includes(name) && !peersOf(specifier).includes(name))).toEqual([]);
  });

  test("keeps third-party dependencies behind subpaths", () => {
    const reached = reachedFrom(join(src, "index.ts")).map(nameOf);
    expect(reached.filter((name) => !isOurs(name) && !INLINED.includes(name))).toEqual([]);
  });
});

test("the umbrella depends on exactly the packages' third-party dependencies", () => {
  const all = packages.flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}));
  expect(readManifest(root).dependencies).toEqual(Object.fromEntries(all.filter(([name]) => !isOurs(name))));
});

test("the lockfile names no registry, so that it installs from any", () => {
  expect(readFileSync(join(root, "pnpm-lock.yaml"), "utf8").match(/tarball: .*/g)).toBeNull();
});
