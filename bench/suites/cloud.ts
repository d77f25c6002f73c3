// Neighbor searches beside SciPy and two npm trees, normals beside Open3D, and alignment beside the released build.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Isometry3, type Mesh, UnitQuaternion } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import * as query from "@orthant/query";
import { estimateNormals, PointTree } from "@orthant/query/cloud";
import { importReleased } from "../../.config/released.js";
import { hasTestData, readTestData } from "../../.config/test-data.js";
import { compare, isSelected, report } from "../harness.js";
import { pythonWith } from "../python.js";
import { pointsNear, torusKnot } from "../query-scenes.js";

const MILLION = 1e6;
const NEIGHBORS = 16;
const knot = torusKnot(2000, 50);
const require = createRequire(import.meta.url);
const folder = mkdtempSync(join(tmpdir(), "orthant-cloud-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** Python that loads the points as `p`. */
function loading(points: Float64Array): string {
  const file = join(folder, "points.bin");
  writeFileSync(file, points);
  return `import numpy as np\np = np.fromfile(${JSON.stringify(file)}).reshape(-1, 3)\n`;
}

const searchAll = (points: Float64Array) => () => new PointTree(points).nearest(points, { count: NEIGHBORS });

if (isSelected("point tree and 16 neighbors, 1M")) {
  const points = pointsNear(knot, MILLION, 1e-4);
  const setup = `${loading(points)}from scipy.spatial import cKDTree`;
  compare("point tree and 16 neighbors, 1M", {
    ours: searchAll(points),
    peers: { SciPy: pythonWith("scipy")?.timed(setup, `cKDTree(p).query(p, k=${NEIGHBORS})`) },
    goals: { SciPy: 1 / 1.5 },
  });
}

// At a million points these two would take minutes.
if (isSelected("point tree and 16 neighbors, 50k")) {
  const points = pointsNear(knot, 50_000, 1e-4);
  const rows = Array.from({ length: points.length / 3 }, (_, i) => Array.from(points.subarray(3 * i, 3 * i + 3)));
  const objects = rows.map(([x, y, z]) => ({ x, y, z }));
  type Xyz = (typeof objects)[0];
  const squared = (a: Xyz, b: Xyz): number => (a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2;
  // From its link in node_modules, it would not find its own dependencies.
  const staticKdTree = require(realpathSync(require.resolve("static-kdtree")));
  compare("point tree and 16 neighbors, 50k", {
    ours: searchAll(points),
    peers: {
      "static-kdtree": () => {
        const tree = staticKdTree(rows);
        for (const row of rows) tree.knn(row, NEIGHBORS);
        tree.dispose();
      },
      "kd-tree-javascript": () => {
        const tree = new (require("kd-tree-javascript").kdTree)(objects.slice(), squared, ["x", "y", "z"]);
        for (const object of objects) tree.nearest(object, NEIGHBORS);
      },
    },
    goals: { "static-kdtree": 1, "kd-tree-javascript": 1 },
  });
}

if (isSelected("normals from 16 neighbors, 1M")) {
  const points = pointsNear(knot, MILLION, 1e-4);
  const setup = `${loading(points)}import open3d as o`;
  const call = `o.geometry.PointCloud(o.utility.Vector3dVector(p)).estimate_normals(o.geometry.KDTreeSearchParamKNN(${NEIGHBORS}))`;
  // Ours are oriented consistently too, which Open3D's are not.
  compare("normals from 16 neighbors, 1M", {
    ours: () => estimateNormals(points),
    peers: { Open3D: pythonWith("open3d")?.timed(setup, call) },
    goals: { Open3D: 1 / 1.5 },
  });
}

async function compareAlignment(name: string, mesh: Mesh, noise: number): Promise<void> {
  const title = `alignPoints, 200k points on ${name}`;
  if (!isSelected(title)) return;
  const released = await importReleased<typeof query>("query");
  const nudge = Isometry3.fromRotation(UnitQuaternion.fromEuler(0.05, 0.05, 0.05), mesh.bounds().center());
  const scan = nudge.transformPoints(pointsNear(mesh, 200_000, noise));
  const corners = mesh.bounds().corners();
  const errors: number[] = [];
  const [ours, theirs] = [query, released].map(({ alignPoints, TriMesh }, i) => {
    const shape = new TriMesh(mesh);
    return () => {
      const back = Isometry3.from(alignPoints(shape, scan).transform).compose(nudge);
      errors[i] = Math.max(...corners.map((corner) => back.transformPoint(corner).distanceTo(corner)));
    };
  });
  compare(title, { ours, peers: { released: theirs }, goals: { released: 5 } });
  report(`its error on ${name}, over the release's`, errors[0] / errors[1], "×", { atMost: 1.05 });
}

await compareAlignment("the knot", knot, 1e-3);
if (hasTestData) await compareAlignment("fandisk", readMesh(readTestData("meshes", "fandisk.obj")), 1e-4);
