// Each argument and option of a call that works is spoiled in turn, from a scan's file to its verdict.
import * as geometry from "@orthant/geometry";
import * as io from "@orthant/geometry/io";
import * as solids from "@orthant/geometry/solids";
import { OrthantError } from "@orthant/linalg-core";
import * as query from "@orthant/query";
import * as cloud from "@orthant/query/cloud";
import { expect, it } from "vitest";
import { boxMesh, identity, v } from "../support.js";

const JUNK = [Symbol("junk"), 1n, Object.create(null), null, [Symbol("junk"), 1n, Object.create(null)]];
const mesh = boxMesh(0, 1);
const part = new query.TriMesh(mesh);
const points = Float64Array.from({ length: 36 }, (_, i) => [Math.cos(i), Math.sin(i - 1), i % 5][i % 3]);
const pairs = [1, 0, 0, 1, -1, 0, 0, -1];
const curve = new geometry.Curve2(pairs, { closed: true });
const plane = { normal: v(0, 0, 1), offset: 0.5 };
const scan = { points, normals: points, colors: new Uint8Array(36), scalars: { t: new Float64Array(12) } };
const onProgress = () => {};
const fitting = { weights: Array(12).fill(1), maxIterations: 99 };
const aligning = { seed: 1, maxIterations: 2, tolerance: 1, maxDistance: 9, outlierThreshold: 3, onProgress };
const table = {
  format: "table",
  encoding: "utf-8",
  nonFinite: "drop",
  delimiter: " ",
  decimal: ".",
  skipLines: 0,
  header: false,
};
const tree = new cloud.PointTree(points);

const CALLS = [
  [io, "readMesh", io.writeObj(mesh), { format: "obj", encoding: "utf-8", tolerance: 0, dropDegenerate: true }],
  [io, "readPoints", "1 2 3\n", { ...table, columns: [0, 1, 2] }],
  [io, "writeStl", mesh, { format: "ascii", name: "a" }],
  [io, "writeObj", mesh, { name: "a", normals: mesh.vertices, uv: new Float64Array(16) }],
  [
    io,
    "writePly",
    scan,
    { format: "ascii", dtype: "float32", comment: "a", scalars: scan.scalars, colors: scan.colors },
  ],
  [io, "writePcd", scan, { format: "ascii", dtype: "float32" }],
  [io, "writePoints", { points }, { format: "csv" }],
  [geometry, "section", mesh, plane, { tolerance: 0 }],
  [geometry, "split", mesh, plane, { tolerance: 0, cap: true }],
  [geometry, "samplePoissonDisk", mesh, 1, { seed: 1 }],
  [geometry, "flatten", mesh.subset([0])],
  [geometry, "facing", v(0, 0, 1), 1],
  [geometry.FaceSelection, "all", mesh],
  [geometry.FaceSelection.all(mesh), "keep", [0]],
  ...["fitLine3", "fitPlane"].map((name) => [geometry, name, points, { weights: fitting.weights }]),
  ...["fitCircle3", "fitSphere"].map((name) => [geometry, name, points, fitting]),
  [geometry, "fitCylinder", points, { ...fitting, direction: v(0, 0, 1) }],
  [geometry, "fitConsensus", "circle", pairs, { tolerance: 1, maxRadius: 9, maxTrials: 2, seed: 1 }],
  [geometry, "flatness", points],
  [geometry, "roundness", pairs],
  [geometry, "inscribedCylinder", points, { direction: v(0, 0, 1) }],
  [mesh, "scale", { x: 1, y: 2, z: 3 }],
  [mesh, "mirror", plane],
  [mesh, "transform", identity],
  [mesh, "subset", [0]],
  [mesh, "triangle", 0],
  [mesh, "append", mesh, { tolerance: 0, mergeDuplicates: true, dropDegenerate: true }],
  [mesh, "approxEquals", mesh, { absolute: 0, relative: 0 }],
  [mesh, "fillHoles", { maxLength: 1 }],
  [mesh, "smooth", { iterations: 1, creaseAngle: 1 }],
  [curve, "resample", { count: 4 }],
  [curve, "trim", { start: 1, end: 1 }],
  [solids, "union", mesh, mesh],
  [solids, "decimate", mesh, { faceCount: 12, maxError: 1, keepBoundary: true }],
  [solids, "offsetOutline", [curve], 1, { join: "round", tolerance: 1, miterLimit: 2 }],
  [query, "alignPoints", part, points, { ...aligning, initial: identity }],
  [query, "alignToCurve", curve, pairs, { ...aligning, initial: geometry.Isometry2.identity() }],
  [query, "deviation", part, points, { mode: "plane", out: new Float64Array(12), onProgress }],
  [query, "measureDeviation", part, v(0, 0, 0), { mode: "plane" }],
  [query, "nearMesh", part, 1, { vertices: "any", maxPlanarDistance: 1, maxAngle: 1 }],
  [query, "guessUnitScale", part, points],
  [query, "wallThickness", part, { points, maxDistance: 1, onProgress }],
  [query, "deviationStatistics", [1], { lower: 0, upper: 1, maxOutside: 0 }],
  [cloud, "alignClouds", { points, normals: points }, points, aligning],
  [
    cloud,
    "estimateNormals",
    points,
    { count: 3, maxDistance: 9, viewpoint: v(0, 0, 0), consistent: false, onProgress },
  ],
  [cloud, "removeOutliers", points, { count: 2, ratio: 2, onProgress }],
  [cloud, "thinOnGrid", points, 1],
  [cloud, "thinPoissonDisk", points, 1, { seed: 1 }],
  [cloud, "selectPoints", scan, [0]],
  [tree, "nearest", points, { count: 1, maxDistance: 1, out: {}, onProgress }],
  [tree, "within", points, 1, { onProgress }],
];

const isRecord = (value) => Object.getPrototypeOf(value) === Object.prototype;

it.each(CALLS.map(([owner, name, ...args]) => [name, owner, args]))(
  "%s has only typed errors",
  async (name, owner, args) => {
    const attempt = async (i, value) => owner[name](...args.with(i, value));
    await attempt(0, args[0]);
    const faults = [];
    for (const [i, argument] of args.entries()) {
      const keys = isRecord(argument) ? Object.keys(argument) : [];
      for (const [key, junk] of [undefined, ...keys].flatMap((part) => JUNK.map((value) => [part, value]))) {
        await attempt(i, key ? { ...argument, [key]: junk } : junk).catch((error) => {
          if (!(error instanceof OrthantError)) faults.push(`argument ${i}, ${key}: ${error}`);
        });
      }
    }
    expect(faults).toEqual([]);
    const last = args.at(-1);
    if (isRecord(last) && name !== "scale" && last !== plane) {
      await expect(attempt(args.length - 1, { ...last, unheardOf: 1 })).rejects.toThrow(OrthantError);
    }
  },
);

it.each([
  () => geometry.flatness(points, { weights: fitting.weights }),
  () => geometry.roundness(pairs, { method: "leastSquares" }),
  () => geometry.flatten(mesh.subset([0]), { method: "lscm" }),
  () => solids.union(mesh, mesh, mesh),
  () => new cloud.PointTree(pairs.slice(2), { dimension: 2 }),
])("refuses options where there are none (%#)", async (call) => {
  await expect(async () => call()).rejects.toThrow(OrthantError);
});
