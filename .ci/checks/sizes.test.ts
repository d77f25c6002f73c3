// What a bundler keeps of the tarballs, minified and gzipped.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { readPackages } from "../../.config/workspace.js";
import { install, tarballOf } from "../support/consumer.js";
import { scratchFolder } from "../support/shell.js";

const folder = scratchFolder();
const packages = readPackages();

async function bundle(contents) {
  const options = { bundle: true, minify: true, format: "esm", write: false, logLevel: "error" };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: folder } });
  return outputFiles[0].text;
}

const ROTATION = `export { Vector3, UnitQuaternion } from "@orthant/geometry";`;
const ROBOT = `export { OpwRobot } from "@orthant/kinematics";`;
const SOLVE = `export { Matrix } from "@orthant/linalg-core"; export { solve } from "@orthant/decomp";`;

beforeAll(() =>
  install(
    folder,
    packages.map(({ id }) => tarballOf(id)),
  ),
);

test.for([
  ["Vector3 with UnitQuaternion", 11_500, ROTATION],
  ["OpwRobot", 23_000, ROBOT],
  ["Matrix with solve", 40_250, SOLVE],
])("%s takes under %i bytes", async ([name, limit, program]) => {
  const { length } = gzipSync(await bundle(program), { level: 9 });
  console.log(`${name}: ${length} bytes`);
  expect(length).toBeLessThan(limit);
});

test("a program carries only the kernel modules and the libraries that it calls", async () => {
  // The names of a module's exports stand in its binary, which is in hexadecimal.
  const modules = { blas: "gemmLower", secular: "divideByGaps", rays: "nextLeaf" };
  const carried = async (program) => {
    const code = await bundle(program);
    return Object.keys(modules).filter((name) => code.includes(Buffer.from(modules[name]).toString("hex")));
  };
  expect(await carried(SOLVE)).toEqual(["blas"]);
  expect(await carried(`export { svd } from "@orthant/decomp";`)).toEqual(["blas", "secular"]);
  expect(await carried(`export { PointTree } from "@orthant/query/cloud";`)).not.toContain("rays");
  expect(await carried(`export { TriMesh } from "@orthant/query";`)).toContain("rays");
  // The constant with which the exact predicates split a number.
  expect(await bundle(`export { Mesh, split } from "@orthant/geometry";`)).toContain("134217729");
  expect(await bundle(ROTATION)).not.toContain("134217729");
});

test("Vector3 with UnitQuaternion brings no WebAssembly", async () => {
  // The second alternative is the start of a binary, in hexadecimal.
  const webAssembly = /WebAssembly|0061736d/;
  expect(await bundle(SOLVE)).toMatch(webAssembly);
  expect(webAssembly.test(await bundle(ROTATION))).toBe(false);
});
