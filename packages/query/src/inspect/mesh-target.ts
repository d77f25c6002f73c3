import { SvdBasis3, type Vector3 } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { gather } from "../cloud/subset.js";
import { shuffled } from "../cloud/thin.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { surfaceExtent, writeFaceNormal } from "../mesh/surface.js";
import { visitOrder } from "../mesh/visit-order.js";
import type { TriMesh } from "../shapes/tri-mesh.js";
import { nominalMeshOf } from "./deviation.js";
import { FaceCache } from "./face-cache.js";
import { PairTable } from "./pair-features.js";
import { surfaceBasis } from "./principal-starts.js";
import { diameterOf, PROFILE_POINTS, type ScanProfile } from "./scan-profile.js";
import { lazy, type Target } from "./target.js";

/** Of walls that count as thin, as fractions of the mesh's extent. */
const THICKEST = 0.04;
const THINNEST = 1e-6;
/**
 * Faces are cached for more points than this, once the reach has come down to this fraction of the extent. The reach is
 * then some nine standard deviations of the noise, and `height` is the share of it within which a face is trusted.
 */
const CACHE = { points: 20_000, pointsPerFace: 4, reach: 0.02, height: 0.2 };

/** So that the table for searches is built once for a mesh. */
const targets = /* @__PURE__ */ new WeakMap<TriMesh, Target>();

function match(
  mesh: IndexedMesh,
  cache: FaceCache | undefined,
  ...[points, reach, distances, normals]: Parameters<Target["match"]>
): void {
  const { projector } = mesh;
  const { point, offset, tolerance } = projector;
  const order = visitOrder(mesh.tree, points, 0, distances.length);
  for (let turn = 0; turn < order.length; turn++) {
    const i = order[turn];
    if (cache?.tryMatch(points, i, distances, normals)) {
      if (distances[i] <= tolerance) distances[i] = 0;
      continue;
    }
    for (let k = 0; k < 3; k++) point[k] = points[3 * i + k];
    projector.squared = reach * reach;
    projector.project();
    if (projector.face >= 0) cache?.remember(projector.face);
    const distance = projector.face < 0 ? Infinity : Math.sqrt(projector.squared);
    distances[i] = distance > tolerance ? distance : 0;
    if (distance <= tolerance) writeFaceNormal(mesh, projector.face, normals, 3 * i);
    else for (let k = 0; k < 3; k++) normals[3 * i + k] = -offset[k] / distance;
  }
}

/** Points at even steps through the faces' areas. */
function sampleSurface(triMesh: TriMesh, mesh: IndexedMesh): ScanProfile {
  const { vertices, faces } = mesh;
  const random = new Random(0);
  const areas = triMesh.mesh.faceAreas();
  const total = areas.reduce((sum, area) => sum + area, 0);
  const count = 2 * PROFILE_POINTS;
  const [points, normals] = [new Float64Array(3 * count), new Float64Array(3 * count)];
  for (let i = 0, face = 0, passed = areas[0]; i < count; i++) {
    while (passed < ((i + 0.5) / count) * total && face + 1 < areas.length) passed += areas[++face];
    const [root, share] = [Math.sqrt(random.uniform()), random.uniform()];
    [1 - root, root * share, root * (1 - share)].forEach((weight, corner) => {
      for (let k = 0; k < 3; k++) points[3 * i + k] += weight * vertices[3 * faces[3 * face + corner] + k];
    });
    writeFaceNormal(mesh, face, normals, 3 * i);
  }
  const order = shuffled(count, random);
  const doubts = new Float64Array(count);
  return {
    points: gather(points, order),
    normals: gather(normals, order),
    doubts,
    noise: 0,
    diameter: diameterOf(points),
  };
}

function acrossWall(triMesh: TriMesh, mesh: IndexedMesh, points: Float64Array): Vector3 | undefined {
  const feet = triMesh.projectPoints(points);
  const normals = new Float64Array(points.length);
  for (let i = 0; i < feet.faces.length; i++) writeFaceNormal(mesh, feet.faces[i], normals, 3 * i);
  // A face without area has no normal, and any direction will do for it.
  for (let at = 0; at < normals.length; at += 3) if (!(normals[at] || normals[at + 1])) normals[at + 2] ||= 1;
  const senses = [normals, normals.map((component) => -component)];
  const range = { minDistance: THINNEST * surfaceExtent(mesh), maxDistance: THICKEST * surfaceExtent(mesh) };
  const [ahead, behind] = senses.map((directions) => triMesh.castRays(feet.points, directions, range).distances);
  const thickness = ahead.map((distance, i) => Math.min(distance, behind[i])).sort()[ahead.length >> 1];
  if (thickness === Infinity) return undefined;
  return SvdBasis3.fromPoints([...senses[0], ...senses[1]])
    .largest()
    .scale(thickness);
}

export function meshTarget(operation: string, triMesh: TriMesh): Target {
  const mesh = nominalMeshOf(operation, triMesh);
  const known = targets.get(triMesh);
  if (known) return known;
  const profile = lazy(() => sampleSurface(triMesh, mesh));
  const area = lazy(() => triMesh.mesh.area());
  const table = lazy(() => new PairTable(profile()));
  const target: Target = {
    dimension: 3,
    extent: surfaceExtent(mesh),
    tolerance: mesh.projector.tolerance,
    isSampled: false,
    match(points, reach, distances, normals) {
      const count = distances.length;
      const isDense = count > Math.max(CACHE.points, CACHE.pointsPerFace * triMesh.mesh.faceCount);
      const isCached = isDense && reach <= CACHE.reach * target.extent;
      const cache = isCached ? new FaceCache(mesh, area() / count, CACHE.height * reach) : undefined;
      match(mesh, cache, points, reach, distances, normals);
    },
    profile,
    principalFrame: lazy(() => surfaceBasis(mesh).toIsometry()),
    suggestPoses: (...rest) => table().suggestPoses(...rest),
    acrossWall: (points) => acrossWall(triMesh, mesh, points),
  };
  targets.set(triMesh, target);
  return target;
}
