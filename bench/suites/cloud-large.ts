// Memory at ten million points, and how often a search finds the pose of a partial scan, beside Open3D.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Isometry3, Rotation3, samplePoissonDisk, Vector3 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { alignPoints, TriMesh } from "@orthant/query";
import { estimateNormals, PointTree } from "@orthant/query/cloud";
import { hasTestData, readTestData } from "../../.config/test-data.js";
import { isSelected, median, report, reportTimings } from "../harness.js";
import { peakMegabytes } from "../memory.js";
import { partialScans } from "../partial-scans.js";
import { pythonWith } from "../python.js";
import { pointsNear, torusKnot } from "../query-scenes.js";

/** The tray is left out, as it is the same when turned over. */
const ASYMMETRIC_PARTS = ["fandisk.obj", "bunny.ply", "featuretype.STL", "angle_block.STL", "xyz_cube_colour.stl"];
const POSES = Number(process.env.ORTHANT_POSES ?? 100);

/** Open3D's global registration as its manual sets it up: FPFH features, RANSAC, and then point-to-plane ICP. */
const OPEN3D = `
import time, numpy as np, open3d as o
from open3d.pipelines import registration as r
o.utility.set_verbosity_level(o.utility.VerbosityLevel.Error)
o.utility.random.seed(0)
near = lambda radius, most: o.geometry.KDTreeSearchParamHybrid(radius, most)
load = lambda file: o.geometry.PointCloud(o.utility.Vector3dVector(np.fromfile(file).reshape(-1, 3)))
def describe(cloud, cell):
    few = cloud.voxel_down_sample(cell)
    few.estimate_normals(near(2 * cell, 30))
    few.orient_normals_towards_camera_location(few.get_center())
    return few, r.compute_fpfh_feature(few, near(5 * cell, 100))
def register(part_file, scan_file, cell):
    part, scan = load(part_file), load(scan_file)
    part.estimate_normals(near(2 * cell, 30))
    target, target_features = describe(part, cell)
    start = time.perf_counter()
    source, features = describe(scan.remove_statistical_outlier(10, 1.0)[0], cell)
    checks = [r.CorrespondenceCheckerBasedOnEdgeLength(0.9), r.CorrespondenceCheckerBasedOnDistance(1.5 * cell)]
    rough = r.registration_ransac_based_on_feature_matching(source, target, features, target_features, True, 1.5 * cell,
        r.TransformationEstimationPointToPoint(False), 3, checks, r.RANSACConvergenceCriteria(100000, 0.999))
    fine = r.registration_icp(scan, part, cell, rough.transformation, r.TransformationEstimationPointToPlane())
    return [1000 * (time.perf_counter() - start), fine.transformation.tolist()]
`;

const JOBS: Record<string, (points: Float64Array, shape: TriMesh) => unknown> = {
  "point tree": (points) => new PointTree(points),
  normals: (points) => estimateNormals(points),
  alignPoints: (points, shape) => alignPoints(shape, points),
};

function printPeak(name: string, count: number): void {
  const knot = torusKnot(400, 20);
  const [shape, points] = [new TriMesh(knot), pointsNear(knot, count, 1e-3)];
  console.log(String(peakMegabytes(() => JOBS[name](points, shape))));
}

/** Each peak is taken in a process of its own, as pages that an earlier job left behind would not be counted. */
function reportMemory(name: string): void {
  const words = [...process.execArgv, process.argv[1], "--peak", name];
  const [small, large] = ["1e6", "1e7"].map((count) => Number(execFileSync(process.execPath, [...words, count])));
  report(`memory of ${name}, 10M points`, large, "MB");
  report(`memory of ${name}, 10M over 1M`, large / small, "×", { atMost: 12 });
}

function reportSearches(): void {
  const python = pythonWith("open3d");
  const folder = mkdtempSync(join(tmpdir(), "orthant-scans-"));
  const [partFile, scanFile] = ["part", "scan"].map((name) => join(folder, name));
  const [times, peerTimes]: number[][] = [[], []];
  let [right, wrongYetCertain, peerRight] = [0, 0, 0];
  ASYMMETRIC_PARTS.forEach((name, first) => {
    const mesh = readMesh(readTestData("meshes", name));
    const [part, scanOf] = [new TriMesh(mesh), partialScans(mesh)];
    writeFileSync(partFile, samplePoissonDisk(mesh, Math.sqrt(mesh.area() / 40_000), { seed: 1 }).points);
    for (let seed = first; seed < POSES; seed += ASYMMETRIC_PARTS.length) {
      const { points, isRight } = scanOf(seed);
      const start = performance.now();
      const { transform, ambiguous } = alignPoints(part, points, { initial: "search" });
      times.push(performance.now() - start);
      if (isRight(transform)) right++;
      else if (!ambiguous) wrongYetCertain++;
      if (!python) continue;
      writeFileSync(scanFile, points);
      const call = `register(*${JSON.stringify([partFile, scanFile, mesh.bounds().extent().norm() / 50])})`;
      const [time, rows] = python.evaluate<[number, number[][]]>(OPEN3D, call);
      peerTimes.push(time);
      const rotation = Rotation3.nearestTo(rows.slice(0, 3).map((row) => row.slice(0, 3)));
      peerRight += +isRight(new Isometry3(Vector3.fromArray(rows.map((row) => row[3])), rotation));
    }
  });
  rmSync(folder, { recursive: true });
  report(`search of ${POSES} partial scans: right`, (100 * right) / POSES, "%", { atLeast: 95 });
  report("search: wrong, yet reported as certain", wrongYetCertain, "scans", { atMost: 0 });
  if (python) report("search: right by Open3D's FPFH and RANSAC", (100 * peerRight) / POSES, "%");
  reportTimings("search of a partial scan", {
    ours: median(times),
    peers: python ? { Open3D: median(peerTimes) } : {},
  });
}

if (process.argv[2] === "--peak") printPeak(process.argv[3], Number(process.argv[4]));
else {
  for (const name of Object.keys(JOBS)) if (isSelected(`memory of ${name}`)) reportMemory(name);
  if (hasTestData && isSelected("search of partial scans")) reportSearches();
}
