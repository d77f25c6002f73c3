import { Mesh } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { TriMesh } from "@orthant/query";
import { expect, it } from "vitest";
import { buildTree } from "../../src/bvh/build.js";
import { snapTriangles } from "../../src/bvh/tree.js";
import { memoryFor, SHARED_BYTES, sharedMemory } from "../../src/bvh/wide-memory.js";
import { WideTree } from "../../src/bvh/wide-tree.js";
import { at, boxMesh, bumpyTorus, p, randomVector, trianglesOf, v } from "../support.js";

const AXES = [v(1, 0, 0), v(-1, 0, -0), v(0, 1, 1e-30), v(-1e-300, -1, 0), v(0, -1e-20, 1), v(1e-19, 0, -1)];

/** Aimed at vertices, which lie on the sides of boxes, along the axes and from anywhere. */
function raysAtVertices(mesh, distance) {
  const random = new Random(1);
  const reach = distance * mesh.bounds().extent().norm();
  const rays = trianglesOf(mesh).flatMap(([corner], i) =>
    [AXES[i % 6], randomVector(random).normalize()].map((way) => [corner.addScaled(way, -reach), way]),
  );
  return [0, 1].map((part) => rays.flatMap((ray) => ray[part].toArray()));
}

function expectSameHits(shape, distance = 1, range = {}) {
  const plain = new TriMesh(shape.mesh);
  const rays = raysAtVertices(shape.mesh, distance);
  for (const method of ["intersectsRays", "castRays", "castRaysAll"]) {
    expect(shape[method](...rays, range)).toEqual(withBackend("js", () => plain[method](...rays, range)));
  }
}

function lattice(size) {
  const cubes = Array.from({ length: size ** 3 }, (_, i) =>
    boxMesh(0, 1).transform(at(2 * (i % size), 2 * (Math.floor(i / size) % size), Math.floor(i / size ** 2))),
  );
  return cubes.reduce((all, cube) => all.append(cube));
}

const treeOf = ({ vertices, faces }, leafSize = 6) => buildTree(snapTriangles(vertices, faces), leafSize);
const down = (height) => ({ ray: Float64Array.of(1.3, 0, height, 0, 0, -1), start: 0, t: Infinity });

function isUsed(wide, ray = down(5)) {
  for (let i = 0; i < 200; i++) wide.firstLeaf(ray);
  return wide.firstLeaf(ray) >= 0;
}

it.each([
  [1, 0],
  [1e-30, 0],
  [1e40, 0],
  [1, 1e9],
])("changes no hit at scale %d and offset %d", (scale, offset) => {
  for (const mesh of [bumpyTorus(), lattice(3)]) {
    const shape = new TriMesh(mesh.scale(scale).transform(at(offset, -offset, offset)));
    for (const distance of [0, 1e-7, 1, 5e5, 1e6, 1e8]) expectSameHits(shape, distance);
  }
});

it("changes no hit at the ends of a range", () => {
  const shape = new TriMesh(lattice(3));
  const size = shape.mesh.bounds().extent().norm();
  for (const distance of [0, 1, 5e5]) {
    const end = distance * size;
    const ranges = [{ maxDistance: end }, { minDistance: end }, { minDistance: end, maxDistance: end }];
    for (const range of [...ranges, { minDistance: 1e300 }]) expectSameHits(shape, distance, range);
  }
});

it("serves a mesh in shared bytes, and leaves them as they were", () => {
  const bytes = new TriMesh(bumpyTorus()).toBytes({ shared: true });
  const before = bytes.slice();
  expectSameHits(TriMesh.fromBytes(bytes));
  expect(bytes).toEqual(before);
});

it("is made only after many rays, and is not used from very far", () => {
  const wide = new WideTree(treeOf(bumpyTorus()));
  expect(wide.firstLeaf(down(5))).toBe(-1);
  expect([5, 1e6, 1e7].map((height) => isUsed(wide, down(height)))).toEqual([true, true, false]);
});

it("rests while the plain backend is asked for", () => {
  const wide = new WideTree(treeOf(bumpyTorus()));
  expect([isUsed(wide), withBackend("js", () => isUsed(wide)), isUsed(wide)]).toEqual([true, false, true]);
});

it("is not made of small trees, large leaves, or detail that float32 cannot tell apart", () => {
  const onGround = (size) => bumpyTorus(48, 24).append(new Mesh([0, 0, -1, size, 0, -1, 0, size, -1], [0, 1, 2]));
  const trees = [treeOf(boxMesh(0, 2)), treeOf(bumpyTorus(), 20), treeOf(onGround(1e6)), treeOf(onGround(1e4))];
  expect(trees.map((tree) => isUsed(new WideTree(tree)))).toEqual([false, false, false, true]);
});

it("is made again after other trees have pushed it out", () => {
  const shapes = [new TriMesh(bumpyTorus()), new TriMesh(lattice(3))];
  const wide = new WideTree(treeOf(bumpyTorus()));
  expect(isUsed(wide)).toBe(true);
  for (const shape of shapes) expectSameHits(shape);
  sharedMemory().store(new Int32Array(SHARED_BYTES / 4));
  expect(wide.firstLeaf(down(5))).toBe(-1);
  for (const shape of shapes.reverse()) expectSameHits(shape);
  expect(isUsed(wide)).toBe(true);
});

it("gives a tree that is too large to share a memory of its own", () => {
  const words = new Int32Array(SHARED_BYTES / 4 + 32);
  const memory = memoryFor(words);
  memory.store(words);
  expect([memory === sharedMemory(), memory.generation]).toEqual([false, 0]);
  expect(memoryFor(words.subarray(32))).toBe(sharedMemory());
});

it("holds every pending box of a tree in which all boxes overlap", () => {
  const random = new Random(2);
  const corners = Array.from({ length: 900 }, () => p(0, 0, 0).add(randomVector(random)));
  const vertices = corners.flatMap((corner) => corner.toArray());
  expectSameHits(new TriMesh(new Mesh(vertices, [...corners.keys()])));
});
