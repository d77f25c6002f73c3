// Rays, closest points and hierarchy builds beside three-mesh-bvh, and convex contacts beside rapier.
import RAPIER from "@dimforge/rapier3d-compat";
import { Isometry3, type Mesh, Point3, Ray3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { Random } from "@orthant/linalg-core";
import {
  alignPoints,
  Ball,
  Capsule,
  Cone,
  ConvexHull,
  Cuboid,
  Cylinder,
  contact,
  deviation,
  type Shape,
  TriMesh,
} from "@orthant/query";
import * as THREE from "three";
import { AVERAGE, CENTER, MeshBVH, SAH } from "three-mesh-bvh";
import { hasTestData, readTestData } from "../../.config/test-data.js";
import { compare, isSelected, measure, median, report } from "../harness.js";
import { liveMegabytes, peakMegabytes } from "../memory.js";
import { pointsAround, pointsNear, raysAt, torusKnot } from "../query-scenes.js";

const QUERIES = 2000;
const PEER = "three-mesh-bvh";

function geometryOf({ vertices, faces }: Mesh): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(Float32Array.from(vertices), 3));
  return geometry.setIndex(new THREE.BufferAttribute(faces.slice(), 1));
}

function peerTrees(mesh: Mesh): MeshBVH[] {
  const settings = [
    [CENTER, 10],
    [CENTER, 2],
    [AVERAGE, 4],
    [SAH, 10],
    [SAH, 4],
    [SAH, 1],
  ] as const;
  return settings.map(([strategy, targetLeafSize]) => new MeshBVH(geometryOf(mesh), { strategy, targetLeafSize }));
}

/** The peer's work on whichever of its trees does it fastest. */
function fastest(trees: MeshBVH[], work: (tree: MeshBVH) => unknown): () => unknown {
  const bodies = trees.map((tree) => () => work(tree));
  const times = measure(...bodies);
  return bodies[times.indexOf(Math.min(...times))];
}

function vectorsOf(flat: Float64Array): THREE.Vector3[] {
  return Array.from({ length: flat.length / 3 }, (_, i) => new THREE.Vector3().fromArray(flat, 3 * i));
}

function compareRays(name: string, shape: TriMesh, trees: () => MeshBVH[]): void {
  const titles = [`2,000 rays, ${name}`, `2,000 rays one by one, ${name}`];
  if (!titles.some(isSelected)) return;
  const { origins, directions } = raysAt(shape.mesh, QUERIES);
  const headings = vectorsOf(directions);
  const theirs = vectorsOf(origins).map((origin, i) => new THREE.Ray(origin, headings[i]));
  const ours = theirs.map(({ origin, direction }) => new Ray3(origin, direction));
  const peers = {
    [PEER]: fastest(trees(), (tree) => theirs.map((ray) => tree.raycastFirst(ray, THREE.DoubleSide)?.distance)),
  };
  compare(titles[0], { ours: () => shape.castRays(origins, directions), peers, goals: { [PEER]: 2 } });
  compare(titles[1], { ours: () => ours.map((ray) => shape.castRay(ray)?.distance), peers });
}

function compareProjections(title: string, shape: TriMesh, points: Float64Array, trees: () => MeshBVH[]): void {
  if (!isSelected(title)) return;
  const theirs = vectorsOf(points);
  const target = { point: new THREE.Vector3(), distance: 0, faceIndex: 0 };
  const peer = fastest(trees(), (tree) => theirs.map((point) => tree.closestPointToPoint(point, target)?.distance));
  compare(title, { ours: () => shape.projectPoints(points), peers: { [PEER]: peer }, goals: { [PEER]: 3 } });
}

function compareOnMesh(name: string, mesh: Mesh): void {
  const geometry = geometryOf(mesh);
  const build = (): MeshBVH => {
    // The peer sorts the index in place, and would otherwise start from its own last result.
    geometry.index?.array.set(mesh.faces);
    return new MeshBVH(geometry);
  };
  compare(`BVH build, ${name}`, { ours: () => new TriMesh(mesh), peers: { [PEER]: build }, goals: { [PEER]: 1 } });
  const shape = new TriMesh(mesh);
  let built: MeshBVH[] | undefined;
  const trees = (): MeshBVH[] => {
    built ??= peerTrees(mesh);
    return built;
  };
  compareRays(name, shape, trees);
  compareProjections(`2,000 closest points, near, ${name}`, shape, pointsNear(mesh, QUERIES, 0.002), trees);
  compareProjections(`500 closest points, far, ${name}`, shape, pointsAround(mesh, QUERIES / 4), trees);
}

function reportLargeMesh(): void {
  const [small, large] = [torusKnot(1000, 50), torusKnot(4000, 125)];
  const points = pointsNear(large, 1e6, 0.002);
  const out = new Float64Array(1e6).fill(1);
  const many = raysAt(large, 50_000);
  const before = liveMegabytes();
  const shapes: TriMesh[] = [];
  report(
    "BVH memory, peak of a 1M build",
    peakMegabytes(() => shapes.push(new TriMesh(large))),
    "B/triangle",
    { atMost: 100 },
  );
  deviation(shapes[0], points.subarray(0, 150_000));
  const start = performance.now();
  const peak = peakMegabytes(() => deviation(shapes[0], points, { out, onProgress: () => {} }));
  report("deviation, 1M points on 1M triangles", (performance.now() - start) / 1000, "s");
  report("deviation memory, peak for 1M points", peak, "MB");
  shapes[0].castRays(many.origins, many.directions);
  report("BVH memory, kept at 1M after use", liveMegabytes() - before, "B/triangle", { atMost: 100 });
  const smallShape = new TriMesh(small);
  const [smallRays, largeRays] = [raysAt(small, QUERIES), raysAt(large, QUERIES)];
  const [build1, build10, rays1, rays10] = measure(
    () => new TriMesh(small),
    () => new TriMesh(large),
    () => smallShape.castRays(smallRays.origins, smallRays.directions),
    () => shapes[0].castRays(largeRays.origins, largeRays.directions),
  );
  report("BVH build growth, 100k to 1M triangles", build10 / build1, "×");
  report("ray time growth, 100k to 1M triangles", rays10 / rays1, "×");
}

/** Few of these batches are long enough to see a collection, so what they allocate shows in the heap. */
function reportAllocation(): void {
  const count = 10_000;
  const shape = new TriMesh(torusKnot(200, 20));
  const { origins, directions } = raysAt(shape.mesh, count);
  const points = pointsNear(shape.mesh, count, 0.01);
  const batches = {
    castRays: () => shape.castRays(origins, directions),
    intersectsRays: () => shape.intersectsRays(origins, directions),
    castRaysAll: () => shape.castRaysAll(origins, directions),
    projectPoints: () => shape.projectPoints(points),
    deviation: () => deviation(shape, points, { mode: "plane" }),
  };
  for (const [name, batch] of Object.entries(batches)) {
    const growths = Array.from({ length: 41 }, () => {
      const before = process.memoryUsage().heapUsed;
      batch();
      return process.memoryUsage().heapUsed - before;
    });
    report(`allocation in ${name}`, median(growths) / count, "B/query", { atMost: 1 });
  }
}

async function compareContacts(): Promise<void> {
  await RAPIER.init();
  const random = new Random(1);
  const vector = (scale: number): Vector3 =>
    new Vector3(random.normal(), random.normal(), random.normal()).scale(scale);
  const hull = new ConvexHull(Array.from({ length: 32 }, () => vector(1).normalize().scale(0.7)));
  const shapes: Record<string, [Shape, RAPIER.Shape]> = {
    ball: [new Ball(0.6), new RAPIER.Ball(0.6)],
    cuboid: [new Cuboid(new Vector3(0.4, 0.5, 0.6)), new RAPIER.Cuboid(0.4, 0.5, 0.6)],
    capsule: [new Capsule(0.5, 0.3), new RAPIER.Capsule(0.5, 0.3)],
    cylinder: [new Cylinder(0.5, 0.5), new RAPIER.Cylinder(0.5, 0.5)],
    cone: [new Cone(0.6, 0.6), new RAPIER.Cone(0.6, 0.6)],
    hull: [hull, new RAPIER.ConvexPolyhedron(Float32Array.from(hull.vertices), hull.faces)],
  };
  // About half of these pairs overlap.
  const pose = (): Isometry3 => new Isometry3(vector(0.55), UnitQuaternion.fromScaledAxis(vector(2)));
  const poses = Array.from({ length: 500 }, () => [pose(), pose()]);
  for (const pair of [
    "ball-ball",
    "cuboid-ball",
    "capsule-capsule",
    "cuboid-capsule",
    "cuboid-cuboid",
    "cylinder-cuboid",
    "cylinder-cylinder",
    "cone-cylinder",
    "hull-hull",
  ]) {
    const [[ours1, theirs1], [ours2, theirs2]] = pair.split("-").map((name) => shapes[name]);
    compare(`500 contacts, ${pair}`, {
      ours: () => poses.map(([a, b]) => contact(a, ours1, b, ours2, 10)),
      peers: {
        rapier: () =>
          poses.map(([a, b]) =>
            theirs1.contactShape(a.translation, a.rotation, theirs2, b.translation, b.rotation, 10),
          ),
      },
      goals: { rapier: 1 },
    });
  }
}

// Memory comes first, as pages that the process already holds would not be counted.
if (isSelected("BVH memory and growth, deviation at 1M")) reportLargeMesh();
if (isSelected("allocation in batches")) reportAllocation();
await compareContacts();
for (const file of hasTestData ? ["fandisk.obj", "bunny.ply"] : [])
  compareOnMesh(file, readMesh(readTestData("meshes", file)));
const knot = torusKnot(2000, 50);
compareOnMesh("200k knot", knot);
if (isSelected("alignPoints, 100k points on the knot")) {
  const nudge = Isometry3.fromRotation(UnitQuaternion.fromEuler(0.05, 0.05, 0.05), new Point3(1, 0, 0));
  const [shape, scan] = [new TriMesh(knot), nudge.transformPoints(pointsNear(knot, 100_000, 1e-4))];
  compare("alignPoints, 100k points on the knot", { ours: () => alignPoints(shape, scan) });
}
